//! Proves a tie on a coarse lattice, such as a grid of whole numbers, from the filter's bound alone.
//!
//! If every input is a multiple of `2^unit`, a homogeneous formula is a multiple of
//! `2^(degree · unit)`. A filter that was unsure has shown that its size is at most twice the bound.
//! Where that is less than one such step, only zero is left.

use super::filter::Estimate;
use super::range::normal_power_of_two;
use crate::arithmetic::float::lanewise::Lanes;
use crate::formula::expr::Expr;

/// `estimate` is that of a filter that was unsure of these inputs. A finite value shows that nothing
/// overflowed.
#[inline]
pub fn proves_zero<E: Expr, const N: usize>(inputs: &[f64; N], estimate: Estimate<f64>) -> bool {
    is_coarse(E::NODE.degree, inputs, estimate.bound) && estimate.value.is_finite()
}

/// The same for every homogeneous formula of this degree, with this bound, on some of the inputs.
/// No overflow may have gone unseen.
#[cfg_attr(optimized, inline(always))]
pub fn is_coarse(degree: u32, inputs: &[f64], bound: f64) -> bool {
    // A quick first test, in integers, which most input off the lattice fails. `lowest` is at least
    // the exponent of the first input's lowest set bit, and is large for zero. So it never turns
    // away input that is on the lattice.
    let bits = inputs[0].to_bits();
    let lowest = ((bits << 1).wrapping_sub(1) >> 53) as i32 + bits.trailing_zeros() as i32 - 1074;
    lowest * degree as i32 >= step(bound)
        && rounder(degree, bound).is_some_and(|coarse| {
            inputs.iter().fold(0, |any, &x| any | offset(x, coarse).to_bits()) == 0
        })
}

/// The exponent with `2 · bound < 2^step`, read from the bound's bits. For infinity or NaN it is
/// over 900.
#[inline]
fn step(bound: f64) -> i32 {
    (bound.to_bits() >> 52) as i32 - 1021
}

/// `2^(unit + 52)`, where `unit = ⌈step / degree⌉`. Floats from there up have no bit below
/// `2^unit`. `None` if the bound is too large to prove anything.
#[inline]
pub fn rounder(degree: u32, bound: f64) -> Option<f64> {
    let step = step(bound);
    let unit = ((step + 1024 * degree as i32) as u32).div_ceil(degree) as i32 - 1024;
    (step < 900).then(|| normal_power_of_two(unit + 52))
}

/// Adding and removing the rounder rounds to the lattice, so this is +0 only for a float on it. NaN
/// and infinity leave NaN.
#[cfg_attr(optimized, inline(always))]
pub fn offset<L: Lanes>(x: L, rounder: L) -> L {
    ((x.magnitude() + rounder) - rounder) - x.magnitude()
}
