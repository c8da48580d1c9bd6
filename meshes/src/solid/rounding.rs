//! Rounds a result to floats in which it is still a solid.
//!
//! Rounding keeps a surface closed, but may make faces flat, cross or change sides, and parts may touch where
//! they have no common vertices. So the surface goes through the exact steps, as the one operand of a union. If no
//! faces meet, what that keeps has only float vertices, and is verified. Otherwise there is a round of snapping:
//!
//! 1. If the last round has not halved the faces that meet, their vertices go to a grid, which collapses what is
//!    thinner than its cells (after Lazard and Valque). Each grid is coarser.
//! 2. The exact union of that is simplified, and is the next surface to verify.
//!
//! No practical method is known to end, so after [`MAX_ROUNDS`] this gives up.

use super::arrangement::Arrangement;
use super::boundary::Boundary;
use super::draft::{Draft, Origin, Pieces};
use super::faces::Face;
use super::losses::compare;
use super::simplify::{shares, simplified};
use super::snapping::Resolution;
use super::soup::Soup;
use super::{Job, Operation};
use crate::Error;
use crate::surface::oriented::largest;
use rustc_hash::FxHashSet;

pub const MAX_ROUNDS: usize = 24;

/// A contact may be found piece by piece, so there is no grid before this round.
const PATIENCE: usize = 3;

/// The resolutions that a round tries on a result that was not simplified, in ulps.
const REACHES: [f64; 6] = [4.0, 1.0, 16.0, 0.125, 64.0, 256.0];

/// The cells of each grid are 2ⁿ ulps wide. The last serves for all later ones. Grids that grow more
/// slowly make new crossings faster than they remove them.
const DOUBLE_GRIDS: [u32; 8] = [4, 8, 12, 15, 18, 21, 24, 27];
const SINGLE_GRIDS: [u32; 6] = [3, 6, 8, 10, 12, 14];

/// In the floats that are to be written.
fn in_floats(draft: Draft, job: &Job<'_>) -> Result<Draft, Error> {
    let single = |point: [f64; 3]| point.map(|x| f64::from(x as f32));
    if !job.mesher.single_precision {
        return Ok(draft);
    }
    match draft.points.iter().find(|&&point| !largest(&single(point)).is_finite()) {
        Some(&at) => Err(Error::BeyondSinglePrecision(at)),
        None => Ok(draft.moved_by(single)),
    }
}

/// Each face, as often as it counts. The flat ones are among them: without those, moving a vertex would open
/// the surface.
fn copies(soup: &Soup) -> impl Iterator<Item = Face> {
    let count = |face: &Face| soup.weights.get(face.weight).0[0].1 as usize;
    soup.faces
        .iter()
        .chain(&soup.flat)
        .flat_map(move |face| std::iter::repeat_n(*face, count(face)))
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
    let faces = copies(soup).map(|face| (face.corners, Origin::whole(face.source)));
    let mut moved = Draft::new(soup.points.clone(), faces).moved_by(|point| {
        let is_near =
            largest(&point) <= size + cell && cells.contains(&centre(point).map(f64::to_bits));
        if is_near { centre(point) } else { point }
    });
    // Faces that met or were flat must be looked at again, even if they have not moved.
    let met = pairs.as_flattened().iter().map(|&face| &soup.faces[face as usize]);
    moved.suspect(met.chain(&soup.flat).flat_map(|face| face.corners));
    moved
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
        true => compare(pieces, &plain, &own, job).map(|()| own),
        false => Ok(own),
    };
    let attempt = |resolution| {
        let form = simplified(pieces, resolution, job)?;
        verified(form, &shares(resolution), job).and_then(|own| whole(own, job.is_coarse())).ok()
    };
    if let Some(simple) =
        shares(job.resolution).into_iter().filter(|_| !job.is_exact()).find_map(attempt)
    {
        return Ok(simple);
    }
    let ulp = if job.mesher.single_precision { f64::from(f32::EPSILON) } else { f64::EPSILON };
    whole(
        verified(plain.clone(), &REACHES.map(|reach| Resolution::Relative(reach * ulp)), job)?,
        job.mesher.single_precision,
    )
}

/// Its points are distinct and in lexicographic order, and no face is suspect.
pub fn verified(
    mut draft: Draft,
    resolutions: &[Resolution],
    job: &Job<'_>,
) -> Result<Draft, Error> {
    let (mut before, mut grids, mut moved, earlier) = (usize::MAX, 0, 0.0, draft.rounds);
    let mut at = draft.points.first().copied().unwrap_or_default();
    for rounds in 0..=MAX_ROUNDS {
        draft = in_floats(draft, job)?;
        moved += draft.moved;
        // These crossings are of our own making, so the input is not to blame if they are too many.
        let diverged = move |_| Error::Unverified { rounds, at };
        let (mut soup, mut pairs) = draft.search(job).map_err(diverged)?;
        let is_verified = pairs.is_empty();
        at = pairs.first().map_or(at, |pair| soup.triangle(pair[0])[0]);
        if 2 * pairs.len() > std::mem::replace(&mut before, pairs.len()) && rounds > PATIENCE {
            let snapped = snapped(&soup, &pairs, grids, job.mesher.single_precision);
            (grids, moved) = (grids + 1, moved + snapped.moved);
            (soup, pairs) = snapped.search(job).map_err(diverged)?;
        }
        let boundary = Boundary::new(
            Arrangement::new(soup, &pairs, job).map_err(diverged)?,
            Operation::Union,
            1,
            job,
        );
        if is_verified {
            return Ok(boundary.draft(job.workers).after((moved, earlier + rounds)));
        }
        let pieces = boundary.pieces(job.workers);
        let simple =
            resolutions.iter().find_map(|&resolution| simplified(&pieces, resolution, job));
        draft = simple.unwrap_or_else(|| boundary.draft(job.workers));
    }
    Err(Error::Unverified { rounds: MAX_ROUNDS, at })
}
