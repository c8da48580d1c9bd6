//! Geomview's OFF, as text or binary, with any of its prefixes. Normals and colours are passed over.

use super::{Faces, Wanted, index};
use crate::formats::text::numbers::{coordinate, whole};
use crate::formats::text::{self, records::Records};
use crate::formats::{Input, Parsed, ReadError, Result, check_count};

/// What the keyword `[ST][C][N][4][n]OFF` says about each vertex.
#[derive(Clone, Copy, Default)]
pub struct Keyword {
    /// The numbers that follow the position, in a binary file.
    extras: usize,
    has_texture: bool,
    has_colours: bool,
    is_homogeneous: bool,
    has_dimension: bool,
}

/// The keyword at the start of a line, and the rest. Some writers leave no space before the counts.
pub fn keyword(line: &str) -> Option<(Keyword, &str)> {
    let end =
        line.as_bytes().windows(3).take(7).position(|word| word.eq_ignore_ascii_case(b"OFF"))?;
    let (mut prefix, rest) = (&line[..end], line[end + 3..].trim());
    let mut has = |part: &str| prefix.strip_prefix(part).map(|rest| prefix = rest).is_some();
    let extras =
        [("ST", 2), ("C", 4), ("N", 3), ("C", 4)].map(|(part, len)| usize::from(has(part)) * len);
    let keyword = Keyword {
        extras: extras.iter().sum(),
        has_texture: extras[0] > 0,
        has_colours: extras[1] + extras[3] > 0,
        is_homogeneous: has("4"),
        has_dimension: has("n"),
    };
    let is_counts = rest.chars().all(|c| c.is_ascii_digit() || c.is_whitespace());
    (prefix.is_empty() && (is_counts || rest == "BINARY")).then_some((keyword, rest))
}

struct Header {
    keyword: Keyword,
    dimension: usize,
    vertices: u64,
    faces: u64,
}

impl Header {
    /// `counts` are perhaps the dimension, and then at least those of the vertices and faces.
    fn new(keyword: Keyword, counts: &[u64]) -> Parsed<Self> {
        let (dimension, counts) =
            if keyword.has_dimension { (counts[0], &counts[1..]) } else { (3, counts) };
        if !matches!(dimension, 2 | 3) {
            return Err(format!("the dimension is {dimension}, but must be 2 or 3"));
        }
        check_count(counts[0])?;
        Ok(Self { keyword, dimension: dimension as usize, vertices: counts[0], faces: counts[1] })
    }

    fn numbers(&self) -> usize {
        self.dimension + usize::from(self.keyword.is_homogeneous)
    }

    fn point(&self, number: impl Fn(usize) -> Parsed<f64>) -> Parsed<[f64; 3]> {
        let divisor = if self.keyword.is_homogeneous { number(self.dimension)? } else { 1.0 };
        let z = if self.dimension == 3 { number(2)? / divisor } else { 0.0 };
        Ok([number(0)? / divisor, number(1)? / divisor, z])
    }

    fn input(&self) -> Input {
        let Keyword { has_colours, has_texture, .. } = self.keyword;
        Input { has_z: self.dimension == 3, has_colours, has_texture, ..Input::default() }
    }
}

/// The keyword and the data of a binary file.
pub fn binary(bytes: &[u8]) -> Option<(Keyword, &[u8])> {
    let end = bytes.iter().take(256).position(|&byte| byte == b'\n')?;
    let (keyword, rest) = keyword(str::from_utf8(&bytes[..end]).ok()?.split('#').next()?)?;
    (rest == "BINARY").then_some((keyword, &bytes[end + 1..]))
}

pub fn read(bytes: &[u8], faces: &mut Faces) -> Result<Input> {
    if let Some((keyword, data)) = binary(bytes) {
        return read_binary(keyword, data, faces).map_err(ReadError::new);
    }
    text::read(bytes, |text| read_any_layout(text, faces))
}

fn read_any_layout(text: &str, faces: &mut Faces) -> Result<Input> {
    let mut plain = Faces::new(faces.wanted);
    let error = match read_text(text, &mut plain, None) {
        Ok(input) => {
            *faces = plain;
            return Ok(input);
        }
        Err(error) => error,
    };
    // Each record takes a line at least, so a file with a row too short runs out of lines again.
    // A colour has three numbers or four.
    let wrapped =
        [|_| 0, |all| all, |all: usize| all.saturating_sub(1)].into_iter().find_map(|extras| {
            *faces = Faces::new(faces.wanted);
            read_text(text, faces, Some(extras)).ok()
        });
    let mut input = wrapped.ok_or(error)?;
    input.notes.push("some records run over several lines".into());
    Ok(input)
}

/// With `extras`, records may run over several lines. It tells how many of the numbers that the
/// keyword announces follow each position.
fn read_text(text: &str, faces: &mut Faces, extras: Option<fn(usize) -> usize>) -> Result<Input> {
    let mut records = Records::new(text);
    let header = text_header(&mut records)?;
    let mut input = header.input();
    for i in 1..=header.vertices {
        let what = &format_args!("vertex {i} of {}", header.vertices);
        let parse = |words: &[&str]| input.push(header.point(|i| coordinate(words[i]))?);
        match extras {
            Some(extras) => {
                records.wrapped(what, |_| header.numbers() + extras(header.keyword.extras), parse)
            }
            None => records.next(what, header.numbers(), parse),
        }?;
    }
    for i in 1..=header.faces {
        let what = &format_args!("face {i} of {}", header.faces);
        let parse = |words: &[&str]| {
            let len: usize = whole(words[0], "number of corners")?;
            let corners =
                words[1..].get(..len).ok_or(format!("the row is too short for {len} corners"))?;
            input.has_colours |= words.len() > len + 1;
            if len < 3
                && (extras.is_some()
                    || faces.wanted != Wanted::Nothing && words.len() == 3 && len != 2)
            {
                return Err(format!("the face has {len} corners, and may be a vertex or a colour"));
            }
            faces.add(
                corners.iter().map(|word| index(whole(word, "vertex number")?, header.vertices)),
            )
        };
        match extras {
            Some(_) => records.wrapped(
                what,
                |first| first.parse().unwrap_or(0usize).saturating_add(1),
                parse,
            ),
            None => records.next(what, 1, parse),
        }?;
    }
    records.finish().map(|()| input)
}

/// The keyword is optional. Qhull writes the dimension in its place.
fn text_header(records: &mut Records<'_>) -> Result<Header> {
    let (mut found, mut counts) = (None, Vec::new());
    loop {
        let header = records.next(&"the counts", 1, |words| {
            let line = words.join(" ");
            let bare = (Keyword { has_dimension: words.len() == 1, ..Keyword::default() }, &*line);
            let (keyword, rest) =
                found.map_or_else(|| keyword(&line).unwrap_or(bare), |known| (known, &*line));
            found = Some(keyword);
            rest.split_whitespace()
                .try_for_each(|word| whole(word, "count").map(|count| counts.push(count)))?;
            let is_whole = counts.len() >= 2 + usize::from(keyword.has_dimension);
            is_whole.then(|| Header::new(keyword, &counts)).transpose()
        })?;
        if let Some(header) = header {
            return Ok(header);
        }
    }
}

/// Every number is four bytes, the highest first.
fn read_binary(keyword: Keyword, bytes: &[u8], faces: &mut Faces) -> Parsed<Input> {
    let (mut words, odd_bytes) = bytes.as_chunks::<4>();
    let mut take = |len: usize, what: std::fmt::Arguments<'_>| {
        words.split_off(..len).ok_or_else(|| format!("the file is cut short in {what}"))
    };
    let counts = take(3 + usize::from(keyword.has_dimension), format_args!("the counts"))?;
    let counts: Vec<u64> = counts.iter().map(|&word| u32::from_be_bytes(word).into()).collect();
    let header = Header::new(keyword, &counts)?;
    let mut input = Input { is_single: true, ..header.input() };
    for i in 1..=header.vertices {
        let numbers = take(header.numbers() + keyword.extras, format_args!("vertex {i}"))?;
        let point = header.point(|i| Ok(f32::from_be_bytes(numbers[i]).into()))?;
        input.push(point).map_err(|message| format!("vertex {i}: {message}"))?;
    }
    for i in 1..=header.faces {
        let mut list = || {
            let len = u32::from_be_bytes(take(1, format_args!("face {i}"))?[0]);
            take(len as usize, format_args!("face {i}"))
        };
        let (corners, colour) = (list()?, list()?);
        input.has_colours |= !colour.is_empty();
        let corners =
            corners.iter().map(|&word| index(u32::from_be_bytes(word).into(), header.vertices));
        faces.add(corners).map_err(|message| format!("face {i}: {message}"))?;
    }
    super::nothing_left(&[words.as_flattened(), odd_bytes].concat()).map(|()| input)
}
