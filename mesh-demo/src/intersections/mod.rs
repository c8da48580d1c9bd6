//! Where a triangle surface meets itself.

mod curves;

pub use curves::Curves;

use crate::boxes::{Bounds, Tree};
use crate::{Error, MAX_POINTS};
use exact_predicates::classify::{Intersection, triangle_triangle3d};
use exact_predicates::{PointSet, collinear3d};

/// The triangles of a surface that meet where they should not. Triangles count from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Intersections {
    pairs: Vec<[u32; 2]>,
    flat: Vec<u32>,
}

type Triangle = [[f64; 3]; 3];

impl Intersections {
    /// Each pair that meets anywhere but in a vertex or an edge that both have. The lower index comes
    /// first, and they are sorted.
    pub fn pairs(&self) -> &[[u32; 2]] {
        &self.pairs
    }

    /// The triangles whose corners are collinear. They are in no pair.
    pub fn flat(&self) -> &[u32] {
        &self.flat
    }

    /// What the pairs have in common, given the same surface again.
    ///
    /// # Panics
    /// If it is not the same.
    pub fn curves(&self, points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Curves {
        Curves::of(&self.pairs, |triangle| corners(points, triangles, triangle))
    }
}

#[inline]
fn corners(points: &[[f64; 3]], triangles: &[[u32; 3]], triangle: u32) -> Triangle {
    let [a, b, c] = triangles[triangle as usize];
    [points[a as usize], points[b as usize], points[c as usize]]
}

/// `progress` gets the number of triangles done, and the number in all.
pub fn find(
    points: &[[f64; 3]],
    triangles: &[[u32; 3]],
    limit: usize,
    progress: impl Fn(usize, usize),
) -> Result<Intersections, Error> {
    if triangles.len() > 2 * MAX_POINTS {
        return Err(Error::TooManyCells(2 * MAX_POINTS));
    }
    PointSet::new(points)?;
    let (mut found, mut proper) = (Intersections::default(), Vec::with_capacity(triangles.len()));
    for (triangle, indices) in triangles.iter().enumerate() {
        if let Some(&point) = indices.iter().find(|&&point| point as usize >= points.len()) {
            return Err(Error::MissingCorner { triangle, point });
        }
        let [a, b, c] = corners(points, triangles, triangle as u32);
        if collinear3d(a, b, c) { &mut found.flat } else { &mut proper }.push(triangle as u32);
    }
    let corners = |triangle| corners(points, triangles, triangle);
    let tree =
        Tree::new(proper.iter().map(|&triangle| (triangle, Bounds::around(corners(triangle)))));
    let is_too_many = tree.any_pair(
        &mut |first, second| {
            if meet(corners(first), corners(second)) {
                found.pairs.push([first.min(second), first.max(second)]);
            }
            found.pairs.len() > limit
        },
        &|done| progress(done, proper.len()),
    );
    if is_too_many {
        return Err(Error::TooManyPairs(limit));
    }
    found.pairs.sort_unstable();
    Ok(found)
}

/// Whether proper triangles have more in common than the corners that they share can span.
#[inline]
fn meet([a, b, c]: Triangle, second @ [d, e, f]: Triangle) -> bool {
    let shared = || [a, b, c].iter().filter(|corner| second.contains(corner)).count();
    match triangle_triangle3d(a, b, c, d, e, f) {
        Intersection::Disjoint => false,
        Intersection::Point { .. } => shared() < 1,
        Intersection::Segment { .. } => shared() < 2,
        Intersection::Area => true,
    }
}
