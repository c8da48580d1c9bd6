//! Splits segments where they cross, and rounds the result to floats without making new crossings.
//!
//! This is Milenkovic's shortest-path rounding (2000), with the pins of snap rounding. A float
//! point's *cell* is all that rounds to it, and is *hot* if it holds a crossing.
//!
//! **No new crossings.** Squeeze each axis steadily, so that every cell shrinks to its float. No
//! float moves and no order changes, so nothing passes over a vertex or over another segment. In the
//! end each segment is a staircase, and two of them cross only at hot floats and at input points
//! that lie on both. Pin each at the hot floats and input points that it passes through, and pull it
//! taut, keeping every other vertex on its side. Paths that do not cross have taut forms that do not
//! cross, and those bend only at vertices. Nothing here needs the floats to be evenly spaced.
//!
//! **It ends,** because each step is done once: one sweep, and one path for each segment.
//!
//! **It stays near.** A taut path lies in the convex hull of its staircase, and so within half an
//! ulp of the segment on each axis, counted at the segment's largest coordinate on that axis.

mod funnel;
mod strip;

use super::Setback;
use crate::Error;
use crate::boxes::{Bounds, Tree};
use crate::outline::sweep::{Segment, sweep};
use crate::points::key;
use exact_predicates::Sign;
use funnel::{Funnel, Vertex};
use strip::Strip;

/// Segments that meet only at points.
pub struct Split {
    /// The rounded crossings that are not input points, in lexicographic order.
    pub added: Vec<[f64; 2]>,
    /// For each of those, two segments that cross there, with their ends.
    pub sources: Vec<[(u32, [u32; 2]); 2]>,
    pub pieces: Vec<[u32; 2]>,
    /// The segment that each piece is part of.
    pub owners: Vec<u32>,
}

/// What a path may have to go around.
#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Point(u32),
    Hole(usize),
}

/// For finite points and holes. It fails past `limit` crossings, and if a hole could change sides.
pub fn split(
    points: &[[f64; 2]],
    segments: &[[u32; 2]],
    holes: &[[f64; 2]],
    limit: usize,
    is_merged: bool,
    progress: &dyn Fn(usize, usize),
) -> Result<Split, Setback> {
    // From here on equal points are one, and the order of the input plays no part.
    let mut sorted: Vec<([f64; 2], u32)> = points.iter().copied().zip(0..).collect();
    sorted.sort_unstable_by_key(|&(point, index)| (key(point), index));
    let (mut distinct, mut ranks) = (Vec::new(), vec![0; points.len()]);
    for equal in sorted.chunk_by(|a, b| a.0 == b.0) {
        equal.iter().for_each(|&(_, index)| ranks[index as usize] = distinct.len() as u32);
        distinct.push(equal[0]);
    }
    let ranked = segments.iter().map(|ends| ends.map(|end| ranks[end as usize]));
    let mut ranked: Vec<_> =
        ranked.map(|[a, b]| [a.min(b), a.max(b)]).zip(0..).filter(|([a, b], _)| a != b).collect();
    ranked.sort_unstable();
    let copies: Vec<&[([u32; 2], u32)]> = ranked.chunk_by(|a, b| a.0 == b.0).collect();
    let ends = |segment: usize| copies[segment][0].0.map(|rank| distinct[rank as usize]);
    let lines: Vec<Segment> = (0..copies.len()).map(|i| ends(i).map(|end| end.0)).collect();

    let mut split =
        Split { added: Vec::new(), sources: Vec::new(), pieces: Vec::new(), owners: Vec::new() };
    let (mut hot, mut cold) = (Vec::new(), Vec::new());
    let mut inputs = distinct.iter().copied().peekable();
    for (at, pair) in crossings(&lines, limit, is_merged)? {
        cold.extend(std::iter::from_fn(|| inputs.next_if(|input| input.0 < at)));
        hot.push(inputs.next_if(|input| input.0 == at).unwrap_or_else(|| {
            split.added.push(at);
            let source = |i: usize| (copies[i][0].1, ends(i).map(|end| end.1));
            split.sources.push(pair.map(|segment| source(segment as usize)));
            (at, (points.len() + split.added.len() - 1) as u32)
        }));
    }
    let vertex = |(at, index)| Vertex { at, mark: Mark::Point(index) };
    let holes = holes.iter().enumerate().map(|(i, &at)| Vertex { at, mark: Mark::Hole(i) });
    let boxed = |vertex: Vertex<Mark>| (vertex, Bounds::around([vertex.at]));
    let mut router = Router {
        hot: Tree::new(hot.into_iter().map(vertex).map(boxed)),
        cold: Tree::new(cold.into_iter().chain(inputs).map(vertex).chain(holes).map(boxed)),
        near: Vec::new(),
        funnel: Funnel::default(),
    };
    // Many segments in one bundle can each pass through the crossings of all the others.
    let most_pieces =
        limit.saturating_add(segments.len()).saturating_mul(8).min(u32::MAX as usize / 2);
    for (segment, copies) in copies.iter().enumerate() {
        if segment % 4096 == 0 {
            progress(segment, lines.len());
        }
        let path = router.route(ends(segment).map(vertex));
        if split.pieces.len() + copies.len() * (path.len() - 1) > most_pieces {
            return Err(if is_merged {
                Error::TooManyCrossings(limit).into()
            } else {
                Setback::Overlaps
            });
        }
        let index = |vertex: Vertex<Mark>| match vertex.mark {
            Mark::Point(index) => Ok(index),
            Mark::Hole(hole) => Err(Error::AmbiguousHole(hole)),
        };
        for step in path.windows(2) {
            split
                .pieces
                .extend(std::iter::repeat_n([index(step[0])?, index(step[1])?], copies.len()));
            split.owners.extend(copies.iter().map(|&(_, owner)| owner));
        }
    }
    Ok(split)
}

/// A hot float, and the first two segments that cross in its cell.
type Hot = ([f64; 2], [u32; 2]);

/// In lexicographic order. Unless the segments are merged, it gives up where many pass through
/// one stop of the sweep after another, since that takes quadratic time.
fn crossings(segments: &[Segment], limit: usize, is_merged: bool) -> Result<Vec<Hot>, Setback> {
    let (mut found, mut budget) = (Vec::new(), 8 * segments.len());
    sweep(segments, &[], |stop| {
        if stop.is_crossing {
            found.push((
                stop.at.map(|x| x + 0.0),
                [stop.leaving[0], stop.leaving[stop.leaving.len() - 1]],
            ));
        }
        if !is_merged {
            budget = (budget + 8).checked_sub(stop.leaving.len()).ok_or(Setback::Overlaps)?;
        }
        if found.len() > limit {
            Err(Setback::from(Error::TooManyCrossings(limit)))
        } else {
            Ok(())
        }
    })?;
    found.sort_by_key(|crossing| key(crossing.0));
    found.dedup_by_key(|crossing| crossing.0);
    Ok(found)
}

struct Router {
    hot: Tree<Vertex<Mark>, 2>,
    cold: Tree<Vertex<Mark>, 2>,
    /// The vertices in a strip with their sides, where zero stands for a pin.
    near: Vec<(Vertex<Mark>, Sign)>,
    funnel: Funnel<Mark>,
}

impl Router {
    /// The taut path of a segment. It may pass straight through further vertices.
    fn route(&mut self, [from, to]: [Vertex<Mark>; 2]) -> &[Vertex<Mark>] {
        let (strip, near) = (Strip::new([from.at, to.at]), &mut self.near);
        let mut is_bent = false;
        near.clear();
        strip.search(&self.hot, |vertex, side| {
            let is_pin = side == Sign::Zero || strip.meets_cell(vertex.at, side);
            is_bent |= is_pin && side != Sign::Zero;
            near.push((vertex, if is_pin { Sign::Zero } else { side }));
        });
        // A straight path has every vertex on its side already.
        if is_bent {
            strip.search(&self.cold, |vertex, side| near.push((vertex, side)));
        }
        near.sort_unstable_by_key(|(vertex, _)| strip.progress(vertex.at));
        self.funnel.start(from);
        near.iter().for_each(|&(vertex, side)| self.funnel.pass(vertex, side));
        self.funnel.finish(to)
    }
}

/// The height at a point that is on, or next to, the segment from `a` to `b`.
pub fn height_along([a, b]: [[f64; 3]; 2], at: [f64; 2]) -> f64 {
    let span = |axis: usize, shrink: f64| b[axis] * shrink - a[axis] * shrink;
    let shrink = if span(0, 1.0).is_finite() && span(1, 1.0).is_finite() { 1.0 } else { 0.5 };
    let axis = usize::from(span(1, shrink).abs() > span(0, shrink).abs());
    let share = (at[axis] * shrink - a[axis] * shrink) / span(axis, shrink);
    (a[2] * (1.0 - share) + b[2] * share).clamp(a[2].min(b[2]), a[2].max(b[2]))
}
