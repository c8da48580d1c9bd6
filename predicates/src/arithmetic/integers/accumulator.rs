//! An exact sum of floats and of their products, in constant memory and with no limit of range.

use super::dyadic::Dyadic;
use super::natural::Natural;
use crate::arithmetic::Float;

/// Fixed-point totals in units of the square of the smallest f64. Each sign has its own total, so
/// that a change of sign never sends a borrow down the whole length.
pub(crate) struct Accumulator {
    positive: Natural,
    negative: Natural,
}

const UNIT: i32 = 2 * f64::LEAST_EXPONENT;

impl Accumulator {
    pub fn new() -> Self {
        Self { positive: Natural::new(&[]), negative: Natural::new(&[]) }
    }

    /// The sum of finite floats.
    pub fn sum<F: Float>(terms: &[F]) -> Dyadic {
        let mut sum = Self::new();
        terms.iter().for_each(|&term| sum.add(term));
        sum.total()
    }

    pub fn add<F: Float>(&mut self, term: F) {
        let (significand, exponent) = term.to_parts();
        self.add_scaled(significand.into(), exponent);
    }

    pub fn add_product<F: Float>(&mut self, a: F, b: F) {
        let (a, b) = (a.to_parts(), b.to_parts());
        self.add_scaled(i128::from(a.0) * i128::from(b.0), a.1 + b.1);
    }

    fn add_scaled(&mut self, value: i128, exponent: i32) {
        let position = (exponent - UNIT) as usize;
        let (size, shift) = (value.unsigned_abs(), position % 64);
        let (low, high) = (size << shift, size >> 64 << shift >> 64);
        let total = if value < 0 { &mut self.negative } else { &mut self.positive };
        total.add_at(&[low as u64, (low >> 64) as u64, high as u64], position / 64);
    }

    pub fn sign(&self) -> crate::Sign {
        self.positive.compare(&self.negative).into()
    }

    /// The total, reduced.
    pub fn total(self) -> Dyadic {
        let mut magnitude = self.positive;
        let negative = magnitude.subtract(&self.negative);
        let mut total = Dyadic { negative, magnitude, exponent: UNIT };
        total.reduce();
        total
    }
}
