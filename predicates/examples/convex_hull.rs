//! The convex hull of nalgebra points, by Andrew's monotone chain.
//!
//! `cargo run --example convex_hull --features nalgebra`

use exact_predicates::{Sign, orient2d};
use nalgebra::Point2;

/// The corners, counterclockwise. Points within an edge are left out.
fn convex_hull(mut points: Vec<Point2<f64>>) -> Vec<Point2<f64>> {
    points.sort_by(|a, b| (a.x, a.y).partial_cmp(&(b.x, b.y)).expect("no coordinate is NaN"));
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    let mut hull = chain(points.iter());
    hull.extend(chain(points.iter().rev()));
    hull
}

/// One half of the hull, without the point at which the other half starts.
fn chain<'a>(points: impl Iterator<Item = &'a Point2<f64>>) -> Vec<Point2<f64>> {
    let mut chain = Vec::new();
    for &point in points {
        while matches!(chain[..], [.., a, b] if orient2d(a, b, point) != Sign::Positive) {
            chain.pop();
        }
        chain.push(point);
    }
    chain.pop();
    chain
}

fn main() {
    // A triangular grid in steps of 0.1. As floats, its long side is not quite straight.
    let grid = (0..=10).flat_map(|i| (0..=10 - i).map(move |j| Point2::new(i, j).cast() * 0.1));
    for corner in convex_hull(grid.collect()) {
        println!("{:?} {:?}", corner.x, corner.y);
    }
}
