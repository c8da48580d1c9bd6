//! The files and options of a run that makes a mesh.

use crate::{Summary, files, outputs::Outputs, progress::Progress};
use anyhow::Result;
use exact_predicates::NonFinite;
use mesh_demo::formats::{Format, Input, ReadError, TableOptions, triangle};
use mesh_demo::{Triangulation, check::Report};
use std::path::PathBuf;

#[derive(Default, clap::Args)]
pub struct Options {
    /// CSV or XYZ, .node, .poly, .obj, .ply, .off, .stl, .las, .laz, GeoJSON or Qhull points; - for standard input
    pub input: PathBuf,
    /// A file to write: .vtk or .ele, and in 2D .obj or .svg. May repeat
    #[arg(short, long = "output", value_name = "OUT")]
    pub outputs: Vec<PathBuf>,
    /// Verify the result exactly
    #[arg(long)]
    pub check: bool,
    /// Count the calls that each stage decided, and those that plain floats would get wrong
    #[arg(long)]
    pub stats: bool,
    /// The input's format [default: by its extension, or else by how it starts]
    #[arg(long, ignore_case = true)]
    pub format: Option<Format>,
    #[command(flatten)]
    pub table: TableOptions,
}

/// An input, and where its mesh will go.
pub struct Job {
    pub options: Options,
    pub input: Input,
    pub outputs: Outputs,
    pub progress: Progress,
    pub threads: usize,
}

impl Job {
    pub fn read(options: Options, dimension: usize, threads: usize) -> Result<Self> {
        let path = &options.input;
        let format = options.format.or_else(|| Format::of_path(path));
        let companion = files::sibling(path, "node");
        let outputs = Outputs::plan(&options.outputs, dimension, path)?;
        let progress = Progress::start();
        let read_companion = || {
            let read = outputs.spare(&companion).and_then(|()| files::read(&companion)).and_then(
                |bytes| {
                    triangle::read_node(&bytes).map_err(|error| files::placed(&companion, error))
                },
            );
            read.map_err(|error| ReadError {
                line: None,
                message: format!("it leaves its points to a .node file: {error:#}"),
            })
        };
        let bytes = files::read(path)?;
        let format = format.unwrap_or_else(|| Format::of_content(&bytes));
        let input = format
            .read(bytes, &options.table, read_companion, crate::decompressor::in_a_child)
            .map_err(|error| files::placed(path, error))?;
        outputs.spare_unrelated()?;
        Ok(Self { options, input, outputs, progress, threads })
    }

    /// Adds the verdict of `check`, if one was asked for.
    pub fn check(
        &self,
        summary: &mut Summary,
        passed: &str,
        check: impl FnOnce() -> Result<Report, NonFinite>,
    ) -> Result<()> {
        if self.options.check {
            self.progress.step("checking");
            summary.verdict(&check()?, passed, 0);
        }
        Ok(())
    }

    /// Writes the mesh, unless its check failed. `flat` is the mesh of a 2D job.
    pub fn finish<const K: usize>(
        self,
        mut summary: Summary,
        cells: &[[u32; K]],
        flat: Option<&Triangulation>,
    ) -> Result<Summary> {
        if !summary.found_fault() {
            self.progress.step("writing");
            let title = self.options.input.file_name().unwrap_or_default().to_string_lossy();
            self.outputs.write(self.input, cells, flat.map(|mesh| (&*title, mesh)))?;
            summary.written(&self.outputs.names);
        }
        Ok(summary)
    }
}
