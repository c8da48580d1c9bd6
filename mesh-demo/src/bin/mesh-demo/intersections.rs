//! `intersections`.

use crate::{Summary, progress::Progress, surfaces};
use crate::{drafts, files};
use anyhow::{Result, anyhow, ensure};
use mesh_demo::formats::obj;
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
    #[command(flatten)]
    reading: surfaces::Options,
    /// Give up past this many pairs [default: a million]
    #[arg(long, value_name = "PAIRS")]
    max_pairs: Option<usize>,
}

pub fn run(
    Options { mesh, output, reading, max_pairs }: Options,
    threads: usize,
) -> Result<Summary> {
    let plan = |path: &PathBuf| {
        ensure!(
            files::extension(path) == "obj",
            "cannot write {}: the extension must be .obj",
            path.display()
        );
        files::destination(path, &mesh)
    };
    let target = output.as_ref().map(plan).transpose()?;
    let (name, progress) = (files::name(&mesh), Progress::start());
    let (input, triangles) = reading.read_cut(&mesh)?;
    ensure!(!triangles.is_empty(), "{name}: there are no faces");
    let report = |done, all| progress.share("searching", done, all, "triangles");
    let mesher = Mesher::new().threads(threads).progress(&report);
    let found = max_pairs
        .map_or(mesher, |limit| mesher.max_pairs(limit))
        .self_intersections(&input.points, &triangles);
    let found = found.map_err(|error| match error {
        Error::TooManyPairs(_) => anyhow!("{name}: {error}; --max-pairs raises the limit"),
        _ => anyhow!("{name}: {error}"),
    })?;

    let (mut summary, pairs, flat) = (Summary::default(), found.pairs(), found.flat());
    summary.notes(&input.notes);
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
    let (face, crossed) =
        (|triangle: u32| input.origins.faces[triangle as usize], &input.origins.crossed);
    let pair_faces: Vec<[u32; 2]> = pairs.iter().map(|pair| pair.map(face)).collect();
    let flat_faces: Vec<u32> = flat.iter().copied().map(face).collect();
    let is_renumbered = pair_faces != pairs || flat_faces != flat;
    let lines = [
        (is_renumbered && !flat.is_empty())
            .then(|| format!("the flat ones are from the file's faces{}", first_of(&flat_faces))),
        (is_renumbered && !pairs.is_empty())
            .then(|| format!("the pairs are from the file's faces{}", first_of(&pair_faces))),
        (!crossed.is_empty())
            .then(|| format!("{} faces cross themselves{}", crossed.len(), first_of(crossed))),
    ];
    lines.into_iter().flatten().for_each(|line| summary.add(line, json!({})));
    summary.fields(
        json!({ "pair_faces": pair_faces, "flat_faces": flat_faces, "crossed_faces": crossed }),
    );
    summary.set_fault(!pairs.is_empty() || !crossed.is_empty());
    if let Some(target) = target {
        progress.step("writing");
        let curves = found.curves(&input.points, &triangles);
        let faces = curves
            .overlapping()
            .iter()
            .map(|&i| triangles[i as usize].map(|point| input.points[point as usize]));
        drafts::replace(&target, |file| obj::write_curves(file, &curves, faces))?;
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
