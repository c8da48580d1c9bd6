//! The header of a PLY file. Keywords and names may be in any case, and a name may be anything.

use crate::formats::text::{numbers::whole, quoted};
use crate::formats::{Parsed, ReadError, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

/// A type of number, with its size in bytes.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

pub struct Property {
    pub name: String,
    pub kind: Kind,
    /// The type of a list's length.
    pub list: Option<Kind>,
}

pub struct Element {
    pub name: String,
    pub count: u64,
    pub properties: Vec<Property>,
    pub line: usize,
}

pub struct Header {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    pub lines: usize,
    pub bytes: usize,
    /// The lines that are no statement, and were taken for comments.
    pub remarks: Vec<usize>,
}

impl Kind {
    fn named(word: &str) -> Parsed<Self> {
        Ok(match word.to_ascii_lowercase().as_str() {
            "char" | "int8" => Self::Signed(1),
            "short" | "int16" => Self::Signed(2),
            "int" | "int32" => Self::Signed(4),
            "int64" => Self::Signed(8),
            "uchar" | "uint8" => Self::Unsigned(1),
            "ushort" | "uint16" => Self::Unsigned(2),
            "uint" | "uint32" => Self::Unsigned(4),
            "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Float(4),
            "double" | "float64" => Self::Float(8),
            _ => return Err(format!("{} is not a type of PLY", quoted(word))),
        })
    }
}

impl Element {
    /// The property with one of these names. Another case counts if none has it exactly.
    pub fn find(&self, names: &[&str]) -> Result<Option<usize>> {
        let all = |same: fn(&str, &str) -> bool| -> Vec<usize> {
            let is_named =
                |&i: &usize| names.iter().any(|name| same(name, &self.properties[i].name));
            (0..self.properties.len()).filter(is_named).collect()
        };
        let exact = all(|a, b| a == b);
        match if exact.is_empty() { all(str::eq_ignore_ascii_case) } else { exact }[..] {
            [_, _, ..] => {
                Err(ReadError::at(self.line, format!("the property {} is repeated", names[0])))
            }
            ref found => Ok(found.first().copied()),
        }
    }
}

impl Header {
    pub fn read(file: &[u8]) -> Result<Self> {
        // Binary data may start with any byte, so only the first line shows what a line end is.
        let first = file.iter().position(|byte| b"\r\n".contains(byte));
        let end = first.filter(|&i| file.get(i + 1) != Some(&b'\n')).map_or(b'\n', |i| file[i]);
        let (mut encoding, mut elements, mut bytes) = (None, Vec::new(), 0);
        let mut remarks = Vec::new();
        for (line, content) in (1..).zip(file.split_inclusive(|&byte| byte == end)) {
            bytes += content.len();
            let content = String::from_utf8_lossy(content);
            let words: Vec<&str> =
                content.trim_start_matches('\u{feff}').split_whitespace().collect();
            let error = |message| ReadError::at(line, format!("bad PLY header: {message}"));
            let Some((keyword, rest)) = words.split_first() else { continue };
            if keyword.eq_ignore_ascii_case("end_header") {
                let encoding = encoding.ok_or_else(|| error("it has no format line".into()))?;
                return Ok(Self { encoding, elements, lines: line, bytes, remarks });
            }
            if line > 1 && is_remark(keyword, rest) {
                remarks.push(line);
            } else {
                statement(keyword, rest, line, &mut encoding, &mut elements).map_err(error)?;
            }
        }
        Err(ReadError::new("bad PLY header: the file is cut short before end_header"))
    }

    pub fn find(&self, name: &str) -> Result<Option<usize>> {
        let mut named =
            (0..self.elements.len()).filter(|&i| self.elements[i].name.eq_ignore_ascii_case(name));
        match (named.next(), named.next()) {
            (_, Some(i)) => {
                Err(ReadError::at(self.elements[i].line, format!("the element {name} is repeated")))
            }
            (found, None) => Ok(found),
        }
    }
}

/// Text that lacks the word `comment`. What has the shape of a misspelt statement, or of data, is
/// not: to pass over that could shift every record.
fn is_remark(first: &str, rest: &[&str]) -> bool {
    let is = |word: &str, names: &[&str]| names.iter().any(|name| word.eq_ignore_ascii_case(name));
    let is_property =
        rest.first().is_some_and(|&word| Kind::named(word).is_ok() || is(word, &["list"]))
            || Kind::named(first).is_ok();
    let is_element = matches!(rest, [count] | [_, count] if count.parse::<u64>().is_ok())
        && (first.to_lowercase().starts_with("el")
            || [first, rest[0]]
                .iter()
                .any(|word| is(word, &["vertex", "face", "edge", "tristrips"])));
    let is_keyword = is(first, &["ply", "comment", "obj_info", "format", "element", "property"]);
    !(is_keyword || is_property || is_element || first.parse::<f64>().is_ok())
}

fn statement(
    keyword: &str,
    words: &[&str],
    line: usize,
    encoding: &mut Option<Encoding>,
    elements: &mut Vec<Element>,
) -> Parsed<()> {
    match (keyword.to_ascii_lowercase().as_str(), words) {
        ("ply" | "comment" | "obj_info", _) => {}
        ("format", [name, ..]) => {
            *encoding = Some(match name.to_ascii_lowercase().as_str() {
                "ascii" => Encoding::Text,
                "binary_little_endian" => Encoding::LittleEndian,
                "binary_big_endian" => Encoding::BigEndian,
                _ => return Err(format!("{} is not an encoding of PLY", quoted(name))),
            })
        }
        ("element", [name, count]) => {
            let count = whole(count, "count")?;
            elements.push(Element { name: name.to_string(), count, properties: Vec::new(), line });
        }
        ("property", [first, _, ..]) => {
            let (list, words) = match words {
                [_, length, rest @ ..] if first.eq_ignore_ascii_case("list") && rest.len() > 1 => {
                    (Some(Kind::named(length)?), rest)
                }
                _ => (None, words),
            };
            let property =
                Property { name: words[1..].join(" "), kind: Kind::named(words[0])?, list };
            elements
                .last_mut()
                .ok_or("a property comes before any element")?
                .properties
                .push(property);
        }
        ("format" | "element" | "property", _) => {
            return Err(format!("this {keyword} line has the wrong number of words"));
        }
        _ => return Err(format!("{} is not a keyword of PLY", quoted(keyword))),
    }
    Ok(())
}
