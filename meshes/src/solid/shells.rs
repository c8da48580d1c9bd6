//! Which shells of a mesh are inside out, as a mirrored body is.
//!
//! A cavity faces inward too, but it lies within other shells, so no winding number beside it is
//! negative. Those numbers therefore decide, and no shell is tested against another.

use super::Job;
use super::arrangement::Arrangement;
use super::faces::{Face, patches};
use super::forest::Forest;
use super::sides::TwoSided;
use super::soup::Soup;
use super::windings::Windings;
use crate::Error;
use crate::surface::corners;
use crate::surface::oriented::{cross, difference, largest, length, unit_of};

pub struct Verdict {
    /// For each face.
    pub must_turn: Vec<bool>,
    /// Whether a body that is inside out shares a wall with one that is not. They are then one shell, and
    /// its solid is wherever the winding number is not zero.
    pub has_mirrored_neighbours: bool,
}

/// The area that speaks for turning something, and that against.
#[derive(Clone, Copy, Default)]
struct Votes([f64; 2]);

/// `soup` has one operand, whose faces are as they were given. If it is all two-sided, its shells have been
/// wound outward, and those at an odd depth are its cavities.
pub fn inside_out(soup: &Soup, two_sided: TwoSided, job: &Job<'_>) -> Result<Verdict, Error> {
    let faces = (soup.faces.len(), |face: usize| soup.faces[face].corners);
    let (patches, junctions) = patches(faces, soup.points.len(), job.workers);
    let (patches, count) = patches.numbered();
    if count == 1 {
        return Ok(Verdict {
            must_turn: vec![false; patches.len()],
            has_mirrored_neighbours: false,
        });
    }
    // The patches that end at an edge close each other there. One that passes through needs none.
    let mut shells = Forest::new(count);
    for around in junctions.chunk_by(|a, b| a.ends == b.ends) {
        let mut runs: Vec<_> =
            around.iter().map(|edge| (patches[edge.face()], edge.is_forward())).collect();
        runs.sort_unstable();
        let ends = |own: &&[(u32, bool)]| 2 * own.iter().filter(|run| run.1).count() != own.len();
        let ending: Vec<_> =
            runs.chunk_by(|a, b| a.0 == b.0).filter(ends).map(|own| own[0].0 as usize).collect();
        ending.iter().for_each(|&patch| shells.join(ending[0], patch));
    }
    let (shells, shell_count) = shells.numbered();

    let sorted = |Face { mut corners, .. }: Face| {
        corners.sort_unstable();
        corners
    };
    let mut owners: Vec<_> =
        soup.faces.iter().map(|&face| sorted(face)).zip(patches.iter().copied()).collect();
    owners.sort_unstable();
    let arrangement = Arrangement::of_soup(soup.clone(), job)?;
    let (windings, points) =
        (Windings::of(&arrangement, job.workers), arrangement.rounded(job.workers));
    let unit = unit_of(largest(points.as_flattened()));
    let (mut of_patches, mut of_shells) =
        (vec![Votes::default(); count], vec![Votes::default(); shell_count]);
    for (piece, &patch) in arrangement.pieces.iter().zip(&windings.patches) {
        let [front, back] = windings.sides[patch as usize]
            .each_ref()
            .map(|side| side.0.first().map_or(0, |own| own.1));
        let is_wrong = match two_sided {
            _ if front + back == 0 => continue,
            TwoSided::All => front.min(back) % 2 == 1,
            _ => front + back < 0,
        };
        let [a, b, c] = corners(&points, piece.corners).map(|point| point.map(|x| x / unit));
        let area = length(cross(difference(b, a), difference(c, a)));
        let parent = sorted(arrangement.soup.faces[piece.parent.face() as usize]);
        let owners = owners[owners.partition_point(|own| own.0 < parent)..].iter();
        for &(_, patch) in owners.take_while(|own| own.0 == parent) {
            of_patches[patch as usize].0[usize::from(!is_wrong)] += area;
            of_shells[shells[patch as usize] as usize].0[usize::from(!is_wrong)] += area;
        }
    }
    // A cavity may graze the outside, and a body may overlap another, so the larger area decides.
    let must_turn = |patch: u32| {
        let Votes([turn, keep]) = of_shells[shells[patch as usize] as usize];
        turn > keep
    };
    let is_outvoted = |patch: u32| {
        let Votes([turn, keep]) = of_patches[patch as usize];
        if must_turn(patch) { turn == 0.0 && keep > 0.0 } else { keep == 0.0 && turn > 0.0 }
    };
    Ok(Verdict {
        must_turn: patches.iter().map(|&patch| must_turn(patch)).collect(),
        has_mirrored_neighbours: two_sided != TwoSided::All && (0..count as u32).any(is_outvoted),
    })
}
