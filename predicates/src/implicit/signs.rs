//! The stages of each question on unrounded points.

use super::filters::View;
use super::point::Unrounded;
use super::{exact, ties};
use crate::formula::expr::{Expr, Term};
use crate::formula::vectors::det4;
use crate::stages::{filter::Estimate, lattice};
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

/// By each axis in turn.
#[inline]
pub fn compare_all<const D: usize, const K: usize>(
    a: &Unrounded<D, K>,
    b: &Unrounded<D, K>,
) -> Ordering {
    for axis in 0..D {
        let (x, y) = (a.near[axis], b.near[axis]);
        if x != y {
            return (x > y).cmp(&(x < y));
        }
        if !(a.is_float_on(axis) & b.is_float_on(axis)) {
            return compare_from(a, b, axis);
        }
    }
    Ordering::Equal
}

/// For points that are equal on the axes before. One point in two forms is recognized once, and not
/// on each axis.
#[inline(never)]
fn compare_from<const D: usize, const K: usize>(
    a: &Unrounded<D, K>,
    b: &Unrounded<D, K>,
    first: usize,
) -> Ordering {
    if a.near == b.near && ties::coincide(a, b) {
        return Ordering::Equal;
    }
    (first..D)
        .map(|axis| compare(a, b, axis))
        .find(|order| order.is_ne())
        .unwrap_or(Ordering::Equal)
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
        // The determinant compares the angles under which `c` and `d` see `a` and `b`. In that form it
        // takes half as many steps. Each offset is times two divisors, and so the whole times their squares.
        let (ca, cb) = ((ax * cw - cx * aw, ay * cw - cy * aw), (bx * cw - cx * bw, by * cw - cy * bw));
        let (da, db) = ((ax * dw - dx * aw, ay * dw - dy * aw), (bx * dw - dx * bw, by * dw - dy * bw));
        dot(ca, cb) * det2(da, db) - det2(ca, cb) * dot(da, db)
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
        let estimate = self.in_floats::<_, N>(formula);
        match estimate.sign_bit() {
            Some(sign) => (sign, Reason::Filter),
            None => self.close_call::<_, _, N>(formula, homogeneous, estimate),
        }
    }

    #[cold]
    #[inline(never)]
    fn close_call<E: Expr, H: Expr, const N: usize>(
        self,
        formula: Term<E>,
        homogeneous: Term<H>,
        estimate: Estimate<f64>,
    ) -> (Sign, Reason) {
        let Self { points, axes } = self;
        if points.iter().all(|point| axes.iter().all(|&axis| point.is_float_on(axis))) {
            let inputs: [f64; N] = core::array::from_fn(|i| points[i / A].near[axes[i % A]]);
            // The estimate is of these very floats, so a tie on a lattice needs no second filter.
            if lattice::proves_zero::<E, N>(&inputs, estimate) {
                return (Sign::Zero, Reason::Plain);
            }
            let decision = crate::stages::decide(formula, &inputs).expect("the points are finite");
            return (decision.sign, Reason::Plain);
        }
        // The degree of the formula, and the power of each divisor that clears its fractions. That
        // power is the degree of one row of the homogeneous determinant.
        let degrees = [E::NODE.degree, H::NODE.degree / P as u32];
        let is_on_lattice = |bound: f64| ties::are_on_lattice(&points, degrees, bound);
        if estimate.value.is_finite() && is_on_lattice(estimate.bound) {
            return (Sign::Zero, Reason::Lattice);
        }

        // Points with one coordinate in common are on a line or plane, and then on a flat circle too.
        let is_level = |&axis: &usize| {
            let value =
                |point: &Unrounded<D, K>| (point.near[axis], point.low[axis], point.radius[axis]);
            let (near, low, _) = value(points[0]);
            points.iter().all(|point| value(point) == (near, low, 0.0))
        };

        // Placing a plain point on a support takes a predicate, so with one of those, that waits.
        let has_float = points.iter().any(|point| point.is_float());
        let are_flat = || ties::are_flat(&points, A);
        if axes.iter().any(is_level) || ties::any_coincide(&points) || !has_float && are_flat() {
            return (Sign::Zero, Reason::Definition);
        }
        match self.in_pairs::<E, N>(formula) {
            Ok(sign) => (sign, Reason::DoubleWord),
            Err(bound) if is_on_lattice(bound) => (Sign::Zero, Reason::Lattice),
            Err(_) if has_float && are_flat() => (Sign::Zero, Reason::Definition),
            Err(_) => (exact::sign(homogeneous, self), Reason::Exact),
        }
    }
}
