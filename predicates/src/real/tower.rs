//! Exact arithmetic with square roots, and its signs.
//!
//! Roots of rationals stand in sparse [`Sum`]s. The other, *nested*, roots of one computation are
//! numbered, and each radicand has only earlier roots in it. A *surd* with such roots is `a + b·√c` for its
//! last, where `a` and `b` have only earlier ones. If `a` and `b` differ in sign, the one with the larger
//! square wins, so the sign of `a² − b²c` decides. That has one root fewer, so the recursion ends at sums.
//!
//! This is an argument about real numbers, and never compares forms. So it does not matter if a nested
//! root is a product of others, though a surd may then be zero without looking so.

use super::ball::Ball;
use super::budget::{Budget, MAX_HELD_WORDS, Result, TooHard};
use super::classes::{Classes, Term};
use super::rational::Rational;
use super::sums::Sum;
use crate::Sign;
use alloc::sync::Arc;
use alloc::vec::Vec;

/// The most nested roots in one exact computation. Recursion goes no deeper than their number.
const MAX_NESTED_ROOTS: usize = 128;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Surd {
    Plain(Rational),
    /// Some term is not rational.
    Sum(Arc<Sum>),
    Split(Arc<Split>),
}

/// `a + b · √radicands[root]`, where `b` is not the plain zero.
#[derive(Debug, PartialEq, Eq)]
pub struct Split {
    /// The words in all its parts, written out.
    words: u64,
    pub root: usize,
    pub a: Surd,
    pub b: Surd,
}

impl Surd {
    pub const ZERO: Self = Self::Plain(Rational::ZERO);
    pub const ONE: Self = Self::Plain(Rational::ONE);

    pub fn of_sum(sum: impl Into<Arc<Sum>>) -> Self {
        let sum = sum.into();
        match sum.terms() {
            [] => Self::ZERO,
            [term] if term.class.index == 0 => Self::Plain(term.coefficient.clone()),
            _ => Self::Sum(sum),
        }
    }

    pub fn split(a: Self, b: Self, root: usize) -> Self {
        if b.is_plain_zero() {
            return a;
        }
        Self::Split(Arc::new(Split { words: a.words() + b.words() + 20, root, a, b }))
    }

    pub fn is_plain_zero(&self) -> bool {
        matches!(self, Self::Plain(number) if number.is_zero())
    }

    pub fn words(&self) -> u64 {
        match self {
            Self::Plain(number) => number.words(),
            Self::Sum(sum) => sum.words(),
            Self::Split(split) => split.words,
        }
    }

    pub fn last_root(&self) -> Option<usize> {
        if let Self::Split(split) = self { Some(split.root) } else { None }
    }

    /// `a` and `b` for a nested root that is not before the last one.
    pub fn parts(&self, root: usize) -> (&Self, &Self) {
        static ZERO: Surd = Surd::ZERO;
        match self {
            Self::Split(split) if split.root == root => (&split.a, &split.b),
            _ => (self, &ZERO),
        }
    }

    /// The same roots, with each coefficient changed.
    pub fn map(
        &self,
        budget: &mut Budget,
        change: &impl Fn(&Rational, &mut Budget) -> Result<Rational>,
    ) -> Result<Self> {
        Ok(match self {
            Self::Plain(number) => Self::Plain(change(number, budget)?),
            Self::Sum(sum) => {
                Self::of_sum(sum.map(budget, |term, budget| change(&term.coefficient, budget))?)
            }
            Self::Split(split) => {
                Self::split(split.a.map(budget, change)?, split.b.map(budget, change)?, split.root)
            }
        })
    }

    pub fn negated(&self, budget: &mut Budget) -> Result<Self> {
        self.map(budget, &|number, budget| {
            budget.write(number.words()).map(|()| number.clone().negated())
        })
    }

    /// `roots` are balls around the nested roots. `None` if one that it needs is missing.
    pub fn ball(
        &self,
        roots: &[Option<Ball>],
        precision: i64,
        budget: &mut Budget,
    ) -> Result<Option<Ball>> {
        let split = match self {
            Self::Plain(number) => return number.ball(precision, budget),
            Self::Sum(sum) => return sum.ball(precision, budget),
            Self::Split(split) => split,
        };
        let (a, b) =
            (split.a.ball(roots, precision, budget)?, split.b.ball(roots, precision, budget)?);
        let (Some(a), Some(b), Some(root)) = (a, b, &roots[split.root]) else { return Ok(None) };
        a.sum(&b.product(root, precision, budget)?, precision, budget).map(Some)
    }
}

/// The roots of one computation, and the work that is left for it.
pub struct Tower {
    pub classes: Classes,
    /// Those of the nested roots. Each is positive.
    pub radicands: Vec<Surd>,
    pub budget: Budget,
}

impl Tower {
    pub fn new(budget: Budget) -> Self {
        Self { classes: Classes::default(), radicands: Vec::new(), budget }
    }

    pub fn of_term(&mut self, term: Term) -> Result<Surd> {
        let mut sum = Sum::default();
        sum.add(term, &mut self.budget).map(|()| Surd::of_sum(sum))
    }

    /// A long sum that nothing else holds is changed in place.
    pub fn sum(&mut self, x: Surd, y: &Surd, subtract: bool) -> Result<Surd> {
        if y.is_plain_zero() {
            return Ok(x);
        } else if x.is_plain_zero() && !subtract {
            return Ok(y.clone());
        } else if let Some(root) = x.last_root().max(y.last_root()) {
            self.budget.spend(32)?;
            let ((a, b), (c, d)) = (x.parts(root), y.parts(root));
            return Ok(Surd::split(
                self.sum(a.clone(), c, subtract)?,
                self.sum(b.clone(), d, subtract)?,
                root,
            ));
        }
        let mut shared = match (x, y) {
            (Surd::Plain(x), Surd::Plain(y)) => {
                return x.sum(y, subtract, &mut self.budget).map(Surd::Plain);
            }
            (Surd::Plain(x), _) => {
                let mut sum = Sum::default();
                sum.add(self.classes.rational(x), &mut self.budget).map(|()| Arc::new(sum))?
            }
            (Surd::Sum(sum), _) => sum,
            (Surd::Split(_), _) => unreachable!("neither has a nested root"),
        };
        if Arc::strong_count(&shared) > 1 {
            self.budget.spend(2 * shared.words())?;
        }
        let sum = Arc::make_mut(&mut shared);
        let mut add = |Term { class, coefficient }| {
            let coefficient = if subtract { coefficient.negated() } else { coefficient };
            self.budget.write(coefficient.words())?;
            sum.add(Term { class, coefficient }, &mut self.budget)
        };
        match y {
            Surd::Plain(y) => add(self.classes.rational(y.clone()))?,
            Surd::Sum(y) => y.terms().iter().cloned().try_for_each(add)?,
            Surd::Split(_) => unreachable!("neither has a nested root"),
        }
        Ok(Surd::of_sum(shared))
    }

    /// `(a + b√r)(c + d√r) = (ac + bd·r) + (ad + bc)√r`.
    pub fn product(&mut self, x: &Surd, y: &Surd) -> Result<Surd> {
        let root = match (x, y) {
            _ if x.is_plain_zero() || y.is_plain_zero() => return Ok(Surd::ZERO),
            (Surd::Plain(factor), other) | (other, Surd::Plain(factor)) => {
                return other
                    .map(&mut self.budget, &|number, budget| number.product(factor, budget));
            }
            (Surd::Sum(x), Surd::Sum(y)) => {
                return x.product(y, &mut self.classes, &mut self.budget).map(Surd::of_sum);
            }
            _ => x.last_root().max(y.last_root()).expect("one of them has a nested root"),
        };
        self.budget.spend(32)?;
        let ((a, b), (c, d)) = (x.parts(root), y.parts(root));
        let (ac, bd, ad, bc) =
            (self.product(a, c)?, self.product(b, d)?, self.product(a, d)?, self.product(b, c)?);
        let term = self.times_radicand(&bd, root)?;
        let product = Surd::split(self.sum(ac, &term, false)?, self.sum(ad, &bc, false)?, root);
        if product.words() > MAX_HELD_WORDS / 8 { Err(TooHard) } else { Ok(product) }
    }

    pub fn times_radicand(&mut self, x: &Surd, root: usize) -> Result<Surd> {
        self.product(x, &self.radicands[root].clone())
    }

    /// `a² − b²c`, which is `a + b√c` times its conjugate `a − b√c`.
    pub fn norm(&mut self, Split { root, a, b, .. }: &Split) -> Result<Surd> {
        let (aa, bb) = (self.product(a, a)?, self.product(b, b)?);
        let term = self.times_radicand(&bb, *root)?;
        self.sum(aa, &term, true)
    }

    pub fn sign(&mut self, x: &Surd) -> Result<Sign> {
        let split = match x {
            Surd::Plain(number) => return Ok(number.sign()),
            Surd::Sum(sum) => return sum.sign(&mut self.budget),
            Surd::Split(split) => split,
        };
        self.budget.spend(0)?;
        let (first, second) = (self.sign(&split.a)?, self.sign(&split.b)?);
        if first * second != Sign::Negative {
            return Ok(first.or_else(|| second));
        }
        let norm = self.norm(split)?;
        Ok(first * self.sign(&norm)?)
    }

    /// The root of a positive number. The tower grows only if that is not found in it.
    pub fn root(&mut self, radicand: &Surd) -> Result<Surd> {
        let radicand = radicand.map(&mut self.budget, &Rational::in_lowest_terms)?;
        self.budget.spend(self.radicands.len() as u64 * (4 + radicand.words()))?;
        let root = match self.radicands.iter().position(|known| *known == radicand) {
            Some(root) => root,
            None => {
                if let Some(root) = self.root_within(&radicand)? {
                    return Ok(root);
                } else if self.radicands.len() == MAX_NESTED_ROOTS {
                    return Err(TooHard);
                }
                self.radicands.push(radicand);
                self.radicands.len() - 1
            }
        };
        Ok(Surd::split(Surd::ZERO, Surd::ONE, root))
    }

    /// A surd of another computation, which had these radicands. `roots` remembers theirs in ours.
    pub fn import(
        &mut self,
        x: &Surd,
        radicands: &[Surd],
        roots: &mut [Option<Surd>],
    ) -> Result<Surd> {
        let split = match x {
            Surd::Plain(_) => return self.budget.write(x.words()).map(|()| x.clone()),
            Surd::Sum(theirs) => {
                let (mut sum, budget) = (Sum::default(), &mut self.budget);
                for Term { class, coefficient } in theirs.terms() {
                    let mut term =
                        self.classes.find(class.characters, class.radicand.clone(), budget)?;
                    term.coefficient = term.coefficient.product(coefficient, budget)?;
                    sum.add(term, budget)?;
                }
                return Ok(Surd::of_sum(sum));
            }
            Surd::Split(split) => split,
        };
        let root = match roots[split.root].clone() {
            Some(root) => root,
            None => {
                let radicand = self.import(&radicands[split.root], radicands, roots)?;
                roots[split.root].insert(self.root(&radicand)?).clone()
            }
        };
        let (a, b) =
            (self.import(&split.a, radicands, roots)?, self.import(&split.b, radicands, roots)?);
        let second = self.product(&b, &root)?;
        self.sum(a, &second, false)
    }
}
