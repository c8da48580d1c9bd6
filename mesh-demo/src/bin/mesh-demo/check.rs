//! `check`.

use crate::{Summary, files, progress::Progress, surfaces};
use anyhow::{Result, ensure};
use mesh_demo::check::{self, Demands};
use mesh_demo::formats::{Elements, Input, Wanted, triangle, vtk};
use serde_json::json;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Options {
    /// .obj, .off, .ply, .stl, .vtk, or .ele with its .node beside it. Triangles are judged by x and y
    mesh: PathBuf,
    /// Do not ask for the Delaunay property, as for a mesh with constrained edges
    #[arg(long)]
    valid_only: bool,
    #[command(flatten)]
    reading: surfaces::Options,
}

fn read(path: &Path, reading: &surfaces::Options) -> Result<(Input, Elements)> {
    let mesh = match files::extension(path).as_str() {
        "vtk" => vtk::read(&files::read(path)?),
        "ele" => {
            let (cells, node) = (files::read(path)?, files::sibling(path, "node"));
            let points = triangle::read_node(&files::read(&node)?)
                .map_err(|error| files::placed(&node, error))?;
            triangle::read_mesh(&cells, points)
        }
        _ => {
            let (input, triangles) = reading.read(path, Wanted::Triangles)?;
            Ok((input, Elements::Triangles(triangles)))
        }
    };
    mesh.map_err(|error| files::placed(path, error))
}

pub fn run(options: &Options, threads: usize) -> Result<Summary> {
    let progress = Progress::start();
    let (input, elements) = read(&options.mesh, &options.reading)?;
    progress.step("checking");
    let (demands, passed) = if options.valid_only {
        (Demands::valid(), "valid")
    } else {
        (Demands::delaunay(), "valid and Delaunay")
    };
    let demands = demands.threads(threads);
    let (cells, cell_name, report) = match &elements {
        Elements::Triangles(cells) => {
            (cells.len(), "triangles", check::triangles(&input.flat_points(), cells, demands)?)
        }
        Elements::Tetrahedra(cells) => {
            (cells.len(), "tetrahedra", check::tetrahedra(&input.points, cells, demands)?)
        }
    };
    ensure!(cells > 0, "{}: there are no cells to check", options.mesh.display());
    let (mut summary, points) = (Summary::default(), input.points.len());
    summary.notes(&input.notes);
    summary.add(
        format!("{points} points, {cells} {cell_name}"),
        json!({ "points": points, cell_name: cells }),
    );
    summary.verdict(&report, passed, input.first_number);
    Ok(summary)
}
