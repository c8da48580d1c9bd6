//! Schoolbook arithmetic on unsigned integers stored as 64-bit limbs, least significant first.

use core::cmp::Ordering;

// The standard library has these three only from Rust 1.91 on.

#[inline(always)]
fn add_carrying(a: u64, b: u64, carry: bool) -> (u64, bool) {
    let (sum, first) = a.overflowing_add(b);
    let (sum, second) = sum.overflowing_add(carry.into());
    (sum, first | second)
}

#[inline(always)]
fn sub_borrowing(a: u64, b: u64, borrow: bool) -> (u64, bool) {
    let (difference, first) = a.overflowing_sub(b);
    let (difference, second) = difference.overflowing_sub(borrow.into());
    (difference, first | second)
}

/// `a · b + addend + carry`, the low limb first.
#[inline(always)]
pub(crate) fn mul_carrying(a: u64, b: u64, addend: u64, carry: u64) -> (u64, u64) {
    let wide = u128::from(a) * u128::from(b) + u128::from(addend) + u128::from(carry);
    (wide as u64, (wide >> 64) as u64)
}

/// `limbs` without its leading zeros.
#[inline]
pub(crate) fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// Compares two trimmed numbers.
pub(crate) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// `total += addend`, where the caller has left room for the carry.
pub(crate) fn add(total: &mut [u64], addend: &[u64]) {
    let carry = ripple(total, addend, add_carrying);
    debug_assert!(!carry, "no room for the carry");
}

/// `total -= subtrahend`, wrapping. Returns whether the true result is negative.
pub(crate) fn subtract(total: &mut [u64], subtrahend: &[u64]) -> bool {
    ripple(total, subtrahend, sub_borrowing)
}

#[inline(always)]
fn ripple(total: &mut [u64], other: &[u64], step: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    let (low, high) = total.split_at_mut(other.len());
    let mut carry = false;
    for (limb, &other) in low.iter_mut().zip(other) {
        (*limb, carry) = step(*limb, other, carry);
    }
    for limb in high {
        if !carry {
            break;
        }
        (*limb, carry) = step(*limb, 0, carry);
    }
    carry
}

/// Two's complement negation.
#[inline(always)]
pub(crate) fn negate(limbs: &mut [u64]) {
    let mut borrow = false;
    for limb in limbs {
        (*limb, borrow) = sub_borrowing(0, *limb, borrow);
    }
}

/// `product = a · b`, where `product` has `a.len() + b.len()` limbs.
pub(crate) fn multiply(product: &mut [u64], a: &[u64], b: &[u64]) {
    product.fill(0);
    for (i, &factor) in a.iter().enumerate() {
        // A sum of floats far apart is mostly zero limbs.
        if factor == 0 {
            continue;
        }
        let mut carry = 0;
        for (limb, &other) in product[i..].iter_mut().zip(b) {
            (*limb, carry) = mul_carrying(factor, other, *limb, carry);
        }
        product[i + b.len()] = carry;
    }
}

/// `a ± b` modulo `2^(64 · len)`, for a `len` that is constant after inlining.
#[inline(always)]
pub(crate) fn wrapping_sum<const M: usize>(
    mut a: [u64; M],
    b: [u64; M],
    len: usize,
    subtract: bool,
) -> [u64; M] {
    let mut carry = false;
    for i in 0..len {
        (a[i], carry) = if subtract {
            sub_borrowing(a[i], b[i], carry)
        } else {
            add_carrying(a[i], b[i], carry)
        };
    }
    a
}
