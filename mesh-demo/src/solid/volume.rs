//! The volume within triangles, for the summary.

use crate::surface::corners;
use crate::surface::oriented::{cross, difference, dot, largest};
use exact_predicates::arithmetic::{DoubleWord, two_sum};

/// Each triangle counts so many times. Together they are closed, so any point serves as the origin.
pub fn volume(
    points: &[[f64; 3]],
    triangles: impl Iterator<Item = ([u32; 3], f64)> + Clone,
) -> f64 {
    let Some((first, _)) = triangles.clone().next() else { return 0.0 };
    // Dividing by a power of two keeps the products within range.
    let unit = f64::from_bits(largest(points.as_flattened()).to_bits() & f64::INFINITY.to_bits())
        .max(f64::MIN_POSITIVE);
    let scaled = |point: [f64; 3]| point.map(|x| x * unit.recip());
    let origin = scaled(points[first[0] as usize]);
    let (mut sum, mut lost, mut magnitude) = (0.0, 0.0, 0.0);
    for (triangle, count) in triangles.clone() {
        let [a, b, c] = corners(points, triangle).map(scaled);
        let (arm, u, v) = (difference(a, origin), difference(b, a), difference(c, a));
        let error;
        (sum, error) = two_sum(sum, count * dot(arm, cross(u, v)));
        (lost, magnitude) = (lost + error, magnitude + largest(&arm) * largest(&u) * largest(&v));
    }
    // A thin solid is a small difference of large terms.
    if sum.abs() < 1e-3 * magnitude {
        let term = |(triangle, count): ([u32; 3], f64)| {
            let offset =
                |point: [f64; 3]| [0, 1, 2].map(|i| DoubleWord::from(point[i]) - origin[i]);
            let [a, b, c] = corners(points, triangle).map(scaled).map(offset);
            let minor = |i: usize, j: usize| b[i] * c[j] - b[j] * c[i];
            (a[0] * minor(1, 2) + a[1] * minor(2, 0) + a[2] * minor(0, 1)) * count
        };
        (sum, lost) =
            (triangles.map(term).fold(DoubleWord::from(0.0), |sum, term| sum + term).hi(), 0.0);
    }
    (sum + lost) / 6.0 * unit * unit * unit
}
