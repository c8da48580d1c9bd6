//! Step 2: the pairs of faces that meet in more than the vertices and edges that they share.
//!
//! Flat faces are set aside here. They bound nothing, and where one leaves a vertex within its
//! neighbour's edge, those two faces are such a pair.

use super::Job;
use super::faces::Face;
use super::soup::Soup;
use super::weights::Weight;
use crate::Error;
use crate::boxes::{Bounds, Tree};
use crate::surface::Triangle;
use crate::surface::hierarchy::{Hierarchy, TooMany};
use crate::surface::intersections::meet;
use crate::workers::Workers;
use exact_predicates::{Sign, collinear3d, orient2d};

/// What the faces around a vertex have in common, as seen along each axis.
#[derive(Clone, Copy)]
struct Star {
    /// Two bits an axis: whether all turn counterclockwise, and whether all turn clockwise.
    turns: u8,
    /// How many lead from before the vertex to after it, in lexicographic order, up to 2.
    laps: [u8; 3],
    weight: Weight,
}

/// For one face: its [`Star::turns`], and at each corner a bit for each axis on which it makes a lap.
type Seen = (u8, [u8; 3]);

/// Sets the flat faces aside, and tells how each other one looks along the axes.
fn seen_along_the_axes(soup: &mut Soup, job: &Job<'_>) -> Vec<Seen> {
    let mut seen = job.workers.map(soup.faces.len(), |face| {
        let (triangle, mut turns, mut laps) = (soup.triangle(face as u32), 0u8, [0u8; 3]);
        for axis in 0..3 {
            let flat = |corner: usize| {
                [triangle[corner][(axis + 1) % 3], triangle[corner][(axis + 2) % 3]]
            };
            let (a, b, c) = (flat(0), flat(1), flat(2));
            let turn = orient2d(a, b, c);
            turns |= (u8::from(turn == Sign::Positive) | u8::from(turn == Sign::Negative) << 1)
                << (2 * axis);
            let is_less = |p: [f64; 2], q: [f64; 2]| (p[0] < q[0]) | (p[0] == q[0]) & (p[1] < q[1]);
            let falls = [is_less(b, a), is_less(c, b), is_less(a, c)];
            (0..3).for_each(|i| laps[i] |= u8::from(falls[i] & falls[(i + 2) % 3]) << axis);
        }
        (turns, laps)
    });
    let is_flat = |own: &Seen| own.0 == 0;
    if seen.iter().any(is_flat) {
        let mut flags = seen.iter().map(is_flat);
        soup.flat = soup.faces.extract_if(.., |_| flags.next() == Some(true)).collect();
        seen.retain(|own| !is_flat(own));
    }
    seen
}

/// Tells for each vertex whether its faces are sure to be no pairs.
///
/// The surface is closed, so faces of one weight around a vertex form closed rings. If all turn the
/// same way in some projection, and make one lap in all, they do not overlap there. Then any two
/// meet only in the vertex, or in an edge that they share. A flat face turns no way.
fn simple_stars(soup: &Soup, seen: &[Seen]) -> Vec<bool> {
    let mut stars =
        vec![Star { turns: u8::MAX, laps: [0; 3], weight: Weight::ZERO }; soup.points.len()];
    for (face, &(turns, laps)) in soup.faces.iter().zip(seen) {
        for (vertex, laps) in face.corners.into_iter().zip(laps) {
            let star = &mut stars[vertex as usize];
            let is_alike = star.weight == face.weight || star.weight == Weight::ZERO;
            (star.turns, star.weight) = (star.turns & (turns * u8::from(is_alike)), face.weight);
            (0..3).for_each(|axis| star.laps[axis] = 2.min(star.laps[axis] + (laps >> axis & 1)));
        }
    }
    soup.flat
        .iter()
        .flat_map(|face| face.corners)
        .for_each(|vertex| stars[vertex as usize].turns = 0);
    let is_simple =
        |star: &Star| (0..3).any(|axis| star.turns >> (2 * axis) & 3 != 0 && star.laps[axis] == 1);
    stars.iter().map(is_simple).collect()
}

fn hierarchy<'a>(
    soup: &'a Soup,
    faces: &[u32],
    workers: &Workers,
) -> Hierarchy<impl Fn(u32) -> Triangle + Sync + 'a> {
    Hierarchy::new(faces, |face| soup.triangle(face), workers)
}

fn search(
    soup: &Soup,
    hierarchy: &Hierarchy<impl Fn(u32) -> Triangle + Sync>,
    is_candidate: impl Fn([u32; 3], [u32; 3]) -> bool + Sync,
    job: &Job<'_>,
) -> Result<Vec<[u32; 2]>, Error> {
    let are_a_pair = |a: u32, b: u32| {
        is_candidate(soup.faces[a as usize].corners, soup.faces[b as usize].corners)
            && meet(soup.triangle(a), soup.triangle(b))
    };
    let pairs = hierarchy.pairs(are_a_pair, false, job.limit, job.workers, &|done, all| {
        job.mesher.report(done, all)
    });
    pairs.map_err(|TooMany| Error::TooManyCrossings(job.limit))
}

pub fn among_all(soup: &mut Soup, job: &Job<'_>) -> Result<Vec<[u32; 2]>, Error> {
    let (seen, workers) = (seen_along_the_axes(soup, job), job.workers.for_size(soup.faces.len()));
    let all: Vec<u32> = (0..soup.faces.len() as u32).collect();
    let (hierarchy, is_simple) =
        workers.join(|| hierarchy(soup, &all, workers), || simple_stars(soup, &seen));
    let is_candidate = |[a, b, c]: [u32; 3], [d, e, f]: [u32; 3]| {
        let is_shared = |own: u32| ((own == d) | (own == e) | (own == f)) & is_simple[own as usize];
        !(is_shared(a) | is_shared(b) | is_shared(c))
    };
    search(soup, &hierarchy, is_candidate, job)
}

/// For a surface in which faces with no vertex that `has_moved` are proper, and are no pairs.
pub fn after_moving(
    soup: &mut Soup,
    has_moved: &[bool],
    job: &Job<'_>,
) -> Result<Vec<[u32; 2]>, Error> {
    let is_suspect = |corners: [u32; 3]| corners.iter().any(|&vertex| has_moved[vertex as usize]);
    let find_suspects = |soup: &Soup| {
        job.workers.gather(soup.faces.len(), |faces| {
            faces.filter(|&face| is_suspect(soup.faces[face].corners))
        })
    };
    let mut suspects = find_suspects(soup);
    if suspects.len() > soup.faces.len() / 4 {
        return among_all(soup, job);
    }
    let points = &soup.points;
    let is_flat = |face: &Face| {
        let [a, b, c] = crate::surface::corners(points, face.corners);
        is_suspect(face.corners) && collinear3d(a, b, c)
    };
    if suspects.iter().any(|&face| is_flat(&soup.faces[face])) {
        soup.flat = soup.faces.extract_if(.., |face| is_flat(face)).collect();
        suspects = find_suspects(soup);
    }
    let bounds = |face: usize| Bounds::around(soup.triangle(face as u32));
    let tree = Tree::new(suspects.into_iter().map(|face| ((), bounds(face))));
    let is_near = |&face: &usize| {
        let own = bounds(face);
        tree.any(|other| other.meets(&own), |()| true)
    };
    let near =
        job.workers.gather(soup.faces.len(), |range| range.filter(is_near).map(|face| face as u32));
    search(soup, &hierarchy(soup, &near, job.workers), |a, b| is_suspect(a) || is_suspect(b), job)
}
