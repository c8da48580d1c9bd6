//! The float trait, and facts about a float that follow from its parts.

pub mod environment;
pub mod lanewise;
pub mod software;
pub mod transforms;

use crate::arithmetic::hardware::fused;
use core::fmt::Debug;
use core::ops::{Add, Div, Mul, Neg, Sub};

/// A binary floating-point format that rounds to nearest, ties to even, with gradual underflow,
/// infinities and NaN. `f32` and `f64` implement it, and so can a software format.
///
/// The format must be no wider than `f64`, in precision and at both ends of its range.
pub trait Float:
    Copy
    + Debug
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// Bits in the significand, the leading one included: 53 for `f64`.
    const PRECISION: i32;
    /// The smallest subnormal is two to this power: −1074 for `f64`.
    const LEAST_EXPONENT: i32;
    /// The largest finite power of two is two to this power: 1023 for `f64`.
    const GREATEST_EXPONENT: i32;
    /// Positive zero.
    const ZERO: Self;

    /// The float nearest to `significand · 2^exponent`, infinite on overflow.
    ///
    /// Callers keep `|significand| ≤ 2^53` and `exponent ≥ LEAST_EXPONENT`.
    fn from_parts(significand: i64, exponent: i32) -> Self;

    /// For a finite float, `(m, e)` with `self = m · 2^e`, where `2^e` is the unit in its last
    /// place. Zero and the subnormals have `e = LEAST_EXPONENT`.
    fn to_parts(self) -> (i64, i32);

    /// Whether this is neither NaN nor infinite.
    fn is_finite(self) -> bool;

    /// The absolute value.
    fn abs(self) -> Self;

    /// The correctly rounded square root.
    fn sqrt(self) -> Self;

    /// `self · factor + addend`, rounded once.
    fn mul_add(self, factor: Self, addend: Self) -> Self;

    /// [`mul_add`](Self::mul_add), if this processor has it as an instruction. Otherwise the
    /// library uses Dekker's product, since software FMA is slow.
    fn fast_mul_add() -> Option<impl Fn(Self, Self, Self) -> Self + Copy>;
}

macro_rules! hardware_float {
    ($float:ty, $fma:ident) => {
        impl Float for $float {
            const PRECISION: i32 = <$float>::MANTISSA_DIGITS as i32;
            const LEAST_EXPONENT: i32 = <$float>::MIN_EXP - Self::PRECISION;
            const GREATEST_EXPONENT: i32 = <$float>::MAX_EXP - 1;
            const ZERO: Self = 0.0;

            #[inline(always)]
            fn from_parts(significand: i64, exponent: i32) -> Self {
                if significand == 0 {
                    return 0.0;
                }
                // Exact in f64 short of overflow, so the cast is the only rounding.
                (significand as f64 * f64_power_of_two(exponent)) as $float
            }

            #[inline]
            fn to_parts(self) -> (i64, i32) {
                let bits = self.abs().to_bits() as i64;
                let binade = ((bits >> (Self::PRECISION - 1)) - 1).max(0);
                let magnitude = bits - (binade << (Self::PRECISION - 1));
                let significand = if self.is_sign_negative() { -magnitude } else { magnitude };
                (significand, Self::LEAST_EXPONENT + binade as i32)
            }

            #[inline]
            fn is_finite(self) -> bool {
                self.abs() < <$float>::INFINITY
            }

            #[inline]
            fn abs(self) -> Self {
                <$float>::abs(self)
            }

            #[inline]
            fn sqrt(self) -> Self {
                #[cfg(feature = "std")]
                return <$float>::sqrt(self);
                #[cfg(not(feature = "std"))]
                return software::sqrt(self.into()) as $float;
            }

            #[inline]
            fn mul_add(self, factor: Self, addend: Self) -> Self {
                match fused::$fma() {
                    Some(fma) => fma(self, factor, addend),
                    None => software::mul_add(self, factor, addend),
                }
            }

            #[inline(always)]
            fn fast_mul_add() -> Option<impl Fn(Self, Self, Self) -> Self + Copy> {
                fused::$fma()
            }
        }
    };
}

hardware_float!(f32, fmaf);
hardware_float!(f64, fma);

#[inline]
fn f64_power_of_two(exponent: i32) -> f64 {
    f64::from_bits(if exponent < -1022 {
        1 << (exponent + 1074)
    } else {
        ((exponent.min(1024) + 1023) as u64) << 52
    })
}

#[inline]
pub(crate) fn power_of_two<F: Float>(exponent: i32) -> F {
    F::from_parts(1, exponent)
}

/// The exponent of the lowest set bit of a finite nonzero float.
pub(crate) fn lowest_bit<F: Float>(x: F) -> i32 {
    let (significand, exponent) = x.to_parts();
    exponent + significand.trailing_zeros() as i32
}

/// The exponent of the highest set bit of a finite nonzero float.
pub(crate) fn highest_bit<F: Float>(x: F) -> i32 {
    let (significand, exponent) = x.to_parts();
    exponent + significand.unsigned_abs().ilog2() as i32
}
