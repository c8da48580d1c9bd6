//! Where a triangle surface meets itself.

use super::hierarchy::{Hierarchy, TooMany};
use super::{Curves, Triangle, corners, validate};
use crate::{Error, Mesher};
use exact_predicates::classify::{Intersection, triangle_triangle3d};
use exact_predicates::collinear3d;

/// The triangles of a surface that meet where they should not. Triangles count from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Intersections {
    pairs: Vec<[u32; 2]>,
    flat: Vec<u32>,
}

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
        Curves::of(&self.pairs, |triangle| corners(points, triangles[triangle as usize]))
    }
}

impl Mesher<'_> {
    /// As [`self_intersections`](crate::self_intersections).
    ///
    /// # Errors
    /// The same.
    pub fn self_intersections(
        self,
        points: &[[f64; 3]],
        triangles: &[[u32; 3]],
    ) -> Result<Intersections, Error> {
        self.stoppable(|| self.search(points, triangles))
    }

    fn search(self, points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Result<Intersections, Error> {
        validate(points, triangles)?;
        let corners = |triangle: u32| corners(points, triangles[triangle as usize]);
        let (limit, workers) = (self.max_pairs.unwrap_or(1_000_000), self.workers());
        let is_flat = |&triangle: &u32| {
            let [a, b, c] = corners(triangle);
            collinear3d(a, b, c)
        };
        let flat = workers.gather(triangles.len(), |run| run.map(|i| i as u32).filter(is_flat));
        let mut later = flat.iter().peekable();
        let proper: Vec<u32> =
            (0..triangles.len() as u32).filter(|i| later.next_if_eq(&i).is_none()).collect();
        let pairs = Hierarchy::new(&proper, corners, &workers)
            .pairs(|a, b| meet(corners(a), corners(b)), false, limit, &workers, &|done, all| {
                self.report(done, all)
            })
            .map_err(|TooMany(_)| Error::TooManyPairs(limit))?;
        Ok(Intersections { pairs, flat })
    }
}

/// Whether proper triangles have more in common than the corners that they share can span.
#[inline]
pub fn meet([a, b, c]: Triangle, second @ [d, e, f]: Triangle) -> bool {
    let shared = || [a, b, c].iter().filter(|corner| second.contains(corner)).count();
    match triangle_triangle3d(a, b, c, d, e, f) {
        Intersection::Disjoint => false,
        Intersection::Point { .. } => shared() < 1,
        Intersection::Segment { .. } => shared() < 2,
        Intersection::Area => true,
    }
}
