//! `boolean` and `repair`.

use crate::{Summary, progress::Progress, surfaces};
use crate::{drafts, files};
use anyhow::{Result, anyhow, bail, ensure};
use mesh_demo::formats::{obj, writers};
use mesh_demo::{Error, Mesher, Solid};
use serde_json::json;
use std::{io, path::PathBuf};

/// A part that winds negatively is told of if it has this share of the result's volume. Smaller ones
/// are the folds that most scans have, and only the JSON summary lists them.
const NOTABLE: f64 = 1e-9;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Operation {
    /// What is in any mesh
    Union,
    /// What is in every mesh
    Intersection,
    /// The first mesh, less the others
    Difference,
}

#[derive(clap::Args)]
pub struct Options {
    /// The file to write: .obj, .off or .ply in doubles, or binary .stl in single precision
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    reading: surfaces::Options,
    /// Remove what is thinner than this; 0 gives the exact result for the floats [default: their noise]
    #[arg(long, value_name = "DISTANCE")]
    resolution: Option<f64>,
    /// Give up past this many crossings [default: a million]
    #[arg(long, value_name = "CROSSINGS")]
    max_crossings: Option<usize>,
}

pub fn run(
    operation: Operation,
    paths: &[PathBuf],
    options: &Options,
    threads: usize,
) -> Result<Summary> {
    let (output, extension) = (&options.output, files::extension(&options.output));
    let write: fn(drafts::Draft<'_>, &Solid) -> io::Result<()> = match extension.as_str() {
        "obj" => |file, solid| obj::write(file, solid.points(), solid.triangles()),
        "off" => |file, solid| writers::off(file, solid.points(), solid.triangles()),
        "ply" => |file, solid| writers::ply(file, solid.points(), solid.triangles()),
        "stl" => |file, solid| writers::stl(file, solid.points(), solid.triangles()),
        _ => bail!(
            "cannot write {}: the extension must be .obj, .off, .ply or .stl",
            output.display()
        ),
    };
    let targets =
        paths.iter().map(|path| files::destination(output, path)).collect::<Result<Vec<_>>>()?;
    ensure!(
        paths.iter().filter(|path| files::is_standard_input(path)).count() < 2,
        "standard input can be only one of the meshes"
    );
    let (progress, names): (_, Vec<_>) =
        (Progress::start(), paths.iter().map(|path| files::name(path)).collect());
    let (mut meshes, mut notes, mut is_single) = (Vec::new(), Vec::new(), false);
    for (path, name) in paths.iter().zip(&names) {
        let (input, triangles) = options.reading.read_cut(path)?;
        let crossed = input.origins.crossed.first().map(|first| {
            format!("{} face(s) cross themselves, and were cut into fans; the first is face {first}, counted from 0", input.origins.crossed.len())
        });
        let empty = triangles.is_empty().then(|| "it is empty".into());
        let looks = match (input.has_colours, input.has_texture) {
            (true, true) => Some("colours and texture coordinates"),
            (true, false) => Some("colours"),
            (false, true) => Some("texture coordinates"),
            (false, false) => None,
        };
        is_single |= input.is_single;
        notes.extend(
            input
                .notes
                .iter()
                .cloned()
                .chain(crossed)
                .chain(empty)
                .chain(looks.map(|looks| format!("its {looks} are left behind")))
                .map(|note| format!("{name}: {note}")),
        );
        meshes.push((input.points, triangles));
    }

    let report = |done, all| progress.share("cutting", done, all, "triangles");
    let mesher =
        Mesher::new().threads(threads).single_precision(extension == "stl").progress(&report);
    let mesher = mesher.single_precision_input(is_single);
    let mesher = options.resolution.map_or(mesher, |distance| mesher.resolution(distance));
    let operation = [
        mesh_demo::Operation::Union,
        mesh_demo::Operation::Intersection,
        mesh_demo::Operation::Difference,
    ][operation as usize];
    let operands: Vec<_> =
        meshes.iter().map(|(points, triangles)| (&points[..], &triangles[..])).collect();
    let solid = match options
        .max_crossings
        .map_or(mesher, |limit| mesher.max_crossings(limit))
        .boolean(operation, &operands)
    {
        Ok(solid) => solid,
        Err(error @ Error::Unverified { rounds, at }) => {
            let mut summary = Summary::default();
            summary.notes(&notes);
            let advice =
                if extension == "stl" { "; doubles may do, in .obj, .off or .ply" } else { "" };
            summary.add(
                format!("nothing was written: {error}{advice}"),
                json!({ "verified": false, "rounds": rounds, "at": at }),
            );
            summary.set_fault(true);
            return Ok(summary);
        }
        Err(
            error @ (Error::NotClosed { mesh, .. }
            | Error::NotWoundConsistently { mesh, .. }
            | Error::NoFaces(mesh)),
        ) => {
            bail!(error.to_string().replacen(
                &format!("mesh {mesh}"),
                &format!("{}: the mesh", names[mesh]),
                1
            ))
        }
        Err(
            error @ (Error::MovedTooFar { .. }
            | Error::PartLost(_)
            | Error::BeyondSinglePrecision(_)),
        ) => {
            bail!(
                "cannot write {}: {error}; write doubles, in .obj, .off or .ply",
                output.display()
            )
        }
        Err(error @ Error::InvalidResolution) => bail!("--resolution: {error}"),
        Err(error @ Error::TooManyCrossings(_)) => {
            bail!("{}: {error}; --max-crossings raises the limit", names.join(", "))
        }
        Err(error) => return Err(anyhow!("{}: {error}", names.join(", "))),
    };
    progress.step("writing");
    drafts::replace(&targets[0], |file| write(file, &solid))?;
    let mut summary = summarize(&solid, &names, notes);
    summary.written(std::slice::from_ref(output));
    Ok(summary)
}

fn summarize(solid: &Solid, names: &[String], mut notes: Vec<String>) -> Summary {
    notes.extend(solid.turned().iter().map(|&mesh| {
        format!("{}: it was inside out, in whole or in part, and was turned", names[mesh])
    }));
    notes.extend(solid.mended().iter().map(|&mesh| {
        format!(
            "{}: it had a seam, a T-junction, or a flipped or repeated face, and was mended",
            names[mesh]
        )
    }));
    let left_out = names
        .iter()
        .zip(solid.left_out())
        .filter(|&(_, &volume)| volume > NOTABLE * solid.volume());
    notes.extend(left_out.map(|(name, &volume)| {
        format!("{name}: a part of volume {} winds negatively, and was left out", digits(volume, 4))
    }));
    let (mut summary, points, triangles) =
        (Summary::default(), solid.points().len(), solid.triangles().len());
    summary.notes(&notes);
    summary.add(
        format!("{points} points, {triangles} triangles, volume {}", digits(solid.volume(), 10)),
        json!({ "points": points, "triangles": triangles, "volume": solid.volume(), "left_out": solid.left_out() }),
    );
    summary.add(
        format!(
            "verified after {} round(s) of snapping; no vertex moved more than {}",
            solid.rounds(),
            digits(solid.moved() * 1.05, 2)
        ),
        json!({ "verified": true, "rounds": solid.rounds(), "moved": solid.moved() }),
    );
    summary.add(format!("{} shell(s)", solid.shells()), json!({ "shells": solid.shells() }));
    summary
}

/// Rounded to so many significant digits.
fn digits(x: f64, count: usize) -> String {
    format!("{:?}", format!("{x:.*e}", count - 1).parse().unwrap_or(x))
        .trim_end_matches(".0")
        .into()
}
