//! The bodies of the [`transforms`](super::transforms) that also run on vectors.

use super::Float;
use crate::arithmetic::hardware::vectors::Lanes;

#[inline(always)]
pub fn two_sum<L: Lanes>(a: L, b: L) -> (L, L) {
    let sum = a + b;
    let a_share = sum - b;
    let b_share = sum - a_share;
    (sum, (a - a_share) + (b - b_share))
}

#[inline(always)]
pub fn two_diff<L: Lanes>(a: L, b: L) -> (L, L) {
    let difference = a - b;
    let a_share = difference + b;
    let b_share = a_share - difference;
    (difference, (a - a_share) + (b_share - b))
}

#[inline(always)]
pub fn split<L: Lanes>(a: L) -> (L, L) {
    let spread = a * a.splat(L::Float::from_parts((1 << ((L::Float::PRECISION + 1) / 2)) + 1, 0));
    let high = spread - (spread - a);
    (high, a - high)
}

#[inline(always)]
pub fn two_product_dekker<L: Lanes>(a: L, b: L) -> (L, L) {
    let product = a * b;
    let ((a_high, a_low), (b_high, b_low)) = (split(a), split(b));
    let error = a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low;
    (product, error)
}
