//! The steps from points to a finished mesh, and their options.

use crate::delaunay::cells::{Cells, MAX_CELLS};
use crate::delaunay::geometry::{Counting, Geometry};
use crate::delaunay::order::Ordered;
use crate::delaunay::{Insertion, plane::Plane, regions, space::Space, start};
use crate::{Error, Outline, Statistics, Tetrahedralization, Triangulation};
use exact_predicates::{__internal::with_avx2, PointSet};

/// Meshing with options.
///
/// ```
/// let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
/// let mesh = mesh_demo::Mesher::new().count_calls(true).triangulate(&square)?;
/// assert_eq!(mesh.statistics().map(|calls| calls.sphere.ties), Some(1));
/// # Ok::<(), mesh_demo::Error>(())
/// ```
#[derive(Clone, Copy, Default)]
pub struct Mesher<'a> {
    max_cells: Option<usize>,
    count_calls: bool,
    progress: Option<&'a dyn Fn(usize, usize)>,
}

impl<'a> Mesher<'a> {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Refuses a tetrahedral mesh once it has more cells than this, at any time while it is built.
    ///
    /// Points on two skew lines have quadratically many; real data has about 7 a point. The default
    /// is four million plus 32 a point, and no limit goes beyond 2^29.
    #[must_use]
    pub fn max_cells(self, limit: usize) -> Self {
        Self { max_cells: Some(limit), ..self }
    }

    /// Whether to gather [`Statistics`], which takes several times as long.
    #[must_use]
    pub fn count_calls(self, count_calls: bool) -> Self {
        Self { count_calls, ..self }
    }

    /// Calls `report` now and then, with the number of points inserted and the number in all.
    #[must_use]
    pub fn progress(self, report: &'a dyn Fn(usize, usize)) -> Self {
        Self { progress: Some(report), ..self }
    }

    /// As [`triangulate`](crate::triangulate).
    ///
    /// # Errors
    /// The same.
    pub fn triangulate(self, points: &[[f64; 2]]) -> Result<Triangulation, Error> {
        self.triangulate_inside(
            points,
            &Outline::Segments { segments: Vec::new(), holes: Vec::new() },
        )
    }

    /// As [`triangulate_inside`](crate::triangulate_inside).
    ///
    /// # Errors
    /// The same.
    pub fn triangulate_inside(
        self,
        points: &[[f64; 2]],
        outline: &Outline,
    ) -> Result<Triangulation, Error> {
        let segments = outline.checked_segments(points.len())?;
        let ordered = Ordered::new(points)?;
        let set = PointSet::new(&ordered.points)?;
        let (mut cells, statistics) = self.build(set, Plane::new(ordered.points.len()))?;
        let hull = cells
            .hull_cycle(&ordered.points)
            .into_iter()
            .map(|vertex| ordered.origin(vertex))
            .collect();
        let (kept, segments) = regions::carve(&mut cells, &ordered, set, outline, &segments)?;
        let (triangles, neighbours) = cells.finish(&kept, &ordered.origins);
        Ok(Triangulation {
            triangles,
            neighbours,
            hull,
            segments,
            merged: ordered.merged,
            statistics,
        })
    }

    /// As [`tetrahedralize`](crate::tetrahedralize).
    ///
    /// # Errors
    /// The same.
    pub fn tetrahedralize(self, points: &[[f64; 3]]) -> Result<Tetrahedralization, Error> {
        let ordered = Ordered::new(points)?;
        let limit = self.max_cells.unwrap_or(4_000_000 + 32 * points.len()).min(MAX_CELLS);
        let set = PointSet::new(&ordered.points)?;
        let (cells, statistics) = self.build(set, Space::new(ordered.points.len(), limit))?;
        let hull =
            cells.hull_facets().map(|facet| facet.map(|vertex| ordered.origin(vertex))).collect();
        let kept = cells.real_cells();
        let (mut tetrahedra, mut neighbours) = cells.finish(&kept, &ordered.origins);
        if tetrahedra.len() > limit {
            return Err(Error::TooManyCells(limit));
        }
        // VTK's orientation is the opposite of the predicates'.
        tetrahedra.iter_mut().chain(&mut neighbours).for_each(|cell| cell.swap(0, 1));
        Ok(Tetrahedralization { tetrahedra, neighbours, hull, merged: ordered.merged, statistics })
    }

    fn build<const D: usize, const K: usize>(
        self,
        set: PointSet<'_, D>,
        insertion: impl Insertion<K>,
    ) -> Result<(Cells<K>, Option<Statistics>), Error>
    where
        for<'p> PointSet<'p, D>: Geometry<K>,
        for<'p> Counting<'p, D>: Geometry<K>,
    {
        let points = set.points();
        if self.count_calls {
            let mut counting = Counting { points, statistics: Statistics::default() };
            Ok((self.insert_all(points, &mut counting, insertion)?, Some(counting.statistics)))
        } else {
            // AVX2's three-operand forms save many copies. The arithmetic is the same.
            let cells = with_avx2(
                (set, insertion),
                #[inline(always)]
                |(mut set, insertion)| self.insert_all(points, &mut set, insertion),
                |(mut set, insertion)| self.insert_all(points, &mut set, insertion),
            )?;
            Ok((cells, None))
        }
    }

    #[inline(always)]
    fn insert_all<const D: usize, const K: usize>(
        self,
        points: &[[f64; D]],
        geometry: &mut impl Geometry<K>,
        mut insertion: impl Insertion<K>,
    ) -> Result<Cells<K>, Error> {
        let mut cells = Cells::new(points.len());
        let Some(first) = start::first_cell(points, geometry) else { return Ok(cells) };
        cells.start_with(first);
        let mut recent = 0;
        for point in (0..points.len() as u32).filter(|point| !first.contains(point)) {
            let seed = cells.locate(recent, point, geometry);
            recent = insertion.insert(&mut cells, seed, point, geometry)?;
            if let Some(report) = self.progress.filter(|_| point % 4096 == 0) {
                report(point as usize, points.len());
            }
        }
        Ok(cells)
    }
}
