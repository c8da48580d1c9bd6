//! Renormalization after Boldo, Joldes, Muller and Popescu (2017), and their non-overlap tests.
//!
//! Terms are listed largest first, and zeros may stand anywhere among them.

use crate::arithmetic::float::transforms::all_finite;
use crate::arithmetic::float::{highest_bit, lowest_bit, power_of_two};
use crate::arithmetic::{ArithmeticError, Expansion, Float, two_sum};

/// Whether the terms are finite and each starts at least `p` bits below the one before (Priest).
pub fn is_priest_nonoverlapping<F: Float>(terms: &[F]) -> bool {
    neighbours_satisfy(terms, |large, small| {
        highest_bit(large) - highest_bit(small) >= F::PRECISION
    })
}

/// Whether the terms are finite and each is below the lowest set bit of the one before (Shewchuk).
pub fn is_shewchuk_nonoverlapping<F: Float>(terms: &[F]) -> bool {
    neighbours_satisfy(terms, |large, small| highest_bit(small) < lowest_bit(large))
}

/// Whether the terms are finite and each is at most one ulp of the one before.
pub fn is_ulp_nonoverlapping<F: Float>(terms: &[F]) -> bool {
    neighbours_satisfy(terms, |large, small| small.abs() <= power_of_two(large.to_parts().1))
}

fn neighbours_satisfy<F: Float>(terms: &[F], apart: impl Fn(F, F) -> bool) -> bool {
    let nonzero = terms.iter().copied().filter(|&term| term != F::ZERO);
    all_finite(terms).is_ok() && nonzero.clone().zip(nonzero.skip(1)).all(|(a, b)| apart(a, b))
}

/// VecSum: adds from the last term to the first, leaving each rounding error in place.
///
/// The exact sum is unchanged, provided that each [`two_sum`] is in its range.
pub fn vec_sum<F: Float>(terms: &mut [F]) {
    for i in (1..terms.len()).rev() {
        (terms[i - 1], terms[i]) = two_sum(terms[i - 1], terms[i]);
    }
}

/// VecSumErrBranch: adds from the first term on, and starts a new term at each inexact sum.
/// Returns how many nonzero terms now lead the slice; the rest are set to zero.
///
/// The exact sum is unchanged, provided that each [`two_sum`] is in its range. Input that is
/// non-overlapping in Shewchuk's sense comes out ulp-nonoverlapping.
pub fn vec_sum_err_branch<F: Float>(terms: &mut [F]) -> usize {
    let (mut pending, mut len) = (F::ZERO, 0);
    for i in 0..terms.len() {
        let (sum, error) = two_sum(core::mem::replace(&mut terms[i], F::ZERO), pending);
        if error == F::ZERO {
            pending = sum;
        } else {
            terms[len] = sum;
            len += 1;
            pending = error;
        }
    }
    if pending != F::ZERO {
        terms[len] = pending;
        len += 1;
    }
    len
}

/// Rewrites `terms` as an ulp-nonoverlapping expansion of the same sum, keeps at most `max_terms`
/// of it, and returns those. The rest of the slice is set to zero.
///
/// Terms that overlap by at most `p − 2` bits take VecSum and then VecSumErrBranch. All other input
/// takes a slower exact route.
///
/// ```
/// let mut terms = [1.0, 0.0, 0.125, 1e-30];
/// assert_eq!(exact_predicates::arithmetic::renormalize(&mut terms, 4)?, [1.125, 1e-30]);
/// # Ok::<(), exact_predicates::arithmetic::ArithmeticError>(())
/// ```
///
/// # Errors
/// `NonFinite`, `Overflow` of the sum, or `Overlap` if the result would not fit the slice. The
/// terms are then unchanged.
pub fn renormalize<F: Float>(terms: &mut [F], max_terms: usize) -> Result<&[F], ArithmeticError> {
    // The paper's formal condition. The terms then shrink fourfold, so no sum of them is as large
    // as twice the first, and nothing overflows.
    let in_order =
        neighbours_satisfy(terms, |large, small| large.to_parts().1 - small.to_parts().1 >= 2);
    let len = if in_order && terms.iter().all(|&term| (term + term).is_finite()) {
        vec_sum(terms);
        vec_sum_err_branch(terms)
    } else {
        let exact = Expansion::try_sum(terms.iter().copied())?;
        if exact.terms().len() <= terms.len() {
            terms[..exact.terms().len()].copy_from_slice(exact.terms());
            exact.terms().len()
        } else {
            return Err(ArithmeticError::Overlap);
        }
    };
    let len = len.min(max_terms);
    terms[len..].fill(F::ZERO);
    Ok(&terms[..len])
}
