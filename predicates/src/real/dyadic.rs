//! An integer of any length times a power of two. Sums and products of these need no divisors.

use super::budget::{Budget, MAX_WORK, Result, TooHard};
use crate::Sign;
use crate::arithmetic::Float;
use crate::arithmetic::integers::rounding;
use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

/// Exponents stay within this, so that sums of a few of them cannot overflow.
const MAX_EXPONENT: i64 = 1 << 59;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dyadic {
    pub integer: IBig,
    pub exponent: i64,
}

/// The length in words of 64 bits, whatever the processor's are, so that limits are the same everywhere.
#[inline]
pub fn words(integer: &IBig) -> u64 {
    (integer.bit_len() as u64).div_ceil(64)
}

pub fn checked(exponent: i64) -> Result<i64> {
    if exponent.abs() < MAX_EXPONENT { Ok(exponent) } else { Err(TooHard) }
}

impl Dyadic {
    pub const ZERO: Self = Self { integer: IBig::ZERO, exponent: 0 };
    pub const ONE: Self = Self { integer: IBig::ONE, exponent: 0 };

    /// In the one form that has an odd integer, or is `ZERO`.
    #[inline]
    pub fn new(integer: IBig, exponent: i64) -> Self {
        match integer.trailing_zeros() {
            None => Self::ZERO,
            Some(0) => Self { integer, exponent },
            Some(zeros) => Self { integer: integer >> zeros, exponent: exponent + zeros as i64 },
        }
    }

    /// For a finite float.
    #[inline]
    pub fn of(x: f64) -> Self {
        let (significand, exponent) = x.to_parts();
        Self::new(significand.into(), exponent.into())
    }

    /// The sum of two finite floats.
    #[inline]
    pub fn of_pair([high, low]: [f64; 2]) -> Self {
        if low == 0.0 {
            return Self::of(high);
        }
        Self::of(high).sum(&Self::of(low), false, &mut Budget(MAX_WORK)).expect("floats are short")
    }

    #[inline]
    pub fn sign(&self) -> Sign {
        if self.integer.is_zero() {
            Sign::Zero
        } else {
            Sign::nonzero(self.integer.sign() == dashu_int::Sign::Positive)
        }
    }

    pub fn negated(self) -> Self {
        Self { integer: -self.integer, ..self }
    }

    pub fn sum(&self, other: &Self, subtract: bool, budget: &mut Budget) -> Result<Self> {
        let combine = |a: &IBig, b: &IBig| if subtract { a - b } else { a + b };
        let gap = self.exponent - other.exponent;
        // The exponent of a zero means nothing, and must not widen the result.
        if self.integer.is_zero() || other.integer.is_zero() {
            budget.write(words(&self.integer) + words(&other.integer))?;
            return Ok(Self::new(
                combine(&self.integer, &other.integer),
                self.exponent + other.exponent,
            ));
        }
        let (own_shift, other_shift) = (gap.max(0) as u64, (-gap).max(0) as u64);
        budget.write(
            (words(&self.integer) + own_shift / 64).max(words(&other.integer) + other_shift / 64),
        )?;
        let integer = match gap {
            0 => combine(&self.integer, &other.integer),
            1.. if subtract => (&self.integer << own_shift as usize) - &other.integer,
            1.. => (&self.integer << own_shift as usize) + &other.integer,
            _ if subtract => &self.integer - (&other.integer << other_shift as usize),
            _ => &self.integer + (&other.integer << other_shift as usize),
        };
        Ok(Self::new(integer, self.exponent.min(other.exponent)))
    }

    pub fn product(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        budget.multiply(words(&self.integer), words(&other.integer))?;
        Ok(Self::new(&self.integer * &other.integer, checked(self.exponent + other.exponent)?))
    }

    pub fn times_odd(&self, factor: &IBig, budget: &mut Budget) -> Result<Self> {
        budget.multiply(words(&self.integer), words(factor))?;
        Ok(Self { integer: &self.integer * factor, exponent: self.exponent })
    }

    /// The nearest float, ties to even.
    pub fn round(&self) -> f64 {
        if self.integer.is_zero() {
            return 0.0;
        }
        let size = (&self.integer).unsigned_abs();
        let excess = size.bit_len() as i64 - 64;
        // The last bit is far below those that are kept, and only has to break a tie.
        let has_more = size.trailing_zeros().is_some_and(|zeros| (zeros as i64) < excess);
        let leading = if excess > 0 { size >> excess as usize } else { size << -excess as usize };
        let leading = u64::try_from(leading).expect("it has 64 bits") | u64::from(has_more);
        let nearest: f64 = rounding::nearest(
            false,
            &[leading],
            (self.exponent + excess).clamp(-2000, 2000) as i32,
        )
        .0;
        if self.sign() == Sign::Negative { -nearest } else { nearest }
    }
}
