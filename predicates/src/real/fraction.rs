//! Quotients of surds: every value has this form.
//!
//! Greatest common divisors cost far more than the products of a geometric construction. So a
//! fraction is reduced only once its denominator has doubled in length, which keeps a long chain
//! from growing with it.

use super::budget::Result;
use super::dyadic::{Dyadic, checked, words};
use super::tower::{Surd, Tower};
use crate::Sign;
use dashu_int::IBig;
use dashu_int::ops::Gcd;

/// A denominator may grow by this many words before it is reduced.
const SPARE_WORDS: u64 = 40;

#[derive(Clone, Debug)]
pub struct Fraction {
    pub numerator: Surd,
    /// Positive.
    pub denominator: Surd,
    /// The words of the longest reduced denominator that it comes from.
    pub reduced: u64,
}

impl Fraction {
    pub fn whole(numerator: Surd) -> Self {
        Self { numerator, denominator: Surd::ONE, reduced: 0 }
    }

    pub fn words(&self) -> u64 {
        self.numerator.words() + self.denominator.words()
    }

    pub fn sum(&self, other: &Self, subtract: bool, tower: &mut Tower) -> Result<Self> {
        if self.denominator == other.denominator {
            let numerator = tower.sum(&self.numerator, &other.numerator, subtract)?;
            return self.joined(other, numerator, self.denominator.clone(), tower);
        }
        let left = tower.product(&self.numerator, &other.denominator)?;
        let right = tower.product(&other.numerator, &self.denominator)?;
        let denominator = tower.product(&self.denominator, &other.denominator)?;
        self.joined(other, tower.sum(&left, &right, subtract)?, denominator, tower)
    }

    pub fn product(&self, other: &Self, tower: &mut Tower) -> Result<Self> {
        let numerator = tower.product(&self.numerator, &other.numerator)?;
        if self.denominator == Surd::ONE && other.denominator == Surd::ONE {
            return Ok(Self::whole(numerator));
        }

        self.joined(other, numerator, tower.product(&self.denominator, &other.denominator)?, tower)
    }

    /// `other` is not zero, and its sign is known.
    pub fn quotient(&self, other: &Self, is_negative: bool, tower: &mut Tower) -> Result<Self> {
        let mut parts = match self.denominator == other.denominator {
            true => [self.numerator.clone(), other.numerator.clone()],
            false => [
                tower.product(&self.numerator, &other.denominator)?,
                tower.product(&self.denominator, &other.numerator)?,
            ],
        };
        for part in parts.iter_mut().filter(|_| is_negative) {
            *part = tower.sum(&Surd::ZERO, part, true)?;
        }
        let [numerator, denominator] = parts;
        self.joined(other, numerator, denominator, tower)
    }

    /// `√(n/d) = √(nd)/d`, for a positive fraction.
    pub fn root(&self, tower: &mut Tower) -> Result<Self> {
        let radicand = tower.product(&self.numerator, &self.denominator)?;
        Ok(Self {
            numerator: tower.root(radicand)?,
            denominator: self.denominator.clone(),
            reduced: self.reduced,
        })
    }

    fn joined(
        &self,
        other: &Self,
        numerator: Surd,
        denominator: Surd,
        tower: &mut Tower,
    ) -> Result<Self> {
        if numerator.is_plain_zero() {
            return Ok(Self::whole(numerator));
        }
        let fraction = Self { numerator, denominator, reduced: self.reduced.max(other.reduced) };
        // Each root in the denominator counts for some words, and gets some more room.
        let room = if matches!(fraction.denominator, Surd::Plain(_)) {
            SPARE_WORDS
        } else {
            4 * SPARE_WORDS
        };
        if fraction.denominator.words() > 2 * fraction.reduced + room {
            fraction.reduce(tower)
        } else {
            Ok(fraction)
        }
    }

    #[cold]
    fn reduce(mut self, tower: &mut Tower) -> Result<Self> {
        // The conjugate clears a lone root from the denominator, unless that is zero.
        if let Surd::Split(split) = self.denominator.clone() {
            if let (Surd::Plain(_), Surd::Plain(b)) = (&split.a, &split.b) {
                let norm = tower.norm(&split)?;
                let sign = tower.sign(&norm)?;
                if sign != Sign::Zero {
                    let conjugate =
                        Surd::split(split.a.clone(), Surd::Plain(b.clone().negated()), split.root);
                    let unit = Surd::Plain(Dyadic::of((sign as i8).into()));
                    let factor = tower.product(&conjugate, &unit)?;
                    (self.numerator, self.denominator) =
                        (tower.product(&self.numerator, &factor)?, tower.product(&norm, &unit)?);
                }
            }
        }
        let (mut common, mut exponent, budget) = (IBig::ZERO, None, &mut tower.budget);
        for part in [&self.denominator, &self.numerator] {
            part.map(&mut |number| {
                if !number.integer.is_zero() {
                    budget.spend(8 * (words(&common) + 8) * words(&number.integer))?;
                    common = (&common).gcd(&number.integer).into();
                    exponent.get_or_insert(number.exponent);
                }
                Ok(Dyadic::ZERO)
            })?;
        }
        let divide = &mut |number: &Dyadic| {
            budget.multiply(words(&common), words(&number.integer))?;
            Ok(Dyadic::new(
                &number.integer / &common,
                checked(number.exponent - exponent.unwrap_or(0))?,
            ))
        };
        let (numerator, denominator) = (self.numerator.map(divide)?, self.denominator.map(divide)?);
        Ok(Self { reduced: denominator.words(), numerator, denominator })
    }
}
