//! The files of the `mesh-demo` command. Public for that command and the fuzzers only.
//!
//! Readers take a whole file as bytes, and allocate for what they find, never for what it claims.

#![allow(missing_docs)]

mod cells;
mod geojson;
pub mod lidar;
mod qhull;
mod signatures;
mod surfaces;
pub mod svg;
mod table;
mod text;

pub use cells::{triangle, vtk};
pub use surfaces::{Origins, Wanted, obj, writers};
pub use table::{TableOptions, Totals};
pub use text::numbers::DecimalMark;

use crate::{MAX_POINTS, Outline};
use std::path::Path;
use surfaces::{Faces, off, ply, stl};

/// A fault in a file, with its place.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    /// From 1.
    pub line: Option<usize>,
    pub message: String,
}

pub type Result<T> = std::result::Result<T, ReadError>;

/// The fault of something whose place the caller knows.
type Parsed<T> = std::result::Result<T, String>;

impl ReadError {
    fn new(message: impl ToString) -> Self {
        Self { line: None, message: message.to_string() }
    }

    fn at(line: usize, message: impl ToString) -> Self {
        Self { line: Some(line), message: message.to_string() }
    }
}

/// Points, and what the file says about them.
#[derive(Debug, Default, PartialEq)]
pub struct Input {
    /// Finite, with z = 0 where there is none.
    pub points: Vec<[f64; 3]>,
    pub has_z: bool,
    pub outline: Option<Outline>,
    /// Whether the outline is lines that are not meant to enclose anything.
    pub keeps_hull: bool,
    /// The first point of each GeoJSON feature.
    pub features: Vec<u32>,
    /// Points that the file marks as deleted, with their places in it. They are not among `points`.
    pub withheld: Vec<(u32, [f64; 3])>,
    /// The number that the file gives to its first point, segment and cell.
    pub first_number: usize,
    pub origins: Origins,
    /// Whether the format, or the type that it declares, holds only `f32`.
    pub is_single: bool,
    /// Whether vertices or faces have colours or materials, which are passed over.
    pub has_colours: bool,
    /// Likewise for texture coordinates.
    pub has_texture: bool,
    /// What was passed over, for the summary.
    pub notes: Vec<String>,
}

impl Input {
    fn push(&mut self, point: [f64; 3]) -> Parsed<()> {
        if !point.iter().all(|x| x.is_finite()) {
            return Err("a coordinate is NaN or infinite".into());
        }
        check_count(self.points.len() as u64 + 1)?;
        self.points.push(point);
        Ok(())
    }

    pub fn flat_points(&self) -> Vec<[f64; 2]> {
        self.points.iter().map(|&[x, y, _]| [x, y]).collect()
    }

    pub fn feature_of(&self, point: u32) -> Option<usize> {
        self.features.partition_point(|&first| first <= point).checked_sub(1)
    }

    /// Puts the withheld points back in their places, and returns the new index of each other point.
    pub fn restore_withheld(&mut self) -> Vec<u32> {
        let mut withheld = std::mem::take(&mut self.withheld).into_iter().peekable();
        let mut places = Vec::with_capacity(self.points.len());
        for point in std::mem::take(&mut self.points) {
            while let Some((_, other)) = withheld.next_if(|own| own.0 as usize == self.points.len())
            {
                self.points.push(other);
            }
            places.push(self.points.len() as u32);
            self.points.push(point);
        }
        self.points.extend(withheld.map(|(_, point)| point));
        places
    }
}

fn check_count(points: u64) -> Parsed<()> {
    if points > MAX_POINTS as u64 {
        Err(format!("{points} points are more than the limit of {MAX_POINTS}"))
    } else {
        Ok(())
    }
}

/// The cells of a mesh file, by index from 0.
#[derive(Debug, PartialEq)]
pub enum Elements {
    Triangles(Vec<[u32; 3]>),
    Tetrahedra(Vec<[u32; 4]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Rows of numbers with any common separator
    #[value(
        alias = "xyz",
        alias = "txt",
        alias = "tsv",
        alias = "dat",
        alias = "pts",
        alias = "xy",
        alias = "asc"
    )]
    Csv,
    Node,
    Poly,
    Obj,
    Ply,
    #[value(alias = "laz")]
    Las,
    #[value(
        alias = "json",
        alias = "geojsonl",
        alias = "geojsons",
        alias = "jsonl",
        alias = "ndjson"
    )]
    Geojson,
    #[value(alias = "coff", alias = "noff")]
    Off,
    Stl,
    Qhull,
}

impl Format {
    pub fn of_path(path: &Path) -> Option<Self> {
        clap::ValueEnum::from_str(path.extension()?.to_str()?, true).ok()
    }

    /// A guess from how the file starts.
    pub fn of_content(bytes: &[u8]) -> Self {
        let has_vertex =
            || text::start(bytes).lines().any(|line| line.trim_start().starts_with("v "));
        let is_json = || text::start(bytes).trim_start().starts_with('{');
        match signatures::known(bytes) {
            Some(format) => format,
            None if is_json() => Self::Geojson,
            None if has_vertex() => Self::Obj,
            None => Self::Csv,
        }
    }

    /// The format to read a file in that is said to be in this one. Any text is called a table, so
    /// there its own signature comes first.
    fn confirmed(self, bytes: &[u8]) -> Result<Self> {
        if let Some(what) = signatures::foreign(bytes).filter(|_| !stl::is_binary(bytes)) {
            return Err(ReadError::new(format!("this is {what}")));
        }
        Ok(if self == Self::Csv { signatures::known(bytes).unwrap_or(self) } else { self })
    }

    /// `companion` gives the points of a .poly that leaves them to its .node file.
    pub fn read(
        self,
        bytes: Vec<u8>,
        options: &TableOptions,
        companion: impl FnOnce() -> Result<Input>,
        decompress: lidar::Decompress,
    ) -> Result<Input> {
        // These options say that it is a table, whatever its first lines look like.
        let is_table = self == Self::Csv && (options.skip.is_some() || !options.columns.is_empty());
        let format =
            if is_table && options.skip.is_some() { self } else { self.confirmed(&bytes)? };
        match if is_table { self } else { format } {
            Self::Csv => text::read(&bytes, |text| match !is_table && qhull::is_it(text) {
                true => qhull::read(text),
                false => table::read(text, options),
            }),
            Self::Qhull => text::read(&bytes, qhull::read),
            Self::Node => triangle::read_node(&bytes),
            Self::Poly => text::read(&bytes, |text| triangle::read_poly(text, companion)),
            Self::Las => lidar::read(bytes, decompress),
            Self::Geojson => text::read(&bytes, geojson::read),
            Self::Obj | Self::Ply | Self::Off | Self::Stl => {
                Ok(format.read_surface_with(&bytes, Wanted::Nothing, options.decimal)?.0)
            }
        }
    }

    /// The vertices, and the faces as triangles.
    pub fn read_surface(self, bytes: &[u8], wanted: Wanted) -> Result<(Input, Vec<[u32; 3]>)> {
        self.read_surface_with(bytes, wanted, None)
    }

    /// The same, with the decimal mark of OBJ and of STL as text.
    pub fn read_surface_with(
        self,
        bytes: &[u8],
        wanted: Wanted,
        mark: Option<DecimalMark>,
    ) -> Result<(Input, Vec<[u32; 3]>)> {
        let (mut faces, mark) = (Faces::new(wanted), mark.unwrap_or(DecimalMark::Point));
        let input = match self.confirmed(bytes)? {
            Self::Obj => text::read(bytes, |text| obj::read(text, &mut faces, mark)),
            Self::Ply => ply::read(bytes, &mut faces),
            Self::Off => off::read(bytes, &mut faces),
            Self::Stl => stl::read(bytes, &mut faces, mark),
            _ => {
                Err(ReadError::new("there are no faces: those are read from OBJ, STL, OFF and PLY"))
            }
        };
        let mut input = input?;
        let triangles = faces.triangles(&mut input);
        Ok((input, triangles))
    }
}
