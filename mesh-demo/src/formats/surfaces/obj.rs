//! Wavefront OBJ: its vertices and faces.

use super::{Faces, Wanted};
use crate::Curves;
use crate::formats::text::numbers::{DecimalMark, marked_coordinate, whole};
use crate::formats::text::writer::Writer;
use crate::formats::{Elements, Format, Input, Parsed, ReadError, Result, text};
use std::io;

pub fn read_points(bytes: &[u8]) -> Result<Input> {
    text::read(bytes, |text| read(text, &mut Faces::default(), DecimalMark::Point))
}

pub fn read_mesh(bytes: &[u8]) -> Result<(Input, Elements)> {
    let (input, triangles) = Format::Obj.read_surface(bytes, Wanted::Triangles)?;
    Ok((input, Elements::Triangles(triangles)))
}

pub(in crate::formats) fn read(text: &str, faces: &mut Faces, mark: DecimalMark) -> Result<Input> {
    let (mut input, mut words) =
        (Input { has_z: true, first_number: 1, ..Input::default() }, Vec::new());
    let (mut lines, mut unread) = (text::content_lines(text).peekable(), None);
    while let Some((line, mut content)) = lines.next() {
        words.clear();
        // A backslash continues a line. One that ends a Windows path is followed by a new statement.
        while let Some(start) = content.strip_suffix('\\') {
            words.extend(start.split_whitespace());
            let is_statement = |next: &str| next.starts_with(['v', 'V', 'f', 'F']);
            content = lines.next_if(|(_, next)| !is_statement(next)).map_or("", |(_, next)| next);
        }
        words.extend(content.split_whitespace());
        let is_read = statement(&words, &mut input, faces, mark)
            .map_err(|message| ReadError::at(line, message))?;
        if !is_read {
            unread.get_or_insert((line, text::quoted(words[0]), 0)).2 += 1;
        }
    }
    if let Some((line, keyword, count)) = unread {
        if input.points.is_empty() {
            return Err(ReadError::at(
                line,
                format!("this is not OBJ: it has {keyword}, and no vertex"),
            ));
        }
        input.notes.push(format!("passed over {count} statement(s) other than vertices and faces; the first is {keyword}, on line {line}"));
    }
    Ok(input)
}

/// Statements about grouping and looks, which hold no geometry.
const ATTRIBUTES: [&str; 17] = [
    "vt",
    "vn",
    "vc",
    "g",
    "o",
    "s",
    "mg",
    "usemtl",
    "mtllib",
    "usemap",
    "maplib",
    "lod",
    "bevel",
    "c_interp",
    "d_interp",
    "shadow_obj",
    "trace_obj",
];

/// False for a statement that is passed over, and may matter.
fn statement(
    words: &[&str],
    input: &mut Input,
    faces: &mut Faces,
    mark: DecimalMark,
) -> Parsed<bool> {
    // A negative index counts back from the latest vertex.
    let index = |word: &&str| {
        let number: i64 = whole(word.split('/').next().unwrap_or(word), "vertex number")?;
        u32::try_from(if number < 0 { input.points.len() as i64 + number } else { number - 1 })
            .map_err(|_| format!("there is no vertex {number}"))
    };
    let coordinate = |word| marked_coordinate(word, mark);
    let Some((keyword, rest)) = words.split_first() else { return Ok(true) };
    let is = |name: &str| keyword.eq_ignore_ascii_case(name);
    input.has_colours |= is("usemtl") || is("vc") || is("v") && rest.len() >= 6;
    input.has_texture |= is("vt");
    match (*keyword, rest) {
        ("v" | "V", [x, y, z, ..]) => {
            input.push([coordinate(x)?, coordinate(y)?, coordinate(z)?])?
        }
        ("v" | "V", _) => return Err("the row is too short: a vertex needs x, y and z".into()),
        ("f" | "F" | "fo", corners) => faces.add(corners.iter().map(index))?,
        ("surf" | "curv" | "curv2" | "bsp" | "bzp" | "cdc" | "cdp", _) => {
            return Err(format!(
                "`{keyword}` is free-form geometry, which is not read: export the model as polygons"
            ));
        }
        ("call", _) => {
            return Err(
                "`call` includes another file, which is not read: export the model as one file"
                    .into(),
            );
        }
        // Passing over a damaged vertex would shift the numbers of all later ones.
        _ if matches!(keyword.as_bytes(), [b'v' | b'f', b'0'..=b'9' | b'-' | b'+' | b'.' | b',' | 0x80..=0xff, ..] | [.., 0x80..=0xff, b'v' | b'f']) =>
        {
            return Err(format!("{} is not a statement of OBJ", text::quoted(keyword)));
        }
        _ => return Ok(ATTRIBUTES.iter().any(|known| known.eq_ignore_ascii_case(keyword))),
    }
    Ok(true)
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
