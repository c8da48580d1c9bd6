//! Formats whose header counts the lines that follow.

use super::numbers::whole;
use crate::formats::{Parsed, ReadError, Result, text};

/// The lines of a file, as lists of words.
pub struct Records<'a> {
    lines: std::iter::Peekable<Box<dyn Iterator<Item = (usize, &'a str)> + 'a>>,
    pub last_line: usize,
    words: Vec<&'a str>,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str) -> Self {
        let lines: Box<dyn Iterator<Item = _>> = Box::new(text::content_lines(text));
        Self { lines: lines.peekable(), last_line: 1, words: Vec::new() }
    }

    /// Adds the words of the next line, and returns its number.
    fn read_line(&mut self, what: &dyn std::fmt::Display) -> Result<usize> {
        let (line, content) = self
            .lines
            .next()
            .ok_or_else(|| ReadError::at(self.last_line, format!("the file ends before {what}")))?;
        self.last_line = line;
        // Commas may stand for spaces. Within a number that spaces set apart, one is an error.
        let spaced = content.contains(char::is_whitespace);
        let words = content.split(|c: char| c.is_whitespace() || c == ',' && !spaced);
        self.words
            .extend(words.map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty()));
        Ok(line)
    }

    /// Parses a record of `len` words, given its first, that may run over several lines. One that does
    /// must end with a line, so that a short row cannot shift those after it.
    pub fn wrapped<T>(
        &mut self,
        what: &dyn std::fmt::Display,
        len: impl FnOnce(&str) -> usize,
        parse: impl FnOnce(&[&str]) -> Parsed<T>,
    ) -> Result<T> {
        self.words.clear();
        let line = self.read_line(what)?;
        let len = len(self.words.first().unwrap_or(&""));
        while self.words.len() < len && self.has_more() {
            self.read_line(what)?;
        }
        if self.words.len() < len || self.words.len() > len && self.last_line > line {
            return Err(ReadError::at(
                line,
                format!("the row is too short: {what} needs {len} numbers"),
            ));
        }
        parse(&self.words).map_err(|message| ReadError::at(line, message))
    }

    /// Parses the next line, which must have at least `least` words.
    pub fn next<T>(
        &mut self,
        what: &dyn std::fmt::Display,
        least: usize,
        parse: impl FnOnce(&[&str]) -> Parsed<T>,
    ) -> Result<T> {
        self.words.clear();
        let line = self.read_line(what)?;
        if self.words.len() < least {
            return Err(ReadError::at(
                line,
                format!("the row is too short: {what} needs {least} numbers"),
            ));
        }
        if let Some(word) = self.words[..least].iter().find(|word| word.contains(',')) {
            return Err(ReadError::at(
                line,
                format!("{} has a comma; this format uses decimal points", text::quoted(word)),
            ));
        }
        parse(&self.words).map_err(|message| ReadError::at(line, message))
    }

    /// A line that starts with a count, and then that many lines.
    pub fn list<T>(
        &mut self,
        name: &str,
        least: usize,
        parse: impl Fn(&[&str]) -> Parsed<T>,
    ) -> Result<Vec<T>> {
        let count: u64 =
            self.next(&format_args!("the number of {name}s"), 1, |words| whole(words[0], "count"))?;
        (1..=count)
            .map(|i| self.next(&format_args!("{name} {i} of {count}"), least, &parse))
            .collect()
    }

    pub fn has_more(&mut self) -> bool {
        self.lines.peek().is_some()
    }

    pub fn finish(mut self) -> Result<()> {
        self.lines.next().map_or(Ok(()), |(line, _)| {
            Err(ReadError::at(line, "there are more rows than the header counts"))
        })
    }
}
