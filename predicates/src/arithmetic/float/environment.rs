//! Probes for the processor modes that break error-free transforms.

use crate::arithmetic::Float;
use crate::arithmetic::float::power_of_two;
use core::{fmt, hint::black_box};

/// A floating-point mode under which this crate's results cannot be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EnvironmentError {
    /// Subnormal results become zero.
    FlushToZero,
    /// Subnormal operands are read as zero.
    DenormalsAreZero,
    /// Results are rounded up, down or toward zero.
    DirectedRounding,
    /// Results are rounded to a wider format first, as by x87.
    DoubleRounding,
}

impl fmt::Display for EnvironmentError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mode = match self {
            Self::FlushToZero => "flush-to-zero",
            Self::DenormalsAreZero => "denormals-are-zero",
            Self::DirectedRounding => "a directed rounding mode",
            Self::DoubleRounding => "double rounding",
        };
        write!(f, "this thread computes with {mode}, which breaks exact arithmetic")
    }
}

impl core::error::Error for EnvironmentError {}

/// Checks that the calling thread rounds once, to nearest, with gradual underflow.
///
/// Rust assumes these modes, but foreign code can change them: audio hosts do, and so do libraries
/// built with `-ffast-math`. The modes belong to a thread, so call this on each one in doubt.
///
/// ```
/// assert_eq!(exact_predicates::arithmetic::check_environment(), Ok(()));
/// ```
///
/// # Errors
/// The first harmful mode found.
pub fn check_environment() -> Result<(), EnvironmentError> {
    check_arithmetic_of::<f64>()
}

/// The probes, for any format. Results are compared as integers, which no mode affects.
pub fn check_arithmetic_of<F: Float>() -> Result<(), EnvironmentError> {
    let p = F::PRECISION;
    let float = |significand, exponent| black_box(F::from_parts(significand, exponent));
    let significand_of = |x: F| black_box(x).to_parts().0;
    let least_normal = black_box(power_of_two::<F>(F::LEAST_EXPONENT + p - 1));
    let subnormal = black_box(least_normal * float(1, -1));
    if significand_of(subnormal) == 0 {
        return Err(EnvironmentError::FlushToZero);
    }
    if significand_of(subnormal * float(2, 0)) == 0 {
        return Err(EnvironmentError::DenormalsAreZero);
    }
    let one = 1 << (p - 1);
    let ulps_gained = |addend: F| significand_of(float(one, 0) + addend) - one;
    if ulps_gained(float(1, -2)) != 0 || ulps_gained(float(3, -2)) != 1 {
        return Err(EnvironmentError::DirectedRounding);
    }
    // Just over half an ulp. A first rounding makes that a tie, which then goes down to even.
    if ulps_gained(float(one + 1, -p)) != 1 {
        return Err(EnvironmentError::DoubleRounding);
    }
    Ok(())
}
