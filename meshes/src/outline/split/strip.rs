//! The floats around a segment.

use super::funnel::Vertex;
use crate::boxes::{Bounds, Tree};
use crate::outline::sweep::Segment;
use crate::points::key;
use exact_predicates::{Sign, orient2d};
use std::array::from_fn;

exact_predicates::predicate! {
    /// `orient2d` of `a`, `b` and the point halfway between `p` and `q`.
    fn side_of_middle, try_side_of_middle(a: [ax, ay], b: [bx, by], p: [px, py], q: [qx, qy]) {
        det2((bx - ax, by - ay), ((px - ax) + (qx - ax), (py - ay) + (qy - ay)))
    }
}

/// It holds the convex hull of a segment's staircase, and a little more.
///
/// On each axis, the staircase is within `u·|x|` of the point `x = (1 − t)·a + t·b`, and so within
/// `u·((1 − t)·|a| + t·|b|)`. That bound is linear in `t`, so it holds for the hull too. It is at most
/// `u·(|x| + 2·min(|a|, |b|))`, so near a small end the strip is narrow, however far off the other is.
pub struct Strip {
    ends: Segment,
    bounds: Bounds<2>,
    /// `8u · min(|a|, |b|)` on each axis. That is the second term of the bound above, with `4u` for
    /// `u` to outweigh the roundings in using it. It is at least two subnormals.
    margin: [f64; 2],
    /// The direction on each axis that leads to the left of the segment, as ±1.
    left: [f64; 2],
}

impl Strip {
    pub fn new(ends @ [a, b]: Segment) -> Self {
        let margin = |size: f64| (4.0 * f64::EPSILON * size).max(f64::from_bits(2));
        Self {
            ends,
            bounds: Bounds::around(ends),
            margin: from_fn(|axis| margin(a[axis].abs().min(b[axis].abs()))),
            left: [if b[1] < a[1] { 1.0 } else { -1.0 }, 1.0],
        }
    }

    /// A key that grows along the staircase.
    pub fn progress(&self, [x, y]: [f64; 2]) -> [i64; 2] {
        key([x, -self.left[0] * y])
    }

    /// Gives each vertex in the strip, but for the ends, with its side.
    #[inline]
    pub fn search<T: Copy>(
        &self,
        tree: &Tree<Vertex<T>, 2>,
        mut found: impl FnMut(Vertex<T>, Sign),
    ) {
        let [a, b] = self.ends;
        let reach = |Bounds { low, high }: &Bounds<2>| (high[0] - low[0]) + (high[1] - low[1]);
        let may_hold = |bounds: &Bounds<2>| {
            // The strip would hardly ever miss a box that is larger than its own.
            self.bounds.meets(bounds)
                && (reach(bounds) > reach(&self.bounds)
                    || orient2d(a, b, self.furthest(bounds, 1.0)) != Sign::Negative
                        && orient2d(a, b, self.furthest(bounds, -1.0)) != Sign::Positive)
        };
        tree.any(may_hold, |vertex| {
            if vertex.at != a && vertex.at != b {
                found(vertex, orient2d(a, b, vertex.at));
            }
            false
        });
    }

    /// The corner of a widened box that is furthest to the left (1) or right (−1), within the
    /// segment's own box.
    #[inline]
    fn furthest(&self, bounds: &Bounds<2>, way: f64) -> [f64; 2] {
        from_fn(|axis| {
            let (low, high) = (self.bounds.low[axis], self.bounds.high[axis]);
            let margin = |x: f64| self.margin[axis] + 2.0 * f64::EPSILON * x.abs();
            if self.left[axis] == way {
                let x = bounds.high[axis] + margin(bounds.high[axis]);
                if x < high { x } else { high }
            } else {
                let x = bounds.low[axis] - margin(bounds.low[axis]);
                if x > low { x } else { low }
            }
        })
    }

    /// Whether some point of the segment rounds to `at`, which is in its box and on this side of it.
    /// The cell's nearest corner decides. A tie rounds to even, so only even floats own their edges.
    pub fn meets_cell(&self, at: [f64; 2], side: Sign) -> bool {
        let across: [f64; 2] = from_fn(|axis| {
            let is_up = self.left[axis] != f64::from(side as i8);
            let next = if is_up { at[axis].next_up() } else { at[axis].next_down() };
            next.clamp(f64::MIN, f64::MAX)
        });
        match side_of_middle(self.ends[0], self.ends[1], at, across) {
            Sign::Zero => {
                (0..2).all(|axis| at[axis].to_bits() & 1 == 0 || across[axis] == at[axis])
            }
            corner => corner != side,
        }
    }
}
