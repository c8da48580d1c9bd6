//! CSV, XYZ and their kin. Every row below the header becomes a point, a note or an error.

mod columns;
mod decimals;
mod layout;
mod rows;
mod totals;

use crate::formats::text::numbers::{self, DecimalMark, is_number};
use crate::formats::{Input, ReadError, Result, check_count};
use layout::{Count, Layout};
use rows::{Row, Rows, Separator};
pub use totals::Totals;

/// The rows that the layout is judged by.
const SAMPLE: usize = 200;

#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Tables")]
pub struct TableOptions {
    /// The columns of x, y and perhaps z, by name or by number from 1
    #[arg(long, value_delimiter = ',', value_name = "X,Y[,Z]")]
    pub columns: Vec<String>,
    /// The decimal mark, where the file leaves it open
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<DecimalMark>,
    /// Skip exactly this many lines, and look for no title or count
    #[arg(long, value_name = "LINES")]
    pub skip: Option<usize>,
    /// What to do with rows that are labelled as totals
    #[arg(long, value_name = "CHOICE")]
    pub totals: Option<Totals>,
}

pub fn read(text: &str, options: &TableOptions) -> Result<Input> {
    if !matches!(options.columns.len(), 0 | 2 | 3) {
        return Err(ReadError::new("--columns takes two or three columns, as in --columns x,y"));
    }
    let start = text.split_inclusive('\n').take(options.skip.unwrap_or(0)).map(str::len).sum();
    let separator = Separator::of(&text[start..]);
    let (mut rows, mut top, mut content) = (Rows::new(text, start, separator), Vec::new(), 0);
    while content < SAMPLE
        && let Some(row) = rows.next()
    {
        row.check_quotes()?;
        content += usize::from(!row.is_comment());
        top.push(row.clone());
    }
    let layout = Layout::of(&top, separator, options)?;
    let data = || Rows::new(text, layout.data_start, separator);
    let mark = options.decimal.map_or_else(|| decimals::mark(&layout, data(), separator), Ok)?;
    let mut input = layout.read(data(), mark, options.totals)?;
    if let Some(count) = layout.count {
        layout.settle_count(count, &mut input)?;
    }
    if let Some((row, has_more)) = layout.may_be_numbered {
        columns::refuse_point_numbers(&input.points, layout.columns[0], has_more)
            .map_err(|message| row.error(message))?;
    }
    Ok(input)
}

impl Layout<'_> {
    /// A row that starts like a comment is still a point if it has every coordinate, as `#1,4,5` has.
    fn is_comment(&self, row: &Row<'_>) -> bool {
        row.is_comment()
            && !(row.field(0).len() > 1
                && self.columns.iter().all(|&column| is_number(row.field(column))))
    }

    fn read(&self, mut rows: Rows<'_>, mark: DecimalMark, choice: Option<Totals>) -> Result<Input> {
        let mut input = Input { has_z: self.columns.len() == 3, ..Input::default() };
        let (mut comments, mut skipped) = (0, 0);
        while let Some(row) = rows.next() {
            row.check_quotes()?;
            if self.is_comment(row) {
                comments += 1;
                continue;
            }
            if totals::is_skipped(row, choice)? {
                skipped += 1;
                continue;
            }
            let (mut point, width) = ([0.0; 3], row.width());
            for (coordinate, &column) in point.iter_mut().zip(&self.columns) {
                if column >= width {
                    return Err(
                        row.error(format!("the row is too short: it has no column {}", column + 1))
                    );
                }
                *coordinate = numbers::finite_with(row.field(column), mark)
                    .map_err(|message| row.error(message))?;
            }
            if width > self.width {
                return Err(row.error(format!(
                    "the row has {width} fields, but the table has {}",
                    self.width
                )));
            }
            input.push(point).map_err(|message| row.error(message))?;
        }
        if skipped > 0 {
            input.notes.push(format!("left out {skipped} row(s) of totals"));
        }
        if comments > 0 {
            input.notes.push(format!("skipped {comments} comment(s) among the data"));
        }
        if self.titles > 0 {
            input.notes.push(format!("skipped {} line(s) of text above the data", self.titles));
        }
        Ok(input)
    }

    fn settle_count(&self, (row, count): (&Row<'_>, Count), input: &mut Input) -> Result<()> {
        let (claimed, line) = (row.field(0).parse().unwrap_or(u64::MAX), row.line());
        let found = input.points.len() as u64;
        match count {
            Count::Sure if claimed == found => {}
            Count::Sure => {
                check_count(claimed).map_err(|message| row.error(message))?;
                let advice =
                    format!("if this line is neither a count nor a short row, give --skip {line}");
                return Err(row.error(format!(
                    "the count is {claimed}, but {found} points follow; {advice}"
                )));
            }
            Count::Possible { others_have_fractions: true } if claimed == found - 1 => {
                _ = input.points.remove(0)
            }
            // With fractions below it, a larger count is that of a file that was cut short.
            Count::Possible { others_have_fractions }
                if claimed == found - 1
                    || others_have_fractions && claimed >= found && row.field(1) == "0" =>
            {
                let advice =
                    format!("give --skip {line} for a count, or --skip {} for a point", line - 1);
                return Err(row.error(format!(
                    "this may be a point, or a count for the {} rows below: {advice}",
                    found - 1
                )));
            }
            Count::Possible { .. } => return Ok(()),
        }
        input.notes.push(format!("took line {line} as the number of points"));
        Ok(())
    }
}
