//! The constrained Delaunay triangulation of the polygon on one side of a new segment.
//!
//! The polygon's vertices are numbered counterclockwise, and the segment joins the last to the first.
//! Each vertex between is the middle one of exactly one triangle, so the triangles form a binary tree.
//!
//! A large polygon is filled in random order, in expected linear time (Shewchuk and Brown, 2015).
//! That result is checked, not trusted: positive triangles that fit together tile the polygon, and
//! flips then make them Delaunay. A small polygon, or one that fails the check, is filled from the
//! segment outward, each time with the vertex whose circle is empty (Anglada, 1997).

use crate::delaunay::geometry::{Geometry, Planar};
use exact_predicates::{Sign, cross2d};

/// Up to this many vertices, the quadratic way is the quicker.
const SMALL: usize = 16;

/// Vertex 0 is the middle of no triangle, so it stands for none.
const NONE: usize = 0;

#[derive(Clone, Copy, Default)]
pub struct Triangle {
    /// The first and last vertex.
    pub ends: [usize; 2],
    /// The triangles on the edge from each end to the middle.
    pub children: [usize; 2],
    parent: usize,
}

#[derive(Default)]
pub struct Cavity {
    /// By middle vertex. The second child of entry 0 is the triangle on the segment.
    pub triangles: Vec<Triangle>,
    order: Vec<usize>,
    remaining: Vec<usize>,
    pending: Vec<usize>,
    random: u64,
}

impl Cavity {
    /// Returns the triangle on the segment.
    pub fn fill(&mut self, points: impl Planar, vertices: &[u32]) -> usize {
        self.triangles.clear();
        self.triangles.resize(vertices.len(), Triangle::default());
        let is_filled = vertices.len() > SMALL && {
            let positions: Vec<_> =
                vertices.iter().map(|&vertex| points.position(vertex)).collect();
            self.fill_at_random(&positions, points.renumbered(vertices, &positions))
        };
        if !is_filled {
            self.wrap(points, vertices);
        }
        self.triangles[NONE].children[1]
    }

    fn link(&mut self, parent: usize, child: usize, ends: [usize; 2]) {
        self.triangles[child] = Triangle { ends, children: [NONE; 2], parent };
        self.triangles[parent].children[usize::from(child > parent)] = child;
    }

    fn wrap(&mut self, mut points: impl Planar, vertices: &[u32]) {
        let mut best = |[first, last]: [usize; 2]| {
            (first + 2..last).fold(first + 1, |best, other| {
                let cell = [vertices[first], vertices[best], vertices[last]];
                if points.encloses(cell, vertices[other]) { other } else { best }
            })
        };
        let whole = [0, vertices.len() - 1];
        self.pending.push(best(whole));
        self.link(NONE, self.pending[0], whole);
        while let Some(middle) = self.pending.pop() {
            let [first, last] = self.triangles[middle].ends;
            for ends in [[first, middle], [middle, last]].into_iter().filter(|[a, b]| b - a > 1) {
                let child = best(ends);
                self.link(middle, child, ends);
                self.pending.push(child);
            }
        }
    }

    /// The positions only guide the order, so they may be rounded.
    fn fill_at_random(&mut self, vertices: &[[f64; 2]], mut points: impl Geometry<3>) -> bool {
        self.take_apart(vertices);

        let corners = |triangles: &[Triangle], middle: usize| {
            let [first, last] = triangles[middle].ends;
            [first as u32, middle as u32, last as u32]
        };
        self.link(NONE, self.order[0], [0, vertices.len() - 1]);
        for i in 1..self.order.len() {
            let new = self.order[i];
            let ends @ [before, after] = self.triangles[new].ends;
            let is_under_next =
                after < vertices.len() - 1 && self.triangles[after].ends[0] == before;
            self.link(if is_under_next { after } else { before }, new, ends);
            self.settle(new, Some(new), |triangles, child, parent| {
                let has_new = child == new || triangles[child].ends.contains(&new);
                let (own, other) = if has_new { (child, parent) } else { (parent, child) };
                points.encloses(corners(triangles, other), new as u32)
                    || points.orientation(corners(triangles, own)) != Sign::Positive
            });
        }
        let mut middles = 1..vertices.len() - 1;
        if !middles
            .clone()
            .all(|middle| points.orientation(corners(&self.triangles, middle)) == Sign::Positive)
        {
            return false;
        }
        let first = middles.next().expect("a polygon has a triangle");
        self.pending.extend(middles);
        self.settle(first, None, |triangles, child, parent| {
            points.encloses(corners(triangles, parent), child as u32)
        });
        true
    }

    /// Removes the vertices in rounds, each of which takes a random half. `order` then lists them from
    /// the last to the first, and each has its neighbours of that moment as `ends`. One that is nearer
    /// to the segment than both its neighbours must wait. At most half of them are, and never the
    /// furthest. The segment's ends count as nearest, even if rounding has put a vertex behind them.
    fn take_apart(&mut self, at: &[[f64; 2]]) {
        let last = at.len() - 1;
        self.order.clear();
        self.remaining.extend(1..last);
        (1..last).for_each(|i| self.triangles[i].ends = [i - 1, i + 1]);
        while !self.remaining.is_empty() {
            self.remaining.retain(|&vertex| {
                self.random = self.random.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
                let ends @ [before, after] = self.triangles[vertex].ends;
                let is_further = |&other: &usize| {
                    other % last != 0
                        && cross2d(at[last], at[0], at[vertex], at[other]) == Sign::Positive
                };
                let waits = self.random >> 63 == 0 || ends.iter().all(is_further);
                if !waits {
                    (self.triangles[before].ends[1], self.triangles[after].ends[0]) =
                        (after, before);
                    self.order.push(vertex);
                }
                waits
            });
        }
        self.order.reverse();
    }

    /// Flips the edge between a triangle and its parent for as long as `is_wrong`, starting with
    /// `first` and those pending. Edges at `around` are left alone, so each flip adds one to them.
    #[inline]
    fn settle(
        &mut self,
        first: usize,
        around: Option<usize>,
        mut is_wrong: impl FnMut(&[Triangle], usize, usize) -> bool,
    ) {
        self.pending.push(first);
        while let Some(child) = self.pending.pop() {
            let parent = self.triangles[child].parent;
            if parent == NONE || !is_wrong(&self.triangles, child, parent) {
                continue;
            }
            let (side, old_child, old_parent) =
                (usize::from(child > parent), self.triangles[child], self.triangles[parent]);
            let (outer, moved, kept) = (
                old_child.children[side],
                old_child.children[1 - side],
                old_parent.children[1 - side],
            );
            self.link(old_parent.parent, child, old_parent.ends);
            let mut ends = old_parent.ends;
            ends[side] = child;
            self.link(child, parent, ends);
            self.triangles[child].children[side] = outer;
            self.triangles[parent].children = if side == 1 { [kept, moved] } else { [moved, kept] };
            self.triangles[moved].parent = parent;
            let is_open = |&edge: &usize| {
                edge != NONE
                    && around.is_none_or(|vertex| !self.triangles[edge].ends.contains(&vertex))
            };
            self.pending.extend([child, outer, moved, kept].into_iter().filter(is_open));
        }
    }
}
