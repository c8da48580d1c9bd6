//! The `approx` traits, at the precision of a double word.

use crate::arithmetic::float::{highest_bit, power_of_two};
use crate::arithmetic::{DoubleWord, Float};
use approx::{AbsDiffEq, RelativeEq, UlpsEq};

impl<F: Float> AbsDiffEq for DoubleWord<F> {
    type Epsilon = Self;

    /// The square of the float's machine epsilon.
    fn default_epsilon() -> Self {
        power_of_two::<F>(2 - 2 * F::PRECISION).into()
    }

    fn abs_diff_eq(&self, other: &Self, epsilon: Self) -> bool {
        self == other || (*self - *other).abs() <= epsilon
    }
}

impl<F: Float> RelativeEq for DoubleWord<F> {
    fn default_max_relative() -> Self {
        Self::default_epsilon()
    }

    fn relative_eq(&self, other: &Self, epsilon: Self, max_relative: Self) -> bool {
        let larger = if self.abs() > other.abs() { self.abs() } else { other.abs() };
        self.abs_diff_eq(other, epsilon) || self.abs_diff_eq(other, larger * max_relative)
    }
}

/// An ulp is that of a float with twice the precision.
impl<F: Float> UlpsEq for DoubleWord<F> {
    fn default_max_ulps() -> u32 {
        4
    }

    fn ulps_eq(&self, other: &Self, epsilon: Self, max_ulps: u32) -> bool {
        let larger = if self.abs() > other.abs() { self.hi } else { other.hi };
        self.abs_diff_eq(other, epsilon) || {
            if larger == F::ZERO || !larger.is_finite() {
                return false;
            }
            let ulp = (highest_bit(larger) + 1 - 2 * F::PRECISION).max(F::LEAST_EXPONENT);
            self.abs_diff_eq(other, F::from_parts(max_ulps.into(), ulp).into())
        }
    }
}
