//! Step 6: rounds the result to floats in which it is still a solid.
//!
//! Rounding keeps a surface closed, but may make faces flat, cross or change sides. So the rounded
//! surface goes through the steps again, as the one operand of a union. If no faces meet, what that
//! keeps has only float vertices, and is verified. Otherwise there is a round of snapping:
//!
//! 1. What lies within a few ulps is stitched together, for as long as fewer faces meet for it.
//! 2. Unless that has halved their number, the vertices of the faces that meet go to a grid, which
//!    collapses what is thinner than its cells (after Lazard and Valque). Each grid is coarser.
//! 3. The exact union of that is the next result to round.
//!
//! No practical method is known to end, so after [`MAX_ROUNDS`] this gives up.

use super::arrangement::Arrangement;
use super::draft::{Draft, Origin, Pieces};
use super::faces::Face;
use super::losses::compare;
use super::simplify::simple_forms;
use super::soup::Soup;
use super::stitching::Stitches;
use super::{Boundary, Job, Operation};
use crate::Error;
use crate::surface::oriented::largest;
use rustc_hash::FxHashSet;

pub const MAX_ROUNDS: usize = 24;

/// The most times that one round stitches.
const STITCHINGS: usize = 8;

/// How far stitching reaches, in ulps.
const REACH: f64 = 4.0;

/// The cells of each grid are 2ⁿ ulps wide. The last serves for all later ones. Grids that grow more
/// slowly make new crossings faster than they remove them.
const DOUBLE_GRIDS: [u32; 8] = [4, 8, 12, 15, 18, 21, 24, 27];
const SINGLE_GRIDS: [u32; 6] = [3, 6, 8, 10, 12, 14];

/// Faces that met or were flat must be looked at again, even if they have not moved.
fn suspected(mut draft: Draft, soup: &Soup, pairs: &[[u32; 2]]) -> Draft {
    let faces = pairs.as_flattened().iter().map(|&face| &soup.faces[face as usize]);
    draft.suspect(faces.chain(&soup.flat).flat_map(|face| face.corners));
    draft
}

/// In the floats that are to be written.
fn in_floats(draft: Draft, job: &Job<'_>) -> Result<Draft, Error> {
    let single = |point: [f64; 3]| point.map(|x| f64::from(x as f32));
    if !job.mesher.single_precision {
        return Ok(draft);
    }
    match draft.points.iter().find(|&&point| !largest(&single(point)).is_finite()) {
        Some(&at) => Err(Error::BeyondSinglePrecision(at)),
        None => Ok(draft.moved_by(|_, point| single(point))),
    }
}

/// Each face with its number, as often as it counts. The flat ones are among them: without those,
/// moving a vertex would open the surface.
fn copies(soup: &Soup) -> impl Iterator<Item = (u32, Face)> {
    soup.faces.iter().chain(&soup.flat).zip(0..).flat_map(|(face, i)| {
        std::iter::repeat_n((i, *face), soup.weights.get(face.weight).0[0].1 as usize)
    })
}

/// Moves the vertices of the faces that meet, and all others in their cells, to the cells' centres.
fn snapped(soup: &Soup, pairs: &[[u32; 2]], grid: usize, is_single: bool) -> Draft {
    let offending = || pairs.as_flattened().iter().flat_map(|&face| soup.triangle(face));
    let size = offending().fold(0.0, |size, point| largest(&[size, largest(&point)]));
    // The cells start at an ulp of the largest coordinate, times a power of two.
    let (ulp, limit) = match is_single {
        true => (
            f64::from((size as f32).next_down().next_up() - (size as f32).next_down()),
            f64::from(f32::MAX),
        ),
        false => (size - size.next_down(), f64::MAX),
    };
    let grids: &[u32] = if is_single { &SINGLE_GRIDS } else { &DOUBLE_GRIDS };
    let cell = ulp * f64::from(1u32 << grids[grid.min(grids.len() - 1)]);
    let centre = |point: [f64; 3]| {
        point.map(|x| {
            let centre = (x / cell).round_ties_even() * cell + 0.0;
            if centre.abs() > limit { (x / cell).trunc() * cell } else { centre }
        })
    };
    let cells: FxHashSet<[u64; 3]> =
        offending().map(|point| centre(point).map(f64::to_bits)).collect();
    let faces = copies(soup).map(|(_, face)| (face.corners, Origin::whole(face.source)));
    let moved = Draft::new(soup.points.clone(), faces).moved_by(|_, point| {
        let is_near =
            largest(&point) <= size + cell && cells.contains(&centre(point).map(f64::to_bits));
        if is_near { centre(point) } else { point }
    });
    suspected(moved, soup, pairs)
}

fn stitched(soup: &Soup, pairs: &[[u32; 2]], is_single: bool) -> Draft {
    let ulp = if is_single { f64::from(f32::EPSILON) } else { f64::EPSILON };
    let stitches = Stitches::find(soup, pairs, ulp * REACH);
    let mut draft = Draft::new(soup.points.clone(), std::iter::empty());
    for (i, face) in copies(soup) {
        stitches.apply(i, face.corners, &mut draft.triangles);
        draft.origins.resize(draft.triangles.len(), Origin::whole(face.source));
    }
    draft.suspect(stitches.targets().map(|target| target.1));
    let bent = stitches.targets().fold(0.0, |most, target| target.0.max(most));
    let merged = draft.moved_by(|i, _| soup.points[stitches.merged(i as u32) as usize]);
    suspected(merged.after((bent, 0)), soup, pairs)
}

/// The simplest form of some pieces that can be verified, and that in single precision has lost no part.
/// `plain` gives their triangles as they are.
pub fn round(
    pieces: &Pieces,
    plain: impl FnOnce() -> Draft,
    job: &Job<'_>,
) -> Result<Draft, Error> {
    let plain = std::cell::LazyCell::new(plain);
    let whole = |own: Draft, is_checked: bool| match is_checked && own.moved > pieces.moved {
        true => compare(&plain, &own, job).map(|()| own),
        false => Ok(own),
    };
    let attempt = |form| verified(form, job).and_then(|own| whole(own, job.is_coarse())).ok();
    let simple =
        (!job.is_exact()).then(|| simple_forms(pieces, job.resolution, job).find_map(attempt));
    match simple.flatten() {
        Some(simple) => Ok(simple),
        None => whole(verified(plain.clone(), job)?, job.mesher.single_precision),
    }
}

/// Its points are distinct and in lexicographic order, and none is suspect.
pub fn verified(mut draft: Draft, job: &Job<'_>) -> Result<Draft, Error> {
    let (is_single, earlier_rounds) = (job.mesher.single_precision, draft.rounds);
    let (mut rounds, mut grids, mut moved) = (0, 0, 0.0);
    loop {
        draft = in_floats(draft, job)?;
        moved += draft.moved;
        // These crossings are of our own making, so the input is not to blame if they are too many.
        let at = draft.points.first().copied().unwrap_or_default();
        let (mut soup, mut pairs) =
            draft.search(job).map_err(|_| Error::Unverified { rounds, at })?;
        let Some(&[face, _]) = pairs.first() else {
            let boundary =
                Boundary::new(Arrangement::new(soup, &[], job)?, Operation::Union, 1, job);
            return Ok(boundary.draft(job.workers).after((moved, earlier_rounds + rounds)));
        };
        let at = soup.triangle(face)[0];
        if rounds == MAX_ROUNDS {
            return Err(Error::Unverified { rounds, at });
        }
        rounds += 1;
        let diverged = |_| Error::Unverified { rounds, at };
        let at_first = pairs.len();
        for _ in 0..STITCHINGS {
            let stitched = stitched(&soup, &pairs, is_single);
            let distance = stitched.moved;
            match stitched.search(job) {
                Ok(better) if better.1.len() < pairs.len() => (soup, pairs) = better,
                _ => break,
            }
            moved += distance;
            if pairs.is_empty() {
                break;
            }
        }
        if 2 * pairs.len() > at_first {
            let snapped = snapped(&soup, &pairs, grids, is_single);
            (grids, moved) = (grids + 1, moved + snapped.moved);
            (soup, pairs) = snapped.search(job).map_err(diverged)?;
        }
        let arrangement = Arrangement::new(soup, &pairs, job).map_err(diverged)?;
        draft = Boundary::new(arrangement, Operation::Union, 1, job).draft(job.workers);
    }
}
