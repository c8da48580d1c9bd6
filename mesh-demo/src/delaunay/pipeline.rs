//! The steps from points to a finished Delaunay mesh.

use super::cells::{Cells, MAX_CELLS};
use super::geometry::{Counting, Geometry};
use super::order::Ordered;
use super::parts::Parts;
use super::{Insertion, halves, plane::Plane, seams, space::Space, start};
use crate::{Error, MAX_POINTS, Mesher, Statistics, Tetrahedralization, Triangulation};
use exact_predicates::{
    __internal::{four_at_once, with_avx2},
    PointSet,
};

/// A mesh in space, whose vertices are named by their places in the input.
#[derive(Default)]
pub struct Finished {
    pub corners: Vec<[u32; 4]>,
    pub neighbours: Vec<[u32; 4]>,
    /// The corners of each hull facet, as its ghost orders them.
    pub hull: Vec<[u32; 4]>,
    pub merged: Vec<[u32; 2]>,
    pub statistics: Option<Statistics>,
}

/// The kind of insertion, in `D` dimensions and so with `K` corners a cell.
pub trait Dimension<const D: usize, const K: usize>: Insertion<K> {
    /// The mesh of distinct points, inserted in their order.
    fn build(mesher: Mesher<'_>, points: PointSet<'_, D>, limit: usize) -> Built<K>;
}

type Built<const K: usize> = Result<(Cells<K>, Option<Statistics>), Error>;

macro_rules! dimensions {
    ($($insertion:ident $d:literal $k:literal: $on_vectors:expr),+) => {$(
        impl Dimension<$d, $k> for $insertion {
            fn build(mesher: Mesher<'_>, set: PointSet<'_, $d>, limit: usize) -> Built<$k> {
                let (points, report) = (set.points(), &|done, all| mesher.report(done, all));
                let insertion = Self::new(points.len(), limit);
                if mesher.count_calls {
                    let mut counting = Counting { points, statistics: Statistics::default() };
                    let cells = insert_all(points, &mut counting, insertion, report)?;
                    return Ok((cells, Some(counting.statistics)));
                }
                // Even without vectors, AVX2's three-operand forms save many copies.
                let cells = with_avx2(
                    (set, insertion),
                    #[inline(always)]
                    |(set, insertion)| {
                        let mut geometry = $on_vectors(set).expect("AVX2 is present");
                        insert_all(points, &mut geometry, insertion, report)
                    },
                    |(mut set, insertion)| insert_all(points, &mut set, insertion, report),
                );
                Ok((cells?, None))
            }
        }
    )+};
}
dimensions!(Plane 2 3: Some, Space 3 4: four_at_once);

/// Inserts the vertices in their order. In 2D, `points` only gives their number.
#[inline(always)]
pub fn insert_all<const D: usize, const K: usize>(
    points: &[[f64; D]],
    geometry: &mut impl Geometry<K>,
    mut insertion: impl Insertion<K>,
    report: &dyn Fn(usize, usize),
) -> Result<Cells<K>, Error> {
    let mut cells = Cells::new(points.len());
    let Some(first) = start::first_cell(points, geometry) else { return Ok(cells) };
    cells.start_with(first);
    let mut recent = 0;
    for point in (0..points.len() as u32).filter(|point| !first.contains(point)) {
        let seed = cells.locate(recent, point, geometry);
        recent = insertion.insert(&mut cells, seed, point, geometry)?;
        if point % 1024 == 0 {
            report(point as usize, points.len());
        }
    }
    Ok(cells)
}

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
        self.stoppable(|| Ok(halves::triangulate(self, validate(points)?)))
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
