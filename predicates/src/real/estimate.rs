//! A float with an error radius, and how each operation carries that radius.
//!
//! **Invariant.** If the radius is finite, so is the value, and the true number is within the radius
//! of it. A radius of zero means that the float is exact. An infinite or NaN radius says nothing, and
//! fails every comparison below.
//!
//! Each rule finds `moved`, how far the operands' errors can move the exact result of their floats, and
//! [`Estimate::rounded`] adds the operation's own error. `verify/proofs/binary64/Radii.v` proves them.

use crate::Sign;
use crate::arithmetic::{Float, float::power_of_two, two_product, two_sum};

const U: f64 = f64::EPSILON / 2.0;

/// Covers the roundings within a radius. There are at most eight, each by a factor of `1 − u`.
const GROWTH: f64 = 1.0 + 32.0 * U;

/// Covers underflow, which loses at most half the smallest subnormal in each product or quotient.
const TINY: f64 = f64::MIN_POSITIVE;

#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Estimate {
    pub value: f64,
    pub radius: f64,
}

/// Within these sizes the error of a product is a float.
#[inline]
pub fn are_moderate(a: f64, b: f64) -> bool {
    let is_moderate = |x: f64| (power_of_two(-430)..power_of_two(430)).contains(&x.abs());
    is_moderate(a) && is_moderate(b)
}

/// Whether `a · b` is exactly `product`.
#[inline]
fn is_product(a: f64, b: f64, product: f64) -> bool {
    are_moderate(a, b) && two_product(a, b) == (product, 0.0)
}

impl Estimate {
    pub const UNKNOWN: Self = Self { value: 0.0, radius: f64::INFINITY };

    #[inline]
    pub const fn exact(value: f64) -> Self {
        Self { value, radius: 0.0 }
    }

    #[inline]
    pub fn is_exact(self) -> bool {
        self.radius == 0.0
    }

    #[inline]
    pub fn sign(self) -> Option<Sign> {
        (self.value.abs() > self.radius || self.is_exact()).then(|| Sign::of(self.value, 0.0))
    }

    /// `value` is the rounding of a number that is within `moved` of the true one. Rounding errs
    /// by at most `u · |value|`, or underflows. If it overflows, the radius is infinite too.
    #[inline]
    pub fn rounded(value: f64, moved: f64) -> Self {
        Self { value, radius: (moved + U * value.abs()) * GROWTH + TINY }
    }

    #[inline]
    pub fn negated(self) -> Self {
        Self { value: -self.value, ..self }
    }

    /// `|(x + y) − (a + b)| ≤ r + s`, for `x` within `r` of `a`, and `y` within `s` of `b`.
    #[inline]
    pub fn sum(self, other: Self) -> Self {
        let (value, moved) = (self.value + other.value, self.radius + other.radius);
        // On overflow the error is NaN.
        if moved == 0.0 && two_sum(self.value, other.value).1 == 0.0 {
            return Self::exact(value);
        }
        Self::rounded(value, moved)
    }

    /// `|xy − ab| ≤ (|a| + r)·s + |b|·r`.
    #[inline]
    pub fn product(self, other: Self) -> Self {
        let (a, b, value) = (self.value, other.value, self.value * other.value);
        if self.radius + other.radius == 0.0 && is_product(a, b, value) {
            return Self::exact(value);
        }
        Self::rounded(value, (a.abs() + self.radius) * other.radius + b.abs() * self.radius)
    }

    /// `|x/y − a/b| ≤ (r + |a/b|·s) / (|b| − s)`, if `s < |b|`. Dividing magnifies what underflow
    /// has lost before, so that is covered first.
    #[cfg_attr(optimized, inline(always))]
    pub fn quotient(self, other: Self) -> Self {
        let (a, b, value) = (self.value, other.value, self.value / other.value);
        if self.radius + other.radius == 0.0 && is_product(value, b, a) {
            return Self::exact(value);
        }
        let spread = (self.radius + (value.abs() + TINY) * other.radius) + TINY;
        if b.abs() > other.radius {
            Self::rounded(value, spread / (b.abs() - other.radius))
        } else {
            Self::UNKNOWN
        }
    }

    /// `|√x − √a| = |x − a| / (√x + √a) ≤ r / √a`, for `x ≥ 0` and `a > 0`. The root of a float is
    /// never subnormal.
    #[inline]
    pub fn root(self) -> Self {
        let value = Float::sqrt(self.value);
        if self.is_exact() && is_product(value, value, self.value) {
            return Self::exact(value);
        }
        if self.value > 0.0 { Self::rounded(value, self.radius / value) } else { Self::UNKNOWN }
    }
}
