//! Correctly rounded operations for processors that lack them, and for builds without `std`.

use super::Float;
use crate::arithmetic::integers::accumulator::Accumulator;

/// `a · b + c`, found exactly and rounded once.
#[inline(never)]
pub fn mul_add<F: Float>(a: F, b: F, c: F) -> F {
    // Such a product is exact, and the sum then gives a zero its sign.
    if !a.is_finite() || !b.is_finite() || a == F::ZERO || b == F::ZERO {
        return a * b + c;
    }
    if !c.is_finite() {
        return c;
    }
    let mut sum = Accumulator::new();
    sum.add_product(a, b);
    sum.add(c);
    sum.total().round()
}

/// The square root. Rounding it again to `f32` is harmless, since `53 ≥ 2 · 24 + 2` (Figueroa).
#[inline]
pub fn sqrt(x: f64) -> f64 {
    if !(x > 0.0 && x.is_finite()) {
        return if x < 0.0 { f64::NAN } else { x };
    }
    let (significand, exponent) = x.to_parts();
    // At least 112 bits and an even exponent, so the root has bits to spare. Its last one then
    // only has to say whether anything follows.
    let shift = 112 - significand.ilog2() as i32;
    let shift = shift + ((exponent - shift) & 1);
    let radicand = (significand as u128) << shift;
    let root = radicand.isqrt();
    (root as u64 | u64::from(root * root != radicand)) as f64
        * f64::from_parts(1, (exponent - shift) / 2)
}
