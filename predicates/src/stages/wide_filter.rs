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
use crate::formula::symmetry::known_alternation;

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

/// The value and its bound, both times some power of two. No difference of inputs may overflow.
#[cfg_attr(optimized, inline(always))]
pub fn estimate<E: Expr, const N: usize>(inputs: &[f64; N]) -> Estimate<f64> {
    let Scaled { value, magnitude, .. } =
        evaluate::<E, _, SMALL, MAX_SLOTS>(&WithExponents(inputs));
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
}

pub struct WithExponents<'a>(pub &'a [f64]);

impl Algebra for WithExponents<'_> {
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
        let exponent = left.exponent.max(right.exponent);
        let factor = |own: Scaled| {
            f64::from_bits(((1023 - (exponent - own.exponent).min(MAX_SHIFT)) as u64) << 52)
        };
        let right_value = if subtract { -right.value } else { right.value };
        Scaled {
            value: left.value * factor(left) + right_value * factor(right),
            magnitude: left.magnitude * factor(left) + right.magnitude * factor(right),
            exponent,
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, _: impl Place, left: Scaled, right: Scaled) -> Scaled {
        Scaled {
            value: left.value * right.value,
            magnitude: left.magnitude * right.magnitude,
            exponent: left.exponent + right.exponent,
        }
    }
}
