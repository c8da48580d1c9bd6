//! `triangulate` and `tetrahedralize`.

use crate::{Summary, files, job::Job};
use anyhow::{Result, anyhow, ensure};
use mesh_demo::check::{self, Demands};
use mesh_demo::formats::Input;
use mesh_demo::{Error, Mesher, Outline};
use serde_json::json;

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Outlines")]
pub struct OutlineOptions {
    /// Mesh the whole convex hull, with the segments in it. Hole points still apply
    #[arg(long)]
    keep_hull: bool,
    /// Refuse segments that cross, instead of adding a point there
    #[arg(long)]
    no_split: bool,
    /// Give up past this many crossings [default: a million, plus 4 a segment]
    #[arg(long, value_name = "CROSSINGS")]
    max_crossings: Option<usize>,
}

pub fn triangulate(mut job: Job, outlines: &OutlineOptions) -> Result<Summary> {
    let mut points = job.input.flat_points();
    let mesh = mesh(&job, |mesher| {
        let mesher = outlines.max_crossings.map_or(mesher, |limit| mesher.max_crossings(limit));
        let mesher = mesher
            .split_crossings(!outlines.no_split)
            .keep_hull(outlines.keep_hull || job.input.keeps_hull);
        match &job.input.outline {
            Some(outline) => mesher.triangulate_inside(&points, outline)?.require_area(),
            None => mesher.triangulate(&points),
        }
    })?;
    let (name, distinct) = (files::name(&job.options.input), points.len() - mesh.merged().len());
    ensure!(
        distinct >= 3,
        "{name}: a triangle needs three distinct points, but there are only {distinct}"
    );
    ensure!(
        !mesh.hull().is_empty(),
        "{name}: all {distinct} distinct points are collinear, so there is no triangle"
    );

    let mut summary = counts(&job, mesh.merged().len(), (mesh.triangles().len(), "triangles"));
    summary.count("hull", mesh.hull().len(), "points on the hull");
    if !mesh.segments().is_empty() {
        summary.count("segments", mesh.segments().len(), "edges on segments");
        summary.count("added", mesh.added().len(), "points added where segments cross");
    }
    job.input.points.extend(mesh.added_with_heights(&job.input.points));
    points.extend(mesh.added());
    let (demands, passed) = match mesh.segments() {
        [] => (Demands::delaunay().whole_hull(), "valid and Delaunay"),
        segments => (Demands::delaunay().except(segments), "valid and constrained Delaunay"),
    };
    job.check(&mut summary, passed, || {
        check::triangles(&points, mesh.triangles(), demands.threads(job.threads))
    })?;
    summary.statistics(mesh.statistics(), ["orient2d", "incircle"]);
    job.finish(summary, mesh.triangles(), Some(&mesh))
}

pub fn tetrahedralize(mut job: Job, max_cells: Option<usize>) -> Result<Summary> {
    let (name, input) = (files::name(&job.options.input), &mut job.input);
    ensure!(
        input.has_z,
        "{name}: the points have no z, so they are coplanar; use triangulate, or name z with --columns"
    );
    input.notes.extend(
        input.outline.is_some().then(|| "ignored the outline, which applies in 2D only".into()),
    );
    let points = &job.input.points;
    let mesh = mesh(&job, |mesher| {
        max_cells.map_or(mesher, |limit| mesher.max_cells(limit)).tetrahedralize(points)
    })?;
    let distinct = points.len() - mesh.merged().len();
    ensure!(
        distinct >= 4,
        "{name}: a tetrahedron needs four distinct points that are not coplanar, but there are only {distinct}"
    );
    ensure!(
        !mesh.tetrahedra().is_empty(),
        "{name}: all {distinct} distinct points are coplanar, so there is no tetrahedron"
    );

    let mut summary = counts(&job, mesh.merged().len(), (mesh.tetrahedra().len(), "tetrahedra"));
    summary.count("hull", mesh.hull().len(), "triangles on the hull");
    job.check(&mut summary, "valid and Delaunay", || {
        check::tetrahedra(
            points,
            mesh.tetrahedra(),
            Demands::delaunay().whole_hull().threads(job.threads),
        )
    })?;
    summary.statistics(mesh.statistics(), ["orient3d", "insphere"]);
    job.finish(summary, mesh.tetrahedra(), None)
}

/// Runs a mesher that has the options of both commands.
fn mesh<T>(job: &Job, run: impl FnOnce(Mesher<'_>) -> Result<T, Error>) -> Result<T> {
    let report = |done, all| job.progress.share("meshing", done, all, "points");
    run(Mesher::new().threads(job.threads).count_calls(job.options.stats).progress(&report))
        .map_err(|error| {
            anyhow!("{}: {}", files::name(&job.options.input), explain(error, &job.input))
        })
}

fn counts(job: &Job, merged: usize, (cells, cell_name): (usize, &str)) -> Summary {
    let (mut summary, withheld) = (Summary::default(), job.input.withheld.len());
    let points = job.input.points.len() + withheld;
    summary.notes(&job.input.notes);
    let repeats =
        if merged > 0 { format!(" ({merged} repeated and merged)") } else { String::new() };
    summary.add(
        format!("{points} points{repeats}, {cells} {cell_name}"),
        json!({ "points": points, "merged": merged, "withheld": withheld, cell_name: cells }),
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
                let feature = input
                    .feature_of(all[segment][0])
                    .map_or(String::new(), |i| format!(" in feature {i}"));
                format!(
                    "segment {}{feature}, from ({ax:?}, {ay:?}) to ({bx:?}, {by:?})",
                    segment + input.first_number
                )
            });
            format!("{first}, and {second}, cross at ({x:?}, {y:?})")
        }
        Error::AmbiguousHole(hole) => Error::AmbiguousHole(hole + input.first_number).to_string(),
        Error::OpenOutline { .. } | Error::NoArea => {
            format!("{error}; close it, or give --keep-hull to mesh the hull around open segments")
        }
        Error::TooManyCells(_) => {
            format!("{error}, as points on skew lines do; --max-cells raises the limit")
        }
        Error::TooManyCrossings(_) => format!("{error}; --max-crossings raises the limit"),
        _ => error.to_string(),
    }
}
