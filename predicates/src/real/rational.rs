//! Rational numbers that are reduced lazily.
//!
//! Greatest common divisors cost far more than the products of one geometric construction. So a number
//! is reduced only once its denominator has grown well past those of its reduced ancestors.

use super::ball::Ball;
use super::budget::{Budget, Result};
use super::dyadic::{Dyadic, words};
use crate::Sign;
use dashu_int::IBig;
use dashu_int::ops::{Abs, Gcd};

/// Within one construction, a denominator may double and grow by this many words.
const SPARE_WORDS: u64 = 40;

/// Between constructions, it may grow by half and this many.
const TIDY_WORDS: u64 = 6;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rational {
    pub numerator: Dyadic,
    /// Odd and positive.
    pub denominator: IBig,
    /// The words of the longest reduced denominator that it comes from.
    pub reduced: u64,
}

pub fn gcd(a: &IBig, b: &IBig, budget: &mut Budget) -> Result<IBig> {
    budget.spend(2 * (words(a) + 32) * words(b))?;
    Ok(a.gcd(b).into())
}

impl Rational {
    pub const ZERO: Self = Self::whole(Dyadic::ZERO);
    pub const ONE: Self = Self::whole(Dyadic::ONE);

    pub const fn whole(numerator: Dyadic) -> Self {
        Self { numerator, denominator: IBig::ONE, reduced: 0 }
    }

    pub fn of_integer(integer: IBig) -> Self {
        Self::whole(Dyadic::new(integer, 0))
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.integer.is_zero()
    }

    pub fn sign(&self) -> Sign {
        self.numerator.sign()
    }

    pub fn words(&self) -> u64 {
        words(&self.numerator.integer) + words(&self.denominator)
    }

    pub fn negated(self) -> Self {
        Self { numerator: self.numerator.negated(), ..self }
    }

    pub fn sum(&self, other: &Self, subtract: bool, budget: &mut Budget) -> Result<Self> {
        let reduced = self.reduced.max(other.reduced);
        if self.denominator == other.denominator {
            let numerator = self.numerator.sum(&other.numerator, subtract, budget)?;
            return Self::new(numerator, self.denominator.clone(), reduced, budget);
        }
        let left = self.numerator.times_odd(&other.denominator, budget)?;
        let right = other.numerator.times_odd(&self.denominator, budget)?;
        let denominator = times(&self.denominator, &other.denominator, budget)?;
        Self::new(left.sum(&right, subtract, budget)?, denominator, reduced, budget)
    }

    pub fn product(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        let numerator = self.numerator.product(&other.numerator, budget)?;
        let denominator = times(&self.denominator, &other.denominator, budget)?;
        Self::new(numerator, denominator, self.reduced.max(other.reduced), budget)
    }

    /// `other` is not zero.
    pub fn quotient(&self, other: &Self, budget: &mut Budget) -> Result<Self> {
        if self.denominator == other.denominator {
            let dividend = Self { reduced: self.reduced, ..Self::whole(self.numerator.clone()) };
            return dividend.product(&Self::whole(other.numerator.clone()).inverse(), budget);
        }
        self.product(&other.inverse(), budget)
    }

    /// For a number that is not zero.
    pub fn inverse(&self) -> Self {
        let Dyadic { integer, exponent } = &self.numerator;
        let numerator =
            Dyadic { integer: self.denominator.clone() * integer.sign(), exponent: -exponent };
        Self { numerator, denominator: integer.abs(), reduced: self.reduced }
    }

    pub fn new(
        numerator: Dyadic,
        denominator: IBig,
        reduced: u64,
        budget: &mut Budget,
    ) -> Result<Self> {
        if numerator.integer.is_zero() {
            return Ok(Self::ZERO);
        }
        let number = Self { numerator, denominator, reduced };
        if number.growth() > reduced + SPARE_WORDS {
            number.in_lowest_terms(budget)
        } else {
            Ok(number)
        }
    }

    /// The words that the denominator has gained.
    pub fn growth(&self) -> u64 {
        words(&self.denominator).saturating_sub(self.reduced)
    }

    /// In lowest terms, unless it has hardly grown.
    pub fn tidied(&self, budget: &mut Budget) -> Result<Self> {
        if self.growth() > self.reduced / 2 + TIDY_WORDS {
            self.in_lowest_terms(budget)
        } else {
            Ok(self.clone())
        }
    }

    #[inline(never)]
    pub fn in_lowest_terms(&self, budget: &mut Budget) -> Result<Self> {
        if self.denominator.is_one() {
            return Ok(self.clone());
        }
        let Dyadic { integer, exponent } = &self.numerator;
        let common = gcd(integer, &self.denominator, budget)?;
        budget.multiply(words(&common), self.words())?;
        let denominator = &self.denominator / &common;
        let numerator = Dyadic { integer: integer / common, exponent: *exponent };
        Ok(Self { numerator, reduced: words(&denominator), denominator })
    }

    pub fn ball(&self, precision: i64, budget: &mut Budget) -> Result<Option<Ball>> {
        budget.write(self.words().min(precision as u64 / 32))?;
        let numerator = Ball::of(&self.numerator, precision);
        if self.denominator.is_one() {
            return Ok(Some(numerator));
        }
        let denominator = Ball::of(&Dyadic::new(self.denominator.clone(), 0), precision);
        numerator.quotient(&denominator, precision, budget)
    }
}

#[inline]
pub fn times(a: &IBig, b: &IBig, budget: &mut Budget) -> Result<IBig> {
    match (a.is_one(), b.is_one()) {
        (true, true) => Ok(IBig::ONE),
        _ => budget.multiply(words(a), words(b)).map(|()| a * b),
    }
}
