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
use super::faces::{Face, Irregularity, Source, irregular_edges};
use super::simplify::{Simplified, simplified};
use super::soup::{Soup, UNUSED};
use super::stitching::Stitches;
use super::{Boundary, Job, Operation, pairs};
use crate::Error;
use crate::surface::oriented::largest;
use crate::workers::Workers;
use rustc_hash::FxHashSet;

pub const MAX_ROUNDS: usize = 24;

/// Simplifying fails where a feature is just about as thin as the resolution, so these shares of it are tried.
const SHARES: [f64; 4] = [1.0, 0.25, 1.0 / 32.0, 1.0 / 512.0];

/// The most times that one round stitches.
const STITCHINGS: usize = 8;

/// How far stitching reaches, in ulps.
const REACH: f64 = 4.0;

/// The cells of each grid are 2ⁿ ulps wide. The last serves for all later ones. Grids that grow more
/// slowly make new crossings faster than they remove them.
const DOUBLE_GRIDS: [u32; 8] = [4, 8, 12, 15, 18, 21, 24, 27];
const SINGLE_GRIDS: [u32; 6] = [3, 6, 8, 10, 12, 14];

/// A verified surface.
pub struct Rounded {
    pub points: Vec<[f64; 3]>,
    pub triangles: Vec<[u32; 3]>,
    pub sources: Vec<Source>,
    pub rounds: usize,
    /// The sum, over all steps, of the longest move in each.
    pub moved: f64,
}

/// A closed surface, whose faces are proper and do not meet but where a vertex has moved.
struct Moved {
    points: Vec<[f64; 3]>,
    has_moved: Vec<bool>,
    triangles: Vec<[u32; 3]>,
    sources: Vec<Source>,
    /// The longest move.
    distance: f64,
}

impl Moved {
    /// `error` tells for each point how far it may be from where it should, on each axis.
    fn new(
        mut points: Vec<[f64; 3]>,
        (triangles, sources): (Vec<[u32; 3]>, Vec<Source>),
        mut step: impl FnMut(usize, [f64; 3]) -> ([f64; 3], f64),
    ) -> Self {
        let (mut has_moved, mut is_used, mut distance) =
            (vec![false; points.len()], vec![false; points.len()], 0.0);
        triangles.as_flattened().iter().for_each(|&vertex| is_used[vertex as usize] = true);
        for (i, point) in points.iter_mut().enumerate().filter(|&(i, _)| is_used[i]) {
            let (new, error) = step(i, *point);
            has_moved[i] = new != *point || error > 0.0;
            if has_moved[i] {
                let moves = [0, 1, 2].map(|axis| (new[axis] - point[axis]).abs() + error);
                let most = largest(&moves);
                distance = f64::max(
                    distance,
                    most * moves.iter().map(|x| (x / most) * (x / most)).sum::<f64>().sqrt(),
                );
                *point = new;
            }
        }
        Self { points, has_moved, triangles, sources, distance }
    }

    /// `inexact` tells which of the points have been rounded already.
    fn to_floats(surface: Simplified, inexact: &[bool], is_single: bool) -> Result<Self, Error> {
        let mut beyond = None;
        let mut moved =
            Self::new(surface.points, (surface.triangles, surface.sources), |i, point| {
                let new = if is_single { point.map(|x| f64::from(x as f32)) } else { point };
                beyond = beyond.or((!largest(&new).is_finite()).then_some(point));
                let half_ulp = || (largest(&point) * f64::EPSILON / 2.0).max(f64::from_bits(1));
                (new, if inexact.get(i) == Some(&true) { half_ulp() } else { 0.0 })
            });
        surface.changed.iter().for_each(|&vertex| moved.has_moved[vertex as usize] = true);
        moved.distance += surface.moved;
        beyond.map_or(Ok(moved), |at| Err(Error::BeyondSinglePrecision(at)))
    }

    fn of_boundary(boundary: Boundary, is_single: bool, workers: &Workers) -> Result<Self, Error> {
        let (points, sources) = (boundary.arrangement.rounded(workers), boundary.sources());
        let surface = Simplified {
            points,
            sources,
            triangles: boundary.triangles,
            changed: Vec::new(),
            moved: 0.0,
        };
        Self::to_floats(surface, &boundary.arrangement.inexact(), is_single)
    }

    /// Faces that met or were flat must be looked at again, even if they have not moved.
    fn suspect(&mut self, soup: &Soup, pairs: &[[u32; 2]]) {
        let faces =
            pairs.as_flattened().iter().map(|&face| &soup.faces[face as usize]).chain(&soup.flat);
        faces
            .flat_map(|face| face.corners)
            .for_each(|vertex| self.has_moved[vertex as usize] = true);
    }

    /// The surface as a soup, and the pairs of its faces that meet.
    fn search(self, job: &Job<'_>) -> Result<(Soup, Vec<[u32; 2]>), Error> {
        let (mut soup, vertices) = Soup::welded(&[(&self.points, &self.triangles)], &job.workers);
        soup.faces.iter_mut().zip(self.sources).for_each(|(face, source)| face.source = source);
        soup.merge(&job.workers);
        let mut has_moved = vec![false; soup.points.len()];
        for (&vertex, own) in
            vertices.iter().zip(self.has_moved).filter(|(vertex, _)| **vertex != UNUSED)
        {
            has_moved[vertex as usize] |= own;
        }
        let pairs = pairs::after_moving(&mut soup, &has_moved, job)?;
        Ok((soup, pairs))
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
fn snapped(soup: &Soup, pairs: &[[u32; 2]], grid: usize, is_single: bool) -> Moved {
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
    let mut moved = Moved::new(
        soup.points.clone(),
        copies(soup).map(|(_, face)| (face.corners, face.source)).unzip(),
        |_, point| {
            let is_near =
                largest(&point) <= size + cell && cells.contains(&centre(point).map(f64::to_bits));
            (if is_near { centre(point) } else { point }, 0.0)
        },
    );
    moved.suspect(soup, pairs);
    moved
}

fn stitched(soup: &Soup, pairs: &[[u32; 2]], is_single: bool) -> Moved {
    let ulp = if is_single { f64::from(f32::EPSILON) } else { f64::EPSILON };
    let (stitches, mut triangles) = (Stitches::find(soup, pairs, ulp * REACH), Vec::new());
    let mut sources = Vec::new();
    for (i, face) in copies(soup) {
        stitches.apply(i, face.corners, &mut triangles);
        sources.resize(triangles.len(), face.source);
    }
    let mut moved = Moved::new(soup.points.clone(), (triangles, sources), |i, _| {
        (soup.points[stitches.merged(i as u32) as usize], 0.0)
    });
    moved.suspect(soup, pairs);
    stitches.targets().for_each(|target| moved.has_moved[target.1 as usize] = true);
    moved.distance += stitches.targets().fold(0.0, |most, target| target.0.max(most));
    moved
}

/// The simplest form of the result that can be verified, and that in single precision has lost no part.
pub fn round(boundary: Boundary, job: &Job<'_>) -> Result<Rounded, Error> {
    let is_single = job.mesher.single_precision;
    let is_coarse =
        is_single || job.mesher.single_precision_input && job.mesher.resolution.is_none();
    let original = is_coarse.then(|| boundary.original(&job.workers));
    let whole = |own: Rounded| match original.as_ref().filter(|_| own.moved > 0.0) {
        Some(original) => original.compare(&own.points, &own.triangles, own.moved).map(|()| own),
        None => Ok(own),
    };
    if job.mesher.resolution != Some(0.0) {
        let (points, inexact) =
            (boundary.arrangement.rounded(&job.workers), boundary.arrangement.inexact());
        let pieces = boundary.pieces(&job.workers);
        let attempt = |share: f64| {
            let surface = simplified(&points, &pieces, job.resolution.times(share), &job.workers)?;
            let moved = Moved::to_floats(surface, &inexact, is_single).ok()?;
            verified(moved, is_single, job).and_then(whole).ok()
        };
        if let Some(rounded) = SHARES.into_iter().find_map(attempt) {
            return Ok(rounded);
        }
    }
    let exact = verified(Moved::of_boundary(boundary, is_single, &job.workers)?, is_single, job)?;
    if is_single { whole(exact) } else { Ok(exact) }
}

fn verified(mut rounded: Moved, is_single: bool, job: &Job<'_>) -> Result<Rounded, Error> {
    let (mut rounds, mut grids, mut moved) = (0, 0, 0.0);
    loop {
        moved += rounded.distance;
        let (mut soup, mut pairs) = rounded.search(job)?;
        let Some(&[face, _]) = pairs.first() else {
            let boundary =
                Boundary::new(Arrangement::new(soup, &[], job)?, Operation::Union, 1, job);
            let (sources, Boundary { arrangement, triangles, .. }) = (boundary.sources(), boundary);
            let (points, triangles) = compacted(arrangement.soup.points, triangles, &job.workers);
            // Snapping is meant to keep the surface closed, but that too is verified.
            let faces = (triangles.len(), |face: usize| triangles[face]);
            if rounds > 0
                && let Some(edge) = irregular_edges(faces, |_| 0, points.len(), &job.workers)
                    .iter()
                    .find(|edge| edge.kind != Irregularity::Junction)
            {
                return Err(Error::Unverified { rounds, at: points[edge.ends[0] as usize] });
            }
            return Ok(Rounded { points, triangles, sources, rounds, moved });
        };
        let at = soup.triangle(face)[0];
        if rounds == MAX_ROUNDS {
            return Err(Error::Unverified { rounds, at });
        }
        rounds += 1;
        // These crossings are of our own making, so the input is not to blame if they are too many.
        let diverged = |_| Error::Unverified { rounds, at };
        let at_first = pairs.len();
        for _ in 0..STITCHINGS {
            let stitched = stitched(&soup, &pairs, is_single);
            let distance = stitched.distance;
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
            (grids, moved) = (grids + 1, moved + snapped.distance);
            (soup, pairs) = snapped.search(job).map_err(diverged)?;
        }
        let arrangement = Arrangement::new(soup, &pairs, job).map_err(diverged)?;
        rounded = Moved::of_boundary(
            Boundary::new(arrangement, Operation::Union, 1, job),
            is_single,
            &job.workers,
        )?;
    }
}

/// Without the points that no triangle uses.
fn compacted(
    mut points: Vec<[f64; 3]>,
    mut triangles: Vec<[u32; 3]>,
    workers: &Workers,
) -> (Vec<[f64; 3]>, Vec<[u32; 3]>) {
    let (mut names, mut len) = (vec![UNUSED; points.len()], 0);
    triangles.as_flattened().iter().for_each(|&vertex| names[vertex as usize] = 0);
    for (vertex, name) in names.iter_mut().enumerate().filter(|own| *own.1 != UNUSED) {
        (points[len], *name) = (points[vertex], len as u32);
        len += 1;
    }
    points.truncate(len);
    workers.update(triangles.as_flattened_mut(), |vertex| *vertex = names[*vertex as usize]);
    (points, triangles)
}
