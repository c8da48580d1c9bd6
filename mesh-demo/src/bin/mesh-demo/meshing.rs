//! `triangulate` and `tetrahedralize`.

use crate::{Summary, files, job::Job};
use anyhow::{Result, anyhow, bail, ensure};
use mesh_demo::check::{self, Demands};
use mesh_demo::formats::Input;
use mesh_demo::{Error, Mesher, Outline};
use serde_json::json;

pub fn triangulate(job: Job) -> Result<Summary> {
    let Job { options, input, progress, .. } = &job;
    let (name, points) = (files::name(&options.input), input.flat_points());
    let report = |done, all| progress.inserted(done, all);
    let mesher = Mesher::new().count_calls(options.stats).progress(&report);
    let mesh = match &input.outline {
        Some(outline) => mesher.triangulate_inside(&points, outline),
        None => mesher.triangulate(&points),
    };
    let mesh = mesh.map_err(|error| anyhow!("{name}: {}", explain(error, input)))?;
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

    let mut summary = counts(input, mesh.merged().len(), mesh.triangles().len(), "triangles");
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
    summary.statistics(mesh.statistics(), ["orient2d", "incircle"]);
    job.finish(summary, mesh.triangles(), Some(&mesh))
}

pub fn tetrahedralize(mut job: Job, max_cells: Option<usize>) -> Result<Summary> {
    let Job { options, input, progress, .. } = &mut job;
    let name = files::name(&options.input);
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
    let mesh = mesh.map_err(|error| anyhow!("{name}: {}", explain(error, input)))?;
    match input.points.len() - mesh.merged().len() {
        distinct @ ..4 => bail!(
            "{name}: a tetrahedron needs four distinct points that are not coplanar, but there are only {distinct}"
        ),
        distinct => ensure!(
            !mesh.tetrahedra().is_empty(),
            "{name}: all {distinct} distinct points are coplanar, so there is no tetrahedron"
        ),
    }

    let mut summary = counts(input, mesh.merged().len(), mesh.tetrahedra().len(), "tetrahedra");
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
    summary.statistics(mesh.statistics(), ["orient3d", "insphere"]);
    job.finish(summary, mesh.tetrahedra(), None)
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
