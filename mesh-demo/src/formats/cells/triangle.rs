//! The .node, .poly and .ele files of Triangle and TetGen.

use crate::Outline;
use crate::formats::text::numbers::{finite, whole};
use crate::formats::text::writer::Writer;
use crate::formats::{Elements, Input, ReadError, Result, check_count, text};
use std::io;

type Parsed<T> = std::result::Result<T, String>;

/// The lines of a file, as lists of words.
struct Records<'a> {
    lines: std::iter::Peekable<Box<dyn Iterator<Item = (usize, &'a str)> + 'a>>,
    last_line: usize,
    words: Vec<&'a str>,
}

impl<'a> Records<'a> {
    fn new(text: &'a str) -> Self {
        let lines: Box<dyn Iterator<Item = _>> = Box::new(text::content_lines(text));
        Self { lines: lines.peekable(), last_line: 1, words: Vec::new() }
    }

    /// Parses the next line, which must have at least `least` words.
    fn next<T>(
        &mut self,
        what: &dyn std::fmt::Display,
        least: usize,
        parse: impl FnOnce(&[&str]) -> Parsed<T>,
    ) -> Result<T> {
        let (line, content) = self
            .lines
            .next()
            .ok_or_else(|| ReadError::at(self.last_line, format!("the file ends before {what}")))?;
        self.last_line = line;
        self.words.clear();
        // Commas may stand for spaces. Within a number that spaces set apart, one is an error.
        let spaced = content.contains(char::is_whitespace);
        let words = content.split(|c: char| c.is_whitespace() || c == ',' && !spaced);
        self.words
            .extend(words.map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty()));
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
    fn list<T>(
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

    fn has_more(&mut self) -> bool {
        self.lines.peek().is_some()
    }

    fn finish(mut self) -> Result<()> {
        self.lines.next().map_or(Ok(()), |(line, _)| {
            Err(ReadError::at(line, "there are more rows than the header counts"))
        })
    }

    /// The first attribute of a 2D point is its height.
    fn points(&mut self) -> Result<Input> {
        let (count, coordinates) = self.next(&"the header", 1, |words| {
            let count = whole(words[0], "number of points")?;
            check_count(count)?;
            let field = |i: usize, default: u32, what| {
                words.get(i).map_or(Ok(default), |word| whole(word, what))
            };
            match (field(1, 2, "dimension")?, field(2, 0, "number of attributes")?) {
                (2, 0) => Ok((count, 2)),
                (2 | 3, _) => Ok((count, 3)),
                (other, _) => Err(format!("the dimension is {other}, but must be 2 or 3")),
            }
        })?;
        let mut input = Input { has_z: coordinates == 3, ..Input::default() };
        for i in 0..count as usize {
            self.next(&format_args!("point {} of {count}", i + 1), 1 + coordinates, |words| {
                let number: usize = whole(words[0], "point number")?;
                if i == 0 {
                    input.first_number = number.min(1);
                }
                if number != input.first_number + i {
                    return Err(format!(
                        "point {number} is out of turn: points count up from 0 or 1"
                    ));
                }
                input.push([
                    finite(words[1])?,
                    finite(words[2])?,
                    if input.has_z { finite(words[3])? } else { 0.0 },
                ])
            })?;
        }
        Ok(input)
    }
}

fn point_index(word: &str, points: &Input) -> Parsed<u32> {
    let index = whole::<usize>(word, "point number")?.checked_sub(points.first_number);
    index
        .filter(|&index| index < points.points.len())
        .map(|index| index as u32)
        .ok_or_else(|| format!("there is no point {word}"))
}

pub fn read_node(bytes: &[u8]) -> Result<Input> {
    let text = text::decode(bytes)?;
    let mut records = Records::new(&text);
    let input = records.points()?;
    records.finish().map(|()| input)
}

pub fn read_poly(bytes: &[u8], companion: impl FnOnce() -> Result<Input>) -> Result<Input> {
    let text = text::decode(bytes)?;
    let mut records = Records::new(&text);
    let mut input = records.points()?;
    if input.points.is_empty() {
        input = companion()?;
    }
    let segments = records.list("segment", 3, |words| {
        Ok([point_index(words[1], &input)?, point_index(words[2], &input)?])
    })?;
    let position = |words: &[&str]| Ok([finite(words[1])?, finite(words[2])?]);
    let holes = records.list("hole", 3, position)?;
    if records.has_more() {
        let regions = records.list("region", 3, position)?.len();
        input.notes.extend(
            (regions > 0).then(|| format!("ignored the attributes of {regions} region(s)")),
        );
    }
    input.outline = Some(Outline::Segments { segments, holes });
    records.finish().map(|()| input)
}

/// Second-order cells are read by their corners.
pub fn read_ele(bytes: &[u8], points: &Input) -> Result<Elements> {
    fn cells<const K: usize>(
        records: &mut Records<'_>,
        count: u64,
        points: &Input,
    ) -> Result<Vec<[u32; K]>> {
        let corners = |words: &[&str]| {
            let mut cell = [0; K];
            for (corner, word) in cell.iter_mut().zip(&words[1..]) {
                *corner = point_index(word, points)?;
            }
            Ok(cell)
        };
        (1..=count)
            .map(|i| records.next(&format_args!("cell {i} of {count}"), 1 + K, corners))
            .collect()
    }
    let text = text::decode(bytes)?;
    let mut records = Records::new(&text);
    let header = |words: &[&str]| {
        Ok((
            whole(words[0], "number of cells")?,
            words.get(1).map_or(Ok(3), |word| whole(word, "number of corners"))?,
        ))
    };
    let elements = match records.next(&"the header", 1, header)? {
        (count, 3 | 6) => Elements::Triangles(cells(&mut records, count, points)?),
        (count, 4 | 10) => Elements::Tetrahedra(cells(&mut records, count, points)?),
        (_, other) => {
            return Err(ReadError::at(
                records.last_line,
                format!("cells have {other} points, but must have 3, 4, 6 or 10"),
            ));
        }
    };
    records.finish().map(|()| elements)
}

/// In 2D, heights are written as an attribute.
pub fn write_node(out: impl io::Write, input: &Input, dimension: usize) -> io::Result<()> {
    let (mut writer, coordinates) = (Writer::new(out), if input.has_z { 3 } else { dimension });
    writer.line(format_args!(
        "{} {dimension} {} 0",
        input.points.len(),
        coordinates - dimension
    ))?;
    for (i, point) in input.points.iter().enumerate() {
        writer.integer(i + input.first_number).floats(&point[..coordinates]).end()?;
    }
    writer.finish()
}

pub fn write_ele<const K: usize>(
    out: impl io::Write,
    cells: &[[u32; K]],
    first_number: usize,
) -> io::Result<()> {
    let mut writer = Writer::new(out);
    writer.line(format_args!("{} {K} 0", cells.len()))?;
    for (i, cell) in cells.iter().enumerate() {
        writer.integer(i + first_number).indices(cell, first_number).end()?;
    }
    writer.finish()
}
