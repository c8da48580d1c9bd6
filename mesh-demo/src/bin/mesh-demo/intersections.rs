//! `intersections`.

use crate::files::{self, Draft};
use crate::{Summary, progress::Progress};
use anyhow::{Result, anyhow, ensure};
use mesh_demo::formats::{Format, Wanted, obj};
use mesh_demo::{Error, Mesher};
use serde_json::json;
use std::path::PathBuf;

/// The text summary lists this many pairs. The JSON one lists all.
const LISTED: usize = 10;

#[derive(clap::Args)]
pub struct Options {
    /// .obj, .stl, .off or .ply; - for standard input
    mesh: PathBuf,
    /// Write the curves of intersection to this .obj file
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The input's format [default: by its extension, or else by how it starts]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Give up past this many pairs [default: a million]
    #[arg(long, value_name = "PAIRS")]
    max_pairs: Option<usize>,
}

pub fn run(Options { mesh, output, format, max_pairs }: Options) -> Result<Summary> {
    let plan = |path: &PathBuf| {
        ensure!(
            files::extension(path) == "obj",
            "cannot write {}: the extension must be .obj",
            path.display()
        );
        files::destination(path, &mesh)
    };
    let target = output.as_ref().map(plan).transpose()?;
    let (name, progress, bytes) = (files::name(&mesh), Progress::start(), files::read(&mesh)?);
    let format =
        format.or_else(|| Format::of_path(&mesh)).unwrap_or_else(|| Format::of_content(&bytes));
    let (input, triangles) =
        format.read_surface(&bytes, Wanted::Fans).map_err(|error| files::placed(&mesh, error))?;
    ensure!(!triangles.is_empty(), "{name}: there are no faces");
    let report = |done, all| progress.share("searching", done, all, "triangles");
    let mesher = Mesher::new().progress(&report);
    let found = max_pairs
        .map_or(mesher, |limit| mesher.max_pairs(limit))
        .self_intersections(&input.points, &triangles);
    let found = found.map_err(|error| match error {
        Error::TooManyPairs(_) => anyhow!("{name}: {error}; --max-pairs raises the limit"),
        Error::MissingCorner { triangle, point } => {
            anyhow!(
                "{name}: triangle {triangle}, counted from 0: there is no vertex {}",
                point as usize + input.first_number
            )
        }
        _ => anyhow!("{name}: {error}"),
    })?;

    let (mut summary, pairs, flat) = (Summary::default(), found.pairs(), found.flat());
    summary.add(
        format!("{} triangles, numbered from 0", triangles.len()),
        json!({ "triangles": triangles.len() }),
    );
    summary.add(
        format!("{} flat, and left out{}", flat.len(), first_of(flat)),
        json!({ "flat": flat }),
    );
    summary.add(
        format!("{} pairs intersect{}", pairs.len(), first_of(pairs)),
        json!({ "pairs": pairs }),
    );
    summary.set_fault(!pairs.is_empty());
    if let Some(target) = target {
        progress.step("writing");
        let curves = found.curves(&input.points, &triangles);
        let faces = curves
            .overlapping()
            .iter()
            .map(|&i| triangles[i as usize].map(|point| input.points[point as usize]));
        Draft::write(&target, |file| obj::write_curves(file, &curves, faces))?.publish()?;
        let lines = curves.lines().iter().filter(|line| line.len() > 1);
        let (count, closed) =
            (lines.clone().count(), lines.filter(|line| line.first() == line.last()).count());
        let overlapping = curves.overlapping().len();
        summary.add(
            format!("{count} curves, {closed} of them closed; {overlapping} triangles overlap in an area"),
            json!({ "curves": count, "closed": closed, "overlapping": overlapping }),
        );
    }
    summary.written(output.as_slice());
    Ok(summary)
}

fn first_of(items: &[impl std::fmt::Debug]) -> String {
    let listed: Vec<String> = items.iter().take(LISTED).map(|item| format!("{item:?}")).collect();
    match items.len() {
        0 => String::new(),
        1..=LISTED => format!(": {}", listed.join(", ")),
        _ => format!(": {}, … (--json lists all)", listed.join(", ")),
    }
}
