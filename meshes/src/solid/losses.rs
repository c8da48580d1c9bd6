//! Whether single precision still holds a solid.

use super::draft::{Draft, Pieces};
use super::{Job, NOISE};
use crate::Error;
use crate::boxes::{Bounds, Tree};
use crate::surface::corners;
use crate::surface::oriented::{difference, distance, dot, largest, length, normal};

/// No vertex may move by more than this share of the solid's size.
const MOST_MOVED: f64 = 1e-4;

/// Cutting may leave flakes of one operand, but not of more than this share of the solid's area.
const MOST_FLAKES: f64 = 0.25;

fn indexed(points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Tree<usize, 3> {
    Tree::new(triangles.iter().map(|&own| Bounds::around(corners(points, own))).enumerate())
}

/// Fails if the rounded form of a solid has moved too far, or lacks a wall or a body of the input. `original` has the
/// triangles of the exact pieces, but perhaps not what in those is the noise of doubles.
///
/// A film between two operands may go. So what must stay is a triangle with more than noise between it and the
/// next that faces it, which is of the same operand.
pub fn compare(
    exact: &Pieces,
    original: &Draft,
    rounded: &Draft,
    job: &Job<'_>,
) -> Result<(), Error> {
    let (points, triangles, moved) = (&rounded.points, &rounded.triangles, rounded.moved);
    let own = |triangle: usize| corners(&original.points, original.triangles[triangle]);
    let Bounds { low, high } = Bounds::around(
        exact.list.iter().flat_map(|piece| exact.corners(piece)).map(|i| exact.points[i as usize]),
    );
    let size = length(difference(high, low));
    if moved > MOST_MOVED * size {
        return Err(Error::MovedTooFar { moved, size });
    }
    let (before, after) = (
        std::cell::LazyCell::new(|| indexed(&original.points, &original.triangles)),
        indexed(points, triangles),
    );
    let is_single =
        |triangle| own(triangle).as_flattened().iter().all(|&x| f64::from(x as f32) == x);
    let (origins, all) = (&original.origins, 0..original.triangles.len());
    let operand = |triangle: usize| job.mesh_of(origins[triangle].source);
    let area = |triangle: usize| length(normal(own(triangle)));
    let mut spare_area = MOST_FLAKES * all.clone().map(area).sum::<f64>();
    for triangle in all {
        let [a, b, c] = own(triangle);
        let centre = [0, 1, 2].map(|i| (a[i] + b[i] + c[i]) / 3.0);
        let noise = NOISE * largest(&centre);
        let reach = 2.0 * moved + noise;
        let near = Bounds::around([centre]).grown(reach);
        let remains = |other: usize| distance(centre, corners(points, triangles[other])) <= reach;
        if after.any(|bounds| bounds.meets(&near), remains) {
            continue;
        }
        let mut nearest = (f64::INFINITY, triangle);
        before.each(
            |bounds| bounds.meets(&near),
            |other| {
                let gap = distance(centre, own(other));
                if dot(normal(own(other)), normal([a, b, c])) < 0.0 && gap < nearest.0 {
                    nearest = (gap, other);
                }
            },
        );
        let (gap, facing) = nearest;
        let is_wall = operand(facing) == operand(triangle) && gap > noise && gap <= reach;
        if is_wall && !(is_single(triangle) && is_single(facing)) {
            spare_area -= area(triangle);
            if spare_area < 0.0 || !(origins[triangle].is_cut || origins[facing].is_cut) {
                return Err(Error::PartLost(centre));
            }
        }
    }
    Ok(())
}
