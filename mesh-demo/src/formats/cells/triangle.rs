//! The .node, .poly and .ele files of Triangle and TetGen.

use crate::Outline;
use crate::formats::text::numbers::{finite, whole};
use crate::formats::text::records::Records;
use crate::formats::text::writer::Writer;
use crate::formats::{Elements, Format, Input, Parsed, ReadError, Result, check_count, text};
use std::io;

impl Records<'_> {
    /// The first attribute of a 2D point is its height.
    fn points(&mut self) -> Result<Input> {
        let (count, coordinates) = self.next(&"the header", 1, |words| {
            let count = whole(words[0], "number of points")?;
            check_count(count)?;
            let field = |i: usize, default: u32, what| {
                words.get(i).map_or(Ok(default), |word| whole(word, what))
            };
            match (field(1, 2, "dimension")?, field(2, 0, "number of attributes")?) {
                (2, 0) => Ok((count, 2)),
                (2 | 3, _) => Ok((count, 3)),
                (other, _) => Err(format!("the dimension is {other}, but must be 2 or 3")),
            }
        })?;
        let mut input = Input { has_z: coordinates == 3, ..Input::default() };
        for i in 0..count as usize {
            self.next(&format_args!("point {} of {count}", i + 1), 1 + coordinates, |words| {
                let number: usize = whole(words[0], "point number")?;
                if i == 0 {
                    input.first_number = number.min(1);
                }
                if number != input.first_number + i {
                    return Err(format!(
                        "point {number} is out of turn: points count up from 0 or 1"
                    ));
                }
                input.push([
                    finite(words[1])?,
                    finite(words[2])?,
                    if input.has_z { finite(words[3])? } else { 0.0 },
                ])
            })?;
        }
        Ok(input)
    }
}

fn point_index(word: &str, points: &Input) -> Parsed<u32> {
    let index = whole::<usize>(word, "point number")?.checked_sub(points.first_number);
    index
        .filter(|&index| index < points.points.len())
        .map(|index| index as u32)
        .ok_or_else(|| format!("there is no point {word}"))
}

pub fn read_node(bytes: &[u8]) -> Result<Input> {
    text::read(bytes, |text| {
        let mut records = Records::new(text);
        let input = records.points()?;
        records.finish().map(|()| input)
    })
}

/// After their count, facets start with a short line and then a polygon of three corners or more.
/// Segments start with one of three numbers, and then one that is numbered 2 at most.
fn starts_with_facet(text: &str, after_line: usize) -> bool {
    let rows = text::content_lines(text).skip_while(|&(line, _)| line <= after_line).take(3);
    let rows: Vec<Vec<&str>> = rows.map(|(_, row)| row.split_whitespace().collect()).collect();
    let [count, facet, polygon] = &rows[..] else { return false };
    let has_corners =
        polygon[0].parse().is_ok_and(|corners: usize| (3..polygon.len()).contains(&corners));
    count[0] != "0" && facet.len() <= 3 && has_corners
}

/// These files have no mark, but a full header followed by just so many numbered rows is no table.
pub(in crate::formats) fn format_of(bytes: &[u8], first_line: &str) -> Option<Format> {
    let header: Vec<u32> = first_line
        .split_whitespace()
        .map(str::parse)
        .collect::<std::result::Result<_, _>>()
        .ok()?;
    let [(1..), 2 | 3, _, 0 | 1] = header[..] else { return None };
    let words_after_points = text::read(bytes, |text| {
        let mut records = Records::new(text);
        records.points()?;
        let next = text::content_lines(text).find(|&(line, _)| line > records.last_line);
        Ok(next.map(|(_, row)| row.split_whitespace().count()))
    });
    match words_after_points.ok()? {
        None => Some(Format::Node),
        Some(..=2) => Some(Format::Poly),
        Some(_) => None,
    }
}

pub fn read_poly(text: &str, companion: impl FnOnce() -> Result<Input>) -> Result<Input> {
    let mut records = Records::new(text);
    let mut input = records.points()?;
    if input.points.is_empty() {
        input = companion()?;
    }
    if input.has_z && starts_with_facet(text, records.last_line) {
        let message = "this is TetGen's 3D .poly, with facets, which is not read; its points can be given as a .node file";
        return Err(ReadError::new(message));
    }
    let segments = records.list("segment", 3, |words| {
        Ok([point_index(words[1], &input)?, point_index(words[2], &input)?])
    })?;
    let position = |words: &[&str]| Ok([finite(words[1])?, finite(words[2])?]);
    let holes = records.list("hole", 3, position)?;
    if records.has_more() {
        let regions = records.list("region", 3, position)?.len();
        input.notes.extend(
            (regions > 0).then(|| format!("ignored the attributes of {regions} region(s)")),
        );
    }
    input.outline = Some(Outline::Segments { segments, holes });
    records.finish().map(|()| input)
}

/// Second-order cells are read by their corners.
pub fn read_ele(bytes: &[u8], points: &Input) -> Result<Elements> {
    text::read(bytes, |text| read_cells(text, points, &mut Vec::new()))
}

/// The mesh of an .ele and its points. A point that only lies on the sides of second-order cells is
/// no vertex, so it is moved onto a corner, where a check takes it for a repeat.
pub fn read_mesh(bytes: &[u8], mut points: Input) -> Result<(Input, Elements)> {
    let mut on_sides = Vec::new();
    let elements = text::read(bytes, |text| read_cells(text, &points, &mut on_sides))?;
    let corners = match &elements {
        Elements::Triangles(cells) => cells.as_flattened(),
        Elements::Tetrahedra(cells) => cells.as_flattened(),
    };
    let mut is_corner = vec![false; points.points.len()];
    corners.iter().for_each(|&corner| is_corner[corner as usize] = true);
    let least = is_corner.iter().position(|&is_corner| is_corner).unwrap_or(0);
    for point in on_sides.into_iter().filter(|&point| !is_corner[point as usize]) {
        points.points[point as usize] = points.points[least];
    }
    Ok((points, elements))
}

fn read_cells(text: &str, points: &Input, on_sides: &mut Vec<u32>) -> Result<Elements> {
    fn cells<const K: usize>(
        records: &mut Records<'_>,
        (count, len): (u64, usize),
        points: &Input,
        on_sides: &mut Vec<u32>,
    ) -> Result<Vec<[u32; K]>> {
        let mut corners = |words: &[&str]| {
            let mut cell = [0; K];
            for (i, word) in words[1..].iter().take(len).enumerate() {
                let point = point_index(word, points)?;
                cell.get_mut(i).map_or_else(|| on_sides.push(point), |corner| *corner = point);
            }
            Ok(cell)
        };
        (1..=count)
            .map(|i| records.next(&format_args!("cell {i} of {count}"), 1 + K, &mut corners))
            .collect()
    }
    let mut records = Records::new(text);
    let header = |words: &[&str]| {
        Ok((
            whole(words[0], "number of cells")?,
            words.get(1).map_or(Ok(3), |word| whole(word, "number of corners"))?,
        ))
    };
    let elements = match records.next(&"the header", 1, header)? {
        shape @ (_, 3 | 6) => Elements::Triangles(cells(&mut records, shape, points, on_sides)?),
        shape @ (_, 4 | 10) => Elements::Tetrahedra(cells(&mut records, shape, points, on_sides)?),
        (_, other) => {
            return Err(ReadError::at(
                records.last_line,
                format!("cells have {other} points, but must have 3, 4, 6 or 10"),
            ));
        }
    };
    records.finish().map(|()| elements)
}

/// In 2D, heights are written as an attribute.
pub fn write_node(out: impl io::Write, input: &Input, dimension: usize) -> io::Result<()> {
    let (mut writer, coordinates) = (Writer::new(out), if input.has_z { 3 } else { dimension });
    writer.line(format_args!(
        "{} {dimension} {} 0",
        input.points.len(),
        coordinates - dimension
    ))?;
    for (i, point) in input.points.iter().enumerate() {
        writer.integer(i + input.first_number).floats(&point[..coordinates]).end()?;
    }
    writer.finish()
}

pub fn write_ele<const K: usize>(
    out: impl io::Write,
    cells: &[[u32; K]],
    first_number: usize,
) -> io::Result<()> {
    let mut writer = Writer::new(out);
    writer.line(format_args!("{} {K} 0", cells.len()))?;
    for (i, cell) in cells.iter().enumerate() {
        writer.integer(i + first_number).indices(cell, first_number).end()?;
    }
    writer.finish()
}
