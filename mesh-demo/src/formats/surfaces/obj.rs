//! Wavefront OBJ: its vertices, and for `check` its triangles.

use crate::formats::text::numbers::{finite, whole};
use crate::formats::text::writer::Writer;
use crate::formats::{Elements, Input, ReadError, Result, text};
use std::io;

pub fn read_points(bytes: &[u8]) -> Result<Input> {
    read(bytes, |_, _| Ok(()))
}

pub fn read_mesh(bytes: &[u8]) -> Result<(Input, Elements)> {
    let mut triangles = Vec::new();
    let input = read(bytes, |words, points| {
        // A negative index counts back from the latest vertex. One past the end is for `check` to report.
        let index = |word: &str| {
            let number: i64 = whole(word.split('/').next().unwrap_or(word), "vertex number")?;
            u32::try_from(if number < 0 { points as i64 + number } else { number - 1 })
                .map_err(|_| format!("there is no vertex {number}"))
        };
        let &[a, b, c] = words else {
            return Err(format!(
                "the face has {} corners, but only triangles can be checked",
                words.len()
            ));
        };
        triangles.push([index(a)?, index(b)?, index(c)?]);
        Ok(())
    })?;
    Ok((input, Elements::Triangles(triangles)))
}

fn read(
    bytes: &[u8],
    mut face: impl FnMut(&[&str], usize) -> std::result::Result<(), String>,
) -> Result<Input> {
    let text = text::decode(bytes)?;
    let (mut input, mut words) =
        (Input { has_z: true, first_number: 1, ..Input::default() }, Vec::new());
    for (line, content) in text::content_lines(&text) {
        words.clear();
        words.extend(content.split_whitespace());
        let mut statement = || match words[..] {
            ["v" | "V", x, y, z, ..] => match [x, y, z].into_iter().find(|word| word.contains(','))
            {
                Some(word) => Err(format!(
                    "{} has a comma; this format uses decimal points",
                    text::quoted(word)
                )),
                None => input.push([finite(x)?, finite(y)?, finite(z)?]),
            },
            ["v" | "V", ..] => Err("the row is too short: a vertex needs x, y and z".into()),
            ["f" | "F", ref corners @ ..] => face(corners, input.points.len()),
            _ => Ok(()),
        };
        statement().map_err(|message| ReadError::at(line, message))?;
    }
    Ok(input)
}

pub fn write(out: impl io::Write, points: &[[f64; 3]], triangles: &[[u32; 3]]) -> io::Result<()> {
    let mut writer = Writer::new(out);
    points.iter().try_for_each(|point| writer.word("v").floats(point).end())?;
    triangles.iter().try_for_each(|triangle| writer.word("f").indices(triangle, 1).end())?;
    writer.finish()
}
