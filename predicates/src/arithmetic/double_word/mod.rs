//! The double-word type: construction, comparison and text.

#[cfg(feature = "approx")]
mod approx;
mod operations;
mod overflow;

use crate::arithmetic::decimal::{parsing, printing};
use crate::arithmetic::integers::accumulator::Accumulator;
use crate::arithmetic::{Float, ParseError, fast_two_sum, two_product};
use core::{cmp::Ordering, fmt, str::FromStr};

/// A number held as `hi + lo`, where `hi` is that sum rounded: about 106 bits for `f64`.
///
/// The algorithms and their relative error bounds are those of Joldes, Muller and Popescu (2017) as
/// corrected by Muller and Rideau (2022). Each operator states its bound, with `u = 2^-p`.
///
/// **Range.** Sums hold their bounds for all values under half the largest float. The other
/// operations hold theirs when each operand and the result is zero or lies between 2^-900 and
/// 2^995 in magnitude (`f32`: 2^-70 and 2^114). Below that, the low word fades into underflow.
///
/// **Overflow, infinities, NaN and division by zero** give what the operation on the high words
/// gives in `F`, with a low word of zero. A result that is finite there stays finite.
///
/// The last bits of a product or a quotient depend on whether the processor has FMA.
///
/// ```
/// use exact_predicates::arithmetic::DoubleWord;
///
/// let root = DoubleWord::from(2.0).sqrt();
/// assert_eq!(format!("{root:.30}"), "1.414213562373095048801688724210");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DoubleWord<F> {
    hi: F,
    lo: F,
}

impl<F: Float> DoubleWord<F> {
    /// `a + b`, exactly, unless it overflows.
    #[inline]
    pub fn from_sum(a: F, b: F) -> Self {
        // Unlike TwoSum, Fast2Sum has no spurious overflow.
        let sum = if a.abs() < b.abs() { Self::normalized(b, a) } else { Self::normalized(a, b) };
        if sum.is_finite() { sum } else { sum.hi.into() }
    }

    /// `a · b`, exactly, in the range of [`two_product`].
    #[inline]
    pub fn from_product(a: F, b: F) -> Self {
        overflow::guarded(overflow::Operation::Product, a.into(), b.into(), |a, b| {
            let (product, error) = two_product(a.hi, b.hi);
            Self::normalized(product, error)
        })
    }

    /// The high word, which is the nearest float to the value.
    #[inline]
    pub fn hi(self) -> F {
        self.hi
    }

    /// The low word: at most half an ulp of the high one.
    #[inline]
    pub fn lo(self) -> F {
        self.lo
    }

    /// Whether this is neither NaN nor infinite.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.hi.is_finite()
    }

    /// The absolute value, exactly.
    #[inline]
    pub fn abs(self) -> Self {
        Self { hi: self.hi.abs(), lo: if self.hi < F::ZERO { -self.lo } else { self.lo } }
    }

    #[inline]
    fn from_pair((hi, lo): (F, F)) -> Self {
        Self { hi, lo }
    }

    #[inline]
    fn normalized(large: F, small: F) -> Self {
        Self::from_pair(fast_two_sum(large, small))
    }
}

impl<F: Float> From<F> for DoubleWord<F> {
    #[inline]
    fn from(hi: F) -> Self {
        Self { hi, lo: F::ZERO }
    }
}

/// Exact.
impl From<i64> for DoubleWord<f64> {
    fn from(n: i64) -> Self {
        let hi = n as f64;
        Self { hi, lo: (i128::from(n) - hi as i128) as f64 }
    }
}

/// Rounds to nearest.
impl From<DoubleWord<f64>> for f64 {
    fn from(x: DoubleWord<f64>) -> Self {
        x.hi
    }
}

/// Rounds to nearest.
impl From<DoubleWord<f32>> for f32 {
    fn from(x: DoubleWord<f32>) -> Self {
        x.hi
    }
}

/// Exact: a value has one form, and rounding is monotonic.
impl<F: Float> PartialOrd for DoubleWord<F> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.hi, self.lo).partial_cmp(&(other.hi, other.lo))
    }
}

impl<F: Float> PartialEq<F> for DoubleWord<F> {
    #[inline]
    fn eq(&self, other: &F) -> bool {
        *self == Self::from(*other)
    }
}

impl<F: Float> PartialOrd<F> for DoubleWord<F> {
    #[inline]
    fn partial_cmp(&self, other: &F) -> Option<Ordering> {
        self.partial_cmp(&Self::from(*other))
    }
}

/// Every decimal digit, so that parsing gives the value back; or the value rounded to the
/// precision asked for.
impl<F: Float> fmt::Display for DoubleWord<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_finite() {
            return printing::write_decimal(f, Accumulator::sum(&[self.hi, self.lo]));
        }
        let stand_in = match self.hi.partial_cmp(&F::ZERO) {
            Some(Ordering::Less) => f64::NEG_INFINITY,
            Some(_) => f64::INFINITY,
            None => f64::NAN,
        };
        fmt::Display::fmt(&stand_in, f)
    }
}

/// Reads what `f64` reads, to a relative error of at most `u²/2` in the range of the type.
impl<F: Float> FromStr for DoubleWord<F> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        parsing::parse(text).map(Self::from_pair)
    }
}
