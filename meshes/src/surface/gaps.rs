//! A filter in plain floats for triangles that are apart, also where they lie in one plane.
//!
//! Both bounds are for differences of the input that are at most `size`. Each such difference errs by `u · size`,
//! with `u` = 2^-53. An area of two products then errs by under `8u · size²`, and a volume of six by under
//! `48u · size³`. The bounds are twice that. Their floor covers underflow, and overflow makes them infinite first.

use super::Triangle;
use super::oriented::{cross, difference, dot, largest, longest_axis};

const FLOOR: f64 = 1e-300;

#[inline]
fn area_error(size: f64) -> f64 {
    (8.0 * size) * size * f64::EPSILON + FLOOR
}

#[inline]
pub fn volume_error(size: f64) -> f64 {
    (48.0 * size) * size * size * f64::EPSILON + FLOOR
}

/// Whether one is beside the other's plane, or beside one of its edges as seen along an axis.
#[inline]
pub fn have_gap([a, b, c]: Triangle, [d, e, f]: Triangle) -> bool {
    let (ab, ac, de, df) = (difference(b, a), difference(c, a), difference(e, d), difference(f, d));
    let (ad, ae, af) = (difference(d, a), difference(e, a), difference(f, a));
    let most = |p: [f64; 3], q: [f64; 3]| [0, 1, 2].map(|i| largest(&[p[i], q[i]]));
    let size = 2.0 * largest(&most(most(ab, ac), most(most(ad, ae), af)));
    let are_aside = |[x, y, z]: [f64; 3], error: f64| {
        (x > error) & (y > error) & (z > error) | (x < -error) & (y < -error) & (z < -error)
    };
    let (first, second, error) = (cross(ab, ac), cross(de, df), volume_error(size));
    if are_aside([dot(first, ad), dot(first, ae), dot(first, af)], error) {
        return true;
    }
    let heights = [-dot(second, ad), dot(second, difference(b, d)), dot(second, difference(c, d))];
    are_aside(heights, error)
        || is_beside_an_edge([a, b, c], first, [d, e, f], area_error(size))
        || is_beside_an_edge([d, e, f], second, [a, b, c], area_error(size))
}

#[inline]
fn is_beside_an_edge(own: Triangle, normal: [f64; 3], other: Triangle, error: f64) -> bool {
    let axis = longest_axis(normal);
    // Seen from the front, so that the triangle is on the left of its edges.
    let [u, v] = [[1, 2], [2, 0], [0, 1]][axis];
    let [u, v] = if normal[axis] > 0.0 { [u, v] } else { [v, u] };
    let flat = |[p, q, r]: &Triangle| [[p[u], p[v]], [q[u], q[v]], [r[u], r[v]]];
    let ([a, b, c], [d, e, f]) = (flat(&own), flat(&other));
    let is_beside = |p: [f64; 2], q: [f64; 2]| {
        let is_right =
            |r: [f64; 2]| (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]) < -error;
        is_right(d) & is_right(e) & is_right(f)
    };
    (normal[axis].abs() > error) & (is_beside(a, b) | is_beside(b, c) | is_beside(c, a))
}

#[cfg(test)]
mod tests {
    use super::*;
    use exact_predicates::classify::{Intersection, triangle_triangle3d};
    use rand::Rng;

    /// Triangles on a few points of a turned lattice touch, or miss each other by rounding.
    #[test]
    fn a_gap_is_never_invented_and_mostly_found() {
        let (rng, mut counts) = (&mut oracle::rng(1), [0; 2]);
        for case in 0..oracle::cases(100_000) {
            let scale = oracle::scale(1.0, [0, 0, 0, -350, -520, 338, 510][case as usize % 7]);
            let axes: Vec<[f64; 3]> = oracle::sets::uniform(3, rng);
            let [first @ [a, b, c], second @ [d, e, f]] = [(); 2].map(|()| {
                [(); 3].map(|()| {
                    let steps = [4, 4, 1 + case % 2].map(|most| rng.random_range(0..most) as f64);
                    [0, 1, 2].map(|i| dot(axes[i], steps) * scale)
                })
            });
            let are_apart = triangle_triangle3d(a, b, c, d, e, f) == Intersection::Disjoint;
            assert!(are_apart || !have_gap(first, second), "{first:?} {second:?}");
            counts[usize::from(have_gap(first, second))] += usize::from(are_apart && scale == 1.0);
        }
        assert!(counts[1] > counts[0], "{counts:?}");
    }
}
