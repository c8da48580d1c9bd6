//! Joins solids two at a time. In one arrangement, the crossings of many would be cubically many, and nearly
//! all inside the result or outside it. What comes between need not be verified.

use super::boundary::Boundary;
use super::draft::{Draft, Pieces};
use super::overlay::Overlay;
use super::rounding::round;
use super::simplify::{shares, simplified};
use super::snapping::Resolution;
use super::soup::Soup;
use super::{Job, NOISE, Operation};
use crate::Error;
use crate::boxes::Bounds;
use crate::surface::hierarchy::TooMany;

/// Without the noise of doubles. That of `f32` is left to `round`, which compares with this to see that no part is lost.
fn simplest(pieces: &Pieces, job: &Job<'_>) -> Option<Draft> {
    let resolution =
        job.mesher.resolution.map_or(Resolution::Relative(NOISE), Resolution::Absolute);
    shares(resolution).into_iter().find_map(|resolution| simplified(pieces, resolution, job))
}

fn coarsened(pieces: &Pieces, fine: Draft, job: &Job<'_>) -> Result<Draft, Error> {
    if job.is_coarse() { round(pieces, || fine, job) } else { Ok(fine) }
}

fn simple(boundary: &Boundary, job: &Job<'_>) -> Draft {
    let simple = boundary.is_cut().then(|| simplest(&boundary.pieces(job.workers), job));
    simple.flatten().unwrap_or_else(|| boundary.draft(job.workers))
}

/// The solid of one mesh, to be joined with others.
pub fn operand(boundary: &Boundary, job: &Job<'_>) -> Result<Draft, Error> {
    let job = &job.in_doubles();
    match job.is_coarse() && boundary.is_cut() {
        true => boundary.rounded(job),
        false => Ok(simple(boundary, job)),
    }
}

/// For the rare pieces that no resolution can make triangles of.
fn arranged(operation: Operation, overlay: &Overlay, job: &Job<'_>) -> Result<Draft, Error> {
    let (mut soup, both) = (Soup::welded(&overlay.surfaces(), job.workers).0, &overlay.both);
    soup.faces.iter_mut().zip(&both.origins).for_each(|(face, own)| face.source = own.source);
    let boundary = Boundary::of_soup(soup, operation, 2, job)?;
    Ok(simple(&boundary, job).after((both.moved, both.rounds)))
}

/// With more pairs than this for each triangle, it may pay to triangulate flat faces anew before they are cut.
const CROWDED: usize = 4;

/// The most times that one step does so.
const RETRIES: usize = 6;

/// Two flush fans have quadratically many pairs. Delaunay triangles on the same rims have far fewer.
fn searched(mut overlay: Overlay, job: &Job<'_>) -> Result<(Overlay, Vec<[u32; 2]>), Error> {
    let mut limit = job.limit.min(CROWDED * overlay.both.triangles.len().max(256));
    for _ in 0..RETRIES {
        let mut some = match overlay.pairs(limit, job) {
            Ok(pairs) => return Ok((overlay, pairs)),
            Err(TooMany(some)) => some,
        };
        let len = some.len();
        some.retain(|&pair| overlay.are_flush(pair));
        let anew = |surface| {
            let (pieces, job) = (overlay.loosened(surface, &some), &job.in_doubles());
            coarsened(&pieces, simplest(&pieces, job)?, job).ok()
        };
        match (4 * some.len() > 3 * len).then(|| anew(0).zip(anew(1))).flatten() {
            Some((first, second)) => overlay = Overlay::new(first, second),
            None if limit == job.limit => return Err(Error::TooManyCrossings(limit)),
            None => break,
        }
        limit = job.limit.min(2 * limit);
    }
    let pairs =
        overlay.pairs(job.limit, job).map_err(|TooMany(_)| Error::TooManyCrossings(job.limit))?;
    Ok((overlay, pairs))
}

fn of_two(
    operation: Operation,
    first: Draft,
    second: Draft,
    job: &Job<'_>,
) -> Result<Draft, Error> {
    let (mut overlay, pairs) = searched(Overlay::new(first, second), job)?;
    let pieces = overlay.pieces(operation, &pairs, job);
    let fine = simplest(&pieces, job).map_or_else(|| arranged(operation, &overlay, job), Ok)?;
    coarsened(&pieces, fine, job)
}

/// Sorts solids along the axis on which they are spread most, so that halves meet little. Returns how many
/// have half of the triangles.
fn halve(solids: &mut [(Draft, [f64; 3])]) -> usize {
    let axis = Bounds::around(solids.iter().map(|solid| solid.1)).size().1;
    solids.sort_by(|a, b| a.1[axis].total_cmp(&b.1[axis]));
    let sizes = solids.iter().map(|solid| solid.0.triangles.len());
    let all: usize = sizes.clone().sum();
    let middles = sizes.scan(0, |sum, size| Some(2 * std::mem::replace(sum, *sum + size) + size));
    middles.take_while(|&twice| twice < all).count().clamp(1, solids.len() - 1)
}

/// Of one solid or more, each with its centre.
fn of_all(
    operation: Operation,
    mut solids: Vec<(Draft, [f64; 3])>,
    job: &Job<'_>,
) -> Result<Draft, Error> {
    if solids.len() == 1 {
        return Ok(solids.remove(0).0);
    }
    // What is subtracted is the union of all but the first.
    let (middle, later) = match operation {
        Operation::Difference => (1, Operation::Union),
        _ => (if solids.len() > 2 { halve(&mut solids) } else { 1 }, operation),
    };
    let half = |operation, solids| of_all(operation, solids, &job.in_doubles());
    let second = solids.split_off(middle);
    of_two(operation, half(operation, solids)?, half(later, second)?, job)
}

/// Of two solids or more. The result is verified if the job is coarse.
pub fn joined(operation: Operation, solids: Vec<Draft>, job: &Job<'_>) -> Result<Draft, Error> {
    let placed = |solid: Draft| {
        let Bounds { low, high } = Bounds::around(solid.points.iter().copied());
        (solid, [0, 1, 2].map(|axis| low[axis] + high[axis]))
    };
    of_all(operation, solids.into_iter().map(placed).collect(), job)
}
