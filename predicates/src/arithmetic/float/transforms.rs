//! Error-free transforms: a rounded result together with its exact error.

use super::{Float, lanewise, lowest_bit};
use crate::arithmetic::{ArithmeticError, ArithmeticError::*};

/// `(s, e)` with `s` the rounded `a + b` and `s + e = a + b` exactly (Knuth, Møller).
///
/// Exact when `s` is finite and `|a|` is not the largest float. At that one value an intermediate
/// can overflow though `s` does not, and `e` is NaN; [`checked_two_sum`] has no such gap.
///
/// ```
/// assert_eq!(exact_predicates::arithmetic::two_sum(1e-20, 1.0), (1.0, 1e-20));
/// ```
#[inline]
pub fn two_sum<F: Float>(a: F, b: F) -> (F, F) {
    lanewise::two_sum(a, b)
}

/// `(d, e)` with `d` the rounded `a − b` and `d + e = a − b` exactly, under the conditions of
/// [`two_sum`].
#[inline]
pub fn two_diff<F: Float>(a: F, b: F) -> (F, F) {
    lanewise::two_diff(a, b)
}

/// [`two_sum`] in three operations instead of six (Dekker).
///
/// Exact when the sum is finite and `a` is zero or its exponent is at least that of `b`, as it is
/// when `|a| ≥ |b|`.
#[inline]
pub fn fast_two_sum<F: Float>(a: F, b: F) -> (F, F) {
    let sum = a + b;
    (sum, b - (sum - a))
}

/// `(high, low)` with `high + low = a` exactly, each with at most `⌊p/2⌋` significant bits
/// (Veltkamp).
///
/// Exact when `a · (2^⌈p/2⌉ + 1)` is finite: up to 2^996 for `f64`.
#[inline]
pub fn split<F: Float>(a: F) -> (F, F) {
    lanewise::split(a)
}

/// `(p, e)` with `p` the rounded `a · b` and `p + e = a · b` exactly, by a fused multiply-add.
///
/// Exact when `p` is finite and `a · b` has no bit below the smallest subnormal: for `f64`,
/// `|p| ≥ 2^-968` is enough. Slow where [`Float::fast_mul_add`] is `None`.
#[inline]
pub fn two_product_fused<F: Float>(a: F, b: F) -> (F, F) {
    two_product_by(F::mul_add, a, b)
}

#[inline]
pub(crate) fn two_product_by<F: Float>(fma: impl Fn(F, F, F) -> F, a: F, b: F) -> (F, F) {
    let product = a * b;
    (product, fma(a, b, -product))
}

/// [`two_product_fused`] without the fused operation (Dekker).
///
/// It also needs both operands in the range of [`split`], and `|p|` under half the largest float.
#[inline]
pub fn two_product_dekker<F: Float>(a: F, b: F) -> (F, F) {
    lanewise::two_product_dekker(a, b)
}

/// The faster of the two exact products on this processor, under the conditions of
/// [`two_product_dekker`].
///
/// ```
/// let (product, error) = exact_predicates::arithmetic::two_product(0.1, 10.0);
/// assert_eq!((product, error), (1.0, 2f64.powi(-54)));
/// ```
#[inline]
pub fn two_product<F: Float>(a: F, b: F) -> (F, F) {
    match F::fast_mul_add() {
        Some(fma) => two_product_by(fma, a, b),
        None => two_product_dekker(a, b),
    }
}

/// [`two_sum`] for any operands.
///
/// # Errors
/// `NonFinite` for such an operand, and `Overflow` only if the rounded sum is infinite.
pub fn checked_two_sum<F: Float>(a: F, b: F) -> Result<(F, F), ArithmeticError> {
    // Fast2Sum has no spurious overflow (Boldo, Graillat and Muller, 2017).
    if a.abs() >= b.abs() { checked_fast_two_sum(a, b) } else { checked_fast_two_sum(b, a) }
}

/// [`two_diff`] for any operands.
///
/// # Errors
/// As for [`checked_two_sum`].
pub fn checked_two_diff<F: Float>(a: F, b: F) -> Result<(F, F), ArithmeticError> {
    checked_two_sum(a, -b)
}

/// [`fast_two_sum`] with its conditions tested.
///
/// # Errors
/// `Overlap` if the operands are in the wrong order; otherwise as for [`checked_two_sum`].
pub fn checked_fast_two_sum<F: Float>(a: F, b: F) -> Result<(F, F), ArithmeticError> {
    all_finite(&[a, b])?;
    if a != F::ZERO && a.to_parts().1 < b.to_parts().1 {
        return Err(Overlap);
    }
    unless_overflowed(fast_two_sum(a, b))
}

/// [`split`] with its condition tested.
///
/// # Errors
/// `NonFinite` for such an operand, and `Overflow` if it is too large to split.
pub fn checked_split<F: Float>(a: F) -> Result<(F, F), ArithmeticError> {
    all_finite(&[a])?;
    unless_overflowed(split(a))
}

/// [`two_product`] for any operands, with the same result on every processor.
///
/// # Errors
/// `NonFinite` for such an operand, `Overflow` if the rounded product is infinite, and `Underflow`
/// if the low part would be lost.
pub fn checked_two_product<F: Float>(a: F, b: F) -> Result<(F, F), ArithmeticError> {
    all_finite(&[a, b])?;
    if a == F::ZERO || b == F::ZERO {
        return Ok((a * b, F::ZERO));
    }
    let unit = lowest_bit(a) + lowest_bit(b);
    if unit < F::LEAST_EXPONENT {
        return Err(Underflow);
    }
    let (product, error) = two_product(a, b);
    if error.is_finite() || !product.is_finite() {
        return unless_overflowed((product, error));
    }
    // Only Dekker's intermediates overflowed. In units of the lowest bit all values are integers.
    let odd_part = |x: F| i128::from(x.to_parts().0 >> x.to_parts().0.trailing_zeros());
    let rounded = odd_part(product) << (lowest_bit(product) - unit);
    let error = odd_part(a) * odd_part(b) - rounded;
    Ok((product, F::from_parts(error as i64, unit)))
}

pub(crate) fn all_finite<F: Float>(values: &[F]) -> Result<(), ArithmeticError> {
    if values.iter().all(|x| x.is_finite()) { Ok(()) } else { Err(NonFinite) }
}

fn unless_overflowed<F: Float>(pair: (F, F)) -> Result<(F, F), ArithmeticError> {
    if pair.0.is_finite() && pair.1.is_finite() { Ok(pair) } else { Err(Overflow) }
}
