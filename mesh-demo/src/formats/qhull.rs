//! Qhull's point files: the dimension and perhaps a comment, the number of points, and then their
//! coordinates in lines of any length.

use super::text::numbers::{coordinate, is_number, whole};
use super::{Input, ReadError, Result, check_count, text};

/// Some text, and the number of its line.
type Placed<'a> = (usize, &'a str);

/// The first two lines, and the words of the others with their lines.
fn parts(text: &str) -> Option<([Placed<'_>; 2], impl Iterator<Item = Placed<'_>>)> {
    let mut lines = text::content_lines(text);
    let header = [lines.next()?, lines.next()?];
    Some((
        header,
        lines.flat_map(|(line, row)| row.split_whitespace().map(move |word| (line, word))),
    ))
}

/// A table can start the same way, with a title and a count. So the numbers must add up, unless
/// the comment shows that rbox wrote it.
pub fn is_it(text: &str) -> bool {
    let shape = || {
        let ([(_, first), (_, second)], words) = parts(text)?;
        let mut title = first.split_whitespace();
        let (dimension, count): (usize, usize) =
            (title.next()?.parse().ok()?, second.parse().ok()?);
        Some(match title.next() {
            Some(word) if is_number(word) => false,
            Some(word) if word.contains("rbox") => true,
            _ => {
                (2..=3).contains(&dimension) && Some(words.count()) == dimension.checked_mul(count)
            }
        })
    };
    shape() == Some(true)
}

pub fn read(text: &str) -> Result<Input> {
    let ([first, second], mut words) =
        parts(text).ok_or_else(|| ReadError::new("the file ends before the number of points"))?;
    let dimension = match first.1.split_whitespace().next() {
        Some("2") => 2,
        Some("3") => 3,
        other => {
            let found = text::quoted(other.unwrap_or_default());
            return Err(ReadError::at(
                first.0,
                format!("the dimension is {found}, but must be 2 or 3"),
            ));
        }
    };
    let count =
        whole(second.1, "number of points").and_then(|count| check_count(count).map(|()| count));
    let count = count.map_err(|message| ReadError::at(second.0, message))?;
    let (mut input, mut line) = (Input { has_z: dimension == 3, ..Input::default() }, second.0);
    for i in 1..=count {
        let mut point = [0.0; 3];
        for x in &mut point[..dimension] {
            let word;
            (line, word) = words.next().ok_or_else(|| {
                ReadError::at(line, format!("the file ends before point {i} of {count}"))
            })?;
            *x = coordinate(word).map_err(|message| ReadError::at(line, message))?;
        }
        input.push(point).map_err(|message| ReadError::at(line, message))?;
    }
    words.next().map_or(Ok(input), |(line, _)| {
        Err(ReadError::at(line, "there are more numbers than the header counts"))
    })
}
