//! The steps from points to a finished Delaunay mesh.

use super::cells::{Finished, MAX_CELLS};
use super::insertion::Dimension;
use super::order::Ordered;
use super::parts::Parts;
use super::{divide_and_conquer, seams, space::Space};
use crate::{Error, MAX_POINTS, Mesher, Tetrahedralization, Triangulation};
use exact_predicates::PointSet;

/// Fails on too many points, and names the first that is not finite.
pub fn validate<const D: usize>(points: &[[f64; D]]) -> Result<PointSet<'_, D>, Error> {
    if points.len() > MAX_POINTS {
        return Err(Error::TooManyPoints(points.len()));
    }
    Ok(PointSet::new(points)?)
}

/// The hull, counterclockwise from its lexicographically least point.
pub fn hull_cycle(points: &[[f64; 2]], edges: Vec<[u32; 3]>) -> Vec<u32> {
    let least = edges
        .iter()
        .map(|edge| edge[1])
        .min_by_key(|&from| crate::points::key(points[from as usize]));
    let mut next = vec![0; points.len()];
    edges.iter().for_each(|&[to, from, _]| next[from as usize] = to);
    std::iter::successors(least, |&from| Some(next[from as usize])).take(edges.len()).collect()
}

impl Mesher<'_> {
    /// As [`triangulate`](crate::triangulate).
    ///
    /// # Errors
    /// The same.
    pub fn triangulate(self, points: &[[f64; 2]]) -> Result<Triangulation, Error> {
        self.stoppable(|| Ok(divide_and_conquer::triangulate(self, validate(points)?)))
    }

    /// As [`tetrahedralize`](crate::tetrahedralize).
    ///
    /// # Errors
    /// The same.
    pub fn tetrahedralize(self, points: &[[f64; 3]]) -> Result<Tetrahedralization, Error> {
        let default = points.len().saturating_mul(32).saturating_add(4_000_000);
        let limit = self.max_cells.unwrap_or(default).min(MAX_CELLS);
        let Finished { corners: tetrahedra, neighbours, hull, merged, statistics } =
            self.stoppable(|| self.mesh_in_space(points, limit))?;
        if tetrahedra.len() > limit {
            return Err(Error::TooManyCells(limit));
        }
        // The first two corners swap, as those of the cells have.
        let hull = hull.into_iter().map(|[a, b, c, _]| [b, a, c]).collect();
        Ok(Tetrahedralization { tetrahedra, neighbours, hull, merged, statistics })
    }

    fn mesh_in_space(self, points: &[[f64; 3]], limit: usize) -> Result<Finished, Error> {
        validate(points)?;
        let parts = (!self.count_calls).then(|| Parts::worth_cutting(points)).flatten();
        if let Some(parts) = parts {
            return seams::mesh_in_parts(self, points, &parts, limit);
        }
        let ordered = Ordered::new(points);
        let (cells, statistics) = Space::build(self, PointSet::new(&ordered.points)?, limit)?;
        let ghosts = cells.ghosts();
        let hull = cells.hull(&ghosts, &ordered.origins);
        let (corners, neighbours) = cells.finish(&ghosts, &ordered.origins);
        Ok(Finished { corners, neighbours, hull, merged: ordered.merged, statistics })
    }
}
