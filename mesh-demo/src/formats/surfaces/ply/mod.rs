//! PLY, as text or binary. Every element is read to its end, so that a mismatch anywhere is noticed,
//! but only the values that are used are judged.

mod header;
mod values;

use super::{Faces, Wanted, index};
use crate::formats::text::{self, quoted};
use crate::formats::{Input, Parsed, ReadError, Result, check_count};
use header::{Element, Encoding, Header, Kind};
use values::{Number, Values};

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
    match Header::read(bytes) {
        Ok(header) if header.encoding != Encoding::Text => parse(bytes, "", faces),
        Err(fault) if text::start(bytes).contains('\0') && bytes.starts_with(b"ply") => Err(fault),
        _ => text::read(bytes, |text| parse(text.as_bytes(), text, faces)),
    }
}

/// `text` is the same as `bytes`, or empty for a binary file.
fn parse(bytes: &[u8], text: &str, faces: &mut Faces) -> Result<Input> {
    let header = Header::read(bytes)?;
    let vertex = header
        .find("vertex")?
        .ok_or_else(|| ReadError::new("the PLY header has no vertex element"))?;
    let (vertices, axes) = (header.elements[vertex].count, axes(&header.elements[vertex])?);
    check_count(vertices).map_err(ReadError::new)?;
    let (face, strips) = (header.find("face")?, header.find("tristrips")?);
    let body = text.get(header.bytes..).unwrap_or_default();
    let mut values = Values::new(&header, body, &bytes[header.bytes..]);
    let mut input = Input { has_z: axes[2].is_some(), ..Input::default() };
    let (mut corners, mut as_declared, mut has_more_digits, mut overlong) =
        (Vec::new(), Vec::new(), false, 0);
    for (kind, element) in
        header.elements.iter().enumerate().filter(|(_, own)| !own.properties.is_empty())
    {
        let has_faces = [face, strips].contains(&Some(kind));
        let list =
            if has_faces { element.find(&["vertex_indices", "vertex_index"])? } else { None };
        for i in 1..=element.count {
            let place = || format!("{} {i} of {}", quoted(&element.name), element.count);
            let line = values
                .start()
                .map_err(|()| ReadError::new(format!("the file ends before {}", place())))?;
            let mut point = [Number::default(); 3];
            let read = values.element(&element.properties, |property, value| {
                match axes.iter().position(|&axis| axis == Some(property)) {
                    Some(axis) if kind == vertex => point[axis] = value?,
                    _ if Some(property) == list => corners.push(value.map(|number| number.written)),
                    _ => {}
                }
                Ok(())
            });
            let kept = read.and_then(|has_extras| match kind {
                // After a whole face, they can be nothing that a later record needs.
                _ if has_extras && corners.len() < 3 => {
                    Err("it has more values than properties".into())
                }
                _ if kind == vertex => {
                    has_more_digits |= point.iter().any(|number| number.has_more_digits);
                    as_declared
                        .extend((!text.is_empty()).then(|| point.map(|number| number.declared)));
                    input.push(point.map(|number| number.written))
                }
                _ if has_faces => {
                    overlong += usize::from(has_extras);
                    let corners = corners.drain(..);
                    match Some(kind) == face {
                        true => faces.add(corners.map(|corner| index(corner?, vertices))),
                        false => add_strips(corners, vertices, faces),
                    }
                }
                _ => Ok(()),
            });
            kept.map_err(|message| ReadError { line, message: format!("{}: {message}", place()) })?;
        }
    }
    if !has_more_digits && !text.is_empty() {
        input.points = as_declared;
    }
    let is_float =
        |&place: &usize| header.elements[vertex].properties[place].kind == Kind::Float(4);
    input.is_single = !has_more_digits && axes.iter().flatten().any(is_float);
    let has = |names: &[&str]| {
        let mut all = header.elements.iter().flat_map(|element| &element.properties);
        all.any(|own| names.iter().any(|name| own.name.eq_ignore_ascii_case(name)))
    };
    input.has_colours = has(&["red", "r", "diffuse_red", "material_index"]);
    input.has_texture = has(&["s", "u", "texture_u", "texture_s", "texcoord"]);
    let notes = [
        header.remarks.first().map(|line| {
            format!(
                "took {} line(s) of the header for comments; the first is line {line}",
                header.remarks.len()
            )
        }),
        has_more_digits.then(|| {
            "the coordinates have more digits than their type float holds; kept them all".into()
        }),
        (overlong > 0).then(|| format!("passed over extra values after {overlong} face(s)")),
        values.is_wrapped.then(|| "some records run over several lines".into()),
    ];
    input.notes.extend(notes.into_iter().flatten());
    values.finish().map(|()| input)
}

/// Strips end at −1. In each, every other triangle is listed the wrong way round, and one that
/// repeats a vertex only joins two strips.
fn add_strips(
    list: impl Iterator<Item = Parsed<f64>>,
    vertices: u64,
    faces: &mut Faces,
) -> Parsed<()> {
    if faces.wanted == Wanted::Nothing {
        return Ok(());
    }
    for strip in list.collect::<Parsed<Vec<f64>>>()?.split(|&number| number == -1.0) {
        for (i, &[a, b, c]) in strip.array_windows().enumerate() {
            if a != b && b != c && c != a {
                let corners = if i % 2 == 0 { [a, b, c] } else { [b, a, c] };
                faces.add(corners.into_iter().map(|corner| index(corner, vertices)))?;
            }
        }
    }
    Ok(())
}
