//! The vertices of a PLY file, as text or binary.

use crate::formats::{Input, ReadError, Result, check_count, text};
use ply_rs_bw::parser::{Parser, Reader};
use ply_rs_bw::ply::{DefaultElement, ElementDef, Encoding, Property};

pub fn read(bytes: &[u8]) -> Result<Input> {
    let is_binary =
        bytes[..bytes.len().min(1 << 16)].windows(13).any(|window| window == b"format binary");
    let text = if is_binary { "".into() } else { text::decode(bytes)? };
    let bytes = if is_binary { bytes } else { text.trim_start().as_bytes() };
    let (parser, mut reader) = (Parser::<DefaultElement>::new(), Reader::new(bytes));
    let header = parser.read_header(&mut reader).map_err(|error| {
        let reason = error.to_string();
        ReadError {
            line: error.line(),
            message: format!(
                "bad PLY header: {}",
                text::quoted(reason.lines().next().unwrap_or(""))
            ),
        }
    })?;
    let mut rest = reader.into_inner();
    let header_lines = if is_binary { 0 } else { text::line_at(&text, text.len() - rest.len()) };
    let mut lines = (header_lines..)
        .zip(if is_binary { "" } else { &text[text.len() - rest.len()..] }.lines())
        .filter(|(_, line)| !line.trim().is_empty());
    let vertices = header
        .elements
        .get("vertex")
        .ok_or_else(|| ReadError::new("the PLY header has no vertex element"))?;
    check_count(vertices.count as u64).map_err(ReadError::new)?;
    let mut input = Input { has_z: vertices.properties.contains_key("z"), ..Input::default() };
    // Every element is read, so that a file cut short anywhere is noticed.
    for definition in
        header.elements.values().filter(|definition| !definition.properties.is_empty())
    {
        for i in 0..definition.count {
            let place = format_args!(
                "{} {} of {}",
                text::quoted(&definition.name),
                i + 1,
                definition.count
            );
            let (line, element) = match header.encoding {
                Encoding::Ascii => {
                    let (line, content) = lines
                        .next()
                        .ok_or_else(|| ReadError::new(format!("the file ends before {place}")))?;
                    (Some(line), parser.read_ascii_element(content.trim(), definition))
                }
                Encoding::BinaryBigEndian => {
                    (None, parser.read_big_endian_element(&mut rest, definition))
                }
                Encoding::BinaryLittleEndian => {
                    (None, parser.read_little_endian_element(&mut rest, definition))
                }
            };
            let error =
                |message: String| ReadError { line, message: format!("{place}: {message}") };
            let element = element
                .map_err(|_| error("it is cut short, or does not match the header".into()))?;
            if definition.name == "vertex" {
                point(&element, definition).and_then(|point| input.push(point)).map_err(error)?;
            }
        }
    }
    lines.next().map_or(Ok(input), |(line, _)| {
        Err(ReadError::at(line, "there are more rows than the header counts"))
    })
}

fn point(
    element: &DefaultElement,
    definition: &ElementDef,
) -> std::result::Result<[f64; 3], String> {
    let coordinate = |name: &str| match element.get(name) {
        Some(&Property::Double(x)) => Ok(x),
        Some(&Property::Float(x)) => Ok(x.into()),
        Some(&Property::Int(x)) => Ok(x.into()),
        Some(&Property::UInt(x)) => Ok(x.into()),
        Some(&Property::Short(x)) => Ok(x.into()),
        Some(&Property::UShort(x)) => Ok(x.into()),
        Some(&Property::Char(x)) => Ok(x.into()),
        Some(&Property::UChar(x)) => Ok(x.into()),
        _ => Err(format!("it has no number named {name}")),
    };
    Ok([
        coordinate("x")?,
        coordinate("y")?,
        if definition.properties.contains_key("z") { coordinate("z")? } else { 0.0 },
    ])
}
