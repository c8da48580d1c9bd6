//! The ordinary filters, run on approximate points, with the term of [`moved`] for their errors.
//!
//! The offsets include the low words, so their errors do not grow with the distance from the origin,
//! but for a term of second order. A point beyond the range of floats has an infinite error.

use super::point::Unrounded;
use crate::Sign;
use crate::arithmetic::{two_diff, two_product, two_sum};
use crate::formula::expr::{Expr, Term};
use crate::stages::double_word::{self, PairEstimate};
use crate::stages::filter::Estimate;
use crate::stages::moved;
use crate::value::rounding::U;

/// `P` points, projected onto `A` of their axes. A formula on them has `N = P · A` inputs.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct View<'a, const D: usize, const K: usize, const P: usize, const A: usize> {
    pub points: [&'a Unrounded<D, K>; P],
    pub axes: [usize; A],
}

impl<const D: usize, const K: usize, const P: usize, const A: usize> View<'_, D, K, P, A> {
    /// An offset is `(near − near′) + (low − low′)`. The first difference and the sum each err by
    /// about `u` times the offset, which is the relative `3u` below. The second difference errs by
    /// `u·(|low| + |low′|)`, which is part of the two points' `error`.
    #[cfg_attr(optimized, inline(always))]
    pub fn in_floats<E: Expr, const N: usize>(self, formula: Term<E>) -> Estimate<f64> {
        let (last, mut offsets) = (self.points[P - 1], [0.0; N]);
        for row in 0..P - 1 {
            for (i, axis) in self.axes.into_iter().enumerate() {
                let point = self.points[row];
                offsets[row * A + i] =
                    (point.near[axis] - last.near[axis]) + (point.low[axis] - last.low[axis]);
            }
        }
        moved::estimate(formula, &offsets, A, 3.0 * U, &self.errors())
    }

    /// The double-word filter, with each offset as a pair. Only the sums of low words round, by
    /// `2u²` times the offset and by what the points' `error` covers. If it is unsure it gives a
    /// bound `b`, and the true value is then at most `2b` in size.
    #[cfg_attr(optimized, inline(always))]
    pub fn in_pairs<E: Expr, const N: usize>(self, _: Term<E>) -> Result<Sign, f64> {
        let (last, mut highs, mut lows) = (self.points[P - 1], [0.0; N], [0.0; N]);
        for row in 0..P - 1 {
            for (i, axis) in self.axes.into_iter().enumerate() {
                let point = self.points[row];
                let (high, error) = two_diff(point.near[axis], last.near[axis]);
                (highs[row * A + i], lows[row * A + i]) =
                    two_sum(high, error + (point.low[axis] - last.low[axis]));
            }
        }
        let leaf = |i: usize, _| (highs[i], lows[i]);
        let pair = double_word::estimate_from::<E, f64, N>(&highs, leaf, two_product);
        let moved = moved::effect_of_errors::<E>(&highs[..N - A], 2.0 * U * U, &self.errors()).1;
        let (bound, size) = (pair.bound + moved, (pair.high + pair.low).abs());
        PairEstimate { bound, ..pair }.sign().ok_or(if size <= bound {
            bound
        } else {
            f64::INFINITY
        })
    }

    #[inline]
    fn errors(self) -> [f64; P] {
        core::array::from_fn(|i| self.points[i].error)
    }
}
