//! Cuts a face of any shape into triangles that stay inside it.
//!
//! The face is seen in its projection along an axis, so it need not be planar. It keeps its fan
//! where that is valid, and otherwise gets its constrained Delaunay triangulation.

use super::oriented::{cross, difference, dot, largest};
use crate::{Outline, Triangulation, triangulate_inside};
use exact_predicates::classify::{Location, point_segment2d, polygon_orientation};
use exact_predicates::{Sign, collinear3d, orient2d};
use std::collections::BTreeMap;

/// A corner whose sine is below this is likely a straight one whose coordinates were rounded. A fan
/// that cuts it off is valid, but the face across that side might cut off the very same sliver.
/// This only chooses between valid triangulations.
const NEARLY_STRAIGHT: f64 = 1e-5;

/// The face crosses itself, so it has no inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the face crosses itself")]
pub struct CrossedFace;

fn fan(corners: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    corners[1..].array_windows().map(|&[b, c]| [corners[0], b, c])
}

/// Appends triangles that cover a face and stay inside it. The face need be neither convex nor planar.
/// One with no area gets the fan around its first corner, whose triangles are flat.
///
/// ```
/// let (dart, mut triangles) = ([[4., 0., 0.], [1., 1., 0.], [0., 4., 0.], [0., 0., 0.]], Vec::new());
/// exact_meshes::triangulate_face(&dart, &[0, 1, 2, 3], &mut triangles)?;
/// assert!(triangles.iter().all(|triangle| triangle.contains(&1) && triangle.contains(&3)));
/// # Ok::<(), exact_meshes::CrossedFace>(())
/// ```
///
/// # Errors
/// The face crosses itself. It then gets that fan too.
///
/// # Panics
/// On fewer than three corners, or one that is missing or not finite.
pub fn triangulate_face(
    points: &[[f64; 3]],
    corners: &[u32],
    triangles: &mut Vec<[u32; 3]>,
) -> Result<(), CrossedFace> {
    assert!(corners.len() >= 3, "a face needs three corners, but this has {}", corners.len());
    let at = |corner: u32| points[corner as usize];
    let mut ring = corners.to_vec();
    ring.dedup_by_key(|corner| at(*corner));
    if ring.len() > 1 && at(ring[0]) == at(ring[ring.len() - 1]) {
        ring.pop();
    }
    let solid: Vec<[f64; 3]> = ring.iter().map(|&corner| at(corner)).collect();
    if solid.iter().skip(2).all(|&point| collinear3d(solid[0], solid[1], point)) {
        triangles.extend(fan(corners));
        return Ok(());
    }
    let scaled = scaled_offsets(&solid);
    let has_sliver = [1, scaled.len() - 1].into_iter().any(|i| {
        let [u, v] =
            [i - 1, (i + 1) % scaled.len()].map(|other| difference(scaled[other], scaled[i]));
        largest(&cross(u, v)) < -NEARLY_STRAIGHT * dot(u, v)
    });
    for axis in axes(&scaled) {
        let flat: Vec<[f64; 2]> =
            solid.iter().map(|p| [p[(axis + 1) % 3], p[(axis + 2) % 3]]).collect();
        if !has_sliver && is_fan_valid(&flat) {
            triangles.extend(fan(&ring));
            return Ok(());
        }
        if let Some(inside) = delaunay(&flat, &solid) {
            triangles.extend(inside.iter().map(|cell| cell.map(|i| ring[i as usize])));
            return Ok(());
        }
    }
    triangles.extend(fan(corners));
    Err(CrossedFace)
}

/// The corners as seen from the first, brought to about the size 1.
fn scaled_offsets(ring: &[[f64; 3]]) -> Vec<[f64; 3]> {
    let size = largest(ring.as_flattened());
    ring.iter()
        .map(|point| difference(point.map(|x| x / size), ring[0].map(|x| x / size)))
        .collect()
}

/// The axes that the face is seen well along, the best first. Seen edge-on, the noise in a face
/// that crosses itself could hide that.
fn axes(offsets: &[[f64; 3]]) -> impl Iterator<Item = usize> + use<> {
    let (mut net, mut gross) = ([0.0; 3], [0.0; 3]);
    for normal in offsets.array_windows().map(|&[a, b]| cross(a, b)) {
        for axis in 0..3 {
            net[axis] += normal[axis];
            gross[axis] += normal[axis].abs();
        }
    }
    let mut axes = [0, 1, 2];
    axes.sort_by(|&a, &b| f64::total_cmp(&net[b].abs(), &net[a].abs()));
    axes.into_iter().filter(move |&axis| 2.0 * gross[axis] >= largest(&gross))
}

/// Whether all triangles of the fan turn one way, and through less than a full turn in all. Each is
/// under half a turn, so the fan cannot come round to its first edge without passing the opposite ray.
fn is_fan_valid(ring: &[[f64; 2]]) -> bool {
    let turn = orient2d(ring[0], ring[1], ring[2]);
    let is_in_first_half = |&point: &[f64; 2]| orient2d(ring[0], ring[1], point) == turn;
    let mut second_half = ring[2..].iter().skip_while(|point| is_in_first_half(point)).skip(1);
    turn != Sign::Zero
        && ring[2..].array_windows().all(|&[b, c]| orient2d(ring[0], b, c) == turn)
        && second_half.all(|&point| orient2d(ring[0], ring[1], point) == -turn)
}

/// The triangles inside a projected ring, wound as it is, if they cover it just once.
fn delaunay(flat: &[[f64; 2]], solid: &[[f64; 3]]) -> Option<Vec<[u32; 3]>> {
    let mut ring: Vec<u32> = (0..flat.len() as u32).collect();
    let mesh = triangulate_inside(flat, &Outline::Polygons(vec![vec![ring.clone()]])).ok()?;
    for &[repeat, first] in mesh.merged() {
        ring[repeat as usize] =
            (solid[repeat as usize] == solid[first as usize]).then_some(first)?;
    }
    let mut triangles = mesh.triangles().to_vec();
    if polygon_orientation(flat) == Sign::Negative {
        triangles.iter_mut().for_each(|corners| corners.swap(1, 2));
    }
    (!triangles.is_empty() && is_boundary(&ring, &triangles, &mesh, flat)).then_some(triangles)
}

/// Whether the ring is the boundary of the triangles. One that crosses itself at a corner is not.
fn is_boundary(
    ring: &[u32],
    triangles: &[[u32; 3]],
    mesh: &Triangulation,
    flat: &[[f64; 2]],
) -> bool {
    let mut balance = BTreeMap::<[u32; 2], i64>::new();
    let mut count =
        |a: u32, b: u32| *balance.entry([a.min(b), a.max(b)]).or_default() += a.cmp(&b) as i64;
    triangles
        .iter()
        .for_each(|&[a, b, c]| [[a, b], [b, c], [c, a]].into_iter().for_each(|[a, b]| count(a, b)));
    let mut steps: Vec<[u32; 2]> =
        mesh.segments().iter().flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
    steps.sort_unstable();
    for (i, &to) in ring.iter().enumerate() {
        // A side that another corner touches was split there.
        let mut from = ring[(i + ring.len() - 1) % ring.len()];
        while from != to {
            let is_ahead = |step: &&[u32; 2]| {
                let [next, from, to] = [step[1], from, to].map(|point| flat[point as usize]);
                point_segment2d(next, from, to) != Location::Outside
            };
            let Some(&[_, next]) =
                steps[steps.partition_point(|step| step[0] < from)..].iter().find(is_ahead)
            else {
                return false;
            };
            count(next, from);
            from = next;
        }
    }
    balance.values().all(|&sum| sum == 0)
}
