//! The running filter with a separate exponent, for inputs too far apart in size for floats.
//!
//! A value and its magnitude share one exponent. A leaf's magnitude is 2, so every magnitude lies
//! between 1 and `weight · 2^degree`, which is under 2^60: nothing overflows, and the filter's
//! argument holds as it stands. A sum shifts its smaller operand by at most [`MAX_SHIFT`] places.
//! Shifting too little only raises the magnitude, and moves the value by under 2^-139 of it. The
//! bound is doubled to cover that.

use super::filter::Estimate;
use crate::Sign;
use crate::arithmetic::Float;
use crate::formula::algebra::{Algebra, Place};
use crate::formula::bounds::Bounds;
use crate::formula::expr::{Expr, SMALL, evaluate};
use crate::formula::program::MAX_SLOTS;
use crate::formula::symmetry::{BUDGET, alternation};

const MAX_SHIFT: i32 = 200;

/// The exponent of a zero leaf. Any would do for its bound. This one is below that of every product
/// of nonzero leaves, so a zero never sets the exponent of a sum.
const ZERO_EXPONENT: i32 = -(1 << 16);

/// For finite inputs.
#[inline(never)]
pub fn sign<E: Expr, const N: usize>(inputs: &[f64; N]) -> Option<Sign> {
    // Then no difference overflows.
    if super::range::largest(inputs) > f64::MAX / 2.0 {
        return None;
    }
    let (mut inputs, mut parity) = (*inputs, Sign::Positive);
    // The leaves are offsets from the last point. If that is huge, all offsets round to the same
    // floats, and the filter sees only cancellation. So the smallest point is swapped into last
    // place, which negates the formula.
    if let Some(dimension) = const { known_alternation::<E, N>() } {
        let (mut smallest, mut least) = (0, u64::MAX);
        for point in 0..N / dimension {
            let mut size = 0;
            for axis in 0..dimension {
                size = size.max(inputs[point * dimension + axis].to_bits() << 1);
            }
            // Which one it is, is a coin toss, so it is found without branches.
            smallest ^= (smallest ^ point) & usize::from(size < least).wrapping_neg();
            least = least.min(size);
        }
        (0..dimension)
            .for_each(|axis| inputs.swap(smallest * dimension + axis, N - dimension + axis));
        parity = Sign::nonzero((smallest + 1) * dimension == N);
    }
    estimate::<E, N>(&inputs).sign().map(|sign| sign * parity)
}

/// The dimension of the points, if swapping two of them is known to negate the formula.
pub const fn known_alternation<E: Expr, const N: usize>() -> Option<usize> {
    if E::DETERMINANT.is_some() { E::DETERMINANT } else { alternation::<N>(E::NODE, BUDGET) }
}

/// The value and its bound, both times some power of two. No difference of inputs may overflow.
#[cfg_attr(optimized, inline(always))]
pub fn estimate<E: Expr, const N: usize>(inputs: &[f64; N]) -> Estimate<f64> {
    let Scaled { value, magnitude, .. } = evaluate::<E, _, SMALL, MAX_SLOTS>(&Spread(inputs));
    let factor: f64 = const { Bounds::of::<f64>(E::NODE).running }.get();
    Estimate { value, bound: magnitude * (2.0 * factor) }
}

#[derive(Clone, Copy)]
pub struct Scaled {
    pub value: f64,
    pub magnitude: f64,
    exponent: i32,
}

impl Scaled {
    #[cfg_attr(optimized, inline(always))]
    pub fn of(leaf: f64) -> Self {
        let (significand, last_place) = leaf.to_parts();
        let exponent = if significand == 0 { ZERO_EXPONENT } else { last_place + 52 };
        Self { value: significand as f64 * f64::EPSILON, magnitude: 2.0, exponent }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn sum(self, right: Self, subtract: bool) -> Self {
        let exponent = self.exponent.max(right.exponent);
        let factor =
            |own: i32| f64::from_bits(((1023 - (exponent - own).min(MAX_SHIFT)) as u64) << 52);
        let (own_factor, right_factor) = (factor(self.exponent), factor(right.exponent));
        let right_value = if subtract { -right.value } else { right.value };
        Self {
            value: self.value * own_factor + right_value * right_factor,
            magnitude: self.magnitude * own_factor + right.magnitude * right_factor,
            exponent,
        }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn product(self, right: Self) -> Self {
        Self {
            value: self.value * right.value,
            magnitude: self.magnitude * right.magnitude,
            exponent: self.exponent + right.exponent,
        }
    }
}

struct Spread<'a, const N: usize>(&'a [f64; N]);

impl<const N: usize> Algebra for Spread<'_, N> {
    type Value = Scaled;

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> Scaled {
        Scaled::of(self.0[i])
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> Scaled {
        Scaled::of(self.0[i] - self.0[j])
    }

    #[cfg_attr(optimized, inline(always))]
    fn constant(&self, n: i32) -> Scaled {
        Scaled { value: n.into(), magnitude: f64::from(n).abs().max(1.0), exponent: 0 }
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(&self, _: impl Place, left: Scaled, right: Scaled, subtract: bool) -> Scaled {
        left.sum(right, subtract)
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, _: impl Place, left: Scaled, right: Scaled) -> Scaled {
        left.product(right)
    }
}
