//! Schoolbook arithmetic on unsigned integers stored as 64-bit limbs, least significant first.

use core::cmp::Ordering;

// The standard library has these three only from Rust 1.91 on.

#[inline]
fn add_carrying(a: u64, b: u64, carry: bool) -> (u64, bool) {
    let (sum, first) = a.overflowing_add(b);
    let (sum, second) = sum.overflowing_add(carry.into());
    (sum, first | second)
}

#[inline]
fn sub_borrowing(a: u64, b: u64, borrow: bool) -> (u64, bool) {
    let (difference, first) = a.overflowing_sub(b);
    let (difference, second) = difference.overflowing_sub(borrow.into());
    (difference, first | second)
}

/// `a · b + addend + carry`, the low limb first.
#[inline]
pub(crate) fn mul_carrying(a: u64, b: u64, addend: u64, carry: u64) -> (u64, u64) {
    if cfg!(target_family = "wasm") {
        return mul_carrying_by_halves(a, b, addend, carry);
    }
    let wide = u128::from(a) * u128::from(b) + u128::from(addend) + u128::from(carry);
    (wide as u64, (wide >> 64) as u64)
}

/// The same with digits of 32 bits, for WebAssembly, where a 128-bit product is a library call. A
/// product of two digits has room for two more: `(2^32 − 1)² + 2·(2^32 − 1) = 2^64 − 1`.
#[inline]
fn mul_carrying_by_halves(a: u64, b: u64, addend: u64, carry: u64) -> (u64, u64) {
    let (low, high) = (|x: u64| x & 0xffff_ffff, |x: u64| x >> 32);
    let bottom = low(a) * low(b) + low(addend) + low(carry);
    let first = high(a) * low(b) + high(bottom) + high(addend);
    let second = low(a) * high(b) + low(first) + high(carry);
    (second << 32 | low(bottom), high(a) * high(b) + high(first) + high(second))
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

#[inline]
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
#[inline]
pub(crate) fn negate(limbs: &mut [u64]) {
    let mut borrow = false;
    for limb in limbs {
        (*limb, borrow) = sub_borrowing(0, *limb, borrow);
    }
}

/// `product = a · b`, where `product` has `a.len() + b.len()` limbs, and `a` has at least one.
#[inline]
pub(crate) fn multiply(product: &mut [u64], a: &[u64], b: &[u64]) {
    // The first row is written and not added, which spares a call to clear a few limbs.
    let mut carry = 0;
    for (limb, &other) in product.iter_mut().zip(b) {
        (*limb, carry) = mul_carrying(a[0], other, 0, carry);
    }
    product[b.len()] = carry;
    for (i, &factor) in a.iter().enumerate().skip(1) {
        let mut carry = 0;
        // A sum of floats far apart is mostly zero limbs.
        if factor != 0 {
            for (limb, &other) in product[i..].iter_mut().zip(b) {
                (*limb, carry) = mul_carrying(factor, other, *limb, carry);
            }
        }
        product[i + b.len()] = carry;
    }
}

/// `total = a ± b` modulo its length, where each operand is moved up by some limbs. Returns whether
/// the last limb carried or borrowed.
#[inline]
pub(crate) fn shifted_sum(
    total: &mut [u64],
    operands: [(&[u64], usize); 2],
    subtract: bool,
) -> bool {
    // Subtracting is adding the complement, and 1.
    let (mask, mut carry) = (u64::from(subtract).wrapping_neg(), subtract);
    for (i, limb) in total.iter_mut().enumerate() {
        let [a, b] = operands.map(|(limbs, shift)| *limbs.get(i.wrapping_sub(shift)).unwrap_or(&0));
        (*limb, carry) = add_carrying(a, b ^ mask, carry);
    }
    carry != subtract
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

#[cfg(test)]
#[test]
fn halves_give_the_same_product() {
    let ends = [0, 1, 0xffff_ffff, 1 << 32, 0x9e37_79b9_7f4a_7c15, 1 << 63, u64::MAX - 1, u64::MAX];
    for choice in 0..8 << 9 {
        let [a, b, addend, carry] = [0, 3, 6, 9].map(|shift| ends[choice >> shift & 7]);
        let (low, high) = mul_carrying_by_halves(a, b, addend, carry);
        let wide = u128::from(a) * u128::from(b) + u128::from(addend) + u128::from(carry);
        assert_eq!(u128::from(high) << 64 | u128::from(low), wide);
    }
}
