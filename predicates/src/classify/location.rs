//! The face of a simplex that holds a point.
//!
//! With the point put in place of each vertex in turn, the orientations are its barycentric
//! coordinates times that of the simplex. They add up to the latter. So mixed signs mean outside,
//! also for a flat simplex, and they are all zero only if it is flat and the point is in its span.

use super::meeting::Face;
use super::query::{Cell, Query, Signs, sure};
use crate::predicates::projections::{PROJECTIONS, collinear, seen_on};
use crate::{Sign, orient3d};

#[inline]
pub fn in_segment<const D: usize>(p: [f64; D], [a, b]: [[f64; D]; 2]) -> Face {
    // Along a line, lexicographic order is the order of the line.
    match () {
        _ if p == a => Face::FIRST,
        _ if p == b => Face::SECOND,
        _ if (a < p) == (p < b) && collinear(a, b, p) => Face(0b11),
        _ => Face::NONE,
    }
}

#[cfg_attr(optimized, inline(always))]
#[cfg_attr(not(optimized), inline)]
fn barycentric(p: [f64; 2], [a, b, c]: [[f64; 2]; 3]) -> Signs {
    const CELLS: [Cell; 3] = [[1, 2, 3, 0], [2, 0, 3, 0], [0, 1, 3, 0]];
    let query = Query::new([a, b, c, p]);
    query.settled(sure!(query, CELLS), &CELLS)
}

#[cfg_attr(optimized, inline(always))]
#[cfg_attr(not(optimized), inline)]
pub fn in_triangle2d(p: [f64; 2], triangle: [[f64; 2]; 3]) -> Face {
    let signs = barycentric(p, triangle);
    if signs.nonzero() != 0 { signs.face() } else { on_edges(p, triangle) }
}

/// A projection in which the four are not collinear is a one-to-one image of their plane.
#[inline]
pub fn in_triangle3d(p: [f64; 3], triangle @ [a, b, c]: [[f64; 3]; 3]) -> Face {
    if orient3d(a, b, c, p) != Sign::Zero {
        return Face::NONE;
    }
    let mut projections = PROJECTIONS
        .into_iter()
        .map(|axes| barycentric(seen_on(axes, [p])[0], seen_on(axes, triangle)));
    projections
        .find(|signs| signs.nonzero() != 0)
        .map_or_else(|| on_edges(p, triangle), Signs::face)
}

#[cfg_attr(optimized, inline(always))]
#[cfg_attr(not(optimized), inline)]
pub fn in_tetrahedron(p: [f64; 3], [a, b, c, d]: [[f64; 3]; 4]) -> Face {
    const CELLS: [Cell; 4] = [[2, 3, 1, 4], [2, 3, 0, 4], [0, 1, 3, 4], [0, 1, 2, 4]];
    let query = Query::new([a, b, c, d, p]);
    let signs = query.settled(sure!(query, CELLS), &CELLS).negated_at(0b1010);
    if signs.nonzero() != 0 { signs.face() } else { in_flat_tetrahedron(p, [a, b, c, d]) }
}

/// The first vertex at the point, or else the first edge around it.
#[inline(never)]
fn on_edges<const D: usize, const K: usize>(p: [f64; D], simplex: [[f64; D]; K]) -> Face {
    if let Some(vertex) = simplex.iter().position(|&vertex| vertex == p) {
        return Face(1 << vertex);
    }
    let mut edges = (1..K).flat_map(|j| (0..j).map(move |i| [i, j]));
    let found = edges.find(|&[i, j]| in_segment(p, [simplex[i], simplex[j]]) != Face::NONE);
    found.map_or(Face::NONE, |[i, j]| Face(1 << i | 1 << j))
}

#[cold]
#[inline]
fn in_flat_tetrahedron(p: [f64; 3], corners: [[f64; 3]; 4]) -> Face {
    let triangles = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]].into_iter();
    let faces = triangles.map(|face| in_triangle3d(p, face.map(|i| corners[i])).within(&face));
    [on_edges(p, corners)]
        .into_iter()
        .chain(faces)
        .find(|&face| face != Face::NONE)
        .unwrap_or(Face::NONE)
}
