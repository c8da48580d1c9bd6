//! An exact `±m · 2^e`, and its correct rounding.

use super::natural::Natural;
use crate::arithmetic::Float;

#[derive(Clone)]
pub(crate) struct Dyadic {
    pub(crate) negative: bool,
    pub(crate) magnitude: Natural,
    pub(crate) exponent: i32,
}

impl Dyadic {
    pub fn new(negative: bool, limbs: &[u64], exponent: i32) -> Self {
        Self { negative, magnitude: Natural::new(limbs), exponent }
    }

    pub fn from_float<F: Float>(x: F) -> Self {
        let (significand, exponent) = x.to_parts();
        Self::new(significand < 0, &[significand.unsigned_abs()], exponent)
    }

    pub fn is_zero(&self) -> bool {
        self.magnitude.is_zero()
    }

    /// Makes the magnitude odd, or the whole value `0 · 2^0`.
    pub fn reduce(&mut self) {
        let zeros = self.magnitude.trailing_zeros();
        self.magnitude.shift_right(zeros);
        self.exponent += zeros;
        if self.is_zero() {
            (self.negative, self.exponent) = (false, 0);
        }
    }

    pub fn add(&mut self, mut other: Self) {
        if other.is_zero() {
            return;
        }
        if self.is_zero() {
            self.exponent = other.exponent;
        }
        let exponent = self.exponent.min(other.exponent);
        self.magnitude.shift_left(self.exponent - exponent);
        other.magnitude.shift_left(other.exponent - exponent);
        self.exponent = exponent;
        if self.negative == other.negative {
            self.magnitude.add_at(other.magnitude.limbs(), 0);
        } else {
            self.negative ^= self.magnitude.subtract(&other.magnitude);
        }
    }

    pub fn times<F: Float>(&self, factor: F) -> Self {
        let (significand, exponent) = factor.to_parts();
        let mut product = self.clone();
        product.magnitude.multiply_add(significand.unsigned_abs(), 0);
        product.negative ^= significand < 0;
        product.exponent += exponent;
        product
    }

    /// The nearest float, ties to even. An exact zero is positive.
    pub fn round<F: Float>(&self) -> F {
        if self.is_zero() {
            return F::ZERO;
        }
        let top = self.exponent + self.magnitude.bit_length();
        let unit = (top - F::PRECISION).max(F::LEAST_EXPONENT).max(self.exponent);
        let dropped = unit - self.exponent;
        let mut kept = self.magnitude.bits_from(dropped);
        if dropped > 0 && self.magnitude.bits_from(dropped - 1) & 1 == 1 {
            let above_half = self.magnitude.trailing_zeros() < dropped - 1;
            kept += u64::from(above_half || kept & 1 == 1);
        }
        let rounded = F::from_parts(kept as i64, unit);
        if self.negative { -rounded } else { rounded }
    }

    /// The float nearest to `self / divisor`, for a nonzero divisor.
    pub fn round_quotient<F: Float>(&self, divisor: &Self) -> F {
        let (mut remainder, mut step) = (self.magnitude.clone(), divisor.magnitude.clone());
        let excess = remainder.bit_length() - step.bit_length();
        remainder.shift_left((-excess).max(0));
        step.shift_left(excess.max(0));
        // The aligned ratio is above 1/2, so this gives at least one bit more than rounding keeps.
        // The bit below them stands for the remainder, which only has to break a tie.
        let bits = F::PRECISION + 2;
        let mut quotient = 0;
        for _ in 0..bits {
            if remainder.compare(&step).is_ge() {
                remainder.subtract(&step);
                quotient |= 1;
            }
            remainder.shift_left(1);
            quotient <<= 1;
        }
        quotient |= u64::from(!remainder.is_zero());
        let exponent = self.exponent - divisor.exponent + excess - bits;
        Self::new(self.negative != divisor.negative, &[quotient], exponent).round()
    }
}
