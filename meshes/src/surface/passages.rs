//! Where segments pass through a surface that is moved by an infinitesimal step, so that nothing is degenerate.
//!
//! The step is (ε, ε², ε³), or its opposite. Each test is linear in it, so a tie goes to the first component of a
//! cross product that is not zero. All tests see one and the same position, and so agree with each other.

use super::Triangle;
use super::hierarchy::Hierarchy;
use super::oriented::{difference, dot, largest, normal};
use crate::boxes::Bounds;
use crate::workers::Workers;
use exact_predicates::{Sign, cross2d, orient3d};
use std::cell::{Cell, OnceCell};

pub type Segment = [[f64; 3]; 2];

/// So many segments are cheaper to try on every triangle than to build a tree for.
const FEW_SEGMENTS: usize = 8;

/// The first component of the cross product of two segments that is not zero.
#[cold]
fn leading([p, q]: Segment, [a, b]: Segment) -> Sign {
    let component = |[x, y]: [usize; 2]| {
        let [p, q, a, b] = [p, q, a, b].map(|point| [point[x], point[y]]);
        // Faces along the axes have many such components.
        let is_zero = (p[0] == q[0] || a[1] == b[1]) && (p[1] == q[1] || a[0] == b[0]);
        if is_zero { Sign::Zero } else { cross2d(p, q, a, b) }
    };
    component([1, 2]).or_else(|| component([2, 0])).or_else(|| component([0, 1]))
}

/// Whether points are behind a triangle that is moved this `way`. None is behind a flat one.
#[inline]
pub fn are_behind<const N: usize>(
    points: [[f64; 3]; N],
    [a, b, c]: Triangle,
    way: Sign,
) -> [bool; N] {
    let sides = points.map(|point| orient3d(a, b, c, point));
    let tie = if sides.contains(&Sign::Zero) { way * leading([a, b], [a, c]) } else { Sign::Zero };
    sides.map(|side| side.or_else(|| tie) == Sign::Positive)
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
pub fn passage(segment: Segment, triangle: Triangle, way: Sign) -> i64 {
    let [from, to] = are_behind(segment, triangle, way).map(i64::from);
    if from != to && pierces(segment, triangle, way) { to - from } else { 0 }
}

/// Carries winding numbers from point to point. Where shells are stacked or nested, the way to a neighbour
/// crosses few of them, and a ray would cross all.
pub struct Passages<'a, F> {
    len: u32,
    corners: F,
    way: Sign,
    segments: Cell<usize>,
    hierarchy: OnceCell<Hierarchy<F>>,
    workers: &'a Workers,
}

impl<'a, F: Fn(u32) -> Triangle + Sync + Copy> Passages<'a, F> {
    pub fn new(len: usize, corners: F, way: Sign, workers: &'a Workers) -> Self {
        Self {
            len: len as u32,
            corners,
            way,
            segments: Cell::new(0),
            hierarchy: OnceCell::new(),
            workers,
        }
    }

    /// Visits every triangle that meets the segment, and perhaps others. A visit may shorten the segment.
    pub fn near(&self, segment: &Cell<Segment>, visit: impl FnMut(u32)) {
        self.workers.checkpoint();
        if self.segments.replace(self.segments.get() + 1) < FEW_SEGMENTS {
            let own = Bounds::around(segment.get());
            return (0..self.len)
                .filter(|&i| Bounds::around((self.corners)(i)).meets(&own))
                .for_each(visit);
        }
        let index = || Hierarchy::new(&Vec::from_iter(0..self.len), self.corners, self.workers);
        self.hierarchy.get_or_init(index).near_segment(segment, visit);
    }

    /// Visits each triangle on the way, with 1 if the segment enters there and −1 if it leaves.
    pub fn along(&self, segment: Segment, mut visit: impl FnMut(u32, i64)) {
        self.near(&Cell::new(segment), |i| match passage(segment, (self.corners)(i), self.way) {
            0 => {}
            change => visit(i, change),
        });
    }

    /// About the first triangle above a point, up to the height `top`, and about its own height there. Those that
    /// meet the way up to there are among the ones that `visit` is told of.
    pub fn first_above(
        &self,
        point @ [x, y, z]: [f64; 3],
        top: f64,
        mut visit: impl FnMut(u32),
    ) -> Option<(u32, f64)> {
        let (segment, mut first) = (Cell::new([point, [x, y, top]]), None);
        self.near(&segment, |i| {
            let triangle = (self.corners)(i);
            visit(i);
            if passage(segment.get(), triangle, self.way) != 0 {
                let up = normal(triangle);
                let height = z + dot(up, difference(triangle[0], point)) / up[2];
                let height = height.max(z).min(segment.get()[1][2]);
                segment.set([point, [x, y, height]]);
                first = Some((i, height));
            }
        });
        first
    }
}

/// A height above all these points, unless they are near overflow.
pub fn ceiling(points: &[[f64; 3]]) -> Option<f64> {
    Some(2.0 * largest(points.as_flattened()) + f64::MIN_POSITIVE)
        .filter(|&top| top < f64::MAX / 2.0)
}

/// How far from a triangle a point has to be put, to be on the side that was meant.
pub fn clearance(triangle: Triangle) -> f64 {
    largest(triangle.as_flattened()) * (256.0 * f64::EPSILON) + f64::MIN_POSITIVE
}
