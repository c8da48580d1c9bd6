//! The files of the `mesh-demo` command. Public for that command and the fuzzers only.
//!
//! Readers take a whole file as bytes, and allocate for what they find, never for what it claims.

#![allow(missing_docs)]

mod cells;
mod geojson;
mod lidar;
mod surfaces;
pub mod svg;
mod table;
mod text;

pub use cells::{triangle, vtk};
pub use surfaces::obj;
pub use table::TableOptions;
pub use text::numbers::DecimalMark;

use crate::{MAX_POINTS, Outline};
use std::path::Path;

/// A fault in a file, with its place.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    /// From 1.
    pub line: Option<usize>,
    pub message: String,
}

pub type Result<T> = std::result::Result<T, ReadError>;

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
    /// The number that the file gives to its first point, segment and cell.
    pub first_number: usize,
    /// What was passed over, for the summary.
    pub notes: Vec<String>,
}

impl Input {
    fn push(&mut self, point: [f64; 3]) -> std::result::Result<(), String> {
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
}

fn check_count(points: u64) -> std::result::Result<(), String> {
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
    #[value(alias = "json")]
    Geojson,
}

impl Format {
    pub fn of_path(path: &Path) -> Option<Self> {
        clap::ValueEnum::from_str(path.extension()?.to_str()?, true).ok()
    }

    /// A guess from how the file starts. Triangle's files have no mark, and look like tables.
    pub fn of_content(bytes: &[u8]) -> Self {
        let start = text::decode_lossy(&bytes[..bytes.len().min(4096)]);
        match start.trim_start() {
            start if start.starts_with("LASF") => Self::Las,
            start if start.lines().next().map(str::trim) == Some("ply") => Self::Ply,
            start if start.starts_with('{') => Self::Geojson,
            start if start.lines().any(|line| line.starts_with("v ")) => Self::Obj,
            _ => Self::Csv,
        }
    }

    /// `companion` gives the points of a .poly that leaves them to its .node file.
    pub fn read(
        self,
        bytes: Vec<u8>,
        options: &TableOptions,
        companion: impl FnOnce() -> Result<Input>,
    ) -> Result<Input> {
        match self {
            Self::Csv => table::read(&text::decode(&bytes)?, options),
            Self::Node => triangle::read_node(&bytes),
            Self::Poly => triangle::read_poly(&bytes, companion),
            Self::Obj => obj::read_points(&bytes),
            Self::Ply => surfaces::ply::read(&bytes),
            Self::Las => lidar::read(bytes),
            Self::Geojson => geojson::read(&text::decode(&bytes)?),
        }
    }
}
