//! Exact values as sums of floats.

pub(crate) mod growing;
pub(super) mod renormalize;

use crate::Sign;
use crate::arithmetic::decimal::printing;
use crate::arithmetic::float::transforms::all_finite;
use crate::arithmetic::integers::accumulator::Accumulator;
use crate::arithmetic::integers::dyadic::Dyadic;
use crate::arithmetic::{ArithmeticError, Float, is_shewchuk_nonoverlapping};
use core::cmp::Ordering;
use core::{fmt, ops::Neg};
use growing::{Growing, MAX_TERMS};

/// An exact number held as a sum of floats, on the stack.
///
/// **Invariant.** Each term is the float nearest to what the terms before it leave of the value,
/// and none is zero. So a value has exactly one form, its first term is its correct rounding, and
/// the terms are non-overlapping in Priest's sense, Shewchuk's and the ulp sense.
///
/// It holds every multiple of the smallest subnormal that rounds to a finite float. An operation
/// fails only if its exact *result* is not one of those, whatever happens on the way.
///
/// ```
/// use exact_predicates::arithmetic::Expansion;
///
/// let error = Expansion::try_sum([0.1, 0.2, -0.3])?;
/// assert_eq!(error.display_binary().to_string(), "1·2^-55");
/// assert_eq!(error.to_string(), "0.0000000000000000277555756156289135105907917022705078125");
/// # Ok::<(), exact_predicates::arithmetic::ArithmeticError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Expansion<F> {
    terms: [F; MAX_TERMS],
    len: usize,
}

impl<F: Float> Expansion<F> {
    /// Zero, which has no terms.
    pub const fn zero() -> Self {
        const {
            let range = F::GREATEST_EXPONENT + 1 - F::LEAST_EXPONENT;
            assert!(
                range <= MAX_TERMS as i32 * F::PRECISION,
                "this format's range is too wide for its precision to fit an Expansion"
            );
        }
        Self { terms: [F::ZERO; MAX_TERMS], len: 0 }
    }

    /// One.
    pub fn one() -> Self {
        Self::single(F::from_parts(1, 0))
    }

    /// The value of a float.
    ///
    /// # Errors
    /// `NonFinite` for NaN or infinity.
    pub fn try_from_float(value: F) -> Result<Self, ArithmeticError> {
        all_finite(&[value])?;
        Ok(Self::single(value))
    }

    /// The exact sum of any number of floats, in any order, in constant memory.
    ///
    /// # Errors
    /// `NonFinite` for such a term, and `Overflow` if the total is too large.
    pub fn try_sum(terms: impl IntoIterator<Item = F>) -> Result<Self, ArithmeticError> {
        let mut sum = Accumulator::new();
        for term in terms {
            all_finite(&[term])?;
            sum.add(term);
        }
        Self::from_exact(sum.total())
    }

    /// The exact dot product of two slices.
    ///
    /// # Errors
    /// `LengthMismatch`, `NonFinite`, or `Overflow` or `Underflow` of the total.
    pub fn try_dot(a: &[F], b: &[F]) -> Result<Self, ArithmeticError> {
        if a.len() != b.len() {
            return Err(ArithmeticError::LengthMismatch);
        }
        all_finite(a).and(all_finite(b))?;
        Self::sum_of_products(a.iter().copied().zip(b.iter().copied()))
    }

    /// Compresses terms that are non-overlapping in Shewchuk's sense, largest first, into the
    /// canonical form. Every other operation ends with this step, so its result needs no more.
    ///
    /// # Errors
    /// `NonFinite`, `Overflow`, or `Overlap`; [`try_sum`](Self::try_sum) takes terms that overlap.
    pub fn compress(terms: &[F]) -> Result<Self, ArithmeticError> {
        all_finite(terms)?;
        if !is_shewchuk_nonoverlapping(terms) {
            return Err(ArithmeticError::Overlap);
        }
        Self::zero().plus(terms)
    }

    /// The terms, largest first, with no zeros.
    pub fn terms(&self) -> &[F] {
        &self.terms[..self.len]
    }

    /// The nearest float, ties to even.
    pub fn round(&self) -> F {
        self.terms().first().copied().unwrap_or(F::ZERO)
    }

    /// The exact sign.
    pub fn sign(&self) -> Sign {
        Sign::of(self.round(), F::ZERO)
    }

    /// `self + addend`.
    ///
    /// # Errors
    /// `NonFinite` or `Overflow`.
    pub fn try_grow(&self, addend: F) -> Result<Self, ArithmeticError> {
        all_finite(&[addend])?;
        self.plus(&[addend])
    }

    /// `self + other`.
    ///
    /// # Errors
    /// `Overflow`.
    pub fn try_add(&self, other: &Self) -> Result<Self, ArithmeticError> {
        self.plus(other.terms())
    }

    /// `self − other`.
    ///
    /// # Errors
    /// `Overflow`.
    pub fn try_sub(&self, other: &Self) -> Result<Self, ArithmeticError> {
        self.try_add(&-*other)
    }

    /// `self · factor`.
    ///
    /// # Errors
    /// `NonFinite`, `Overflow` or `Underflow`.
    pub fn try_scale(&self, factor: F) -> Result<Self, ArithmeticError> {
        self.try_mul(&Self::try_from_float(factor)?)
    }

    /// `self · other`.
    ///
    /// # Errors
    /// `Overflow` or `Underflow`.
    #[inline(never)]
    pub fn try_mul(&self, other: &Self) -> Result<Self, ArithmeticError> {
        let (ours, theirs) = (self.terms(), other.terms());
        let mut product = Growing::new(&[]);
        let grown = theirs.iter().try_for_each(|&factor| product.grow_scaled(ours, factor));
        grown.and_then(|()| Self::from_growing(&product)).map_or_else(
            || {
                Self::sum_of_products(
                    ours.iter().flat_map(|&a| theirs.iter().map(move |&b| (a, b))),
                )
            },
            Ok,
        )
    }

    /// Prints the exact value as `m·2^e` with `m` odd: 34538 is `17269·2^1`, and zero is `0·2^0`.
    pub fn display_binary(&self) -> impl fmt::Display {
        struct Binary<'a, F>(&'a [F]);

        impl<F: Float> fmt::Display for Binary<'_, F> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                printing::write_binary(f, Accumulator::sum(self.0))
            }
        }

        Binary(self.terms())
    }

    fn single(value: F) -> Self {
        let mut single = Self::zero();
        single.terms[0] = value;
        single.len = usize::from(value != F::ZERO);
        single
    }

    #[inline(never)]
    fn plus(&self, addends: &[F]) -> Result<Self, ArithmeticError> {
        let mut sum = Growing::new(self.terms());
        let grown = addends.iter().rev().try_for_each(|&addend| sum.grow(addend));
        grown
            .and_then(|()| Self::from_growing(&sum))
            .map_or_else(|| Self::try_sum(self.terms().iter().chain(addends).copied()), Ok)
    }

    fn from_growing(growing: &Growing<F>) -> Option<Self> {
        let mut result = Self::zero();
        result.len = growing.compress(&mut result.terms)?;
        Some(result)
    }

    #[inline(never)]
    fn sum_of_products(pairs: impl Iterator<Item = (F, F)>) -> Result<Self, ArithmeticError> {
        let mut sum = Accumulator::new();
        pairs.for_each(|(a, b)| sum.add_product(a, b));
        Self::from_exact(sum.total())
    }

    /// Peels the terms off a reduced value.
    fn from_exact(mut rest: Dyadic) -> Result<Self, ArithmeticError> {
        if rest.exponent < F::LEAST_EXPONENT {
            return Err(ArithmeticError::Underflow);
        }
        let mut result = Self::zero();
        while !rest.is_zero() {
            let term: F = rest.round();
            if !term.is_finite() {
                return Err(ArithmeticError::Overflow);
            }
            result.terms[result.len] = term;
            result.len += 1;
            rest.add(Dyadic::from_float(-term));
        }
        Ok(result)
    }
}

impl<F: Float> Default for Expansion<F> {
    fn default() -> Self {
        Self::zero()
    }
}

impl<F: Float> Neg for Expansion<F> {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.terms[..self.len].iter_mut().for_each(|term| *term = -*term);
        self
    }
}

impl<F: Float> Ord for Expansion<F> {
    /// Rounding is monotonic, so the first terms that differ order the values.
    fn cmp(&self, other: &Self) -> Ordering {
        let term = |of: &Self, i: usize| of.terms().get(i).copied().unwrap_or(F::ZERO);
        (0..self.len.max(other.len))
            .map(|i| Sign::of(term(self, i), term(other, i)).cmp(&Sign::Zero))
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal)
    }
}

impl<F: Float> PartialOrd for Expansion<F> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<F: Float> PartialEq for Expansion<F> {
    fn eq(&self, other: &Self) -> bool {
        self.terms() == other.terms()
    }
}

impl<F: Float> Eq for Expansion<F> {}

impl<F: Float> fmt::Debug for Expansion<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Expansion").field(&self.terms()).finish()
    }
}

/// Every decimal digit of the value, or the value rounded to the precision asked for.
impl<F: Float> fmt::Display for Expansion<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        printing::write_decimal(f, Accumulator::sum(self.terms()))
    }
}
