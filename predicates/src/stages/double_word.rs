//! The double-word filter: each float carries a second one that tracks its rounding errors.
//!
//! The high word is exactly what the float filter computes, and the pair is never renormalized. So
//! the low word is at most `roundings · u · P`, and only operations on low words round.
//! [`Node`](crate::formula::node::Node) adds those up.
//!
//! Underflow makes a product err by a few times the smallest subnormal: each partial product,
//! Dekker's included, by half of it at most. The floor keeps that under `u² · P`. Overflow reaches
//! the result as infinity or NaN, and is tested for there.

#![allow(missing_docs)]

use super::filter::{Magnitude, in_floats};
use crate::Sign;
use crate::arithmetic::Float;
use crate::arithmetic::float::lanewise::Lanes;
use crate::arithmetic::float::lanewise::{two_diff, two_product_dekker, two_sum};
use crate::arithmetic::float::transforms::two_product_by;
use crate::formula::algebra::{Algebra, Place};
use crate::formula::bounds::Bounds;
use crate::formula::expr::{Expr, SMALL, Walked, evaluate};
use crate::formula::program::MAX_SLOTS;

/// If all three are finite, the true value is within `bound` of `high + low`, with room for one
/// rounding of that sum.
#[derive(Clone, Copy, Debug)]
pub struct PairEstimate<F> {
    pub high: F,
    pub low: F,
    pub bound: F,
}

impl<F: Float> PairEstimate<F> {
    #[inline]
    pub fn sign(self) -> Option<Sign> {
        let value = self.high + self.low;
        (value.abs() > self.bound && value.is_finite()).then(|| Sign::nonzero(value > F::ZERO))
    }
}

#[cfg_attr(optimized, inline(always))]
pub fn estimate<E: Expr, F: Float, const N: usize>(inputs: &[F; N]) -> PairEstimate<F> {
    match F::fast_mul_add() {
        Some(fma) => estimate_with::<E, F, N>(inputs, |a, b| two_product_by(fma, a, b)),
        None => estimate_unfused::<E, F, N>(inputs),
    }
}

/// Where nearly every processor has FMA, this is not worth the build time of unrolling.
#[inline(never)]
fn estimate_unfused<E: Expr, F: Float, const N: usize>(inputs: &[F; N]) -> PairEstimate<F> {
    const FMA_IS_USUAL: bool =
        cfg!(all(feature = "std", any(target_arch = "x86_64", target_arch = "aarch64")));
    if const { FMA_IS_USUAL } {
        estimate_with::<Walked<E>, F, N>(inputs, two_product_dekker)
    } else {
        estimate_with::<E, F, N>(inputs, two_product_dekker)
    }
}

/// Both forms of the exact product have the same bound.
#[cfg_attr(optimized, inline(always))]
pub fn estimate_with<E: Expr, F: Lanes, const N: usize>(
    inputs: &[F; N],
    two_product: impl Fn(F, F) -> (F, F),
) -> PairEstimate<F> {
    let bounds = const { Bounds::of::<F::Float>(E::NODE) };
    let (high, low) = evaluate::<E, _, SMALL, MAX_SLOTS>(&Pairs { inputs, two_product });
    let magnitude = in_floats::<E, _>(&Magnitude { inputs, floor: bounds.pair_floor.get() });
    PairEstimate { high, low, bound: magnitude * magnitude.splat(bounds.pair.get()) }
}

pub struct Pairs<'a, F, T> {
    pub inputs: &'a [F],
    pub two_product: T,
}

impl<F: Lanes, T: Fn(F, F) -> (F, F)> Algebra for Pairs<'_, F, T> {
    type Value = (F, F);

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> (F, F) {
        (self.inputs[i], self.inputs[i].splat(F::Float::ZERO))
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> (F, F) {
        two_diff(self.inputs[i], self.inputs[j])
    }

    #[cfg_attr(optimized, inline(always))]
    fn constant(&self, n: i32) -> (F, F) {
        // A constant is exact in f64. A narrower format that would round it gives up.
        let exact = n.unsigned_abs() as u64 >> F::Float::PRECISION == 0;
        let infinity = F::Float::from_parts(1, F::Float::GREATEST_EXPONENT + 1);
        let high = if exact { F::Float::from_parts(n.into(), 0) } else { infinity };
        (self.inputs[0].splat(high), self.inputs[0].splat(F::Float::ZERO))
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(&self, _: impl Place, left: (F, F), right: (F, F), subtract: bool) -> (F, F) {
        let ((high, error), lows) = if subtract {
            (two_diff(left.0, right.0), left.1 - right.1)
        } else {
            (two_sum(left.0, right.0), left.1 + right.1)
        };
        (high, error + lows)
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, _: impl Place, left: (F, F), right: (F, F)) -> (F, F) {
        let (high, error) = (self.two_product)(left.0, right.0);
        (high, error.plus_products([left.0, right.1], [left.1, right.0]))
    }
}
