//! STL, as text or binary. Each facet has its own points.

use super::Faces;
use crate::formats::text::numbers::{DecimalMark, marked_coordinate};
use crate::formats::{Input, Parsed, ReadError, Result, check_count, text};

const HEADER: usize = 84;
const FACET: usize = 50;

fn claimed_facets(bytes: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*bytes.get(HEADER - 4..)?.first_chunk()?).into())
}

/// By its length, since a binary header may begin with "solid" too.
pub fn is_binary(bytes: &[u8]) -> bool {
    claimed_facets(bytes)
        .is_some_and(|count| bytes.len() as u64 == HEADER as u64 + FACET as u64 * count)
        && bytes[HEADER - 4..].contains(&0)
}

/// The number of facets, where the count is left at zero or the file is padded with zeros, and
/// nothing else would fit its length.
pub fn evident_facets(bytes: &[u8]) -> Option<u64> {
    let (claimed, body) = (claimed_facets(bytes)?, &bytes[HEADER..]);
    let used =
        body.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1).div_ceil(FACET) as u64;
    match claimed {
        0 => (used > 0 && body.len() % FACET == 0).then_some(used),
        _ => (used <= claimed && claimed <= (body.len() / FACET) as u64).then_some(claimed),
    }
}

pub fn is_text(start: &str) -> bool {
    let start = start.trim_start().to_ascii_lowercase();
    start.starts_with("solid") && (start.contains("facet normal") || start.contains("outer loop"))
}

pub fn read(bytes: &[u8], faces: &mut Faces, mark: DecimalMark) -> Result<Input> {
    if is_binary(bytes) || text::start(bytes).contains('\0') {
        return read_binary(bytes, faces).map_err(ReadError::new);
    }
    text::read(bytes, |text| read_text(text, faces, mark))
}

fn read_text(text: &str, faces: &mut Faces, mark: DecimalMark) -> Result<Input> {
    let mut input = Input { has_z: true, is_single: true, ..Input::default() };
    let (mut first_corner, mut is_open, mut last_line) = (0, false, 1);
    for (line, content) in (1..).zip(text.lines()).filter(|own| !own.1.trim().is_empty()) {
        let mut words = content.split_whitespace();
        let mut statements = || {
            while let Some(word) = words.next().filter(|word| !word.starts_with('#')) {
                let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
                // The two words of an end may stand apart, and a name may follow without a space.
                let starts = |word: &str, start: &str| {
                    word.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
                };
                let ends = |what: &str| match is("end") {
                    true => words.clone().next().is_some_and(|next| starts(next, what)),
                    false => starts(word, "end") && starts(&word[3..], what),
                };
                if is("vertex") {
                    let mut next = || {
                        marked_coordinate(
                            words
                                .next()
                                .ok_or("the row is too short: a vertex needs x, y and z")?,
                            mark,
                        )
                    };
                    input.push([next()?, next()?, next()?])?;
                } else if ends("loop") {
                    faces.add((first_corner..input.points.len() as u32).map(Ok))?;
                    first_corner = input.points.len() as u32;
                } else if is("solid") || ends("solid") {
                    // A name follows. It ends with the line, or where a facet starts.
                    while !starts_facet(words.clone()) && words.next().is_some() {}
                    is_open = is("solid") || starts_facet(words.clone());
                } else if !is_open {
                    return Err(format!(
                        "{} is outside any solid, so this is not STL",
                        text::quoted(word)
                    ));
                }
            }
            Ok(())
        };
        statements().map_err(|message| ReadError::at(line, message))?;
        last_line = line;
    }
    if is_open || first_corner as usize != input.points.len() {
        return Err(ReadError::at(
            last_line,
            "the file is cut short: it lacks an endloop or endsolid",
        ));
    }
    Ok(input)
}

fn starts_facet<'a>(mut words: impl Iterator<Item = &'a str>) -> bool {
    let (Some(first), Some(second)) = (words.next(), words.next()) else { return false };
    [["facet", "normal"], ["outer", "loop"]]
        .iter()
        .any(|[a, b]| first.eq_ignore_ascii_case(a) && second.eq_ignore_ascii_case(b))
}

fn read_binary(bytes: &[u8], faces: &mut Faces) -> Parsed<Input> {
    let claimed = claimed_facets(bytes).ok_or("the file is cut short in its header")?;
    let count = evident_facets(bytes).unwrap_or(claimed);
    check_count(3 * count)?;
    let facets = bytes[HEADER..].as_chunks::<FACET>().0;
    let facets = facets.get(..count as usize).ok_or_else(|| {
        format!("the file is cut short: it has {} of its {count} facets", facets.len())
    })?;
    let mut input = Input { has_z: true, is_single: true, ..Input::default() };
    for (facet, i) in facets.iter().zip(0..) {
        // The normal comes first.
        for corner in &facet.as_chunks::<4>().0.as_chunks::<3>().0[1..] {
            let point = corner.map(|number| f32::from_le_bytes(number).into());
            input.push(point).map_err(|message| format!("facet {}: {message}", i + 1))?;
        }
        // Programs that know colours keep them in the last two bytes. Some others leave spaces there.
        input.has_colours |= !matches!(facet[FACET - 2..], [0, 0] | [b' ', b' ']);
        faces.add((3 * i..3 * i + 3).map(Ok))?;
    }
    if count != claimed {
        input
            .notes
            .push(format!("the header counts no facets; read the {count} that the length shows"));
    }
    match &bytes[HEADER + FACET * facets.len()..] {
        rest @ [_, ..] if rest.iter().all(|&byte| byte == 0) => {
            input.notes.push(format!("passed over {} zero bytes after the last facet", rest.len()))
        }
        rest => super::nothing_left(rest)?,
    }
    Ok(input)
}
