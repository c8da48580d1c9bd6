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

use super::filter::Magnitude;
use crate::Sign;
use crate::arithmetic::transforms::two_product_by;
use crate::arithmetic::{Float, two_diff, two_product_dekker, two_sum};
use crate::formula::bounds::Bounds;
use crate::formula::expr::{Algebra, Expr};
use crate::formula::node::Leaf;

/// If all three are finite, the true value is within `bound` of `high + low`, with room for one
/// rounding of that sum.
#[derive(Clone, Copy, Debug)]
pub struct PairEstimate<F> {
    pub high: F,
    pub low: F,
    pub bound: F,
}

impl<F: Float> PairEstimate<F> {
    #[inline(always)]
    pub fn sign(self) -> Option<Sign> {
        let value = self.high + self.low;
        (value.abs() > self.bound && value.is_finite()).then(|| Sign::nonzero(value > F::ZERO))
    }
}

#[inline(always)]
pub fn estimate<E: Expr, F: Float, const N: usize>(inputs: &[F; N]) -> PairEstimate<F> {
    match F::fast_mul_add() {
        Some(fma) => estimate_with::<E, F, N>(inputs, |a, b| two_product_by(fma, a, b)),
        None => estimate_unfused::<E, F, N>(inputs),
    }
}

#[inline(never)]
fn estimate_unfused<E: Expr, F: Float, const N: usize>(inputs: &[F; N]) -> PairEstimate<F> {
    estimate_with::<E, F, N>(inputs, two_product_dekker)
}

/// Only the exact product is ever fused, so both forms have the same bound.
#[inline(always)]
pub fn estimate_with<E: Expr, F: Float, const N: usize>(
    inputs: &[F; N],
    two_product: impl Fn(F, F) -> (F, F),
) -> PairEstimate<F> {
    let bounds = const { Bounds::of::<F>(E::NODE) };
    let (high, low) = E::evaluate(&Pairs { inputs, two_product });
    let magnitude = E::evaluate(&Magnitude { inputs, floor: bounds.pair_floor.get() });
    PairEstimate { high, low, bound: magnitude * bounds.pair.get() }
}

struct Pairs<'a, F, T, const N: usize> {
    inputs: &'a [F; N],
    two_product: T,
}

impl<F: Float, T: Fn(F, F) -> (F, F), const N: usize> Algebra for Pairs<'_, F, T, N> {
    type Value = (F, F);

    #[inline(always)]
    fn leaf(&self, leaf: Leaf) -> (F, F) {
        match leaf {
            Leaf::Input(i) => (self.inputs[i], F::ZERO),
            Leaf::Difference(i, j) => two_diff(self.inputs[i], self.inputs[j]),
            Leaf::Constant(n) => {
                // A constant is exact in f64. A narrower format that would round it gives up.
                let exact = n.unsigned_abs() as u64 >> F::PRECISION == 0;
                let infinity = F::from_parts(1, F::GREATEST_EXPONENT + 1);
                (if exact { F::from_parts(n.into(), 0) } else { infinity }, F::ZERO)
            }
        }
    }

    #[inline(always)]
    fn sum<E: Expr>(&self, left: (F, F), right: (F, F), subtract: bool) -> (F, F) {
        let ((high, error), lows) = if subtract {
            (two_diff(left.0, right.0), left.1 - right.1)
        } else {
            (two_sum(left.0, right.0), left.1 + right.1)
        };
        (high, error + lows)
    }

    #[inline(always)]
    fn product<L: Expr, R: Expr>(&self, left: (F, F), right: (F, F)) -> (F, F) {
        let (high, error) = (self.two_product)(left.0, right.0);
        (high, error + (left.0 * right.1 + left.1 * right.0))
    }
}
