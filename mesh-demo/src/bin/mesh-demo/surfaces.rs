//! Reading the faces of a surface.

use crate::files;
use anyhow::{Result, bail};
use mesh_demo::formats::{DecimalMark, Format, Input, Wanted};
use std::path::Path;

#[derive(clap::Args)]
#[group(skip)]
pub struct Options {
    /// The input's format [default: by its extension, or else by how it starts]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// The decimal mark of OBJ, and of STL as text
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
}

impl Options {
    pub fn read(&self, path: &Path, wanted: Wanted) -> Result<(Input, Vec<[u32; 3]>)> {
        let bytes = files::read(path)?;
        let format = self
            .format
            .or_else(|| Format::of_path(path))
            .unwrap_or_else(|| Format::of_content(&bytes));
        format
            .read_surface_with(&bytes, wanted, self.decimal)
            .map_err(|error| files::placed(path, error))
    }

    /// Faces of any size, whose vertices all exist.
    pub fn read_cut(&self, path: &Path) -> Result<(Input, Vec<[u32; 3]>)> {
        let (input, triangles) = self.read(path, Wanted::Fans)?;
        let corners = triangles.as_flattened();
        if let Some(place) = corners.iter().position(|&point| point as usize >= input.points.len())
        {
            bail!(
                "{}: face {}, counted from 0: there is no vertex {}",
                files::name(path),
                input.origins.faces[place / 3],
                corners[place] as usize + input.first_number
            );
        }
        Ok((input, triangles))
    }
}
