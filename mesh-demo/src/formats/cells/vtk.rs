//! Legacy VTK. Version 4.2 is written; unstructured grids and polygon data are read, as text or
//! binary, up to version 5.1.

use crate::formats::text::writer::Writer;
use crate::formats::text::{self, quoted};
use crate::formats::{Elements, Input, ReadError, Result, check_count};
use std::io;

const TRIANGLE: usize = 5;
const TETRAHEDRON: usize = 10;

pub fn write<const K: usize>(
    out: impl io::Write,
    points: &[[f64; 3]],
    cells: &[[u32; K]],
) -> io::Result<()> {
    let mut writer = Writer::new(out);
    writer.line(format_args!(
        "# vtk DataFile Version 4.2\nmesh-demo\nASCII\nDATASET UNSTRUCTURED_GRID"
    ))?;
    writer.line(format_args!("POINTS {} double", points.len()))?;
    points.iter().try_for_each(|point| writer.floats(point).end())?;
    writer.line(format_args!("CELLS {} {}", cells.len(), cells.len() * (K + 1)))?;
    cells.iter().try_for_each(|cell| writer.integer(K).indices(cell, 0).end())?;
    writer.line(format_args!("CELL_TYPES {}", cells.len()))?;
    cells
        .iter()
        .try_for_each(|_| writer.integer(if K == 3 { TRIANGLE } else { TETRAHEDRON }).end())?;
    writer.finish()
}

/// Vertices and lines are passed over, and so are triangles beside tetrahedra, which mark a boundary.
pub fn read(bytes: &[u8]) -> Result<(Input, Elements)> {
    let binary = bytes
        .split(|&byte| byte == b'\n')
        .nth(2)
        .is_some_and(|line| line.trim_ascii().eq_ignore_ascii_case(b"binary"));
    let parse = |bytes: &[u8]| parse(Cursor { bytes, offset: 0, binary });
    if binary { parse(bytes) } else { text::read(bytes, |text| parse(text.as_bytes())) }
}

fn parse(mut cursor: Cursor<'_>) -> Result<(Input, Elements)> {
    if !cursor.bytes.trim_ascii_start().to_ascii_lowercase().starts_with(b"# vtk") {
        return Err(ReadError::at(
            1,
            "this is not a legacy VTK file: it does not start with \"# vtk\"",
        ));
    }
    cursor.offset = cursor.bytes.len() - cursor.bytes.trim_ascii_start().len();
    (0..3).for_each(|_| cursor.skip_line());
    let (mut input, mut cells, mut types) =
        (Input { has_z: true, ..Input::default() }, Cells::default(), None);
    while let Some(word) = cursor.word() {
        match word.to_ascii_uppercase().as_str() {
            "POINTS" => {
                let count = cursor.count()?;
                check_count(count).map_err(|message| cursor.error(message))?;
                for &point in cursor.typed_array(3 * count)?.as_chunks().0 {
                    input.push(point).map_err(|message| {
                        cursor.error(format!("point {}: {message}", input.points.len()))
                    })?;
                }
            }
            "CELLS" => (cells, types) = (cursor.cells()?, Some(Vec::new())),
            "POLYGONS" => cells = cursor.cells()?,
            "VERTICES" | "LINES" => drop(cursor.cells()?),
            "TRIANGLE_STRIPS" => return Err(cursor.error("triangle strips cannot be checked")),
            "CELL_TYPES" => {
                let count = cursor.count()?;
                types = Some(cursor.array(count, "int")?);
            }
            "POINT_DATA" | "CELL_DATA" => break,
            _ => {}
        }
    }
    let types = types.unwrap_or_else(|| vec![TRIANGLE as f64; cells.spans.len()]);
    if types.len() != cells.spans.len() {
        return Err(cursor.error(format!(
            "there are {} cells, but {} cell types",
            cells.spans.len(),
            types.len()
        )));
    }
    Ok((input, cells.elements(&types)?))
}

#[derive(Default)]
struct Cells {
    indices: Vec<f64>,
    spans: Vec<std::ops::Range<usize>>,
}

impl Cells {
    fn elements(&self, types: &[f64]) -> Result<Elements> {
        let (mut triangles, mut tetrahedra) = (Vec::new(), Vec::new());
        // What is no index becomes one that no point has, for `check` to report.
        let index = |x: f64| if f64::from(x as u32) == x { x as u32 } else { u32::MAX };
        for (i, (span, &kind)) in self.spans.iter().zip(types).enumerate() {
            match (kind as usize, self.indices.get(span.clone())) {
                (1..=4, _) => {}
                (TRIANGLE | 7, Some(&[a, b, c])) => triangles.push([a, b, c].map(index)),
                (TETRAHEDRON, Some(&[a, b, c, d])) => tetrahedra.push([a, b, c, d].map(index)),
                _ => {
                    return Err(ReadError::new(format!(
                        "cell {i}, of type {kind}, is neither a triangle nor a tetrahedron"
                    )));
                }
            }
        }
        Ok(if tetrahedra.is_empty() {
            Elements::Triangles(triangles)
        } else {
            Elements::Tetrahedra(tetrahedra)
        })
    }
}

#[derive(Clone)]
struct Cursor<'a> {
    bytes: &'a [u8],
    offset: usize,
    binary: bool,
}

impl<'a> Cursor<'a> {
    fn error(&self, message: impl std::fmt::Display) -> ReadError {
        if self.binary {
            return ReadError::new(format!("byte {}: {message}", self.offset));
        }
        ReadError::at(
            1 + self.bytes[..self.offset]
                .trim_ascii_end()
                .iter()
                .filter(|&&byte| byte == b'\n')
                .count(),
            message,
        )
    }

    fn skip_line(&mut self) {
        self.offset += self.bytes[self.offset..]
            .split_inclusive(|&byte| byte == b'\n')
            .next()
            .map_or(0, <[u8]>::len);
    }

    fn word(&mut self) -> Option<&'a str> {
        let rest = self.bytes[self.offset..].trim_ascii_start();
        let word = rest.split(u8::is_ascii_whitespace).next().filter(|word| !word.is_empty())?;
        self.offset = self.bytes.len() - rest.len() + word.len();
        Some(std::str::from_utf8(word).unwrap_or("\u{fffd}"))
    }

    fn parsed<T: std::str::FromStr>(&mut self) -> Result<T> {
        let word = self
            .word()
            .ok_or_else(|| self.error("the file ends before the numbers that it counts"))?;
        word.parse().map_err(|_| self.error(format!("{} is not a valid number here", quoted(word))))
    }

    fn count(&mut self) -> Result<u64> {
        self.parsed()
    }

    fn typed_array(&mut self, count: u64) -> Result<Vec<f64>> {
        let kind = self.word().unwrap_or("").to_ascii_lowercase();
        self.array(count, &kind)
    }

    fn array(&mut self, count: u64, kind: &str) -> Result<Vec<f64>> {
        if !self.binary {
            return (0..count)
                .map(|_| {
                    if kind == "float" {
                        self.parsed::<f32>().map(f64::from)
                    } else {
                        self.parsed()
                    }
                })
                .collect();
        }
        self.skip_line();
        match kind {
            "float" => self.big_endian(count, |bytes| f32::from_be_bytes(bytes).into()),
            "double" => self.big_endian(count, f64::from_be_bytes),
            "int" | "vtktypeint32" => {
                self.big_endian(count, |bytes| i32::from_be_bytes(bytes).into())
            }
            "long" | "vtktypeint64" => {
                self.big_endian(count, |bytes| i64::from_be_bytes(bytes) as f64)
            }
            _ => Err(self.error(format!("numbers of type {} cannot be read", quoted(kind)))),
        }
    }

    fn big_endian<const N: usize>(
        &mut self,
        count: u64,
        convert: impl Fn([u8; N]) -> f64,
    ) -> Result<Vec<f64>> {
        let numbers = self.bytes[self.offset..].as_chunks().0.get(..count as usize);
        let numbers =
            numbers.ok_or_else(|| self.error("the file ends before the numbers that it counts"))?;
        self.offset += N * numbers.len();
        Ok(numbers.iter().map(|&bytes| convert(bytes)).collect())
    }

    fn cells(&mut self) -> Result<Cells> {
        let (count, size) = (self.count()?, self.count()?);
        if self.clone().word().is_some_and(|word| word.eq_ignore_ascii_case("offsets")) {
            self.word();
            let offsets = self.typed_array(count)?;
            self.word();
            let spans = offsets.windows(2).map(|pair| pair[0] as usize..pair[1] as usize).collect();
            return Ok(Cells { indices: self.typed_array(size)?, spans });
        }
        let (mut cells, mut start) =
            (Cells { indices: self.array(size, "int")?, spans: Vec::new() }, 0);
        while let Some(&len) = cells.indices.get(start) {
            let end = (start + 1).saturating_add(len as usize);
            cells.spans.push(start + 1..end);
            start = end;
        }
        if cells.spans.len() as u64 != count {
            return Err(self.error(format!(
                "the header counts {count} cells, but there are {}",
                cells.spans.len()
            )));
        }
        Ok(cells)
    }
}
