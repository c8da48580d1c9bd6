//! Square classes: two positive integers are in one if their product is a square, as 2 and 8 are.
//!
//! The roots of one class are rational multiples of each other, so each class keeps one radicand. Roots
//! of different classes are linearly independent over the rationals (Besicovitch, 1940).
//!
//! Quadratic characters find a radicand's class without factoring it. They only suggest: an exact square
//! root confirms each match.

use super::budget::{Budget, MAX_HELD_WORDS, Result, TooHard};
use super::dyadic::{Dyadic, words};
use super::rational::{Rational, gcd, times};
use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;
use dashu_int::ops::{SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// The product of each group fits a word.
const PRIMES: [&[u64]; 2] = [
    &[3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53],
    &[59, 61, 67, 71, 73, 79, 83, 89, 97, 101],
];

/// For each modulus, its squares as a set of bits.
const SQUARES: [u128; 102] = {
    let (mut squares, mut modulus) = ([0; 102], 1);
    while modulus < squares.len() {
        let mut root = 0;
        while root < modulus {
            squares[modulus] |= 1 << (root * root % modulus);
            root += 1;
        }
        modulus += 1;
    }
    squares
};

/// About what the tables take for a class or a product, beside its digits.
const ENTRY_WORDS: u64 = 20;

#[derive(Debug, PartialEq, Eq)]
pub struct Class {
    /// Its number in its computation. The rationals have 0.
    pub index: usize,
    /// Zero for a square. Those of a product are the exclusive or of its factors'.
    pub characters: u64,
    pub radicand: IBig,
}

/// A rational multiple of the root of a class's radicand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub class: Arc<Class>,
    pub coefficient: Rational,
}

/// For each small prime, whether its power is odd, and whether the rest is no square modulo it. For 2
/// the modulus is 8.
fn characters(radicand: &IBig, budget: &mut Budget) -> Result<u64> {
    budget.spend(128 + 8 * words(radicand))?;
    let twos = radicand.trailing_zeros().expect("it is positive");
    let (odd, size) = ((radicand >> twos).unsigned_abs(), radicand.unsigned_abs());
    let mut bits = twos as u64 & 1 | u64::from(&odd & 6u8);
    for group in PRIMES {
        let residues = &size % group.iter().product::<u64>();
        for &prime in group {
            let (mut residue, mut power) = (residues % prime, 0);
            if residue == 0 {
                budget.multiply(words(radicand), words(radicand))?;
                let mut rest = size.clone();
                power = rest.remove(&UBig::from(prime)).expect("neither is 0 or 1");
                residue = rest % prime;
            }
            bits = bits << 2
                | (power as u64 & 1) << 1
                | (!SQUARES[prime as usize] >> residue) as u64 & 1;
        }
    }
    Ok(bits)
}

/// The classes of one computation.
#[derive(Default)]
pub struct Classes {
    by_characters: BTreeMap<u64, Vec<Arc<Class>>>,
    products: BTreeMap<[usize; 2], Term>,
    rationals: Option<Arc<Class>>,
    len: usize,
    /// What the classes take, and what the products do.
    words: [u64; 2],
}

impl Classes {
    pub fn rational(&mut self, coefficient: Rational) -> Term {
        let class = || Arc::new(Class { index: 0, characters: 0, radicand: IBig::ONE });
        Term { class: self.rationals.get_or_insert_with(class).clone(), coefficient }
    }

    /// The root of a positive number: `√(n/d) = √(nd)/d`.
    pub fn root(&mut self, number: &Rational, budget: &mut Budget) -> Result<Term> {
        let Rational { numerator: Dyadic { integer, exponent }, denominator, reduced } = number;
        let radicand = times(integer, denominator, budget)? << (exponent & 1) as usize;
        let Term { class, coefficient } =
            self.find(characters(&radicand, budget)?, radicand, budget)?;
        let numerator = Dyadic { integer: IBig::ONE, exponent: exponent >> 1 };
        let outside = Rational { numerator, denominator: denominator.clone(), reduced: *reduced };
        Ok(Term { class, coefficient: coefficient.product(&outside, budget)? })
    }

    /// The root of a positive integer with these characters.
    pub fn find(&mut self, characters: u64, radicand: IBig, budget: &mut Budget) -> Result<Term> {
        budget.spend(64)?;
        let rationals = (characters == 0).then(|| self.rational(Rational::ONE).class);
        let alike = self.by_characters.entry(characters).or_default();
        for class in rationals.iter().chain(alike.iter()) {
            if class.radicand == radicand {
                return Ok(Term { class: class.clone(), coefficient: Rational::ONE });
            }
            // √r = √(rk)/k · √k.
            let product = times(&radicand, &class.radicand, budget)?;
            budget.multiply(words(&product), words(&product))?;
            let (root, rest) = product.unsigned_abs().sqrt_rem();
            if rest.is_zero() {
                let known = Rational::of_integer(class.radicand.clone());
                let coefficient = Rational::of_integer(root.into()).quotient(&known, budget)?;
                return Ok(Term {
                    class: class.clone(),
                    coefficient: coefficient.in_lowest_terms(budget)?,
                });
            }
        }
        self.words[0] += ENTRY_WORDS + words(&radicand);
        if self.words[0] > MAX_HELD_WORDS / 4 {
            return Err(TooHard);
        }
        self.len += 1;
        let class = Arc::new(Class { index: self.len, characters, radicand });
        alike.push(class.clone());
        Ok(Term { class, coefficient: Rational::ONE })
    }

    /// The product of two roots: `√(gm) · √(gn) = g · √(mn)`.
    pub fn product(&mut self, a: &Arc<Class>, b: &Arc<Class>, budget: &mut Budget) -> Result<Term> {
        let [a, b] = if a.index < b.index { [a, b] } else { [b, a] };
        if a.index == 0 {
            return Ok(Term { class: b.clone(), coefficient: Rational::ONE });
        } else if a.index == b.index {
            return Ok(self.rational(Rational::of_integer(a.radicand.clone())));
        } else if let Some(term) = self.products.get(&[a.index, b.index]) {
            return budget.write(4 + term.coefficient.words()).map(|()| term.clone());
        }
        let common = gcd(&a.radicand, &b.radicand, budget)?;
        let radicand = times(&(&a.radicand / &common), &(&b.radicand / &common), budget)?;
        let mut term = self.find(a.characters ^ b.characters, radicand, budget)?;
        term.coefficient = term.coefficient.product(&Rational::of_integer(common), budget)?;
        if self.words[1] < MAX_HELD_WORDS / 4 {
            self.words[1] += ENTRY_WORDS + term.coefficient.words();
            self.products.insert([a.index, b.index], term.clone());
        }
        Ok(term)
    }
}
