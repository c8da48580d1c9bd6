//! What `classify` must answer, by trying every face. The fast code is tested against this.
//!
//! The common part of two segments or triangles is convex. Its corners are exactly the points where the interior of a face of
//! one meets the interior of a face of the other in a single point, and each corner belongs to one
//! such pair. So the number of pairs gives the dimension, and the smallest face that holds all
//! corners holds the interior of the common part.

mod faces;

pub use faces::locate;

use exact_predicates::classify::Intersection;
use faces::{Face, all_alike, collinear, edges_cross, orient, pierces, strictly_within};

pub fn intersect<const D: usize>(first: &[[f64; D]], second: &[[f64; D]]) -> Intersection {
    if beyond_plane(first, second) || beyond_plane(second, first) {
        return Intersection::Disjoint;
    }
    let (mut corners, mut in_first, mut in_second) = (0, Face(0), Face(0));
    let second_faces = extremes(second).subfaces();
    for f in extremes(first).subfaces() {
        for g in second_faces.clone() {
            let ([a, b, c, _], [p, q, r, _]) = (f.points(first), g.points(second));
            let is_corner = match (f.len(), g.len()) {
                (1, _) => strictly_within(a, g, second),
                (_, 1) => strictly_within(p, f, first),
                (2, 2) => edges_cross([a, b], [p, q]),
                (2, 3) => pierces([a, b], [p, q, r]),
                (3, 2) => pierces([p, q], [a, b, c]),
                _ => false,
            };
            if is_corner {
                corners += 1;
                in_first.0 |= f.0;
                in_second.0 |= g.0;
            }
        }
    }
    let (first, second) = (in_first.location(first.len()), in_second.location(second.len()));
    match corners {
        0 => Intersection::Disjoint,
        1 => Intersection::Point { first, second },
        2 => Intersection::Segment { first, second },
        _ => Intersection::Area,
    }
}

/// Whether `others` lie strictly on one side of the line (2D) or plane (3D) that `shape` spans.
fn beyond_plane<const D: usize>(shape: &[[f64; D]], others: &[[f64; D]]) -> bool {
    shape.len() == D
        && all_alike(others, |&other| {
            orient(core::array::from_fn(|i| *shape.get(i).unwrap_or(&other)))
        })
}

/// The vertices of the proper simplex that covers the same points.
fn extremes<const D: usize>(shape: &[[f64; D]]) -> Face {
    if matches!(*shape, [a, b, c] if !collinear(a, b, c)) {
        return Face::all(3);
    }
    let least = (1..shape.len()).fold(0, |best, i| if shape[i] < shape[best] { i } else { best });
    let greatest =
        (1..shape.len()).fold(0, |best, i| if shape[i] > shape[best] { i } else { best });
    Face(1 << least | 1 << greatest)
}
