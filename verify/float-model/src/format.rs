//! Formats as sets of real numbers, and rounding into them.

use crate::Real;
use num_integer::Integer;
use std::cmp::Ordering;

/// Harrison's triple `(E, p, N)`: the numbers `±k · 2^(e − N)` with `k < 2^p` and `0 ≤ e < E`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub exponent_range: i64,
    pub precision: u32,
    pub ulp_scale: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// With ties to even.
    Nearest,
    Down,
    Up,
    Zero,
}

impl Mode {
    pub const ALL: [Self; 4] = [Self::Nearest, Self::Down, Self::Up, Self::Zero];
}

impl Format {
    /// The least natural number `e` with `|x| ≤ 2^(e + p − N)`. So a power of two belongs to the
    /// binade below it.
    pub fn binade(self, x: &Real) -> i64 {
        if x.is_zero() {
            0
        } else {
            (x.ceil_log2() - i64::from(self.precision) + self.ulp_scale).max(0)
        }
    }

    /// The distance between the two closest floats that straddle `x`.
    pub fn ulp(self, x: &Real) -> Real {
        Real::dyadic(1, self.binade(x) - self.ulp_scale)
    }

    /// Rounds as if the exponent had no upper limit. Overflow is the operations' concern.
    pub fn round(self, mode: Mode, x: &Real) -> Real {
        let unit = self.binade(x) - self.ulp_scale;
        let (below, fraction) = x.floor_in_units(unit);
        let up = fraction.is_some_and(|against_half| match mode {
            Mode::Nearest => {
                against_half == Ordering::Greater
                    || against_half == Ordering::Equal && below.is_odd()
            }
            Mode::Down => false,
            Mode::Up => true,
            Mode::Zero => x.is_negative(),
        });
        Real::dyadic(below + u8::from(up), unit)
    }

    pub fn largest(self) -> Real {
        Real::dyadic((1u128 << self.precision) - 1, self.exponent_range - 1 - self.ulp_scale)
    }

    /// Whether `x` is not zero, and is smaller than every normal number.
    pub fn is_tiny(self, x: &Real) -> bool {
        !x.is_zero() && x.abs() < Real::dyadic(1, i64::from(self.precision) - 1 - self.ulp_scale)
    }

    /// Whether `x` is in the format, with no upper limit on the exponent.
    pub fn holds(self, x: &Real) -> bool {
        self.round(Mode::Zero, x) == *x
    }
}
