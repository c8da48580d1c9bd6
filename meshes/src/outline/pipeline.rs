//! The steps from points and an outline to a finished mesh.
//!
//! Most outlines neither cross nor overlap, and cutting them in shows that at no further cost. So
//! that is tried first, and segments are merged or split only after a [`Setback`].

use super::overlaps::{Merged, Pieces};
use super::split::{Split, split};
use super::{Setback, insertion, regions};
use crate::delaunay::insertion::Dimension;
use crate::delaunay::pipeline::{hull_cycle, validate};
use crate::delaunay::{order::Ordered, plane::Plane};
use crate::{Error, MAX_POINTS, Mesher, Outline, Triangulation};
use exact_predicates::{PointSet, value};

impl Mesher<'_> {
    /// As [`triangulate_inside`](crate::triangulate_inside).
    ///
    /// # Errors
    /// The same.
    pub fn triangulate_inside(
        self,
        points: &[[f64; 2]],
        outline: &Outline,
    ) -> Result<Triangulation, Error> {
        self.stoppable(|| self.constrained(points, outline))
    }

    fn constrained(self, points: &[[f64; 2]], outline: &Outline) -> Result<Triangulation, Error> {
        let segments = outline.checked_segments(points.len())?;
        let holes = match outline {
            Outline::Segments { .. } if segments.is_empty() => return self.triangulate(points),
            Outline::Segments { holes, .. } => &holes[..],
            Outline::Polygons(_) => &[],
        };
        if let Some(hole) = holes.iter().position(|hole| !hole.iter().all(|x| x.is_finite())) {
            return Err(Error::AmbiguousHole(hole));
        }
        validate(points)?;
        let (mut merged, mut must_split) = (None::<Merged>, false);
        loop {
            let ends = merged.as_ref().map_or(&segments, |merged| &merged.pieces);
            let pieces = Pieces { ends, unsplit: None, merged: merged.as_ref() };
            let attempt = match must_split {
                true => self.split_and_cut_in(points, &segments, pieces, outline, holes),
                false => self.cut_in(points, pieces, outline),
            };
            match attempt {
                Ok(mesh) => return Ok(mesh),
                Err(Setback::Failed(error)) => return Err(error),
                Err(Setback::Overlaps) => merged = Some(Merged::new(points, &segments)),
                Err(Setback::Crossing(_)) if self.split_crossings => {
                    assert!(
                        !std::mem::replace(&mut must_split, true),
                        "split segments do not cross"
                    )
                }
                Err(Setback::Crossing(pair)) => {
                    let pair =
                        pair.map(|i| merged.as_ref().map_or(i, |merged| merged.first_owner(i)));
                    return Err(crossing(points, &segments, pair));
                }
            }
        }
    }

    fn split_and_cut_in(
        self,
        points: &[[f64; 2]],
        segments: &[[u32; 2]],
        whole: Pieces<'_>,
        outline: &Outline,
        holes: &[[f64; 2]],
    ) -> Result<Triangulation, Setback> {
        let limit = self.max_crossings.unwrap_or(1_000_000 + 4 * segments.len());
        let limit = limit.min(MAX_POINTS - points.len());
        let Split { added, sources, pieces, owners } =
            split(points, whole.ends, holes, limit, whole.merged.is_some(), &|done, all| {
                self.report(done, all)
            })?;
        let original = |own: u32| {
            segments[whole.merged.map_or(own as usize, |all| all.first_owner(own as usize))]
        };
        let in_order = |[a, b]: [u32; 2]| {
            if points[a as usize] < points[b as usize] { [a, b] } else { [b, a] }
        };
        let sources = match whole.merged {
            Some(_) => {
                sources.iter().map(|pair| pair.map(|(own, _)| in_order(original(own)))).collect()
            }
            None => sources.iter().map(|pair| pair.map(|(_, ends)| ends)).collect(),
        };
        let pieces = Pieces { ends: &pieces, unsplit: Some(&owners), ..whole };
        let mesh = self.cut_in(&[points, &added].concat(), pieces, outline)?;
        Ok(Triangulation { added, sources, ..mesh })
    }

    fn cut_in(
        self,
        points: &[[f64; 2]],
        pieces: Pieces<'_>,
        outline: &Outline,
    ) -> Result<Triangulation, Setback> {
        let ordered = Ordered::new(points);
        let set = PointSet::new(&ordered.points).map_err(Error::from)?;
        let (mut cells, statistics) = Plane::build(self, set, usize::MAX)?;
        let hull = hull_cycle(points, cells.hull(&cells.ghosts(), &ordered.origins));
        let (kept, segments) = if cells.len() == 0 {
            (Vec::new(), Vec::new())
        } else {
            let vertices = ordered.vertices();
            let ends = pieces.ends.iter().map(|ends| ends.map(|point| vertices[point as usize]));
            // A mesh of `n` points has under `3n` edges, and segments that do not overlap run along
            // each once at most. Going well past that shows heavy overlap, and the segments are
            // then merged first.
            let budget =
                if pieces.merged.is_some() { usize::MAX } else { 4 * (points.len() + ends.len()) };
            let constraints =
                insertion::insert_all(&mut cells, set, ends, budget, &self.workers())?;
            let kept = match outline {
                Outline::Segments { holes, .. } => {
                    regions::uneaten(&cells, &constraints, &ordered.points, holes, self.keep_hull)?
                }
                Outline::Polygons(_) if self.keep_hull => cells.real_cells(),
                Outline::Polygons(polygons) => {
                    regions::covered(&cells, &constraints, polygons, pieces)
                }
            };
            let edges = constraints.facets().into_iter();
            let edges = edges.map(|edge| cells.ends(edge).map(|end| ordered.origin(end)));
            let mut edges: Vec<[u32; 2]> = edges.filter(|[a, b]| a < b).collect();
            edges.sort_unstable_by_key(|&[a, b]| u64::from(a) << 32 | u64::from(b));
            (kept, edges)
        };
        let dropped: Vec<u32> = (0..cells.len()).filter(|&cell| !kept[cell as usize]).collect();
        let (triangles, neighbours) = cells.finish(&dropped, &ordered.origins);
        let merged = ordered.merged;
        Ok(Triangulation {
            triangles,
            neighbours,
            hull,
            segments,
            merged,
            statistics,
            ..Triangulation::default()
        })
    }
}

fn crossing(points: &[[f64; 2]], segments: &[[u32; 2]], [first, second]: [usize; 2]) -> Error {
    let [[a, b], [c, d]] = [first, second].map(|i| segments[i].map(|end| points[end as usize]));
    let at = value::line_line(a, b, c, d).expect("segments that cross are not parallel");
    Error::Crossing { segments: [first.min(second), first.max(second)], at }
}
