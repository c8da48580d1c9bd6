//! Decimal text, read exactly and printed with correct rounding.

use super::budget::Result;
use super::dyadic::Dyadic;
use super::expression::MAX_PARENTHESES;
use super::rounding::UNDERFLOW;
use super::{Real, within_limit};
use crate::Sign;
use alloc::format;
use alloc::string::String;
use core::fmt;
use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

/// Larger powers of ten stay a record of squarings, so that reading them costs nothing.
const MAX_WRITTEN_OUT: u64 = 2048;

/// Why there is no [`Real`] for some text or float.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InvalidNumber {
    /// The float is NaN or infinite.
    NonFinite,
    /// The text stops being a decimal number at this byte.
    Text {
        /// From 0.
        position: usize,
    },
    /// The exponent of the text has more than 15 digits.
    Exponent,
    /// The radix is not 10.
    Radix,
    /// The text divides by zero or takes the root of a negative number, or whether it does is past
    /// [the limit](super#the-limit).
    Undefined {
        /// The byte where that divisor or root starts.
        position: usize,
    },
    /// The text has over 200 parentheses inside each other.
    Parentheses {
        /// The byte where the first too many opens.
        position: usize,
    },
}

impl fmt::Display for InvalidNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NonFinite => f.write_str("the float is NaN or infinite"),
            Self::Text { position } => {
                write!(f, "the text stops being a decimal number at byte {position}")
            }
            Self::Exponent => f.write_str("the exponent has more than the limit of 15 digits"),
            Self::Radix => f.write_str("only decimal text is read"),
            Self::Undefined { position } => {
                write!(
                    f,
                    "the divisor or root at byte {position} has no value, or is past the limit on work"
                )
            }
            Self::Parentheses { position } => {
                write!(
                    f,
                    "parentheses are nested past the limit of {MAX_PARENTHESES} at byte {position}"
                )
            }
        }
    }
}

impl core::error::Error for InvalidNumber {}

fn power_of_ten(exponent: u64) -> Real {
    if exponent <= MAX_WRITTEN_OUT {
        return Real::of_dyadic(Dyadic::new(IBig::from(5).pow(exponent as usize), exponent as i64));
    }
    let half = power_of_ten(exponent / 2);
    &half * &half * power_of_ten(exponent % 2)
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// The integer that starts at this byte and is smaller than the limit, and the byte after it.
pub fn exponent(
    text: &str,
    start: usize,
    limit: i64,
) -> core::result::Result<(i64, usize), InvalidNumber> {
    let signed = &text[start..];
    let (size, rest) = digits(signed.strip_prefix(['+', '-']).unwrap_or(signed));
    let position = text.len() - rest.len();
    if size.is_empty() {
        return Err(InvalidNumber::Text { position });
    }
    let size =
        size.parse::<i64>().ok().filter(|&size| size < limit).ok_or(InvalidNumber::Exponent)?;
    Ok((if signed.starts_with('-') { -size } else { size }, position))
}

/// The digits with an optional point and exponent that start at this byte, and the byte after them.
pub fn read(text: &str, start: usize) -> core::result::Result<(Real, usize), InvalidNumber> {
    let (whole, rest) = digits(&text[start..]);
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), digits);
    let (all, position) = (format!("{whole}{fraction}"), text.len() - rest.len());
    if all.is_empty() {
        return Err(InvalidNumber::Text { position });
    }
    let (written, end) = if rest.starts_with(['e', 'E']) {
        exponent(text, position + 1, 10i64.pow(15))?
    } else {
        (0, position)
    };
    let kept = all.trim_end_matches('0');
    let Ok(size) = kept.parse::<UBig>() else { return Ok((Real::default(), end)) };
    let exponent = written + (all.len() - kept.len()) as i64 - fraction.len() as i64;
    let (integer, power) = (Real::of_integer(size.into()), power_of_ten(exponent.unsigned_abs()));
    let mut value =
        if exponent < 0 { integer.over(power, Sign::Positive) } else { integer * power };
    // Text such as `1e-320` passes through floats that overflow, though its value has a good one.
    _ = value.sharpen();
    Ok((value, end))
}

impl Real {
    /// What `{:.places$}` prints, for a value that may be too hard.
    ///
    /// # Errors
    /// Past [the limit](super#the-limit). Only a value halfway between two results needs exact work.
    pub fn try_decimal(&self, places: usize) -> Result<String> {
        let sign = self.sign_above(UNDERFLOW - 4 * places as i64)?;
        let raised = self * i32::from(sign as i8) * power_of_ten(places as u64) + Self::float(0.5);
        let (above, is_tie) = raised.whole_part()?;
        let digits = format!("{}", &above - u8::from(is_tie && above.bit(0)));
        let mut text = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        Ok(if sign == Sign::Negative { format!("-{text}") } else { text })
    }
}

/// With a precision, as in `{:.50}`, that many correctly rounded places, ties to even. Without one,
/// the nearest `f64`. It panics past [the limit](super#the-limit).
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(places) = f.precision() else { return self.round().fmt(f) };
        let text = within_limit(self.try_decimal(places), "Real::try_decimal");
        f.pad_integral(!text.starts_with('-'), "", text.trim_start_matches('-'))
    }
}

/// The float and its error radius, which takes no exact work.
impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.is_exact() {
            true => write!(f, "Real({:?})", self.value),
            false => write!(f, "Real({:?} ± {:.1e})", self.value, self.tail.abs()),
        }
    }
}
