//! The stages of each question on unrounded points.

use super::filters::View;
use super::point::Unrounded;
use super::{exact, ties};
use crate::formula::expr::{Expr, Term};
use crate::formula::vectors::det4;
use crate::{__formula, Sign};
use core::cmp::Ordering;

/// What decided a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    Filter,
    /// All the points are floats.
    Plain,
    Definition,
    DoubleWord,
    Lattice,
    Exact,
}

/// Rounding is monotonic, so points that round apart are in that order.
#[inline]
pub fn compare<const D: usize, const K: usize>(
    a: &Unrounded<D, K>,
    b: &Unrounded<D, K>,
    axis: usize,
) -> Ordering {
    let (x, y) = (a.near[axis], b.near[axis]);
    if x == y { (compare_close(a, b, axis).0 as i8).cmp(&0) } else { (x > y).cmp(&(x < y)) }
}

#[inline(never)]
pub fn compare_close<const D: usize, const K: usize>(
    a: &Unrounded<D, K>,
    b: &Unrounded<D, K>,
    axis: usize,
) -> (Sign, Reason) {
    let (gap, radius) = (a.low[axis] - b.low[axis], a.radius[axis] + b.radius[axis]);
    if radius == 0.0 || gap.abs() > 2.0 * radius {
        return (Sign::of(gap, 0.0), Reason::DoubleWord);
    }
    if ties::coincide(a, b) {
        return (Sign::Zero, Reason::Definition);
    }
    if ties::are_on_lattice(&[a, b], [1, 1], 2.0 * radius) {
        return (Sign::Zero, Reason::Lattice);
    }
    let difference = __formula!([ax, aw, bx, bw] { det2((ax, aw), (bx, bw)) });
    (exact::sign(difference, View { points: [a, b], axes: [axis] }), Reason::Exact)
}

#[inline]
pub fn orient2d<const D: usize, const K: usize>(
    points: [&Unrounded<D, K>; 3],
    axes: [usize; 2],
) -> (Sign, Reason) {
    let homogeneous = __formula!([ax, ay, aw, bx, by, bw, cx, cy, cw] {
        det3((ax, ay, aw), (bx, by, bw), (cx, cy, cw))
    });
    View { points, axes }.decide::<6>(crate::orient2d::formula(), homogeneous)
}

#[inline]
pub fn orient3d(points: [&Unrounded<3, 9>; 4]) -> (Sign, Reason) {
    let homogeneous = __formula!([ax, ay, az, aw, bx, by, bz, bw, cx, cy, cz, cw, dx, dy, dz, dw] {
        det4((ax, ay, az, aw), (bx, by, bz, bw), (cx, cy, cz, cw), (dx, dy, dz, dw))
    });
    View { points, axes: [0, 1, 2] }.decide::<12>(crate::orient3d::formula(), homogeneous)
}

#[inline]
pub fn incircle<const D: usize, const K: usize>(
    points: [&Unrounded<D, K>; 4],
    axes: [usize; 2],
) -> (Sign, Reason) {
    let homogeneous = __formula!([ax, ay, aw, bx, by, bw, cx, cy, cw, dx, dy, dw] {
        det4(
            (ax * aw, ay * aw, square(ax) + square(ay), square(aw)),
            (bx * bw, by * bw, square(bx) + square(by), square(bw)),
            (cx * cw, cy * cw, square(cx) + square(cy), square(cw)),
            (dx * dw, dy * dw, square(dx) + square(dy), square(dw)),
        )
    });
    View { points, axes }.decide::<8>(crate::incircle::formula(), homogeneous)
}

impl<const D: usize, const K: usize, const P: usize, const A: usize> View<'_, D, K, P, A> {
    /// `formula` has `N` inputs, and `homogeneous` is that times positive powers of the points' divisors.
    #[cfg_attr(optimized, inline(always))]
    fn decide<const N: usize>(
        self,
        formula: Term<impl Expr>,
        homogeneous: Term<impl Expr>,
    ) -> (Sign, Reason) {
        match self.in_floats::<_, N>(formula).sign() {
            Some(sign) => (sign, Reason::Filter),
            None => self.close_call::<_, _, N>(formula, homogeneous),
        }
    }

    #[cold]
    #[inline(never)]
    fn close_call<E: Expr, H: Expr, const N: usize>(
        self,
        formula: Term<E>,
        homogeneous: Term<H>,
    ) -> (Sign, Reason) {
        let Self { points, axes } = self;
        if points.iter().all(|point| axes.iter().all(|&axis| point.is_float_on(axis))) {
            let inputs: [f64; N] = core::array::from_fn(|i| points[i / A].near[axes[i % A]]);
            let decision = crate::stages::decide(formula, &inputs).expect("the points are finite");
            return (decision.sign, Reason::Plain);
        }
        // Points with one coordinate in common are on a line or plane, and then on a flat circle too.
        let is_level = |&axis: &usize| {
            let value =
                |point: &Unrounded<D, K>| (point.near[axis], point.low[axis], point.radius[axis]);
            let (near, low, _) = value(points[0]);
            points.iter().all(|point| value(point) == (near, low, 0.0))
        };
        if axes.iter().any(is_level) || ties::any_coincide(&points) || ties::are_flat(&points, A) {
            return (Sign::Zero, Reason::Definition);
        }
        // Each row of the homogeneous determinant has the same degree.
        let degrees = [E::NODE.degree, H::NODE.degree / P as u32];
        match self.in_pairs::<E, N>(formula) {
            Ok(sign) => (sign, Reason::DoubleWord),
            Err(bound) if ties::are_on_lattice(&points, degrees, bound) => {
                (Sign::Zero, Reason::Lattice)
            }
            Err(_) => (exact::sign(homogeneous, self), Reason::Exact),
        }
    }
}
