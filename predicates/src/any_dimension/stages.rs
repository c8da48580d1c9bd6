//! From plain floats to the exact stage.

use super::matrix::{Matrix, Ring};
use super::modular;
use crate::Sign;
use crate::arithmetic::float::lanewise::Lanes;
use crate::arithmetic::float::{highest_bit, lowest_bit, power_of_two};
use crate::stages::filter::Estimate;
use crate::stages::lattice::is_coarse;
use crate::stages::spread::Scaled;
use crate::{Decision, Stage};

/// Inputs whose bits span more places than this are unequal enough for the wide filter to pay.
const SPREAD: i32 = 80;

struct Floats;

impl Ring for Floats {
    type Value = f64;
    type Sum = f64;

    #[inline]
    fn difference(&self, a: f64, b: f64) -> f64 {
        a - b
    }

    #[inline]
    fn product(&self, a: f64, b: f64) -> f64 {
        a * b
    }

    #[inline]
    fn add_product(&self, sum: f64, a: f64, b: f64, subtract: bool) -> f64 {
        if subtract { sum - a * b } else { sum + a * b }
    }

    #[inline]
    fn total(&self, sum: f64) -> f64 {
        sum
    }
}

/// The numbers of the wide filter. Its argument needs `weight · 2^degree < 2^60`, and here that is
/// under 2^32.
struct WithExponents;

impl Ring for WithExponents {
    type Value = Scaled;
    type Sum = Scaled;

    #[inline]
    fn difference(&self, a: f64, b: f64) -> Scaled {
        Scaled::of(a - b)
    }

    #[inline]
    fn product(&self, a: Scaled, b: Scaled) -> Scaled {
        a.product(b)
    }

    #[inline]
    fn add_product(&self, sum: Scaled, a: Scaled, b: Scaled, subtract: bool) -> Scaled {
        sum.sum(a.product(b), subtract)
    }

    #[inline]
    fn total(&self, sum: Scaled) -> Scaled {
        sum
    }
}

/// Each term has one entry from each column, so the magnitude is at most the weight times the
/// product of the columns' largest entries.
///
/// Those are taken as 2^-80 at least, and may be 2^80 at most. So nothing overflows, and a product that
/// underflows errs by less than 2^-200 of the bound on its own size. Doubling covers that, and the
/// roundings of the bound. A NaN reaches the value, which then shows nothing.
#[inline]
pub fn filter<const D: usize, const LIFTED: bool>(matrix: Matrix<'_, D, LIFTED>) -> Estimate<f64> {
    let mut sizes = [power_of_two::<f64>(-80); D];
    for row in &matrix.rows[..Matrix::<D, LIFTED>::ORDER] {
        for axis in 0..D {
            sizes[axis] = (row[axis] - matrix.origin[axis]).abs().larger(sizes[axis]);
        }
    }
    let largest = sizes.iter().fold(0.0, |largest, &size| size.larger(largest));
    if largest > power_of_two(80) {
        return Estimate::BLANK;
    }
    let magnitude = sizes.iter().product::<f64>() * if LIFTED { largest * largest } else { 1.0 };
    let factor =
        2.0 * Matrix::<D, LIFTED>::WEIGHT as f64 * Matrix::<D, LIFTED>::BOUNDS.running.get::<f64>();
    Estimate { value: matrix.determinant(&Floats), bound: magnitude * factor }
}

/// `None` if an input is not finite.
#[inline]
pub fn decide<const D: usize, const LIFTED: bool>(
    matrix: Matrix<'_, D, LIFTED>,
) -> Option<Decision> {
    let estimate = filter(matrix);
    Stage::Filter.decides(estimate.sign()).or_else(|| close_call(matrix, estimate))
}

#[inline(never)]
fn close_call<const D: usize, const LIFTED: bool>(
    matrix: Matrix<'_, D, LIFTED>,
    estimate: Estimate<f64>,
) -> Option<Decision> {
    let (degree, rows) = (Matrix::<D, LIFTED>::DEGREE, matrix.rows.as_flattened());
    if is_coarse(degree, rows, estimate.bound) && is_coarse(degree, &matrix.origin, estimate.bound)
    {
        return Stage::Lattice.decides(Some(Sign::Zero));
    }
    // Each input is a multiple of `2^bottom`, and under `2^top` in size.
    let (mut bottom, mut top) = (2000, -2000);
    for &x in rows.iter().chain(&matrix.origin).filter(|&&x| x != 0.0) {
        (bottom, top) =
            x.is_finite().then(|| (bottom.min(lowest_bit(x)), top.max(highest_bit(x) + 1)))?;
    }
    // Under 2^1023, no difference overflows.
    if (top - bottom > SPREAD || top.abs() > 40) && top < f64::MAX_EXP {
        let Scaled { value, magnitude, .. } = matrix.determinant(&WithExponents);
        let bound = magnitude * (2.0 * Matrix::<D, LIFTED>::BOUNDS.running.get::<f64>());
        if let sign @ Some(_) = (Estimate { value, bound }).sign() {
            return Stage::WideFilter.decides(sign);
        }
    }
    // The size is under the weight times each difference's bound, and at most twice an unsure filter's.
    let by_range = Matrix::<D, LIFTED>::WEIGHT.ilog2() as i32 + 1 + degree as i32 * (top + 1);
    let size = if estimate.bound.is_finite() {
        by_range.min(highest_bit(estimate.bound) + 2)
    } else {
        by_range
    };
    Stage::Wide.decides(Some(modular::sign(matrix, bottom, size - degree as i32 * bottom)))
}
