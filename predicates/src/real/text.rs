//! Decimal text, read exactly and printed with correct rounding.

use super::budget::Result;
use super::dyadic::Dyadic;
use super::{Real, within_limit};
use crate::Sign;
use alloc::format;
use alloc::string::String;
use core::fmt;
use core::str::FromStr;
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

/// Reads an optional sign, digits with an optional point, and an optional exponent: `-1.25e-3`.
impl FromStr for Real {
    type Err = InvalidNumber;

    fn from_str(text: &str) -> core::result::Result<Self, InvalidNumber> {
        fn digits(text: &str) -> (&str, &str) {
            text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
        }
        fn unsigned(text: &str) -> &str {
            text.strip_prefix(['+', '-']).unwrap_or(text)
        }
        let fault = |rest: &str| InvalidNumber::Text { position: text.len() - rest.len() };
        let (whole, rest) = digits(unsigned(text));
        let (fraction, mut rest) = rest.strip_prefix('.').map_or(("", rest), digits);
        let all = format!("{whole}{fraction}");
        let kept = all.trim_end_matches('0');
        if all.is_empty() {
            return Err(fault(rest));
        }
        let mut exponent = (all.len() - kept.len()) as i64 - fraction.len() as i64;
        if let Some(signed) = rest.strip_prefix(['e', 'E']) {
            let size;
            (size, rest) = digits(unsigned(signed));
            if size.is_empty() {
                return Err(fault(rest));
            }
            let size = size
                .parse::<i64>()
                .ok()
                .filter(|&size| size < 10i64.pow(15))
                .ok_or(InvalidNumber::Exponent)?;
            exponent += if signed.starts_with('-') { -size } else { size };
        }
        if !rest.is_empty() {
            return Err(fault(rest));
        }
        let Ok(size) = kept.parse::<UBig>() else { return Ok(Self::default()) };
        let integer = Self::of_integer(if text.starts_with('-') { -size } else { size.into() });
        let power = power_of_ten(exponent.unsigned_abs());
        Ok(if exponent < 0 { integer.over(power, Sign::Positive) } else { integer * power }
            .with_best_float())
    }
}

impl Real {
    /// Text such as `1e-320` passes through floats that overflow, though its value has a good one.
    fn with_best_float(self) -> Self {
        self.clone().sharpened().map_or(self, |(_, sharpened)| sharpened)
    }

    /// The digits of the size, rounded to this many places, ties to even.
    fn digits(&self, sign: Sign, places: usize) -> Result<String> {
        let twice = self * Self::from(2 * sign as i8) * power_of_ten(places as u64);
        let halves = twice.floor()?;
        let is_even_tie = halves.bit(0)
            && !halves.bit(1)
            && (twice - Self::of_integer(halves.clone())).try_sign()? == Sign::Zero;
        let nearest: IBig = (halves + u8::from(!is_even_tie)) >> 1;
        let digits = format!("{nearest}");
        let mut digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        if places > 0 {
            digits.insert(digits.len() - places, '.');
        }
        Ok(digits)
    }
}

/// With a precision, as in `{:.50}`, that many correctly rounded places, ties to even. Without one,
/// the nearest `f64`. It panics past [the limit](super#the-limit).
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(places) = f.precision() else { return self.round().fmt(f) };
        let sign = self.sign();
        f.pad_integral(
            sign != Sign::Negative,
            "",
            &within_limit(self.digits(sign, places), "Real::try_sign"),
        )
    }
}

/// The float and its error radius, which takes no exact work.
impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.record {
            None => write!(f, "Real({:?})", self.estimate.value),
            Some(_) => write!(f, "Real({:?} ± {:.1e})", self.estimate.value, self.estimate.radius),
        }
    }
}
