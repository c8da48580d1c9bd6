//! Inverses and square roots of surds, which keep a chain of constructions as small as its field.
//!
//! Both write a surd as `x = a + b`, where a conjugation keeps `a` and negates `b`. The norm `a² − b²` then
//! has one root fewer. The identities below hold for any `a` and `b`, so no result depends on that choice.
//! The work doubles with each root, so it is tried only on a few.

use super::budget::Result;
use super::dyadic::Dyadic;
use super::rational::Rational;
use super::tower::{Surd, Tower};
use crate::Sign;
use alloc::vec::Vec;

/// The most independent roots in a surd that is inverted, or tested for being a square.
const MAX_ROOTS: usize = 5;

/// The roots that a surd is made from.
#[derive(Default)]
struct Roots {
    /// A basis for the characters of its square classes.
    basis: Vec<u64>,
    nested: u128,
}

impl Roots {
    fn len(&self) -> usize {
        self.basis.len() + self.nested.count_ones() as usize
    }

    /// It stops soon after there are too many.
    fn include(&mut self, x: &Surd, radicands: &[Surd]) {
        match x {
            _ if self.len() > MAX_ROOTS => {}
            Surd::Plain(_) => {}
            Surd::Sum(sum) => {
                for term in sum.terms().iter().take((1 << MAX_ROOTS) + 1) {
                    let rest = self
                        .basis
                        .iter()
                        .fold(term.class.characters, |rest, own| rest.min(rest ^ own));
                    self.basis.extend((rest != 0).then_some(rest));
                }
            }
            Surd::Split(split) => {
                if self.nested >> split.root & 1 == 0 {
                    self.nested |= 1 << split.root;
                    self.include(&radicands[split.root], radicands);
                }
                self.include(&split.a, radicands);
                self.include(&split.b, radicands);
            }
        }
    }
}

impl Tower {
    fn roots(&self, x: &Surd) -> Roots {
        let mut roots = Roots::default();
        roots.include(x, &self.radicands);
        roots
    }

    /// `a` and `b`. A sum is parted by one character. `None` if there is none, or no root.
    fn halves(&mut self, x: &Surd) -> Result<Option<[Surd; 2]>> {
        let sum = match x {
            Surd::Plain(_) => return Ok(None),
            Surd::Sum(sum) => sum,
            Surd::Split(own) => {
                return Ok(Some([own.a.clone(), Surd::split(Surd::ZERO, own.b.clone(), own.root)]));
            }
        };
        let all = sum.terms().iter().fold(0, |all, term| all | term.class.characters);
        let Some(bit) = all.checked_ilog2() else { return Ok(None) };
        let mut half = |parity| {
            let kept = sum.map(&mut self.budget, |term, _| {
                Ok(if term.class.characters >> bit & 1 == parity {
                    term.coefficient.clone()
                } else {
                    Rational::ZERO
                })
            });
            kept.map(Surd::of_sum)
        };
        Ok(Some([half(0)?, half(1)?]))
    }

    fn norm_of(&mut self, [a, b]: &[Surd; 2]) -> Result<Surd> {
        let (aa, bb) = (self.product(a, a)?, self.product(b, b)?);
        self.sum(aa, &bb, true)
    }

    /// `1/x = (a − b) / (a² − b²)`. `None` if it has too many roots, or a conjugate is zero.
    pub fn inverse(&mut self, x: &Surd) -> Result<Option<Surd>> {
        match x {
            Surd::Plain(number) => {
                return Ok((!number.is_zero()).then(|| Surd::Plain(number.inverse())));
            }
            _ if self.roots(x).len() > MAX_ROOTS => return Ok(None),
            _ => {}
        }
        let x = x.map(&mut self.budget, &Rational::tidied)?;
        let Some(halves) = self.halves(&x)? else { return Ok(None) };
        let norm = self.norm_of(&halves)?;
        let Some(share) = self.inverse(&norm)? else { return Ok(None) };
        let [a, b] = halves;
        let conjugate = self.sum(a, &b, true)?;
        self.product(&conjugate, &share).map(Some)
    }

    /// The root of a positive surd, if it is found without a new nested root.
    pub fn root_within(&mut self, x: &Surd) -> Result<Option<Surd>> {
        let mut roots = self.roots(x);
        if roots.len() > MAX_ROOTS {
            return Ok(None);
        }
        // Other nested roots may be factors of the root too, such as √(2 + √2) of √(4 + 2√2).
        for other in 0..self.radicands.len().min(MAX_ROOTS) {
            let mut more = Roots { basis: roots.basis.clone(), nested: roots.nested };
            more.include(&Surd::split(Surd::ZERO, Surd::ONE, other), &self.radicands);
            if more.len() <= MAX_ROOTS && !matches!(x, Surd::Plain(_)) {
                roots = more;
            }
        }
        let Some(root) = self.either_root(x, roots.nested)? else { return Ok(None) };
        Ok(Some(if self.sign(&root)? == Sign::Negative {
            root.negated(&mut self.budget)?
        } else {
            root
        }))
    }

    /// A surd whose square is `x`, with no nested roots but these, which include those of `x`.
    ///
    /// If `n² = a² − b²` and `u² = (a + n)/2`, then `(u + b/2u)² = u² + b + (a − n)/2 = x`.
    fn either_root(&mut self, x: &Surd, nested: u128) -> Result<Option<Surd>> {
        self.budget.spend(32)?;
        let last = nested.checked_ilog2().map(|root| root as usize);
        let earlier = last.map_or(0, |root| nested ^ 1 << root);
        match (x, last) {
            (Surd::Plain(number), _) if number.sign() != Sign::Positive => return Ok(None),
            (Surd::Plain(number), _) => {
                let term =
                    self.classes.root(&number.tidied(&mut self.budget)?, &mut self.budget)?;
                return self.of_term(term).map(Some);
            }
            // Without the last root √c, x is the square of an earlier number, or of one times √c.
            (_, Some(root)) if x.last_root() != last => {
                if let Some(found) = self.either_root(x, earlier)? {
                    return Ok(Some(found));
                }
                let Some(share) = self.inverse(&self.radicands[root].clone())? else {
                    return Ok(None);
                };
                let quotient = self.product(x, &share)?;
                return Ok(self
                    .either_root(&quotient, earlier)?
                    .map(|b| Surd::split(Surd::ZERO, b, root)));
            }
            _ => {}
        }
        let Some(halves) = self.halves(x)? else { return Ok(None) };
        let norm = self.norm_of(&halves)?;
        let Some(n) = self.either_root(&norm, earlier)? else { return Ok(None) };
        let ([a, b], half) = (halves, Surd::Plain(Rational::whole(Dyadic::of(0.5))));
        // Among sums either sign of n does. With a nested root, only one.
        for subtract in [false, true].into_iter().take(1 + usize::from(last.is_some())) {
            let twice = self.sum(a.clone(), &n, subtract)?;
            // The norm of a square has its root in the smaller field. This also ends the recursion.
            if last.is_none() && self.roots(&twice).len() >= self.roots(x).len() {
                break;
            }
            let square = self.product(&twice, &half)?;
            let Some(u) = self.either_root(&square, earlier)? else { continue };
            let Some(share) = self.inverse(&u)? else { continue };
            let quotient = self.product(&b, &share)?;
            let second = self.product(&quotient, &half)?;
            return self.sum(u, &second, false).map(Some);
        }
        Ok(None)
    }
}
