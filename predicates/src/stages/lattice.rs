//! Proves a tie on a coarse lattice, such as a grid of whole numbers, from the filter's bound alone.
//!
//! If every input is a multiple of `2^unit`, a homogeneous formula is a multiple of
//! `2^(degree · unit)`. A filter that was unsure has shown that its size is at most twice the bound.
//! Where that is less than one such step, only zero is left.

use super::range::normal_power_of_two;
use crate::formula::expr::Expr;

/// `bound` is that of a filter that was unsure of these inputs, and in which no overflow went unseen:
/// the inputs are moderate, or the filter is the norm, whose bound is then infinite.
#[cfg_attr(optimized, inline(always))]
pub fn proves_zero<E: Expr, const N: usize>(inputs: &[f64; N], bound: f64) -> bool {
    is_coarse(E::NODE.degree, inputs, bound)
}

/// The same for every homogeneous formula of this degree, with this bound, on some of the inputs.
#[cfg_attr(optimized, inline(always))]
pub fn is_coarse(degree: u32, inputs: &[f64], bound: f64) -> bool {
    // Twice the bound is less than 2^step, or else the bound is not finite and `step` too large.
    let step = (bound.to_bits() >> 52) as u32 as i32 - 1021;
    let degree = degree as i32;
    let unit = ((step + 1024 * degree) as u32).div_ceil(degree as u32) as i32 - 1024;
    // A float this large has no bit below the unit, so adding and removing it rounds to the lattice.
    let coarse = normal_power_of_two(unit + 52);
    // NaN and infinity leave NaN here.
    let off_lattice = |x: &f64| (((x.abs() + coarse) - coarse) - x.abs()).to_bits();
    step < 900
        && off_lattice(&inputs[0]) == 0
        && inputs.iter().fold(0, |any, x| any | off_lattice(x)) == 0
}
