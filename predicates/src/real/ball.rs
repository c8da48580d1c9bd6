//! Approximations of any precision. They settle whatever is not zero.
//!
//! **Invariant.** The true number is within `radius · 2^exponent` of `middle · 2^exponent`. The
//! rules are those of [`estimate`](super::estimate), on integers, where nothing overflows. A quotient
//! or shift that drops a remainder errs by under 1, so it adds 1 to the radius for the middle's
//! remainder, and 1 for the radius's own.

use super::budget::{Budget, Result};
use super::dyadic::{Dyadic, checked, words};
use crate::Sign;
use dashu_int::ops::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// More bits of a radius than these would say nothing more.
const RADIUS_BITS: i64 = 48;

#[derive(Clone, Debug)]
pub struct Ball {
    middle: IBig,
    radius: UBig,
    exponent: i64,
}

impl Ball {
    pub fn of(number: &Dyadic, precision: i64) -> Self {
        Self::scaled(
            &number.integer,
            &UBig::ZERO,
            number.exponent,
            number.exponent + (bits(&number.integer) - precision).max(0),
        )
    }

    pub fn words(&self) -> u64 {
        words(&self.middle)
    }

    pub fn sign(&self) -> Option<Sign> {
        let is_sure = self.radius.is_zero() || (&self.middle).unsigned_abs() > self.radius;
        is_sure.then(|| Sign::of(&self.middle, &IBig::ZERO))
    }

    /// The radius is less than two to this power.
    pub fn error_exponent(&self) -> i64 {
        if self.radius.is_zero() { i64::MIN } else { self.exponent + self.radius.bit_len() as i64 }
    }

    /// Every number in the ball is at most two to this power in size.
    pub fn top(&self) -> i64 {
        self.exponent + bits(&self.middle).max(self.radius.bit_len() as i64) + 1
    }

    pub fn ends(&self) -> [Dyadic; 2] {
        [&self.middle - &self.radius, &self.middle + &self.radius]
            .map(|end| Dyadic::new(end, self.exponent))
    }

    /// The same ball, or a wider one, in units of `2^to`.
    fn scaled(middle: &IBig, radius: &UBig, from: i64, to: i64) -> Self {
        if to <= from {
            let shift = (from - to) as usize;
            return Self { middle: middle << shift, radius: radius << shift, exponent: to };
        }
        let shift = (to - from).min(bits(middle) + radius.bit_len() as i64 + 1) as usize;
        Self { middle: middle >> shift, radius: (radius >> shift) + 2u8, exponent: to }
    }

    fn in_units(&self, exponent: i64) -> Self {
        Self::scaled(&self.middle, &self.radius, self.exponent, exponent)
    }

    pub fn trimmed(self, precision: i64) -> Result<Self> {
        let excess =
            (bits(&self.middle) - precision).max(self.radius.bit_len() as i64 - RADIUS_BITS);
        checked(self.exponent + excess)?;
        Ok(if excess > 0 { self.in_units(self.exponent + excess) } else { self })
    }

    pub fn negated(self) -> Self {
        Self { middle: -self.middle, ..self }
    }

    pub fn sum(&self, other: &Self, precision: i64, budget: &mut Budget) -> Result<Self> {
        if let Some(zero) = [self, other].iter().position(|ball| ball.sign() == Some(Sign::Zero)) {
            return [other, self][zero].clone().trimmed(precision);
        }
        let top = self.top().max(other.top());
        let exponent = self.exponent.min(other.exponent).max(top - precision);
        budget.write((top - exponent) as u64 / 32)?;
        let (a, b) = (self.in_units(exponent), other.in_units(exponent));
        Self { middle: a.middle + b.middle, radius: a.radius + b.radius, exponent }
            .trimmed(precision)
    }

    pub fn product(&self, other: &Self, precision: i64, budget: &mut Budget) -> Result<Self> {
        budget.multiply(self.words() + 2, other.words() + 2)?;
        let radius = ((&self.middle).unsigned_abs() + &self.radius) * &other.radius
            + (&other.middle).unsigned_abs() * &self.radius;
        Self {
            middle: &self.middle * &other.middle,
            radius,
            exponent: self.exponent + other.exponent,
        }
        .trimmed(precision)
    }

    /// `None` if the divisor's ball holds zero.
    pub fn quotient(
        &self,
        other: &Self,
        precision: i64,
        budget: &mut Budget,
    ) -> Result<Option<Self>> {
        let size = (&other.middle).unsigned_abs();
        if size <= other.radius {
            return Ok(None);
        }
        budget.multiply(precision as u64 / 16, other.words() + 2)?;
        let shift = (precision + bits(&other.middle) - bits(&self.middle)).max(0);
        let middle = (&self.middle << shift as usize) / &other.middle;
        let spread =
            (&self.radius << shift as usize) + ((&middle).unsigned_abs() + 1u8) * &other.radius;
        let radius = spread / (size - &other.radius) + 2u8;
        Self { middle, radius, exponent: self.exponent - shift - other.exponent }
            .trimmed(precision)
            .map(Some)
    }

    /// For a number that is not negative. `None` if the middle is not positive.
    pub fn root(&self, precision: i64, budget: &mut Budget) -> Result<Option<Self>> {
        if self.middle <= IBig::ZERO {
            return Ok(None);
        }
        budget.multiply(precision as u64 / 16, precision as u64 / 64)?;
        let exponent = (self.exponent - (2 * precision - bits(&self.middle)).max(0)).div_euclid(2);
        let wide = self.in_units(2 * exponent);
        let root = wide.middle.unsigned_abs().sqrt();
        let radius = wide.radius / &root + 2u8;
        Self { middle: root.into(), radius, exponent }.trimmed(precision).map(Some)
    }
}

fn bits(integer: &IBig) -> i64 {
    integer.bit_len() as i64
}
