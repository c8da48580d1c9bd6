//! Wavefront OBJ: its vertices and faces.

use super::{Faces, Wanted};
use crate::Curves;
use crate::formats::text::numbers::{DecimalMark, marked_coordinate, whole};
use crate::formats::text::writer::Writer;
use crate::formats::{Elements, Format, Input, Parsed, ReadError, Result, text};
use std::io;

pub fn read_points(bytes: &[u8]) -> Result<Input> {
    read(bytes, &mut Faces::default(), DecimalMark::Point)
}

pub fn read_mesh(bytes: &[u8]) -> Result<(Input, Elements)> {
    let (input, triangles) = Format::Obj.read_surface(bytes, Wanted::Triangles)?;
    Ok((input, Elements::Triangles(triangles)))
}

pub(in crate::formats) fn read(
    bytes: &[u8],
    faces: &mut Faces,
    mark: DecimalMark,
) -> Result<Input> {
    let text = text::decode(bytes)?;
    let (mut input, mut words) =
        (Input { has_z: true, first_number: 1, ..Input::default() }, Vec::new());
    let mut lines = text::content_lines(&text).peekable();
    while let Some((line, mut content)) = lines.next() {
        words.clear();
        // A backslash continues a line. One that ends a Windows path is followed by a new statement.
        while let Some(start) = content.strip_suffix('\\') {
            words.extend(start.split_whitespace());
            let is_statement = |next: &str| next.starts_with(['v', 'V', 'f', 'F']);
            content = lines.next_if(|(_, next)| !is_statement(next)).map_or("", |(_, next)| next);
        }
        words.extend(content.split_whitespace());
        statement(&words, &mut input, faces, mark)
            .map_err(|message| ReadError::at(line, message))?;
    }
    Ok(input)
}

fn statement(
    words: &[&str],
    input: &mut Input,
    faces: &mut Faces,
    mark: DecimalMark,
) -> Parsed<()> {
    // A negative index counts back from the latest vertex.
    let index = |word: &&str| {
        let number: i64 = whole(word.split('/').next().unwrap_or(word), "vertex number")?;
        u32::try_from(if number < 0 { input.points.len() as i64 + number } else { number - 1 })
            .map_err(|_| format!("there is no vertex {number}"))
    };
    let coordinate = |word| marked_coordinate(word, mark);
    match *words {
        ["v" | "V", x, y, z, ..] => input.push([coordinate(x)?, coordinate(y)?, coordinate(z)?]),
        ["v" | "V", ..] => Err("the row is too short: a vertex needs x, y and z".into()),
        ["f" | "F", ref corners @ ..] => faces.add(corners.iter().map(index)),
        _ => Ok(()),
    }
}

pub fn write<const K: usize>(
    out: impl io::Write,
    points: &[[f64; 3]],
    faces: &[[u32; K]],
) -> io::Result<()> {
    let mut writer = Writer::new(out);
    points.iter().try_for_each(|point| writer.word("v").floats(point).end())?;
    faces.iter().try_for_each(|face| writer.word("f").indices(face, 1).end())?;
    writer.finish()
}

/// Lines and single points, and then faces with points of their own.
pub fn write_curves(
    out: impl io::Write,
    curves: &Curves,
    faces: impl Iterator<Item = [[f64; 3]; 3]>,
) -> io::Result<()> {
    let mut writer = Writer::new(out);
    curves.points().iter().try_for_each(|point| writer.word("v").floats(point).end())?;
    for line in curves.lines() {
        writer.word(if line.len() > 1 { "l" } else { "p" }).indices(line, 1).end()?;
    }
    for (face, first) in faces.zip((1 + curves.points().len()..).step_by(3)) {
        face.iter().try_for_each(|point| writer.word("v").floats(point).end())?;
        writer.word("f").indices(&[0, 1, 2], first).end()?;
    }
    writer.finish()
}
