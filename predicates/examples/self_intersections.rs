//! Finds the triangles of a mesh that meet anywhere but at the vertices and edges that they share.
//!
//! `cargo run --example self_intersections`

use exact_predicates::classify::Intersection::{self, Disjoint, Point, Segment};
use exact_predicates::classify::Location::Edge;
use exact_predicates::classify::triangle_triangle3d;

fn self_intersections(
    vertices: &[[f64; 3]],
    faces: &[[usize; 3]],
) -> Vec<(usize, usize, Intersection)> {
    // A sweep along x, so that only triangles that overlap on that axis are compared.
    let xs = |face: usize| faces[face].map(|vertex| vertices[vertex][0]).into_iter();
    let (left, right) =
        (|face| xs(face).fold(f64::MAX, f64::min), |face| xs(face).fold(f64::MIN, f64::max));
    let mut order: Vec<usize> = (0..faces.len()).collect();
    order.sort_by(|&i, &j| left(i).total_cmp(&left(j)));
    let mut found = Vec::new();
    for (position, &i) in order.iter().enumerate() {
        for &j in order[position + 1..].iter().take_while(|&&j| left(j) <= right(i)) {
            let [[a, b, c], [d, e, f]] =
                [i, j].map(|face| faces[face].map(|vertex| vertices[vertex]));
            let contact = triangle_triangle3d(a, b, c, d, e, f);
            let shared = faces[i].iter().filter(|vertex| faces[j].contains(vertex)).count();
            match (shared, contact) {
                (0, Disjoint)
                | (1, Point { .. })
                | (2, Segment { first: Edge(..), second: Edge(..) }) => {}
                _ => found.push((i, j, contact)),
            }
        }
    }
    found
}

fn main() {
    // A tetrahedron, and a fin that is stuck through its slanted face.
    let vertices = [
        [0., 0., 0.],
        [1., 0., 0.],
        [0., 1., 0.],
        [0., 0., 1.],
        [0.2, 0.2, 0.2],
        [0.9, 0.8, 0.7],
        [0.7, 0.8, 0.9],
    ];
    let faces = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3], [4, 5, 6]];
    for (i, j, contact) in self_intersections(&vertices, &faces) {
        println!("triangles {i} and {j}: {contact:?}");
    }
}
