//! Joins two Delaunay meshes that a line separates (after Guibas and Stolfi, 1985).
//!
//! Turn the plane so that the first is on the left. Their lower common tangent is the first *base*.
//! The next edge across the gap ends at the left or the right *candidate*: the next vertex up along
//! that side. Before one is chosen, each side loses the edges that the other's points make
//! non-Delaunay.
//!
//! Each edge of a hull has a ghost cell `[a, b, GHOST]`, where `a` to `b` runs clockwise. Losing an
//! edge turns the triangle behind it into a ghost, and each new triangle takes the place of one. So
//! only the two tangents need new cells, and `n` points have `2n − 2`.

use super::cuts::Step;
use crate::delaunay::geometry::Geometry;
use crate::delaunay::topology::{Facet, Twin, link, others, place};
use exact_predicates::Sign;
use std::hint::select_unpredictable;

pub const GHOST: u32 = u32::MAX;

/// The facet of a cell that is opposite a corner.
#[inline]
pub fn facet(cell: u32, corner: u32) -> u32 {
    u32::of(Facet::new(cell, corner as usize))
}

/// A vertex of a hull, and the ghost cell whose edge ends at it. A lone point has no such cell.
#[derive(Clone, Copy)]
pub struct Corner {
    pub vertex: u32,
    pub ghost: u32,
}

/// Along `axis`, given that `a` comes first along the other.
#[inline]
fn in_order([a, b]: [Corner; 2], axis: usize, points: &[[f64; 2]]) -> [Corner; 2] {
    let is_first = points[a.vertex as usize][axis] <= points[b.vertex as usize][axis];
    [select_unpredictable(is_first, a, b), select_unpredictable(is_first, b, a)]
}

/// A finished mesh, known by its hull.
#[derive(Clone, Copy)]
pub struct Hull {
    /// For each axis, the first and the last vertex along it.
    pub ends: [[Corner; 2]; 2],
    /// Its points start here.
    start: u32,
}

impl Hull {
    #[inline]
    pub fn is_a_point(&self) -> bool {
        self.ends[0][0].vertex == self.ends[0][1].vertex
    }

    /// The same, with its vertices renamed, if `start` points come before its own.
    pub fn moved(self, names: &[u32], start: u32) -> Self {
        let moved = |own: Corner| Corner {
            vertex: names[own.vertex as usize],
            ghost: own.ghost + 2 * start,
        };
        Self { ends: self.ends.map(|ends| ends.map(moved)), start: self.start + start }
    }
}

/// The cells of a run of points. The two cells of the join before point `i` are `2i − 2` and `2i − 1`.
pub struct Run<'a> {
    pub corners: &'a mut [[u32; 3]],
    /// For each facet, the same one as the neighbour sees it.
    pub twins: &'a mut [[u32; 3]],
}

impl Run<'_> {
    #[inline]
    fn link(&mut self, a: u32, b: u32) {
        link(self.twins, a, b);
    }

    #[inline]
    fn vertex(&self, cell: u32, corner: usize) -> u32 {
        self.corners[cell as usize][corner]
    }

    #[inline]
    fn neighbour(&self, cell: u32, corner: usize) -> u32 {
        self.twins[cell as usize][corner].facet().cell()
    }

    /// Runs the steps. `parts` has the hull of each [`Step::Part`].
    #[inline(always)]
    pub fn mesh(
        &mut self,
        steps: &[Step],
        parts: &[Hull],
        points: &[[f64; 2]],
        geometry: &mut impl Geometry<3>,
    ) -> Hull {
        let (mut hulls, mut parts, mut start) = (Vec::<Hull>::new(), parts.iter(), 0);
        let point = |start: u32| Hull { ends: [[Corner { vertex: start, ghost: 0 }; 2]; 2], start };
        for &step in steps {
            let mut axis = None;
            match step {
                Step::Point(_) => hulls.push(point(start)),
                Step::Pair => hulls.push(self.pair(start, points)),
                Step::Triple => match geometry.orientation([start, start + 1, start + 2]) {
                    Sign::Zero => {
                        hulls.extend([self.pair(start, points), point(start + 2)]);
                        axis = Some(0);
                    }
                    turn => hulls.push(self.triangle(start, turn, points)),
                },
                Step::Part(_) => hulls.extend(parts.next()),
                Step::Join(own) => axis = Some(usize::from(own & 1)),
            }
            if let (Some(axis), Some(halves)) = (axis, hulls.last_chunk_mut()) {
                self.join(halves, axis, points, geometry);
                hulls.pop();
            }
            start += step.points();
        }
        hulls[0]
    }

    /// One edge, with a ghost on each side.
    #[inline(always)]
    fn pair(&mut self, a: u32, points: &[[f64; 2]]) -> Hull {
        let (b, [into_a, into_b]) = (a + 1, [2 * a, 2 * a + 1]);
        let twins = |other: u32| [facet(other, 1), facet(other, 0), facet(other, 2)];
        self.corners[into_a as usize..][..2].copy_from_slice(&[[b, a, GHOST], [a, b, GHOST]]);
        self.twins[into_a as usize..][..2].copy_from_slice(&[twins(into_b), twins(into_a)]);
        let (first, second) =
            (Corner { vertex: a, ghost: into_a }, Corner { vertex: b, ghost: into_b });
        Hull { ends: [[first, second], in_order([first, second], 1, points)], start: a }
    }

    /// One triangle, and then the ghosts whose edges end at its corners.
    #[inline(always)]
    fn triangle(&mut self, a: u32, turn: Sign, points: &[[f64; 2]]) -> Hull {
        let (cell, is_clockwise) = (2 * a, u32::from(turn == Sign::Negative));
        let (b, c, at) =
            (a + 1 + is_clockwise, a + 2 - is_clockwise, |own, corner| facet(2 * a + own, corner));
        self.corners[cell as usize..][..4].copy_from_slice(&[
            [a, b, c],
            [b, a, GHOST],
            [c, b, GHOST],
            [a, c, GHOST],
        ]);
        self.twins[cell as usize..][..4].copy_from_slice(&[
            [at(2, 2), at(3, 2), at(1, 2)],
            [at(3, 1), at(2, 0), at(0, 2)],
            [at(1, 1), at(3, 0), at(0, 0)],
            [at(2, 1), at(1, 0), at(0, 1)],
        ]);
        let first = Corner { vertex: a, ghost: cell + 1 };
        let second = Corner { vertex: a + 1, ghost: cell + 2 + is_clockwise };
        let third = Corner { vertex: a + 2, ghost: cell + 3 - is_clockwise };
        let [low, high] = in_order([first, second], 1, points);
        let along_y = [in_order([low, third], 1, points)[0], in_order([high, third], 1, points)[1]];
        Hull { ends: [[first, third], along_y], start: a }
    }

    /// The first hull becomes that of both.
    #[inline(always)]
    fn join(
        &mut self,
        hulls: &mut [Hull; 2],
        axis: usize,
        points: &[[f64; 2]],
        geometry: &mut impl Geometry<3>,
    ) {
        let (bottom, top) = (2 * hulls[1].start - 2, 2 * hulls[1].start - 1);
        let ([mut l, mut r], [mut left, mut right]) =
            self.start_at_the_bottom(hulls, axis, bottom, geometry);
        let (first, mut base) = (l, facet(bottom, 2));
        loop {
            let (mut up_left, mut up_right) = (self.vertex(left, 0), self.vertex(right, 1));
            let has_left = up_left != r && geometry.orientation([l, r, up_left]) == Sign::Positive;
            let has_right =
                up_right != l && geometry.orientation([l, r, up_right]) == Sign::Positive;
            if has_left {
                (left, up_left) = self.dig::<0>(left, [l, r, up_left], geometry);
            }
            if has_right {
                (right, up_right) = self.dig::<1>(right, [l, r, up_right], geometry);
            }
            let goes_right = match (has_left, has_right) {
                (false, false) => break,
                (true, true) => geometry.encloses([l, r, up_left], up_right),
                _ => has_right,
            };
            // Which side it is, is a coin toss. Its ghost becomes the triangle on the base.
            let (cell, side) =
                (select_unpredictable(goes_right, right, left), u32::from(goes_right));
            let next = self.neighbour(cell, usize::from(!goes_right));
            self.corners[cell as usize][2] = select_unpredictable(goes_right, l, r);
            self.link(base, facet(cell, side));
            base = facet(cell, 1 - side);
            (l, r) = (
                select_unpredictable(goes_right, l, up_left),
                select_unpredictable(goes_right, up_right, r),
            );
            (left, right) = (
                select_unpredictable(goes_right, left, next),
                select_unpredictable(goes_right, next, right),
            );
        }
        self.corners[top as usize] = [l, r, GHOST];
        self.link(facet(top, 0), facet(right, 1));
        self.link(facet(top, 1), facet(left, 0));
        self.link(facet(top, 2), base);

        // The two tangents are the only new edges of the hull.
        let renewed = |own: Corner| {
            let ghost = select_unpredictable(own.vertex == first, bottom, own.ghost);
            Corner { ghost: select_unpredictable(own.vertex == r, top, ghost), ..own }
        };
        let [own, other] = [hulls[0].ends[1 - axis], hulls[1].ends[1 - axis]];
        let least = in_order([own[0], other[0]], 1 - axis, points)[0];
        let greatest = in_order([own[1], other[1]], 1 - axis, points)[1];
        hulls[0].ends[1 - axis] = [renewed(least), renewed(greatest)];
        hulls[0].ends[axis] = [renewed(hulls[0].ends[axis][0]), renewed(hulls[1].ends[axis][1])];
    }

    /// Finds the lower tangent, and gives it the ghost `bottom`. Returns its ends, and the ghosts that
    /// lead up from them. For a lone point that is `bottom` itself, whose other end is no candidate.
    #[inline(always)]
    fn start_at_the_bottom(
        &mut self,
        hulls: &[Hull; 2],
        axis: usize,
        bottom: u32,
        geometry: &mut impl Geometry<3>,
    ) -> ([u32; 2], [u32; 2]) {
        let (mut l, mut r) = (hulls[0].ends[axis][1], hulls[1].ends[axis][0]);
        let is_lone = [hulls[0].is_a_point(), hulls[1].is_a_point()];
        loop {
            while !is_lone[0]
                && let ghost = self.neighbour(l.ghost, 0)
                && let vertex = self.vertex(ghost, 1)
                && geometry.orientation([l.vertex, r.vertex, vertex]) == Sign::Negative
            {
                l = Corner { vertex, ghost };
            }
            let before = r.vertex;
            while !is_lone[1]
                && let vertex = self.vertex(r.ghost, 0)
                && geometry.orientation([l.vertex, r.vertex, vertex]) == Sign::Negative
            {
                r = Corner { vertex, ghost: self.neighbour(r.ghost, 1) };
            }
            if r.vertex == before {
                break;
            }
        }
        self.corners[bottom as usize] = [r.vertex, l.vertex, GHOST];
        let mut ghosts = [bottom; 2];
        if !is_lone[0] {
            ghosts[0] = l.ghost;
            self.link(facet(bottom, 0), self.twins[l.ghost as usize][0]);
        }
        if !is_lone[1] {
            ghosts[1] = self.neighbour(r.ghost, 0);
            self.link(facet(bottom, 1), facet(r.ghost, 0));
        }
        ([l.vertex, r.vertex], ghosts)
    }

    /// Removes the edge to the candidate, the last of `triangle`, for as long as the vertex behind it
    /// is in that triangle's circle. That vertex is then above the base too, and is the next candidate.
    /// `SIDE` is 0 on the left, and is also the candidate's corner in its ghost.
    #[inline(always)]
    fn dig<const SIDE: usize>(
        &mut self,
        mut ghost: u32,
        mut triangle: [u32; 3],
        geometry: &mut impl Geometry<3>,
    ) -> (u32, u32) {
        loop {
            let inner = self.twins[ghost as usize][2];
            let (cell, behind) =
                (inner.facet().cell(), self.corners.as_flattened()[place::<3>(inner.facet())]);
            if behind == GHOST || !geometry.encloses(triangle, behind) {
                return (ghost, triangle[2]);
            }
            // The triangle's other two edges join the hull: the upper gets `ghost`, the lower `cell`.
            let (twins, corner) = (self.twins[cell as usize], inner.facet().corner());
            let [after, before, _] = others::<3>(corner);
            let [upper, lower] = if SIDE == 0 {
                [twins[after], twins[before]]
            } else {
                [twins[before], twins[after]]
            };
            let end = triangle[SIDE];
            self.corners[ghost as usize][1 - SIDE] = behind;
            self.corners[cell as usize] =
                if SIDE == 0 { [behind, end, GHOST] } else { [end, behind, GHOST] };
            self.link(facet(ghost, 2), upper);
            self.link(facet(cell, 2), lower);
            self.twins[ghost as usize][SIDE] = facet(cell, 1 - SIDE as u32);
            self.twins[cell as usize][1 - SIDE] = facet(ghost, SIDE as u32);
            (ghost, triangle[2]) = (cell, behind);
        }
    }
}
