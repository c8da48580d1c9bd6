//! An exact `±m · 2^e`.

use super::natural::{CAPACITY, Natural};
use super::{arena::Arena, rounding::nearest};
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

    pub fn round<F: Float>(&self) -> F {
        nearest(self.negative, self.magnitude.limbs(), self.exponent).0
    }

    /// The float nearest to `self / divisor`, for a nonzero divisor.
    pub fn round_quotient<F: Float>(&self, divisor: &Self) -> F {
        // The division holds its operands and four more numbers of about their length.
        let rounded = Arena::with::<{ 7 * CAPACITY }, _>(&mut |arena| {
            let [a, b] =
                [self, divisor].map(|own| arena.integer(own.negative, own.magnitude.limbs()));
            arena.round_quotient(a?, b?, self.exponent - divisor.exponent)
        });
        rounded.expect("there is room").0
    }
}
