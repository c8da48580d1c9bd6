//! GeoJSON. Polygons are the outline, and every position is a point, in the order of the file.

use super::{Input, ReadError, Result};
use crate::Outline;
use geojson::{GeoJson, Geometry, GeometryValue, Position};

pub fn read(text: &str) -> Result<Input> {
    let document: GeoJson = serde_json::from_str(text).map_err(|error| ReadError {
        line: Some(error.line()).filter(|&line| line > 0),
        message: format!("bad GeoJSON: {error}"),
    })?;
    let geometries = match document {
        GeoJson::Geometry(geometry) => vec![Some(geometry)],
        GeoJson::Feature(feature) => vec![feature.geometry],
        GeoJson::FeatureCollection(collection) => {
            collection.features.into_iter().map(|feature| feature.geometry).collect()
        }
    };
    let mut shapes = Shapes::default();
    for (i, geometry) in geometries.iter().enumerate() {
        if let Some(geometry) = geometry {
            shapes
                .add(geometry)
                .map_err(|message| ReadError::new(format!("feature {i}: {message}")))?;
        }
    }
    let Shapes { mut input, mut polygons, lines, heights } = shapes;
    input.has_z = heights == input.points.len();
    if !input.has_z && heights > 0 {
        input.notes.push(format!("only {heights} points have a height; the others got 0"));
    }
    // There and back, a line is a ring that encloses nothing but is still cut in.
    if polygons.is_empty() && !lines.is_empty() {
        input.notes.push(format!(
            "took {} line(s) as points only, since there is no polygon",
            lines.len()
        ));
    } else if !polygons.is_empty() {
        polygons.extend(
            lines.iter().map(|line| vec![line.iter().chain(line.iter().rev()).copied().collect()]),
        );
        input.outline = Some(Outline::Polygons(polygons));
    }
    Ok(input)
}

#[derive(Default)]
struct Shapes {
    input: Input,
    polygons: Vec<Vec<Vec<u32>>>,
    lines: Vec<Vec<u32>>,
    heights: usize,
}

type Added<T> = std::result::Result<T, String>;

impl Shapes {
    /// The JSON parser limits how deeply collections nest.
    fn add(&mut self, geometry: &Geometry) -> Added<()> {
        match &geometry.value {
            GeometryValue::Point { coordinates } => {
                self.points(std::slice::from_ref(coordinates)).map(drop)
            }
            GeometryValue::MultiPoint { coordinates } => self.points(coordinates).map(drop),
            GeometryValue::LineString { coordinates } => self.line(coordinates),
            GeometryValue::MultiLineString { coordinates } => {
                coordinates.iter().try_for_each(|line| self.line(line))
            }
            GeometryValue::Polygon { coordinates } => self.polygon(coordinates),
            GeometryValue::MultiPolygon { coordinates } => {
                coordinates.iter().try_for_each(|rings| self.polygon(rings))
            }
            GeometryValue::GeometryCollection { geometries } => {
                geometries.iter().try_for_each(|part| self.add(part))
            }
        }
    }

    fn polygon(&mut self, rings: &[Vec<Position>]) -> Added<()> {
        let rings = rings.iter().map(|ring| self.points(ring)).collect::<Added<_>>()?;
        self.polygons.push(rings);
        Ok(())
    }

    fn line(&mut self, positions: &[Position]) -> Added<()> {
        self.points(positions).map(|line| self.lines.push(line))
    }

    fn points(&mut self, positions: &[Position]) -> Added<Vec<u32>> {
        let start = self.input.points.len() as u32;
        for position in positions {
            let &[x, y, ref rest @ ..] = position.as_slice() else {
                return Err("a position needs two numbers".into());
            };
            self.input.push([x, y, rest.first().copied().unwrap_or(0.0)])?;
            self.heights += usize::from(!rest.is_empty());
        }
        Ok((start..self.input.points.len() as u32).collect())
    }
}
