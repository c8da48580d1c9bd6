//! From plain floats to the exact stage.

use super::matrix::{Matrix, Ring};
use super::modular;
use crate::Sign;
use crate::arithmetic::float::lanewise::Lanes;
use crate::arithmetic::float::{highest_bit, power_of_two};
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
    fn entry(&self, _: [usize; 2], a: f64, b: f64) -> f64 {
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
    const IS_UNROLLED: bool = false;

    #[inline]
    fn entry(&self, _: [usize; 2], a: f64, b: f64) -> Scaled {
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

/// Integers modulo 2^64, which give a determinant under 2^63 in size whatever its minors are.
struct Wrapping<'a, const D: usize>(&'a modular::Entries<D>);

impl<const D: usize> Ring for Wrapping<'_, D> {
    type Value = i64;
    type Sum = i64;

    #[inline]
    fn entry(&self, [row, column]: [usize; 2], _: f64, _: f64) -> i64 {
        self.0[row][column] as i64
    }

    #[inline]
    fn product(&self, a: i64, b: i64) -> i64 {
        a.wrapping_mul(b)
    }

    #[inline]
    fn add_product(&self, sum: i64, a: i64, b: i64, subtract: bool) -> i64 {
        if subtract {
            sum.wrapping_sub(a.wrapping_mul(b))
        } else {
            sum.wrapping_add(a.wrapping_mul(b))
        }
    }

    #[inline]
    fn total(&self, sum: i64) -> i64 {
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

/// `(bottom, top)`: each input is a multiple of `2^bottom`, and under `2^top` in size.
#[inline]
fn span<const D: usize, const LIFTED: bool>(matrix: Matrix<'_, D, LIFTED>) -> Option<(i32, i32)> {
    let (mut bottom, mut largest) = (2000, 1);
    let mut take = |x: &f64| {
        let bits = x.to_bits() << 1 >> 1;
        // A subnormal has the unit of the least normal float, and no leading bit.
        let lowest = (bits >> 52).max(1) as i32 - 1075 + (bits | 1 << 52).trailing_zeros() as i32;
        (bottom, largest) =
            (if bits == 0 { bottom } else { bottom.min(lowest) }, largest.max(bits));
    };
    matrix.rows[..Matrix::<D, LIFTED>::ORDER].as_flattened().iter().for_each(&mut take);
    matrix.origin.iter().for_each(take);
    let largest = f64::from_bits(largest);
    largest.is_finite().then(|| (bottom.min(highest_bit(largest)), highest_bit(largest) + 1))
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
    let (bottom, top) = span(matrix)?;
    // Under 2^1023, no difference overflows.
    if (top - bottom > SPREAD || top.abs() > 40) && top < f64::MAX_EXP {
        let Scaled { value, magnitude, .. } = matrix.determinant(&WithExponents);
        let bound = magnitude * (2.0 * Matrix::<D, LIFTED>::BOUNDS.running.get::<f64>());
        if let sign @ Some(_) = (Estimate { value, bound }).sign() {
            return Stage::WideFilter.decides(sign);
        }
    }
    // Two bounds on the determinant's size, of which the smaller is used. One is `weight · (largest
    // difference)^degree`. The other is twice the bound of a filter that was unsure.
    let by_range = Matrix::<D, LIFTED>::WEIGHT.ilog2() as i32 + 1 + degree as i32 * (top + 1);
    let size = if estimate.bound.is_finite() {
        by_range.min(highest_bit(estimate.bound) + 2)
    } else {
        by_range
    };
    let bits = size - degree as i32 * bottom;
    let entries = modular::entries(matrix, bottom, top);
    if let Some(entries) = entries.as_ref().filter(|_| bits < 64) {
        return Stage::Integer.decides(Some(Sign::of(matrix.determinant(&Wrapping(entries)), 0)));
    }
    Stage::Wide.decides(Some(modular::sign(matrix, entries.as_ref(), bottom, bits)))
}
