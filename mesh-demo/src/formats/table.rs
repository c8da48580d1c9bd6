//! CSV, XYZ and their kin. Every row below the header becomes a point or an error.

use super::numbers::{self, DecimalMark, is_number};
use super::rows::{Row, Rows, Separator};
use super::text::quoted;
use super::{Input, ReadError, Result, check_count, columns};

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
    let mark = options.decimal.map_or_else(|| layout.decimal_mark(data(), separator), Ok)?;
    let mut input = layout.read(data(), mark)?;
    if let Some(count) = layout.count {
        layout.settle_count(count, &mut input)?;
    }
    Ok(input)
}

struct Layout<'a> {
    data_start: usize,
    columns: Vec<usize>,
    /// A longer row is out of step with the others.
    width: usize,
    /// A row that may give the number of points, and how sure that is.
    count: Option<(&'a Row<'a>, Count)>,
    titles: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Count {
    /// It is above the data, and must be right.
    Sure,
    /// It has the shape of a point, and was read as the first one.
    Possible { others_have_fractions: bool },
}

fn numbers_in(row: &Row<'_>) -> usize {
    row.fields().filter(|field| is_number(field)).count()
}

fn is_whole(field: &str) -> bool {
    field.parse::<u64>().is_ok()
}

impl<'a> Layout<'a> {
    fn of(top: &'a [Row<'a>], separator: Separator, options: &TableOptions) -> Result<Self> {
        let spaced = separator == Separator::Space;
        let names_of = |row: &Row<'_>| columns::names(row, spaced);
        // A title may hold numbers, but a header is never below a row of nothing else.
        let only_numbers = |row: &Row<'_>| row.width() >= 2 && numbers_in(row) == row.width();
        let named = (0..top.len()).take_while(|&i| !only_numbers(&top[i])).find(|&i| {
            !top[i].is_comment()
                && numbers_in(&top[i]) == 0
                && columns::name_the_axes(&names_of(&top[i]))
        });
        let is_data =
            |row: &Row<'_>| numbers_in(row) >= 2 && (named.is_some() || !row.is_comment());
        let Some(mut first) = (named.unwrap_or(0)..top.len()).find(|&i| is_data(&top[i])) else {
            let last = top.iter().rfind(|row| !row.is_comment());
            let message = "there are no points: no row has two numbers";
            return Err(last.map_or_else(|| ReadError::new(message), |row| row.error(message)));
        };
        let mut sample: Vec<&Row<'_>> =
            top[first..].iter().filter(|row| !row.is_comment()).collect();
        if sample.is_empty() {
            sample.extend(&top[first..]);
        }
        let mut count = None;
        if options.skip.is_none()
            && spaced
            && sample.len() > 1
            && sample[0].fields().all(is_whole)
            && named.is_none()
        {
            let others_have_fractions = sample[1..]
                .iter()
                .all(|row| row.fields().take(2).all(|field| field.contains(['.', ','])));
            let differs = sample[1..].iter().all(|row| row.width() != sample[0].width());
            count = Some((
                sample[0],
                if differs { Count::Sure } else { Count::Possible { others_have_fractions } },
            ));
            if differs {
                sample.remove(0);
                first += 1;
            }
        }
        let above = &top[..first];
        let fits = |row: &Row<'_>| numbers_in(row) == 0 && names_of(row).len() == sample[0].width();
        let last_words = above
            .iter()
            .rfind(|row| !row.is_comment() && numbers_in(row) == 0)
            .filter(|row| fits(row));
        let commented =
            above.last().filter(|row| fits(row) && columns::name_the_axes(&names_of(row)));
        let header = named
            .map(|i| &top[i])
            .or(commented)
            .or(last_words.filter(|_| !spaced || !options.columns.is_empty()));
        let names = header.map_or(Vec::new(), names_of);
        let columns =
            columns::choose(&names, &sample, &options.columns, header.unwrap_or(sample[0]))?;

        let (mut titles, mut data_start) = (0, top[first].span.start);
        for row in above.iter().filter(|row| !row.is_comment()) {
            let is = |other: Option<&Row<'_>>| other.is_some_and(|other| other.span == row.span);
            let below_header = header.is_none_or(|header| header.span.start < row.span.start);
            let has_coordinate = columns.iter().any(|&column| is_number(row.field(column)));
            if is(header) || is(count.map(|count| count.0)) {
                continue;
            } else if row.width() == 1 && is_whole(row.field(0)) && options.skip.is_none() {
                count = Some((row, Count::Sure));
            } else if options.skip.is_some()
                || below_header
                    && (header.is_some() && !is_units(row)
                        || has_coordinate && row.width() <= sample[0].width())
            {
                // It stands where a point would, so reading it says what is wrong with it.
                data_start = data_start.min(row.span.start);
            } else {
                titles += 1;
            }
        }
        let width = match header {
            Some(_) => names.len().max(header.map_or(0, Row::width)),
            None if columns.len() == 2 && options.columns.is_empty() => {
                sample.iter().map(|row| row.width()).max().unwrap_or(0)
            }
            None => usize::MAX,
        };
        Ok(Self { data_start, columns, width, count, titles })
    }

    /// A row that starts like a comment is still a point if it has every coordinate, as `#1,4,5` has.
    fn is_comment(&self, row: &Row<'_>) -> bool {
        row.is_comment()
            && !(row.field(0).len() > 1
                && self.columns.iter().all(|&column| is_number(row.field(column))))
    }

    /// The first number that shows the mark decides, and a later one that disagrees is an error.
    fn decimal_mark(&self, mut rows: Rows<'_>, separator: Separator) -> Result<DecimalMark> {
        let (mut comma, mut point) = (None, false);
        while let Some(row) = rows.next() {
            for field in self
                .columns
                .iter()
                .map(|&column| row.field(column))
                .filter(|_| !self.is_comment(row))
            {
                if !field.contains(['.', ',']) {
                    continue;
                }
                if let Some(mark) = numbers::evident_mark(field) {
                    return Ok(mark);
                }
                point |= field.contains('.');
                if comma.is_none() && field.contains(',') && is_number(field) {
                    let message = "may have a decimal comma or a separator of thousands: give --decimal comma or --decimal point";
                    comma = Some(row.error(format!("{} {message}", quoted(field))));
                }
            }
        }
        match comma {
            None => Ok(DecimalMark::Point),
            // Spreadsheets use semicolons just where the comma is the decimal mark.
            Some(_) if separator == Separator::Byte(b';') && !point => Ok(DecimalMark::Comma),
            Some(ambiguous) => Err(ambiguous),
        }
    }

    fn read(&self, mut rows: Rows<'_>, mark: DecimalMark) -> Result<Input> {
        let mut input = Input { has_z: self.columns.len() == 3, ..Input::default() };
        let mut comments = 0;
        while let Some(row) = rows.next() {
            row.check_quotes()?;
            if self.is_comment(row) {
                comments += 1;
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

/// A row such as `[m],[m]` or `m,m` under the header.
fn is_units(row: &Row<'_>) -> bool {
    let is_unit = |field: &str| {
        field.starts_with(['[', '(']) || ["", "m", "mm", "km", "ft", "deg"].contains(&field)
    };
    row.fields().all(|field| is_unit(field) || field.chars().all(|c| c == '-' || c == '='))
}
