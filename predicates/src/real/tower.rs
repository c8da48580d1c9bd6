//! Exact arithmetic with square roots, and its signs.
//!
//! The roots of one computation are numbered, and each radicand has only earlier roots in it. A
//! *surd* is `a + b·√c` for its last root, where `a` and `b` have only earlier ones. If `a` and `b`
//! differ in sign, the one with the larger square wins, so the sign of `a² − b²c` decides. That has
//! one root fewer, so the recursion ends at integers.
//!
//! This is an argument about real numbers, and never compares forms. So it does not matter if a
//! root is rational or a product of others, though a surd may then be zero without looking so.

use super::budget::{Budget, Result, TooHard};
use super::dyadic::{Dyadic, words};
use crate::Sign;
use alloc::sync::Arc;
use alloc::vec::Vec;
use dashu_int::ops::{SquareRootRem, UnsignedAbs};

/// The most distinct roots in one exact computation. Recursion goes no deeper than their number.
const MAX_ROOTS: usize = 128;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Surd {
    Plain(Dyadic),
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
    pub const ZERO: Self = Self::Plain(Dyadic::ZERO);
    pub const ONE: Self = Self::Plain(Dyadic::ONE);

    pub fn split(a: Self, b: Self, root: usize) -> Self {
        if b.is_plain_zero() {
            return a;
        }
        Self::Split(Arc::new(Split { words: a.words() + b.words() + 12, root, a, b }))
    }

    pub fn is_plain_zero(&self) -> bool {
        matches!(self, Self::Plain(number) if number.integer.is_zero())
    }

    pub fn words(&self) -> u64 {
        match self {
            Self::Plain(number) => words(&number.integer),
            Self::Split(split) => split.words,
        }
    }

    fn last_root(&self) -> Option<usize> {
        match self {
            Self::Plain(_) => None,
            Self::Split(split) => Some(split.root),
        }
    }

    /// `a` and `b` for a root that is not before the last one. The second is `None` for zero.
    fn parts(&self, root: usize) -> (&Self, Option<&Self>) {
        match self {
            Self::Split(split) if split.root == root => (&split.a, Some(&split.b)),
            _ => (self, None),
        }
    }

    /// The same form, with each coefficient changed.
    pub fn map(&self, change: &mut impl FnMut(&Dyadic) -> Result<Dyadic>) -> Result<Self> {
        Ok(match self {
            Self::Plain(number) => Self::Plain(change(number)?),
            Self::Split(split) => {
                Self::split(split.a.map(change)?, split.b.map(change)?, split.root)
            }
        })
    }
}

/// The roots of one computation, and the work that is left for it.
pub struct Tower {
    /// Each is positive.
    pub radicands: Vec<Surd>,
    pub budget: Budget,
}

impl Tower {
    pub fn sum(&mut self, x: &Surd, y: &Surd, subtract: bool) -> Result<Surd> {
        if let (Surd::Plain(x), Surd::Plain(y)) = (x, y) {
            return x.sum(y, subtract, &mut self.budget).map(Surd::Plain);
        }
        if y.is_plain_zero() || x.is_plain_zero() && !subtract {
            return Ok(if y.is_plain_zero() { x } else { y }.clone());
        }
        self.budget.spend(32)?;
        let root = x.last_root().max(y.last_root()).expect("one of them has a root");
        let ((a, b), (c, d)) = (x.parts(root), y.parts(root));
        let second = self.sum(b.unwrap_or(&Surd::ZERO), d.unwrap_or(&Surd::ZERO), subtract)?;
        Ok(Surd::split(self.sum(a, c, subtract)?, second, root))
    }

    /// `(a + b√r)(c + d√r) = (ac + bd·r) + (ad + bc)√r`.
    pub fn product(&mut self, x: &Surd, y: &Surd) -> Result<Surd> {
        let root = match (x, y) {
            _ if x.is_plain_zero() || y.is_plain_zero() => return Ok(Surd::ZERO),
            (Surd::Plain(one), other) | (other, Surd::Plain(one)) if *one == Dyadic::ONE => {
                return self.budget.write(other.words().min(64)).map(|()| other.clone());
            }
            (Surd::Plain(x), Surd::Plain(y)) => {
                return x.product(y, &mut self.budget).map(Surd::Plain);
            }
            _ => x.last_root().max(y.last_root()).expect("one of them has a root"),
        };
        self.budget.spend(32)?;
        let ((a, b), (c, d)) = (x.parts(root), y.parts(root));
        let zero = &Surd::ZERO;
        let (b, d) = (b.unwrap_or(zero), d.unwrap_or(zero));
        let (ac, bd, ad, bc) =
            (self.product(a, c)?, self.product(b, d)?, self.product(a, d)?, self.product(b, c)?);
        let first = self.plus_times_radicand(ac, &bd, root, false)?;
        let second = if ad.is_plain_zero() {
            bc
        } else if bc.is_plain_zero() {
            ad
        } else {
            self.sum(&ad, &bc, false)?
        };
        let product = Surd::split(first, second, root);
        if product.words() > super::budget::MAX_HELD_WORDS / 8 { Err(TooHard) } else { Ok(product) }
    }

    /// `x ± y · radicands[root]`.
    fn plus_times_radicand(
        &mut self,
        x: Surd,
        y: &Surd,
        root: usize,
        subtract: bool,
    ) -> Result<Surd> {
        if y.is_plain_zero() {
            return Ok(x);
        }
        let term = self.product(y, &self.radicands[root].clone())?;
        self.sum(&x, &term, subtract)
    }

    /// `a² − b²c`, which is `a + b√c` times its conjugate `a − b√c`.
    pub fn norm(&mut self, Split { root, a, b, .. }: &Split) -> Result<Surd> {
        let (aa, bb) = (self.product(a, a)?, self.product(b, b)?);
        self.plus_times_radicand(aa, &bb, *root, true)
    }

    pub fn sign(&mut self, x: &Surd) -> Result<Sign> {
        let split = match x {
            Surd::Plain(number) => return Ok(number.sign()),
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

    /// The root of a positive number. Radicands that look alike share one root, which saves work.
    pub fn root(&mut self, radicand: Surd) -> Result<Surd> {
        self.budget.spend(self.radicands.len() as u64 * (4 + radicand.words()))?;
        let mut root = self.radicands.iter().position(|known| *known == radicand);
        if let (None, Surd::Plain(Dyadic { integer, exponent })) = (root, &radicand) {
            // An odd square is 1 modulo 8.
            if exponent % 2 == 0 && integer % 8u8 == 1 {
                self.budget.multiply(words(integer), words(integer))?;
                let (whole, rest) = integer.unsigned_abs().sqrt_rem();
                if rest.is_zero() {
                    return Ok(Surd::Plain(Dyadic::new(whole.into(), exponent / 2)));
                }
            }
        }
        if root.is_none() && self.radicands.len() < MAX_ROOTS {
            root = Some(self.radicands.len());
            self.radicands.push(radicand);
        }
        Ok(Surd::split(Surd::ZERO, Surd::ONE, root.ok_or(TooHard)?))
    }

    /// A surd of another computation, which had these radicands. `roots` remembers theirs in ours.
    pub fn import(
        &mut self,
        x: &Surd,
        radicands: &[Surd],
        roots: &mut [Option<Surd>],
    ) -> Result<Surd> {
        let Surd::Split(split) = x else { return self.budget.write(x.words()).map(|()| x.clone()) };
        let root = match roots[split.root].clone() {
            Some(root) => root,
            None => {
                let radicand = self.import(&radicands[split.root], radicands, roots)?;
                roots[split.root].insert(self.root(radicand)?).clone()
            }
        };
        let (a, b) =
            (self.import(&split.a, radicands, roots)?, self.import(&split.b, radicands, roots)?);
        let second = self.product(&b, &root)?;
        self.sum(&a, &second, false)
    }
}
