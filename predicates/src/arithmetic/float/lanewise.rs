//! What one float and a vector of them have in common, and the bodies of the
//! [`transforms`](super::transforms) that run on both.

#![allow(missing_docs)]

use super::{Float, highest_bit, power_of_two};
use core::ops::{Add, Mul, Sub};

/// One float, or a vector of them.
pub trait Lanes: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    type Float: Float;

    /// `value` in every lane. A vector takes its instruction set from `self`.
    fn splat(self, value: Self::Float) -> Self;
    fn magnitude(self) -> Self;
    /// With a NaN operand, `other`. On NEON it is the operand that is a number.
    fn larger(self, other: Self) -> Self;
    /// Likewise.
    fn smaller(self, other: Self) -> Self;
    /// `r = 2^⌊e/2⌋`, where `e` is least with `self < 2^e`, so that `self < 2r²`. It is for at least
    /// twice the least normal number. Infinity gives something positive.
    fn rough_root(self) -> Self;

    /// Whether [`times_plus`](Self::times_plus) rounds once. A single float's never does, so that its
    /// bits are the same on every processor.
    const FUSES: bool = false;

    /// `self · factor + addend`.
    #[inline(always)]
    fn times_plus(self, factor: Self, addend: Self) -> Self {
        self * factor + addend
    }

    /// `self + a·b + c·d`. With `s = |self| + |a·b| + |c·d|`, it errs by about `3u·s` at most: the two
    /// products share one rounding at that size. Vectors fuse what they can, which only drops roundings.
    #[inline(always)]
    fn plus_products(self, [a, b]: [Self; 2], [c, d]: [Self; 2]) -> Self {
        self + (a * b + c * d)
    }
}

impl<F: Float> Lanes for F {
    type Float = F;

    #[inline]
    fn splat(self, value: F) -> F {
        value
    }

    #[inline]
    fn magnitude(self) -> F {
        self.abs()
    }

    #[inline]
    fn larger(self, other: F) -> F {
        if self > other { self } else { other }
    }

    #[inline]
    fn smaller(self, other: F) -> F {
        if self < other { self } else { other }
    }

    #[inline]
    fn rough_root(self) -> F {
        if self.is_finite() { power_of_two((highest_bit(self) + 1).div_euclid(2)) } else { self }
    }
}

#[inline(always)]
pub fn two_sum<L: Lanes>(a: L, b: L) -> (L, L) {
    let sum = a + b;
    let a_share = sum - b;
    let b_share = sum - a_share;
    (sum, (a - a_share) + (b - b_share))
}

#[inline(always)]
pub fn two_diff<L: Lanes>(a: L, b: L) -> (L, L) {
    let difference = a - b;
    let a_share = difference + b;
    let b_share = a_share - difference;
    (difference, (a - a_share) + (b_share - b))
}

#[inline(always)]
pub fn split<L: Lanes>(a: L) -> (L, L) {
    let spread = a * a.splat(L::Float::from_parts((1 << ((L::Float::PRECISION + 1) / 2)) + 1, 0));
    let high = spread - (spread - a);
    (high, a - high)
}

#[inline(always)]
pub fn two_product_dekker<L: Lanes>(a: L, b: L) -> (L, L) {
    let product = a * b;
    let ((a_high, a_low), (b_high, b_low)) = (split(a), split(b));
    let error = a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low;
    (product, error)
}
