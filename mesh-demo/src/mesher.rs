//! The steps from points to a finished mesh, and their options.

use crate::delaunay::cells::{Cells, MAX_CELLS};
use crate::delaunay::geometry::{Counting, Geometry};
use crate::delaunay::order::Ordered;
use crate::delaunay::{Insertion, constraints, plane::Plane, regions, space::Space, start};
use crate::intersections::{self, Intersections};
use crate::split::{Split, split};
use crate::{Error, MAX_POINTS, Outline, Statistics, Tetrahedralization, Triangulation};
use exact_predicates::{__internal::with_avx2, PointSet, value};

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
    max_crossings: Option<usize>,
    max_pairs: Option<usize>,
    split_crossings: bool,
    keep_hull: bool,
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

    /// Whether segments that cross are split there, where otherwise they are an error.
    ///
    /// Each crossing is rounded to nearest and [added](Triangulation::added), unless it is then an
    /// input point. Segments bend by at most half an ulp on each axis, counted at their largest
    /// coordinate, and the mesh is constrained Delaunay in the rounded points.
    ///
    /// ```
    /// use mesh_demo::{Mesher, Outline};
    ///
    /// let points = [[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]];
    /// let bow_tie = Outline::Polygons(vec![vec![vec![0, 1, 2, 3]]]);
    /// let mesh = Mesher::new().split_crossings(true).triangulate_inside(&points, &bow_tie)?;
    /// assert_eq!((mesh.added(), mesh.triangles().len()), (&[[1.0, 1.0]][..], 2));
    /// # Ok::<(), mesh_demo::Error>(())
    /// ```
    #[must_use]
    pub fn split_crossings(self, split_crossings: bool) -> Self {
        Self { split_crossings, ..self }
    }

    /// Refuses to split segments that cross at more points than this, or that would fall into more
    /// than eight times as many pieces as this and their own number.
    ///
    /// Crossings can be quadratically many. The default is a million plus four a segment.
    #[must_use]
    pub fn max_crossings(self, limit: usize) -> Self {
        Self { max_crossings: Some(limit), ..self }
    }

    /// Whether to mesh the whole convex hull with the segments in it, whatever they enclose. Hole
    /// points still apply.
    #[must_use]
    pub fn keep_hull(self, keep_hull: bool) -> Self {
        Self { keep_hull, ..self }
    }

    /// Refuses a surface with more intersecting pairs of triangles than this. They can be
    /// quadratically many. The default is a million.
    #[must_use]
    pub fn max_pairs(self, limit: usize) -> Self {
        Self { max_pairs: Some(limit), ..self }
    }

    /// Whether to gather [`Statistics`], which takes several times as long.
    #[must_use]
    pub fn count_calls(self, count_calls: bool) -> Self {
        Self { count_calls, ..self }
    }

    /// Calls `report` now and then, with the number of points inserted, or of triangles searched,
    /// and the number in all.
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
        let holes = match outline {
            Outline::Segments { holes, .. } if !segments.is_empty() => &holes[..],
            _ => &[],
        };
        if let Some(hole) = holes.iter().position(|hole| !hole.iter().all(|x| x.is_finite())) {
            return Err(Error::AmbiguousHole(hole));
        }
        // Most outlines do not cross, and cutting them in shows that at no further cost.
        match self.constrained(points, &segments, outline, |segment| segment) {
            Err(Error::Crossing { .. }) if self.split_crossings => {}
            result => return result,
        }
        let limit = self.max_crossings.unwrap_or(1_000_000 + 4 * segments.len());
        let Split { added, sources, pieces, owners } =
            split(points, &segments, holes, limit.min(MAX_POINTS - points.len()))?;
        let owner = |piece: usize| owners[piece] as usize;
        let mesh = self.constrained(&[points, &added].concat(), &pieces, outline, owner);
        assert!(!matches!(mesh, Err(Error::Crossing { .. })), "split segments do not cross");
        Ok(Triangulation { added, sources, ..mesh? })
    }

    /// `owner` tells which of the outline's segments each of `segments` is part of.
    fn constrained(
        self,
        points: &[[f64; 2]],
        segments: &[[u32; 2]],
        outline: &Outline,
        owner: impl Fn(usize) -> usize,
    ) -> Result<Triangulation, Error> {
        let ordered = Ordered::new(points)?;
        let set = PointSet::new(&ordered.points)?;
        let (mut cells, statistics) = self.build(set, Plane::new(ordered.points.len()))?;
        let hull = cells.hull_cycle(&ordered.points);
        let is_open = segments.is_empty() && matches!(outline, Outline::Segments { .. });
        let (kept, segments) = if cells.len() == 0 || is_open {
            (cells.real_cells(), Vec::new())
        } else {
            let vertices = ordered.vertices();
            let ends = segments.iter().map(|ends| ends.map(|point| vertices[point as usize]));
            let walls = constraints::insert_all(&mut cells, set, ends)
                .map_err(|pair| crossing(points, segments, pair))?;
            let kept = match outline {
                Outline::Segments { holes, .. } => {
                    regions::uneaten(&cells, &walls, &ordered.points, holes, self.keep_hull)?
                }
                Outline::Polygons(_) if self.keep_hull => cells.real_cells(),
                Outline::Polygons(polygons) => regions::covered(&cells, &walls, polygons, owner),
            };
            let edges = walls
                .facets()
                .into_iter()
                .map(|edge| cells.ends(edge).map(|end| ordered.origin(end)));
            let mut edges: Vec<[u32; 2]> = edges.filter(|[a, b]| a < b).collect();
            edges.sort_unstable_by_key(|&[a, b]| u64::from(a) << 32 | u64::from(b));
            (kept, edges)
        };
        let (triangles, neighbours) = cells.finish(&kept, &ordered.origins);
        Ok(Triangulation {
            triangles,
            neighbours,
            hull: hull.into_iter().map(|vertex| ordered.origin(vertex)).collect(),
            segments,
            merged: ordered.merged,
            statistics,
            ..Triangulation::default()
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

    /// As [`self_intersections`](crate::self_intersections).
    ///
    /// # Errors
    /// The same.
    pub fn self_intersections(
        self,
        points: &[[f64; 3]],
        triangles: &[[u32; 3]],
    ) -> Result<Intersections, Error> {
        let progress = self.progress.unwrap_or(&|_, _| {});
        intersections::find(points, triangles, self.max_pairs.unwrap_or(1_000_000), progress)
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

fn crossing(points: &[[f64; 2]], segments: &[[u32; 2]], [first, second]: [usize; 2]) -> Error {
    let [[a, b], [c, d]] = [first, second].map(|i| segments[i].map(|end| points[end as usize]));
    let at = value::line_line(a, b, c, d).expect("segments that cross are not parallel");
    Error::Crossing { segments: [first.min(second), first.max(second)], at }
}
