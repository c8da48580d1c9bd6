//! The working form of an expansion: Shewchuk's grow, and the pass that makes it canonical.

use crate::arithmetic::integers::natural::RANGE_BITS;
use crate::arithmetic::{Float, checked_two_product, fast_two_sum, two_sum};

/// Each canonical term is at most half an ulp of the one before, so it starts 53 or more bits lower.
pub(crate) const MAX_TERMS: usize = RANGE_BITS.div_ceil(f64::MANTISSA_DIGITS as usize);

/// With this much room, a full buffer is compressed at most once in `MAX_TERMS / 2` steps.
const CAPACITY: usize = MAX_TERMS + MAX_TERMS / 2;

/// Nonzero terms, smallest first, each below the lowest set bit of the next.
///
/// A step that overflows or loses a bit returns `None`, and the caller takes the integer route.
pub(crate) struct Growing<F> {
    terms: [F; CAPACITY],
    len: usize,
}

impl<F: Float> Growing<F> {
    /// Starts from canonical terms, given largest first.
    pub fn new(canonical: &[F]) -> Self {
        let mut growing = Self { terms: [F::ZERO; CAPACITY], len: 0 };
        growing.restart(canonical);
        growing
    }

    pub fn restart(&mut self, canonical: &[F]) {
        self.terms.iter_mut().zip(canonical.iter().rev()).for_each(|(own, &term)| *own = term);
        self.len = canonical.len();
    }

    /// Adds a float, which climbs through the terms and leaves each rounding error behind.
    pub fn grow(&mut self, addend: F) -> Option<()> {
        if addend == F::ZERO {
            return Some(());
        }
        if self.len == CAPACITY {
            let mut canonical = [F::ZERO; MAX_TERMS];
            let len = self.compress(&mut canonical)?;
            self.restart(&canonical[..len]);
        }
        // Terms that are too small to change the addend would stay as they are, so it starts above them.
        let is_too_small = |term: &F| addend.abs() - term.abs() == addend.abs();
        let start =
            self.terms[..self.len].iter().rposition(is_too_small).map_or(0, |last| last + 1);
        let (mut carry, mut kept) = (addend, start);
        for i in start..self.len {
            let (sum, error) = two_sum(carry, self.terms[i]);
            // Every overflow inside TwoSum, spurious or not, reaches the error.
            if !error.is_finite() {
                return None;
            }
            self.terms[kept] = error;
            kept += usize::from(error != F::ZERO);
            carry = sum;
        }
        self.terms[kept] = carry;
        self.len = kept + usize::from(carry != F::ZERO);
        Some(())
    }

    /// Adds `terms · factor`.
    pub fn grow_scaled(&mut self, terms: &[F], factor: F) -> Option<()> {
        terms.iter().try_for_each(|&term| {
            let (product, error) = checked_two_product(term, factor).ok()?;
            self.grow(error)?;
            self.grow(product)
        })
    }

    /// Writes the canonical terms, largest first, and returns their number.
    ///
    /// Terms are added from the top until a sum is inexact. Its error is a multiple of the lowest
    /// bit of the last term taken, and all later terms together are smaller than that bit. So they
    /// can change the rounding only when the error is exactly half a gap, and then the sign of the
    /// next term decides. What remains is again non-overlapping.
    pub fn compress(&self, canonical: &mut [F; MAX_TERMS]) -> Option<usize> {
        let (mut pending, mut len) = (F::ZERO, 0);
        for i in (0..self.len).rev() {
            let (mut sum, mut error) = fast_two_sum(pending, self.terms[i]);
            if error == F::ZERO {
                pending = sum;
                continue;
            }
            let neighbour = sum + (error + error);
            if !neighbour.is_finite() {
                return None;
            }
            let is_tie = neighbour - sum == error + error;
            if is_tie && i > 0 && (self.terms[i - 1] < F::ZERO) == (error < F::ZERO) {
                (sum, error) = (neighbour, -error);
            }
            canonical[len] = sum;
            len += 1;
            pending = error;
        }
        if pending != F::ZERO {
            canonical[len] = pending;
            len += 1;
        }
        Some(len)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The integer route would hide a refusal, at many times the cost.
    #[test]
    fn only_overflow_is_refused() {
        let (mut sum, mut canonical) = (Growing::new(&[]), [0.0; MAX_TERMS]);
        assert_eq!(sum.grow_scaled(&[1.0, 1e-30], 2.0), Some(()));
        assert_eq!((sum.compress(&mut canonical), &canonical[..2]), (Some(2), &[2.0, 2e-30][..]));
        let half_ulp = (f64::MAX - f64::from_bits(f64::MAX.to_bits() - 1)) / 2.0;
        assert_eq!(Growing::new(&[f64::MAX, half_ulp]).compress(&mut canonical), None);
    }
}
