//! Sparse sums of roots of rationals, such as the length of a path, with one term for each square class.
//!
//! A sum is called zero only if it has no term, and any other sign comes from a ball. So every answer is
//! right by arithmetic alone. That the roots are independent only ensures that some ball decides.

use super::ball::Ball;
use super::budget::{Budget, MAX_HELD_WORDS, Result, TooHard};
use super::classes::{Classes, Term};
use super::dyadic::{Dyadic, words};
use super::rational::{Rational, gcd, times};
use crate::Sign;
use alloc::vec::Vec;
use dashu_int::IBig;

/// What a term takes beside its digits.
const TERM_WORDS: u64 = 9;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sum {
    /// In the order of their classes. None is zero.
    terms: Vec<Term>,
    words: u64,
}

impl Sum {
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn words(&self) -> u64 {
        self.words
    }

    pub fn add(&mut self, term: Term, budget: &mut Budget) -> Result<()> {
        if term.coefficient.is_zero() {
            return Ok(());
        }
        match self.terms.binary_search_by_key(&term.class.index, |own| own.class.index) {
            Ok(place) => {
                let own = &mut self.terms[place].coefficient;
                let sum = own.sum(&term.coefficient, false, budget)?;
                self.words = self.words + sum.words() - own.words();
                *own = sum;
                if own.is_zero() {
                    self.words -= TERM_WORDS + own.words();
                    budget.spend((self.terms.len() - place) as u64)?;
                    self.terms.remove(place);
                }
            }
            Err(place) => {
                budget.spend((self.terms.len() - place) as u64)?;
                self.words += TERM_WORDS + term.coefficient.words();
                self.terms.insert(place, term);
            }
        }
        if self.words > MAX_HELD_WORDS / 4 { Err(TooHard) } else { Ok(()) }
    }

    /// The same roots, with each coefficient changed.
    pub fn map(
        &self,
        budget: &mut Budget,
        mut change: impl FnMut(&Term, &mut Budget) -> Result<Rational>,
    ) -> Result<Self> {
        let mut sum = Self { terms: Vec::with_capacity(self.terms.len()), words: 0 };
        for term in &self.terms {
            sum.add(
                Term { class: term.class.clone(), coefficient: change(term, budget)? },
                budget,
            )?;
        }
        Ok(sum)
    }

    /// The coefficients over their least common denominator, and that.
    fn cleared(&self, budget: &mut Budget) -> Result<(Vec<Dyadic>, IBig)> {
        let mut common = IBig::ONE;
        for Rational { denominator, .. } in self.terms.iter().map(|term| &term.coefficient) {
            if common.is_one() {
                common = denominator.clone();
            } else if *denominator != common {
                common =
                    times(&(denominator / gcd(&common, denominator, budget)?), &common, budget)?;
            }
        }
        let numerators = self.terms.iter().map(|Term { coefficient: own, .. }| {
            if own.denominator == common {
                return Ok(own.numerator.clone());
            }
            budget.multiply(words(&common), words(&own.denominator))?;
            own.numerator.times_odd(&(&common / &own.denominator), budget)
        });
        Ok((numerators.collect::<Result<_>>()?, common))
    }

    /// Denominators are set aside, so that the many additions need no common one.
    pub fn product(
        &self,
        other: &Self,
        classes: &mut Classes,
        budget: &mut Budget,
    ) -> Result<Self> {
        let ((left, first), (right, second)) = (self.cleared(budget)?, other.cleared(budget)?);
        let mut sum = Self::default();
        for (s, a) in self.terms.iter().zip(&left) {
            for (t, b) in other.terms.iter().zip(&right) {
                let Term { class, coefficient: factor } =
                    classes.product(&s.class, &t.class, budget)?;
                let product = Rational::whole(a.product(b, budget)?);
                let coefficient = if factor == Rational::ONE {
                    product
                } else {
                    product.product(&factor, budget)?
                };
                sum.add(Term { class, coefficient }, budget)?;
            }
        }
        let denominator = times(&first, &second, budget)?;
        if denominator.is_one() {
            return Ok(sum);
        }
        let reduced =
            self.terms.iter().chain(&other.terms).map(|term| term.coefficient.reduced).max();
        let share = Rational { numerator: Dyadic::ONE, denominator, reduced: reduced.unwrap_or(0) };
        sum.map(budget, |term, budget| term.coefficient.product(&share, budget))
    }

    pub fn ball(&self, precision: i64, budget: &mut Budget) -> Result<Option<Ball>> {
        let mut sum = Ball::of(&Dyadic::ZERO, precision);
        for Term { class, coefficient } in &self.terms {
            let root = Ball::of(&Dyadic::new(class.radicand.clone(), 0), precision)
                .root(precision, budget)?;
            let (Some(root), Some(factor)) = (root, coefficient.ball(precision, budget)?) else {
                return Ok(None);
            };
            sum = sum.sum(&root.product(&factor, precision, budget)?, precision, budget)?;
        }
        Ok(Some(sum))
    }

    pub fn sign(&self, budget: &mut Budget) -> Result<Sign> {
        let first = self.terms.first().map_or(Sign::Zero, |term| term.coefficient.sign());
        if self.terms.iter().all(|term| term.coefficient.sign() == first) {
            return Ok(first);
        }
        let mut precision = 64;
        loop {
            if let Some(sign) = self.ball(precision, budget)?.and_then(|ball| ball.sign()) {
                return Ok(sign);
            }
            precision *= 4;
        }
    }
}
