//! Ties on the corners of a box along the axes. On rasters and voxels, most close calls are these.
//!
//! Points with at most two values on each axis are all equally far from the box's centre, so a
//! circle or sphere test of them is zero, whatever the values are.
//! [`zero_on_boxes`](crate::formula::symmetry::zero_on_boxes) finds the formulas for which that holds.

use crate::arithmetic::float::lanewise::Lanes;
use crate::formula::expr::Expr;
use crate::formula::symmetry::{BUDGET, zero_on_boxes};

/// The dimension of the points, if the formula is known to be zero on the corners of any box.
pub const fn dimension<E: Expr, const N: usize>() -> Option<usize> {
    match E::DETERMINANT {
        _ if E::NODE.squared_lengths == 0 => None,
        None => zero_on_boxes::<N>(E::NODE, BUDGET),
        stated => stated,
    }
}

/// False if an input is not finite.
#[cfg_attr(optimized, inline(always))]
pub fn prove_zero<E: Expr, const N: usize>(inputs: &[f64; N]) -> bool {
    if const { dimension::<E, N>().is_none() } {
        return false;
    }
    const { dimension::<E, N>() }.is_some_and(|dimension| are_corners(inputs, dimension))
}

/// For the coordinates of at least three points.
#[cfg_attr(optimized, inline(always))]
pub fn are_corners(inputs: &[f64], dimension: usize) -> bool {
    // Close calls off a raster leave here, at little cost.
    let (a, b, c) = (inputs[0], inputs[dimension], inputs[2 * dimension]);
    ((a == b) | (b == c) | (c == a)) && depth(inputs, dimension) == 0.0
}

/// Minus the sum of the coordinates' distances from the nearer end of their axis. No term is
/// positive, and a difference rounds to zero only if it is zero. So the sum is zero just on corners.
/// The term of an input that is not finite is NaN or infinite.
#[cfg_attr(optimized, inline(always))]
pub fn depth<L: Lanes<Float = f64>>(inputs: &[L], dimension: usize) -> L {
    let mut sum = inputs[0].splat(-0.0);
    for axis in 0..dimension {
        let ([low, high], mut own) = (ends(inputs, dimension, axis), sum.splat(-0.0));
        for point in 0..inputs.len() / dimension {
            let x = inputs[point * dimension + axis];
            own = own + (low - x).larger(x - high);
        }
        sum = sum + own;
    }
    sum
}

/// The least and the greatest coordinate on an axis.
#[cfg_attr(optimized, inline(always))]
pub fn ends<L: Lanes>(inputs: &[L], dimension: usize, axis: usize) -> [L; 2] {
    let (mut low, mut high) = (inputs[axis], inputs[axis]);
    for point in 1..inputs.len() / dimension {
        let x = inputs[point * dimension + axis];
        (low, high) = (x.smaller(low), x.larger(high));
    }
    [low, high]
}
