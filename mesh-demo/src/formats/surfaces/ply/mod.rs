//! PLY, as text or binary. Every element is read to its end, so that a mismatch anywhere is noticed,
//! but only the values that are used are judged.

mod header;

use super::{Faces, index};
use crate::formats::text::{self, quoted};
use crate::formats::{Input, Parsed, ReadError, Result, check_count};
use header::{Element, Encoding, Header, Kind, Property};

const CUT_SHORT: &str = "it is cut short, or does not match the header";

/// The values of an element, one after the other.
enum Values<'a> {
    Words(std::str::SplitWhitespace<'a>),
    Bytes(&'a [u8], Encoding),
}

impl Values<'_> {
    /// The outer error is for a value that is not there, and the inner one for one that is no `f64`.
    fn next(&mut self, kind: Kind) -> Parsed<Parsed<f64>> {
        let exactly = |n: i128| {
            if n as f64 as i128 == n {
                Ok(n as f64)
            } else {
                Err(format!("{n} is too long for a float"))
            }
        };
        match self {
            Self::Words(words) => {
                let word = words.next().ok_or(CUT_SHORT)?;
                let number = match (kind, word.parse::<i128>()) {
                    (Kind::Signed(_) | Kind::Unsigned(_), Ok(n)) => return Ok(exactly(n)),
                    (Kind::Float(4), _) => fast_float2::parse::<f32, _>(word).map(f64::from),
                    _ => fast_float2::parse(word),
                };
                Ok(number.map_err(|_| format!("{} is not a number", quoted(word))))
            }
            Self::Bytes(rest, encoding) => {
                let (Kind::Signed(size) | Kind::Unsigned(size) | Kind::Float(size)) = kind;
                let bytes = rest.split_off(..size).ok_or(CUT_SHORT)?.iter();
                let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
                let bits = if *encoding == Encoding::BigEndian {
                    bytes.fold(0, append)
                } else {
                    bytes.rfold(0, append)
                };
                Ok(match kind {
                    Kind::Float(4) => Ok(f32::from_bits(bits as u32).into()),
                    Kind::Float(_) => Ok(f64::from_bits(bits)),
                    Kind::Unsigned(_) => exactly(bits.into()),
                    Kind::Signed(_) => {
                        exactly(((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)).into())
                    }
                })
            }
        }
    }

    /// Gives each value of one element to `take`, with the place of its property.
    fn element(
        &mut self,
        properties: &[Property],
        mut take: impl FnMut(usize, Parsed<f64>) -> Parsed<()>,
    ) -> Parsed<()> {
        for (place, property) in properties.iter().enumerate() {
            let len = property.list.map_or(Ok(1.0), |kind| self.next(kind)?)?;
            if len < 0.0 || len.fract() != 0.0 {
                return Err(format!("{len} is not the length of a list"));
            }
            (0..len as u64).try_for_each(|_| take(place, self.next(property.kind)?))?;
        }
        match self {
            Self::Words(words) => {
                words.next().map_or(Ok(()), |_| Err("it has more values than properties".into()))
            }
            Self::Bytes(..) => Ok(()),
        }
    }
}

fn axes(vertex: &Element) -> Result<[Option<usize>; 3]> {
    let mut axes = [None; 3];
    for (axis, name) in axes.iter_mut().zip(["x", "y", "z"]) {
        *axis = vertex.find(&[name])?;
        if axis.map_or(name != "z", |place| vertex.properties[place].list.is_some()) {
            return Err(ReadError::at(vertex.line, format!("a vertex has no number named {name}")));
        }
    }
    Ok(axes)
}

pub fn read(bytes: &[u8], faces: &mut Faces) -> Result<Input> {
    let is_binary = Header::read(bytes).map(|header| header.encoding != Encoding::Text);
    // A header that is faulty as bytes may be UTF-16. If it is not text either, its own fault stands.
    let text = match is_binary {
        Ok(true) => "".into(),
        Ok(false) => text::decode(bytes)?,
        Err(fault) => text::decode(bytes).map_err(|_| fault)?,
    };
    let bytes = if text.is_empty() { bytes } else { text.as_bytes() };
    let header = Header::read(bytes)?;
    let vertex = header
        .find("vertex")?
        .ok_or_else(|| ReadError::new("the PLY header has no vertex element"))?;
    let (vertices, axes) = (header.elements[vertex].count, axes(&header.elements[vertex])?);
    check_count(vertices).map_err(ReadError::new)?;
    let face = header.find("face")?;
    let list = face
        .map(|face| header.elements[face].find(&["vertex_indices", "vertex_index"]))
        .transpose()?
        .flatten();
    let body = text.get(header.bytes..).unwrap_or_default();
    let mut lines =
        (header.lines + 1..).zip(body.lines()).filter(|(_, line)| !line.trim().is_empty());
    let mut values = Values::Bytes(&bytes[header.bytes..], header.encoding);
    let (mut input, mut corners) =
        (Input { has_z: axes[2].is_some(), ..Input::default() }, Vec::new());
    for (kind, element) in
        header.elements.iter().enumerate().filter(|(_, own)| !own.properties.is_empty())
    {
        for i in 1..=element.count {
            let place = || format!("{} {i} of {}", quoted(&element.name), element.count);
            let mut line = None;
            if header.encoding == Encoding::Text {
                let (number, content) = lines
                    .next()
                    .ok_or_else(|| ReadError::new(format!("the file ends before {}", place())))?;
                (line, values) = (Some(number), Values::Words(content.split_whitespace()));
            }
            let mut point = [0.0; 3];
            let read = values.element(&element.properties, |property, value| {
                match axes.iter().position(|&axis| axis == Some(property)) {
                    Some(axis) if kind == vertex => point[axis] = value?,
                    _ if Some(kind) == face && Some(property) == list => corners.push(value),
                    _ => {}
                }
                Ok(())
            });
            let kept = read.and_then(|()| match kind {
                _ if kind == vertex => input.push(point),
                _ if Some(kind) == face => {
                    faces.add(corners.drain(..).map(|corner| index(corner?, vertices)))
                }
                _ => Ok(()),
            });
            kept.map_err(|message| ReadError { line, message: format!("{}: {message}", place()) })?;
        }
    }
    match (values, lines.next()) {
        (_, Some((line, _))) => {
            Err(ReadError::at(line, "there are more rows than the header counts"))
        }
        (Values::Bytes(rest, _), _) => {
            super::nothing_left(rest).map(|()| input).map_err(ReadError::new)
        }
        _ => Ok(input),
    }
}
