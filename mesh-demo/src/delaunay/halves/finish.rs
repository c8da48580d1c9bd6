//! Turns the joined cells into a result without ghosts, in place.

use super::join::{GHOST, Hull, facet};
use crate::workers::Workers;
use crate::{NO_NEIGHBOUR, Triangulation};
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
    remove(&mut corners, &mut twins, &ghosts, unused.chain(last - 2..last));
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
    let next = |&ghost: &u32| Some(twins[ghost as usize][1] >> 2).filter(|&next| next != first);
    std::iter::successors((!hull.is_a_point()).then_some(first), next).collect()
}

/// Leaves only the triangles. Those at the end move into the places of the other cells.
fn remove(
    corners: &mut Vec<[u32; 3]>,
    twins: &mut Vec<[u32; 3]>,
    ghosts: &[u32],
    unused: impl Iterator<Item = u32>,
) {
    let mut gaps: Vec<u32> = unused.inspect(|&cell| corners[cell as usize][2] = GHOST).collect();
    for &ghost in ghosts {
        let inner = twins[ghost as usize][2];
        if corners[inner as usize >> 2][2] != GHOST {
            twins[inner as usize >> 2][inner as usize & 3] = NO_NEIGHBOUR;
        }
    }
    gaps.extend(ghosts);
    let (len, mut last) = (corners.len() - gaps.len(), corners.len());
    for gap in gaps.into_iter().filter(|&gap| (gap as usize) < len) {
        last = corners[..last]
            .iter()
            .rposition(|cell| cell[2] != GHOST)
            .expect("a triangle is past the end");
        (corners[gap as usize], twins[gap as usize]) = (corners[last], twins[last]);
        for (twin, corner) in twins[last].into_iter().zip(0..).filter(|own| own.0 != NO_NEIGHBOUR) {
            twins[twin as usize >> 2][twin as usize & 3] = facet(gap, corner);
        }
    }
    corners.truncate(len);
    twins.truncate(len);
}
