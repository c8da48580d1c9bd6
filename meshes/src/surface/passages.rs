//! Where segments pass through a surface that is moved by an infinitesimal step, so that nothing is degenerate.
//!
//! The step is (ε, ε², ε³), or its opposite. Each test is linear in it, so a tie goes to the first component of a
//! cross product that is not zero. All tests see one and the same position, and so agree with each other.

use super::Triangle;
use super::hierarchy::Hierarchy;
use crate::boxes::Bounds;
use crate::workers::Workers;
use exact_predicates::{Sign, cross2d, orient3d};
use std::sync::OnceLock;

pub type Segment = [[f64; 3]; 2];

/// So many segments are cheaper to try on every triangle than to build a tree for.
pub const FEW_SEGMENTS: usize = 16;

/// The first component of the cross product of two segments that is not zero.
#[cold]
fn leading([p, q]: Segment, [a, b]: Segment) -> Sign {
    let component = |[x, y]: [usize; 2]| {
        let [p, q, a, b] = [p, q, a, b].map(|point| [point[x], point[y]]);
        cross2d(p, q, a, b)
    };
    component([1, 2]).or_else(|| component([2, 0])).or_else(|| component([0, 1]))
}

/// Whether a point is behind a triangle that is moved this `way`. None is behind a flat one.
#[inline]
pub fn is_behind(point: [f64; 3], [a, b, c]: Triangle, way: Sign) -> bool {
    orient3d(a, b, c, point).or_else(|| way * leading([a, b], [a, c])) == Sign::Positive
}

/// Whether a segment with an end on each side of that triangle's plane passes through it. Such a segment is
/// parallel to no edge, so every tie is broken.
#[inline]
pub fn pierces([p, q]: Segment, [a, b, c]: Triangle, way: Sign) -> bool {
    let turn = |a, b| orient3d(p, q, a, b).or_else(|| way * leading([p, q], [a, b]));
    let first = turn(a, b);
    turn(b, c) == first && turn(c, a) == first
}

/// What a triangle adds to the winding number, from the start of a segment to its end.
fn passage(segment: Segment, triangle: Triangle, way: Sign) -> i64 {
    let [from, to] = segment.map(|end| i64::from(is_behind(end, triangle, way)));
    if from != to && pierces(segment, triangle, way) { to - from } else { 0 }
}

/// Carries winding numbers from point to point. Where shells are stacked or nested, the way to a neighbour
/// crosses few of them, and a ray would cross all.
pub struct Passages<F> {
    len: u32,
    corners: F,
    way: Sign,
    hierarchy: OnceLock<Hierarchy<F>>,
}

impl<F: Fn(u32) -> Triangle + Sync + Copy> Passages<F> {
    pub fn new(len: usize, corners: F, way: Sign) -> Self {
        Self { len: len as u32, corners, way, hierarchy: OnceLock::new() }
    }

    /// Makes later segments quick.
    pub fn index(&self, workers: &Workers) {
        self.hierarchy
            .get_or_init(|| Hierarchy::new(&Vec::from_iter(0..self.len), self.corners, workers));
    }

    /// Visits the triangles whose boxes meet the segment, or at least those that do so themselves.
    pub fn near(&self, segment: Segment, visit: impl FnMut(u32)) {
        if let Some(hierarchy) = self.hierarchy.get() {
            return hierarchy.near_segment(segment, visit);
        }
        let own = Bounds::around(segment);
        (0..self.len).filter(|&i| Bounds::around((self.corners)(i)).meets(&own)).for_each(visit);
    }

    /// Visits each triangle on the way, with 1 if the segment enters there and −1 if it leaves.
    pub fn along(&self, segment: Segment, mut visit: impl FnMut(u32, i64)) {
        self.near(segment, |i| match passage(segment, (self.corners)(i), self.way) {
            0 => {}
            change => visit(i, change),
        });
    }
}
