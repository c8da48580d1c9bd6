//! The filter on points that are known only approximately.
//!
//! The formula is homogeneous, and its leaves are the points' offsets from the last one. Let it have
//! degree `d` and weight `W`. If each leaf moves by at most `ε`, and is at most `M` in size before
//! and after, then each term moves by at most `d · ε · M^(d−1)` and the formula by `W` times that.
//!
//! An error that is infinite or NaN gives such a bound, which no value exceeds.

use super::filter::{Estimate, norm_bound};
use super::plain;
use crate::arithmetic::float::lanewise::Lanes;
use crate::arithmetic::hardware::scalars::largest;
use crate::formula::bounds::Bounds;
use crate::formula::expr::{Expr, Term};

/// `M`, and how far the formula can move: `2·d·W·ε·M^(d−1)`. Here `ε` is the sum of `absolute`, plus
/// `relative` times the largest offset. The factor 2 outweighs every rounding of this bound and of
/// its sum with another. The least normal number is added for its underflow.
#[cfg_attr(optimized, inline(always))]
pub fn effect_of_errors<E: Expr>(offsets: &[f64], relative: f64, absolute: &[f64]) -> (f64, f64) {
    let floor: f64 = const { Bounds::of::<f64>(E::NODE).leaf_floor }.get();
    let largest = largest(offsets).larger(floor);
    let error = absolute.iter().fold(relative * largest, |sum, part| sum + part);
    let size = largest + error;
    let factor = const { (2 * E::NODE.degree as u64 * E::NODE.weight) as f64 };
    let moved = (1..E::NODE.degree).fold(factor * error, |moved, _| moved * size);
    (size, moved + f64::MIN_POSITIVE)
}

/// The last point has `dimension` offsets, which are zero.
#[cfg_attr(optimized, inline(always))]
pub fn estimate<E: Expr, const N: usize>(
    formula: Term<E>,
    offsets: &[f64; N],
    dimension: usize,
    relative: f64,
    absolute: &[f64],
) -> Estimate<f64> {
    let (size, moved) = effect_of_errors::<E>(&offsets[..N - dimension], relative, absolute);
    Estimate { value: plain(formula, offsets), bound: norm_bound::<E, f64>(size) + moved }
}
