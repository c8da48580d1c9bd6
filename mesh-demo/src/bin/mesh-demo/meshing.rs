//! `triangulate` and `tetrahedralize`.

use crate::outputs::Outputs;
use crate::{Summary, files, progress::Progress};
use anyhow::{Result, anyhow, bail, ensure};
use mesh_demo::check::{self, Demands};
use mesh_demo::formats::{Format, Input, ReadError, TableOptions, triangle};
use mesh_demo::{Error, Mesher, Outline};
use serde_json::json;
use std::path::PathBuf;

#[derive(Default, clap::Args)]
pub struct Options {
    /// CSV or XYZ, .node, .poly, .obj, .ply, .las, .laz or GeoJSON; - for standard input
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
    pub input: Input,
    pub outputs: Outputs,
    pub progress: Progress,
}

impl Options {
    pub fn read(&self, dimension: usize) -> Result<Job> {
        let (format, companion) = (
            self.format.or_else(|| Format::of_path(&self.input)),
            files::sibling(&self.input, "node"),
        );
        let inputs = [
            self.input.clone(),
            if format == Some(Format::Poly) { companion.clone() } else { self.input.clone() },
        ];
        let outputs = Outputs::plan(&self.outputs, dimension, &inputs)?;
        let progress = Progress::start();
        let read_companion = || {
            let read = files::read(&companion).and_then(|bytes| {
                triangle::read_node(&bytes).map_err(|error| files::placed(&companion, error))
            });
            read.map_err(|error| ReadError {
                line: None,
                message: format!("it leaves its points to a .node file: {error:#}"),
            })
        };
        let bytes = files::read(&self.input)?;
        let format = format.unwrap_or_else(|| Format::of_content(&bytes));
        let input = format
            .read(bytes, &self.table, read_companion)
            .map_err(|error| files::placed(&self.input, error))?;
        Ok(Job { input, outputs, progress })
    }
}

pub fn triangulate(options: &Options, Job { input, outputs, progress }: Job) -> Result<Summary> {
    let (name, points, report) = (files::name(&options.input), input.flat_points(), |done, all| {
        progress.inserted(done, all)
    });
    let mesher = Mesher::new().count_calls(options.stats).progress(&report);
    let mesh = match &input.outline {
        Some(outline) => mesher.triangulate_inside(&points, outline),
        None => mesher.triangulate(&points),
    };
    let mesh = mesh.map_err(|error| anyhow!("{name}: {}", explain(error, &input)))?;
    let distinct = points.len() - mesh.merged().len();
    ensure!(
        distinct >= 3,
        "{name}: a triangle needs three distinct points, but there are only {distinct}"
    );
    ensure!(
        !mesh.hull().is_empty(),
        "{name}: all {distinct} distinct points are collinear, so there is no triangle"
    );
    ensure!(
        !mesh.triangles().is_empty(),
        "{name}: the outline encloses no area, so there is no triangle"
    );

    let mut summary = counts(&input, mesh.merged().len(), mesh.triangles().len(), "triangles");
    summary.add(
        format!("{} points on the hull", mesh.hull().len()),
        json!({ "hull": mesh.hull().len() }),
    );
    if !mesh.segments().is_empty() {
        summary.add(
            format!("{} edges on segments", mesh.segments().len()),
            json!({ "segments": mesh.segments().len() }),
        );
    }
    if options.check {
        progress.step("checking");
        let (demands, passed) = match mesh.segments() {
            [] => (Demands::delaunay().whole_hull(), "valid and Delaunay"),
            segments => (Demands::delaunay().except(segments), "valid and constrained Delaunay"),
        };
        summary.verdict(&check::triangles(&points, mesh.triangles(), demands)?, passed, 0);
    }
    mesh.statistics()
        .inspect(|statistics| summary.statistics(statistics, ["orient2d", "incircle"]));
    if !summary.found_fault() {
        progress.step("writing");
        let title = options.input.file_name().unwrap_or_default().to_string_lossy();
        outputs.write(&input, mesh.triangles(), Some((&title, &mesh)))?;
        summary.written(&outputs.names);
    }
    Ok(summary)
}

pub fn tetrahedralize(options: &Options, max_cells: Option<usize>) -> Result<Summary> {
    let (Job { mut input, outputs, progress }, name) =
        (options.read(3)?, files::name(&options.input));
    ensure!(
        input.has_z,
        "{name}: the points have no z, so they are coplanar; use triangulate, or name z with --columns"
    );
    input.notes.extend(
        input.outline.is_some().then(|| "ignored the outline, which applies in 2D only".into()),
    );
    let report = |done, all| progress.inserted(done, all);
    let mesher = Mesher::new().count_calls(options.stats).progress(&report);
    let mesh =
        max_cells.map_or(mesher, |limit| mesher.max_cells(limit)).tetrahedralize(&input.points);
    let mesh = mesh.map_err(|error| anyhow!("{name}: {}", explain(error, &input)))?;
    match input.points.len() - mesh.merged().len() {
        distinct @ ..4 => bail!(
            "{name}: a tetrahedron needs four distinct points that are not coplanar, but there are only {distinct}"
        ),
        distinct => ensure!(
            !mesh.tetrahedra().is_empty(),
            "{name}: all {distinct} distinct points are coplanar, so there is no tetrahedron"
        ),
    }

    let mut summary = counts(&input, mesh.merged().len(), mesh.tetrahedra().len(), "tetrahedra");
    summary.add(
        format!("{} triangles on the hull", mesh.hull().len()),
        json!({ "hull": mesh.hull().len() }),
    );
    if options.check {
        progress.step("checking");
        summary.verdict(
            &check::tetrahedra(&input.points, mesh.tetrahedra(), Demands::delaunay().whole_hull())?,
            "valid and Delaunay",
            0,
        );
    }
    mesh.statistics()
        .inspect(|statistics| summary.statistics(statistics, ["orient3d", "insphere"]));
    if !summary.found_fault() {
        progress.step("writing");
        outputs.write(&input, mesh.tetrahedra(), None)?;
        summary.written(&outputs.names);
    }
    Ok(summary)
}

fn counts(input: &Input, merged: usize, cells: usize, cell_name: &str) -> Summary {
    let (mut summary, points) = (Summary::default(), input.points.len());
    summary.notes(&input.notes);
    let repeats =
        if merged > 0 { format!(" ({merged} repeated and merged)") } else { String::new() };
    summary.add(
        format!("{points} points{repeats}, {cells} {cell_name}"),
        json!({ "points": points, "merged": merged, cell_name: cells }),
    );
    summary
}

/// The library's error, in the file's own numbers and with the flag that helps.
fn explain(error: Error, input: &Input) -> String {
    match error {
        Error::Crossing { segments, at: [x, y] } => {
            let all = input.outline.as_ref().map_or(Vec::new(), Outline::segments);
            let [first, second] = segments.map(|segment| {
                let [[ax, ay, _], [bx, by, _]] =
                    all[segment].map(|point| input.points[point as usize]);
                format!(
                    "segment {}, from ({ax:?}, {ay:?}) to ({bx:?}, {by:?})",
                    segment + input.first_number
                )
            });
            format!("{first}, and {second}, cross at ({x:?}, {y:?})")
        }
        Error::AmbiguousHole(hole) => Error::AmbiguousHole(hole + input.first_number).to_string(),
        Error::TooManyCells(_) => {
            format!("{error}, as points on skew lines do; --max-cells raises the limit")
        }
        _ => error.to_string(),
    }
}
