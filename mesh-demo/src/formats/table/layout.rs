//! What the first rows of a table are: titles, a count, a header, and where the points start.

use super::rows::{Row, Separator};
use super::{TableOptions, columns};
use crate::formats::text::numbers::is_number;
use crate::formats::{ReadError, Result};

pub struct Layout<'a> {
    pub data_start: usize,
    pub columns: Vec<usize>,
    /// A longer row is out of step with the others.
    pub width: usize,
    /// A row that may give the number of points, and how sure that is.
    pub count: Option<(&'a Row<'a>, Count)>,
    pub titles: usize,
    /// If the first column was guessed and is written as whole numbers: the row to blame, and whether
    /// more than three columns hold numbers.
    pub may_be_numbered: Option<(&'a Row<'a>, bool)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    /// It is above the data, and must be right.
    Sure,
    /// It has the shape of a point, and was read as the first one.
    Possible { others_have_fractions: bool },
}

impl<'a> Layout<'a> {
    pub fn of(top: &'a [Row<'a>], separator: Separator, options: &TableOptions) -> Result<Self> {
        let spaced = separator == Separator::Space;
        let named = row_naming_axes(top, spaced);
        let mut first = first_data_row(top, named)?;
        let mut sample: Vec<&Row<'_>> =
            top[first..].iter().filter(|row| !row.is_comment()).collect();
        if sample.is_empty() {
            sample.extend(&top[first..]);
        }
        if named.is_none() && options.skip.is_none() {
            refuse_numbered_header(sample[0])?;
        }
        let may_have_count = spaced && named.is_none() && options.skip.is_none();
        let count = leading_count(&sample).filter(|_| may_have_count);
        if let Some((_, Count::Sure)) = count {
            sample.remove(0);
            first += 1;
        }
        let (above, data_width) = (&top[..first], sample[0].width());
        let header =
            named.map(|i| &top[i]).or_else(|| fitting_header(above, data_width, spaced, options));
        let names = header.map_or(Vec::new(), |header| columns::names(header, spaced));
        let mut columns =
            columns::choose(&names, &sample, &options.columns, header.unwrap_or(sample[0]))?;
        let is_guessed = options.columns.is_empty() && !columns::name_the_axes(&names);
        let is_numbered = is_guessed
            && columns.len() > 2
            && sample.iter().all(|row| is_whole(row.field(columns[0])));
        let may_be_numbered = is_numbered.then(|| (header.unwrap_or(sample[0]), columns.len() > 3));
        columns.truncate(3);
        let width = match header {
            Some(header) => names.len().max(header.width()),
            None if columns.len() == 2 && options.columns.is_empty() => {
                sample.iter().map(|row| row.width()).max().unwrap_or(0)
            }
            None => usize::MAX,
        };
        let mut layout = Self {
            data_start: top[first].span.start,
            columns,
            width,
            count,
            titles: 0,
            may_be_numbered,
        };
        layout.account_for(above, header, data_width, options);
        Ok(layout)
    }

    /// Each other row above the data is a count, a title or a faulty point.
    fn account_for(
        &mut self,
        above: &'a [Row<'a>],
        header: Option<&Row<'_>>,
        data_width: usize,
        options: &TableOptions,
    ) {
        for row in above.iter().filter(|row| !row.is_comment()) {
            let is = |other: Option<&Row<'_>>| other.is_some_and(|other| other.span == row.span);
            if is(header) || is(self.count.map(|count| count.0)) {
                continue;
            }
            let below_header = header.is_none_or(|header| header.span.start < row.span.start);
            let has_coordinate = self.columns.iter().any(|&column| is_number(row.field(column)));
            let is_point_like =
                header.is_some() && !is_units(row) || has_coordinate && row.width() <= data_width;
            if row.width() == 1 && is_whole(row.field(0)) && options.skip.is_none() {
                self.count = Some((row, Count::Sure));
            } else if options.skip.is_some() || below_header && is_point_like {
                // Reading it then says what is wrong with it.
                self.data_start = self.data_start.min(row.span.start);
            } else {
                self.titles += 1;
            }
        }
    }
}

/// A title may hold numbers, but a header is never below a row of nothing else.
fn row_naming_axes(top: &[Row<'_>], spaced: bool) -> Option<usize> {
    let only_numbers = |row: &Row<'_>| row.width() >= 2 && row.numbers() == row.width();
    top.iter().take_while(|row| !only_numbers(row)).position(|row| {
        !row.is_comment()
            && row.numbers() == 0
            && columns::name_the_axes(&columns::names(row, spaced))
    })
}

fn first_data_row(top: &[Row<'_>], header: Option<usize>) -> Result<usize> {
    let is_data = |row: &Row<'_>| row.numbers() >= 2 && (header.is_some() || !row.is_comment());
    (header.unwrap_or(0)..top.len()).find(|&i| is_data(&top[i])).ok_or_else(|| {
        let message = "there are no points: no row has two numbers";
        let last = top.iter().rfind(|row| !row.is_comment());
        last.map_or_else(|| ReadError::new(message), |row| row.error(message))
    })
}

/// A first row of whole numbers, which in some formats starts with the number of points.
fn leading_count<'a>(sample: &[&'a Row<'a>]) -> Option<(&'a Row<'a>, Count)> {
    let (&first, others) = sample.split_first()?;
    if others.is_empty() || !first.fields().all(is_whole) {
        return None;
    }
    if others.iter().all(|row| row.width() != first.width()) {
        return Some((first, Count::Sure));
    }
    let others_have_fractions =
        others.iter().all(|row| row.fields().take(2).all(|field| field.contains(['.', ','])));
    Some((first, Count::Possible { others_have_fractions }))
}

/// A row of words as wide as the data: a comment just above it that names the axes, or else the
/// last such row. Between spaces that is as likely a title, unless its words or `--columns` say otherwise.
fn fitting_header<'a>(
    above: &'a [Row<'a>],
    data_width: usize,
    spaced: bool,
    options: &TableOptions,
) -> Option<&'a Row<'a>> {
    let names = |row: &Row<'_>| columns::names(row, spaced);
    let fits = |row: &&Row<'_>| row.numbers() == 0 && names(row).len() == data_width;
    let commented = above.last().filter(fits).filter(|row| columns::name_the_axes(&names(row)));
    let last_words = above.iter().rfind(|row| !row.is_comment() && row.numbers() == 0).filter(fits);
    commented.or(last_words.filter(|row| {
        !spaced || !options.columns.is_empty() || columns::are_column_names(&names(row))
    }))
}

/// pandas names columns 0, 1, 2 unless told otherwise, and leaves that of its index blank.
fn refuse_numbered_header(row: &Row<'_>) -> Result<()> {
    let names = row.fields().skip(usize::from(row.field(0).is_empty()));
    if !names.zip(0u32..).all(|(name, place)| name == place.to_string()) {
        return Ok(());
    }
    let line = row.line();
    Err(row.error(format!(
        "this may be a point, or a header that numbers the columns: give --skip {line} for a header, or --skip {} for a point",
        line - 1
    )))
}

fn is_whole(field: &str) -> bool {
    field.parse::<u64>().is_ok()
}

/// A row such as `[m],[m]` or `m,m` under the header.
fn is_units(row: &Row<'_>) -> bool {
    let is_unit = |field: &str| {
        field.starts_with(['[', '(']) || ["", "m", "mm", "km", "ft", "deg"].contains(&field)
    };
    row.fields().all(|field| is_unit(field) || field.chars().all(|c| c == '-' || c == '='))
}
