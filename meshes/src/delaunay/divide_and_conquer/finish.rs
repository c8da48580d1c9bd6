//! Turns the joined cells into a result without ghosts, in place.

use super::join::Hull;
use crate::Triangulation;
use crate::delaunay::topology::{Twin, remove};
use crate::workers::Workers;
use std::ops::Range;

/// `places` has the points in the order of the cuts, and `repeats` the runs of equal ones in it.
pub fn finished(
    [mut corners, mut twins]: [Vec<[u32; 3]>; 2],
    hull: &Hull,
    places: &[u32],
    repeats: &[Range<u32>],
    workers: &Workers,
) -> Triangulation {
    let copies = |run: &Range<u32>| {
        let first = places[run.start as usize];
        run.clone().skip(1).map(move |copy| [places[copy as usize], first])
    };
    let mut merged: Vec<[u32; 2]> = repeats.iter().flat_map(copies).collect();
    merged.sort_unstable();
    let ghosts = ghosts(hull, &twins);
    let hull = ghosts.iter().map(|&ghost| corners[ghost as usize][1]).collect();
    // The cells of a join that was not needed: those between equal points, and after the last point.
    let unused = repeats.iter().flat_map(|run| 2 * run.start..2 * run.end - 2);
    let last = corners.len() as u32;
    let dropped: Vec<u32> = unused.chain(last - 2..last).chain(ghosts).rev().collect();
    remove(&mut corners, &mut twins, &dropped);
    // Facets are under 2^31, and this shift keeps `NO_NEIGHBOUR`.
    workers.update(twins.as_flattened_mut(), |twin| *twin = (*twin as i32 >> 2) as u32);
    let hull = if corners.is_empty() { Vec::new() } else { hull };
    Triangulation {
        triangles: corners,
        neighbours: twins,
        hull,
        merged,
        ..Triangulation::default()
    }
}

/// The ghosts whose edges end at each vertex of the hull, counterclockwise from the least.
fn ghosts(hull: &Hull, twins: &[[u32; 3]]) -> Vec<u32> {
    let first = hull.ends[0][0].ghost;
    let next =
        |&ghost: &u32| Some(twins[ghost as usize][1].facet().cell()).filter(|&next| next != first);
    std::iter::successors((!hull.is_a_point()).then_some(first), next).collect()
}
