//! The volume within triangles, for the summary.

use crate::surface::corners;
use crate::surface::oriented::{cross, difference, dot, largest, unit_of};
use crate::workers::{GRAIN, Workers};
use exact_predicates::arithmetic::{DoubleWord, two_sum};

/// Each of `len` triangles counts so many times. Together they are closed, so any point serves as the
/// origin.
pub fn volume(
    points: &[[f64; 3]],
    (len, triangle): (usize, impl Fn(usize) -> ([u32; 3], f64) + Sync),
    workers: &Workers,
) -> f64 {
    if len == 0 {
        return 0.0;
    }
    let unit = unit_of(largest(points.as_flattened()));
    let scaled = |point: [f64; 3]| point.map(|x| x * unit.recip());
    let origin = scaled(points[triangle(0).0[0] as usize]);
    // A sum, what its roundings have lost, and the sum of its terms' sizes.
    let add = |[sum, lost, magnitude]: [f64; 3], [term, more_lost, size]: [f64; 3]| {
        let (sum, error) = two_sum(sum, term);
        [sum, lost + (more_lost + error), magnitude + size]
    };
    let term = |(triangle, count): ([u32; 3], f64)| {
        let [a, b, c] = corners(points, triangle).map(scaled);
        let (arm, u, v) = (difference(a, origin), difference(b, a), difference(c, a));
        [count * dot(arm, cross(u, v)), 0.0, largest(&arm) * largest(&u) * largest(&v)]
    };
    let sums = workers.chunks(len, GRAIN, |run| run.map(&triangle).map(term).fold([0.0; 3], add));
    let [mut sum, mut lost, magnitude] = sums.into_iter().fold([0.0; 3], add);
    // A thin solid is a small difference of large terms.
    if sum.abs() < 1e-3 * magnitude {
        let term = |(triangle, count): ([u32; 3], f64)| {
            let offset =
                |point: [f64; 3]| [0, 1, 2].map(|i| DoubleWord::from(point[i]) - origin[i]);
            let [a, b, c] = corners(points, triangle).map(scaled).map(offset);
            let minor = |i: usize, j: usize| b[i] * c[j] - b[j] * c[i];
            (a[0] * minor(1, 2) + a[1] * minor(2, 0) + a[2] * minor(0, 1)) * count
        };
        (sum, lost) = (
            (0..len)
                .map(triangle)
                .map(term)
                .fold(DoubleWord::from(0.0), |sum, term| sum + term)
                .hi(),
            0.0,
        );
    }
    (sum + lost) / 6.0 * unit * unit * unit
}
