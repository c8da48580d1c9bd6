use core::fmt;

/// Why an exact operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ArithmeticError {
    /// An operand is NaN or infinite.
    NonFinite,
    /// The result rounds to infinity.
    Overflow,
    /// The result has bits below the smallest subnormal.
    Underflow,
    /// The operands are not in the order that the operation needs, or overlap too much.
    Overlap,
    /// The two slices of a dot product differ in length.
    LengthMismatch,
}

impl fmt::Display for ArithmeticError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NonFinite => "an operand is NaN or infinite",
            Self::Overflow => "the exact result is too large for the float format",
            Self::Underflow => "the exact result has bits below the smallest subnormal",
            Self::Overlap => "the terms are out of order or overlap too much",
            Self::LengthMismatch => "the two slices differ in length",
        })
    }
}

impl core::error::Error for ArithmeticError {}
