//! GeoJSON, also as a sequence of objects. Polygons are the outline, and every position is a point,
//! in the order of the file. Members that we do not use are passed over unread.

use super::text::numbers;
use super::{Input, Parsed, ReadError, Result, text};
use crate::Outline;
use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
struct Object {
    /// Some programs write a missing geometry as one whose type is null.
    #[serde(rename = "type", deserialize_with = "Option::deserialize")]
    kind: Option<String>,
    features: Option<Vec<Object>>,
    geometry: Option<Box<Object>>,
    geometries: Option<Vec<Object>>,
    #[serde(default)]
    coordinates: Value,
}

pub fn read(text: &str) -> Result<Input> {
    let mut shapes = Shapes::default();
    for object in parse(text)? {
        let features = match object {
            Object { kind: Some(kind), features: Some(features), .. }
                if kind == "FeatureCollection" =>
            {
                features
            }
            Object { kind: Some(kind), .. } if kind == "Topology" => {
                return Err(ReadError::new(
                    "this is TopoJSON, which is not read: convert it to GeoJSON",
                ));
            }
            other => vec![other],
        };
        for feature in features {
            let i = shapes.input.features.len();
            shapes.input.features.push(shapes.input.points.len() as u32);
            shapes.add(&feature).map_err(|message| {
                ReadError::new(format!("bad GeoJSON: feature {i}: {message}"))
            })?;
        }
    }
    Ok(shapes.finish())
}

fn parse(text: &str) -> Result<Vec<Object>> {
    let objects: serde_json::Result<Vec<Object>> =
        serde_json::Deserializer::from_slice(&strict(text)).into_iter().collect();
    objects.map_err(|error| ReadError {
        line: Some(error.line()).filter(|&line| line > 0),
        message: format!("bad GeoJSON: {error}"),
    })
}

/// The text as plain JSON, with every line and column in its place. Outside strings, the record
/// separators of RFC 8142 become spaces, and the NaN and Infinity that Python writes become `""`.
fn strict(text: &str) -> Vec<u8> {
    let (mut bytes, mut i, mut in_string) = (text.as_bytes().to_vec(), 0, false);
    while i < bytes.len() {
        match bytes[i] {
            b'"' => in_string = !in_string,
            b'\\' => i += 1,
            0x1e if !in_string => bytes[i] = b' ',
            b'N' | b'n' | b'I' | b'-' if !in_string => {
                let words: [&[u8]; 4] = [b"NaN", b"nan", b"Infinity", b"-Infinity"];
                if let Some(word) = words.into_iter().find(|word| bytes[i..].starts_with(word)) {
                    bytes[i..][..word.len()].copy_from_slice(&b"\"\"       "[..word.len()]);
                    i += 1;
                }
            }
            _ => {}
        }
        i += 1;
    }
    bytes
}

#[derive(Default)]
struct Shapes {
    input: Input,
    polygons: Vec<Vec<Vec<u32>>>,
    lines: Vec<Vec<u32>>,
    heights: usize,
    untyped: usize,
}

fn list(value: &Value) -> Parsed<&[Value]> {
    Ok(value.as_array().ok_or("its coordinates are missing, or nested too little for its type")?)
}

impl Shapes {
    /// The JSON parser limits how deeply collections nest.
    fn add(&mut self, object: &Object) -> Parsed<()> {
        let coordinates = &object.coordinates;
        let parts = || list(coordinates).map(<[Value]>::iter);
        let Some(kind) = &object.kind else {
            let is_empty = (coordinates.is_null() || parts().is_ok_and(|parts| parts.len() == 0))
                && object.geometry.is_none()
                && object.geometries.is_none()
                && object.features.is_none();
            self.untyped += 1;
            return if is_empty {
                Ok(())
            } else {
                Err("its type is null, but it is not empty".into())
            };
        };
        match (kind.as_str(), &object.geometries) {
            ("Feature", _) => object.geometry.iter().try_for_each(|geometry| self.add(geometry)),
            ("GeometryCollection", Some(parts)) => parts.iter().try_for_each(|part| self.add(part)),
            ("Point", _) => self.point(coordinates),
            ("MultiPoint", _) => self.points(coordinates).map(drop),
            ("LineString", _) => self.line(coordinates),
            ("MultiLineString", _) => parts()?.try_for_each(|line| self.line(line)),
            ("Polygon", _) => self.polygon(coordinates),
            ("MultiPolygon", _) => parts()?.try_for_each(|rings| self.polygon(rings)),
            (kind @ ("GeometryCollection" | "FeatureCollection"), _) => {
                Err(format!("the {kind} lacks its list, or is inside another object"))
            }
            (other, _) => Err(format!("{} is not a type of GeoJSON", text::quoted(other))),
        }
    }

    fn polygon(&mut self, rings: &Value) -> Parsed<()> {
        let rings: Vec<Vec<u32>> =
            list(rings)?.iter().map(|ring| self.points(ring)).collect::<Parsed<_>>()?;
        if rings.iter().any(|ring| !ring.is_empty()) {
            self.polygons.push(rings);
        }
        Ok(())
    }

    fn line(&mut self, positions: &Value) -> Parsed<()> {
        self.points(positions).map(|line| self.lines.push(line))
    }

    fn points(&mut self, positions: &Value) -> Parsed<Vec<u32>> {
        let start = self.input.points.len() as u32;
        list(positions)?.iter().try_for_each(|position| self.point(position))?;
        Ok((start..self.input.points.len() as u32).collect())
    }

    /// An empty position is no point.
    fn point(&mut self, position: &Value) -> Parsed<()> {
        let number = |value: &Value| match value.as_f64() {
            Some(x) if value.is_f64() || x.abs() < numbers::EXACT_BELOW => Ok(x),
            Some(_) => numbers::finite(&value.to_string()),
            None => Err("a coordinate is not a finite number".into()),
        };
        match list(position)? {
            [] => Ok(()),
            [_] => Err("a position needs two numbers".into()),
            [x, y, rest @ ..] => {
                self.heights += usize::from(!rest.is_empty());
                self.input.push([number(x)?, number(y)?, rest.first().map_or(Ok(0.0), number)?])
            }
        }
    }

    fn finish(self) -> Input {
        let Self { mut input, mut polygons, lines, heights, untyped } = self;
        if untyped > 0 {
            input.notes.push(format!("passed over {untyped} empty geometries whose type is null"));
        }
        input.has_z = heights == input.points.len();
        if !input.has_z && heights > 0 {
            input.notes.push(format!("only {heights} points have a height; the others got 0"));
        }
        if !polygons.is_empty() {
            // There and back, a line is a ring that encloses nothing but is still cut in.
            polygons.extend(
                lines
                    .iter()
                    .map(|line| vec![line.iter().chain(line.iter().rev()).copied().collect()]),
            );
            input.outline = Some(Outline::Polygons(polygons));
        } else if !lines.is_empty() {
            let segments = lines.iter().flat_map(|line| line.array_windows().copied()).collect();
            input.outline = Some(Outline::Segments { segments, holes: Vec::new() });
            input.keeps_hull = true;
        }
        input
    }
}
