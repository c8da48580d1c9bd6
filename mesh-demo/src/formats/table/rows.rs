//! Splits a table into rows and fields, and finds out what separates them.

use crate::formats::text::line_at;
use crate::formats::text::numbers::is_number;
use crate::formats::{ReadError, Result};
use csv::StringRecord;

#[derive(Clone, Copy, PartialEq)]
pub enum Separator {
    Byte(u8),
    /// Any run of white space.
    Space,
}

impl Separator {
    /// The one that gives the most rows of numbers near the top, and then the fewest other fields.
    pub fn of(text: &str) -> Self {
        let score = |separator: &Self| {
            let (mut rows, mut numeric_rows, mut words) = (Rows::new(text, 0, *separator), 0, 0);
            for _ in 0..200 {
                let Some(row) = rows.next() else { break };
                let numbers = row.numbers();
                if numbers >= 2 && !row.is_comment() {
                    numeric_rows += 1;
                    words += row.fields().filter(|field| !field.is_empty()).count() - numbers;
                }
            }
            (std::cmp::Reverse(numeric_rows), words)
        };
        let likely =
            [Self::Byte(b'\t'), Self::Byte(b';'), Self::Byte(b'|'), Self::Byte(b','), Self::Space];
        likely.into_iter().min_by_key(score).unwrap_or(Self::Space)
    }
}

/// The rows that are not blank.
pub struct Rows<'a> {
    source: Source<'a>,
    start: usize,
    row: Row<'a>,
}

enum Source<'a> {
    Delimited(Box<csv::Reader<&'a [u8]>>),
    Spaced(std::str::SplitInclusive<'a, char>),
}

#[derive(Clone)]
pub struct Row<'a> {
    text: &'a str,
    /// Where the row lies in the text. It may start with blank lines.
    pub span: std::ops::Range<usize>,
    record: StringRecord,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, start: usize, separator: Separator) -> Self {
        let source = match separator {
            Separator::Byte(byte) => {
                let mut builder = csv::ReaderBuilder::new();
                let reader = builder
                    .delimiter(byte)
                    .has_headers(false)
                    .flexible(true)
                    .from_reader(&text.as_bytes()[start..]);
                Source::Delimited(Box::new(reader))
            }
            Separator::Space => Source::Spaced(text[start..].split_inclusive('\n')),
        };
        Self { source, start, row: Row { text, span: start..start, record: StringRecord::new() } }
    }

    pub fn next(&mut self) -> Option<&Row<'a>> {
        loop {
            let end = match &mut self.source {
                // Valid UTF-8 in memory, with rows of any length, leaves the reader no way to fail.
                Source::Delimited(reader) => {
                    reader.read_record(&mut self.row.record).ok().filter(|&more| more)?;
                    self.start + reader.position().byte() as usize
                }
                Source::Spaced(lines) => {
                    let line = lines.next()?;
                    self.row.record.clear();
                    line.split_whitespace().for_each(|word| self.row.record.push_field(word));
                    self.row.span.end + line.len()
                }
            };
            self.row.span = self.row.span.end..end;
            if self.row.width() > 0 {
                return Some(&self.row);
            }
        }
    }
}

impl Row<'_> {
    /// Without surrounding space and quotes. Empty past the end.
    #[inline]
    pub fn field(&self, column: usize) -> &str {
        let field = self.record.get(column).unwrap_or("");
        match field.as_bytes() {
            [b'-' | b'0'..=b'9', .., b'0'..=b'9'] => field,
            _ => field.trim().trim_matches('"'),
        }
    }

    pub fn fields(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.width()).map(|column| self.field(column))
    }

    /// How many fields are numbers.
    pub fn numbers(&self) -> usize {
        self.fields().filter(|field| is_number(field)).count()
    }

    /// The number of fields, without empty ones at the end or a `#` comment that follows the first.
    #[inline]
    pub fn width(&self) -> usize {
        let is_remark = |column: &usize| matches!(self.record.get(*column), Some("#"));
        let end = (1..self.record.len()).find(is_remark).unwrap_or(self.record.len());
        (0..end).rfind(|&column| !self.field(column).is_empty()).map_or(0, |last| last + 1)
    }

    #[inline]
    pub fn is_comment(&self) -> bool {
        match self.field(0).as_bytes() {
            // A spreadsheet's `#DIV/0!`, `#N/A` or `####` stands where a number should be.
            [b'#', b'A'..=b'Z', .., b'!' | b'?'] | b"#N/A" | b"#NV" | b"#NB" => false,
            [b'#', b'#', .., b'#'] => !is_number(self.field(1)),
            [b'#' | b'%', ..] | [b'/', b'/', ..] => true,
            _ => false,
        }
    }

    pub fn line(&self) -> usize {
        let blank = self.text.as_bytes()[self.span.clone()]
            .iter()
            .take_while(|&&byte| byte == b'\n')
            .count();
        line_at(self.text, self.span.start) + blank
    }

    pub fn error(&self, message: impl ToString) -> ReadError {
        ReadError::at(self.line(), message)
    }

    /// A quote that is never closed takes all later rows into one field.
    pub fn check_quotes(&self) -> Result<()> {
        let is_last = self.span.end == self.text.len();
        let is_open = || {
            self.text.as_bytes()[self.span.clone()].iter().filter(|&&byte| byte == b'"').count() % 2
                == 1
        };
        if is_last && self.record.as_slice().trim_end().contains('\n') && is_open() {
            return Err(self.error("a quote is never closed"));
        }
        Ok(())
    }
}
