//! Quotients of surds: every value has this form. Only a divisor with too many roots to invert stays a
//! denominator, as the length of a path does.

use super::ball::Ball;
use super::budget::{Budget, Result};
use super::dyadic::Dyadic;
use super::rational::Rational;
use super::tower::{Surd, Tower};
use alloc::boxed::Box;
use alloc::vec::Vec;

#[derive(Clone, Debug)]
pub struct Fraction {
    pub numerator: Surd,
    /// Positive, and 1 if there is none.
    pub denominator: Option<Box<Surd>>,
}

/// The product with a denominator.
fn times(x: &Surd, denominator: &Option<Box<Surd>>, tower: &mut Tower) -> Result<Surd> {
    denominator.as_ref().map_or_else(|| Ok(x.clone()), |own| tower.product(x, own))
}

impl Fraction {
    pub fn whole(numerator: Surd) -> Self {
        Self { numerator, denominator: None }
    }

    pub fn of(number: Dyadic) -> Self {
        Self::whole(Surd::Plain(Rational::whole(number)))
    }

    pub fn parts(&self) -> impl Iterator<Item = &Surd> {
        [&self.numerator].into_iter().chain(self.denominator.as_deref())
    }

    pub fn words(&self) -> u64 {
        self.numerator.words() + self.denominator.as_ref().map_or(0, |own| own.words())
    }

    pub fn map(&self, mut change: impl FnMut(&Surd) -> Result<Surd>) -> Result<Self> {
        let denominator = self.denominator.as_deref().map(&mut change).transpose()?.map(Box::new);
        Ok(Self { numerator: change(&self.numerator)?, denominator })
    }

    fn over_both(&self, other: &Self, numerator: Surd, tower: &mut Tower) -> Result<Self> {
        let denominator = match &self.denominator {
            _ if numerator.is_plain_zero() => None,
            None => other.denominator.clone(),
            Some(own) => Some(Box::new(times(own, &other.denominator, tower)?)),
        };
        Ok(Self { numerator, denominator })
    }

    pub fn sum(self, other: &Self, subtract: bool, tower: &mut Tower) -> Result<Self> {
        if self.denominator == other.denominator {
            let numerator = tower.sum(self.numerator, &other.numerator, subtract)?;
            return Ok(Self {
                denominator: self.denominator.filter(|_| !numerator.is_plain_zero()),
                numerator,
            });
        }
        let left = times(&self.numerator, &other.denominator, tower)?;
        let right = times(&other.numerator, &self.denominator, tower)?;
        self.over_both(other, tower.sum(left, &right, subtract)?, tower)
    }

    pub fn product(&self, other: &Self, tower: &mut Tower) -> Result<Self> {
        // A factor that is the other's denominator cancels, as when a share of a length is undone.
        for (first, second) in [(self, other), (other, self)] {
            if first.denominator.as_deref() == Some(&second.numerator) {
                return Ok(Self {
                    numerator: first.numerator.clone(),
                    denominator: second.denominator.clone(),
                });
            }
        }
        self.over_both(other, tower.product(&self.numerator, &other.numerator)?, tower)
    }

    /// `other` is not zero, and its sign is known.
    pub fn quotient(&self, other: &Self, is_negative: bool, tower: &mut Tower) -> Result<Self> {
        let (dividend, divisor) = match self.denominator == other.denominator {
            true => (self.numerator.clone(), other.numerator.clone()),
            false => (
                times(&self.numerator, &other.denominator, tower)?,
                times(&other.numerator, &self.denominator, tower)?,
            ),
        };
        let budget = &mut tower.budget;
        if let Surd::Plain(divisor) = &divisor {
            return dividend
                .map(budget, &|number, budget| number.quotient(divisor, budget))
                .map(Self::whole);
        } else if let Some(inverse) = tower.inverse(&divisor)? {
            return tower.product(&dividend, &inverse).map(Self::whole);
        }
        let fraction = Self { numerator: dividend, denominator: Some(Box::new(divisor)) };
        if is_negative {
            fraction.map(|part| part.negated(&mut tower.budget))
        } else {
            Ok(fraction)
        }
    }

    /// `√(n/d) = √(nd)/d`, for a positive fraction.
    pub fn root(&self, tower: &mut Tower) -> Result<Self> {
        let radicand = times(&self.numerator, &self.denominator, tower)?;
        Ok(Self { numerator: tower.root(&radicand)?, denominator: self.denominator.clone() })
    }

    /// `None` if this precision leaves a divisor or radicand too near zero.
    pub fn ball(
        &self,
        radicands: &[Surd],
        precision: i64,
        budget: &mut Budget,
    ) -> Result<Option<Ball>> {
        let mut roots = Vec::new();
        for radicand in radicands {
            let radicand = radicand.ball(&roots, precision, budget)?;
            roots.push(radicand.map_or(Ok(None), |ball| ball.root(precision, budget))?);
        }
        let numerator = self.numerator.ball(&roots, precision, budget)?;
        let Some(denominator) = &self.denominator else { return Ok(numerator) };
        match (numerator, denominator.ball(&roots, precision, budget)?) {
            (Some(numerator), Some(denominator)) => {
                numerator.quotient(&denominator, precision, budget)
            }
            _ => Ok(None),
        }
    }
}
