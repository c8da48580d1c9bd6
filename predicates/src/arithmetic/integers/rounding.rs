//! The float nearest to a long integer.

use super::limbs;
use crate::arithmetic::Float;

/// The float nearest to `±limbs · 2^exponent`, ties to even, and whether it is exact. Zero is positive.
#[inline]
pub fn nearest<F: Float>(negative: bool, limbs: &[u64], exponent: i32) -> (F, bool) {
    let limbs = limbs::trimmed(limbs);
    if limbs.is_empty() {
        return (F::ZERO, true);
    }
    // The two leading limbs, moved up until the top bit is set. The last bit stands for all below them.
    let (lower, leading) = limbs.split_at(limbs.len().saturating_sub(2));
    let bits = leading.iter().rfold(0, |bits, &limb| bits << 64 | u128::from(limb));
    let unit = exponent + 64 * lower.len() as i32 - bits.leading_zeros() as i32;
    let bits = bits << bits.leading_zeros() | u128::from(lower.iter().any(|&limb| limb != 0));

    let last_place = (unit + 128 - F::PRECISION).max(F::LEAST_EXPONENT);
    let dropped = (last_place - unit) as u32;
    let (kept, half) = (bits.checked_shr(dropped).unwrap_or(0), 1u128.checked_shl(dropped - 1));
    let rest = bits - kept.checked_shl(dropped).unwrap_or(0);
    let is_raised = half.is_some_and(|half| rest > half || rest == half && kept & 1 == 1);
    let size = F::from_parts(kept as i64 + i64::from(is_raised), last_place);
    (if negative { -size } else { size }, rest == 0 && size.is_finite())
}
