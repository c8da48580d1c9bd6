//! The ordinary filters, run on approximate points, with one more error term.
//!
//! Each formula here is homogeneous, and its leaves are the points' offsets from the last one. Let
//! it have degree `d` and weight `W`. If each leaf moves by at most `ε`, and is at most `M` in size
//! before and after, then each term moves by at most `d · ε · M^(d−1)` and the formula by `W` times
//! that. The offsets include the low words, so `ε` does not grow with the distance from the origin,
//! but for a term of second order.
//!
//! A point beyond the range of floats has an infinite slack, which no value exceeds.

use super::site::Site;
use crate::Sign;
use crate::arithmetic::hardware::vectors::Lanes;
use crate::arithmetic::{two_diff, two_product, two_sum};
use crate::formula::bounds::Bounds;
use crate::formula::expr::{Expr, Term};
use crate::stages::double_word::{self, PairEstimate};
use crate::stages::filter::{Estimate, norm_bound};
use crate::stages::plain;
use crate::value::rounding::U;

/// `P` points, seen on `A` of their axes. The formula has `N = P · A` inputs.
#[derive(Clone, Copy)]
pub struct View<'a, const D: usize, const K: usize, const P: usize, const A: usize> {
    pub sites: [&'a Site<D, K>; P],
    pub axes: [usize; A],
}

impl<const D: usize, const K: usize, const P: usize, const A: usize> View<'_, D, K, P, A> {
    /// An offset rounds three times: twice at about its own size, and otherwise at the size of the
    /// low words, which the slacks cover.
    #[cfg_attr(optimized, inline(always))]
    pub fn in_floats<E: Expr, const N: usize>(self, formula: Term<E>) -> Option<Sign> {
        let (last, mut offsets) = (self.sites[P - 1], [0.0; N]);
        for point in 0..P - 1 {
            for (i, axis) in self.axes.into_iter().enumerate() {
                let site = self.sites[point];
                offsets[point * A + i] =
                    (site.near[axis] - last.near[axis]) + (site.low[axis] - last.low[axis]);
            }
        }
        let (size, moved) = self.effect_of_errors::<E>(&offsets[..N - A], 3.0 * U);
        Estimate { value: plain(formula, &offsets), bound: norm_bound::<E, f64>(size) + moved }
            .sign()
    }

    /// An offset is a normalized pair, as the leaves of the double-word filter are. Only sums of
    /// low words round. The error is a bound, and the value is then at most twice that in size.
    #[cfg_attr(optimized, inline(always))]
    pub fn in_pairs<E: Expr, const N: usize>(self, _: Term<E>) -> Result<Sign, f64> {
        let (last, mut highs, mut lows) = (self.sites[P - 1], [0.0; N], [0.0; N]);
        for point in 0..P - 1 {
            for (i, axis) in self.axes.into_iter().enumerate() {
                let site = self.sites[point];
                let (high, error) = two_diff(site.near[axis], last.near[axis]);
                (highs[point * A + i], lows[point * A + i]) =
                    two_sum(high, error + (site.low[axis] - last.low[axis]));
            }
        }
        let leaf = |i: usize, _| (highs[i], lows[i]);
        let pair = double_word::estimate_from::<E, f64, N>(&highs, leaf, two_product);
        let moved = self.effect_of_errors::<E>(&highs[..N - A], 2.0 * U * U).1;
        let (bound, size) = (pair.bound + moved, (pair.high + pair.low).abs());
        PairEstimate { bound, ..pair }.sign().ok_or(if size <= bound {
            bound
        } else {
            f64::INFINITY
        })
    }

    /// `M`, and how far the formula can move, if an offset errs by at most the slacks of its two
    /// points and `relative` times its size. Doubling covers every rounding of this bound and of
    /// its sum with another, and the least normal number covers its underflow.
    #[cfg_attr(optimized, inline(always))]
    fn effect_of_errors<E: Expr>(self, offsets: &[f64], relative: f64) -> (f64, f64) {
        let floor: f64 = const { Bounds::of::<f64>(E::NODE).leaf_floor }.get();
        let largest = offsets.iter().fold(floor, |largest, x| x.abs().larger(largest));
        let error = self.sites.iter().fold(relative * largest, |error, site| error + site.slack);
        let size = largest + error;
        let factor = const { (2 * E::NODE.degree as u64 * E::NODE.weight) as f64 };
        let moved = (1..E::NODE.degree).fold(factor * error, |moved, _| moved * size);
        (size, moved + f64::MIN_POSITIVE)
    }
}
