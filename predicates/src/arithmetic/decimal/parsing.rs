//! Reads decimal text, correctly rounded.

use crate::arithmetic::integers::dyadic::Dyadic;
use crate::arithmetic::integers::natural::Natural;
use crate::arithmetic::{Float, fast_two_sum};
use core::fmt;

/// Every sum of f64 values, and every midpoint of two, ends within this many decimal places.
const PLACES: i64 = 1 - f64::LEAST_EXPONENT as i64;

/// The text is not a decimal number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseError {
    /// The byte at which the text stops being a number.
    pub position: usize,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected a decimal digit at byte {}", self.position)
    }
}

impl core::error::Error for ParseError {}

/// The float nearest to the text's value, and the float nearest to what that leaves.
pub(crate) fn parse<F: Float>(text: &str) -> Result<(F, F), ParseError> {
    let (negative, unsigned) = strip_sign(text);
    let signed = |x: F| Ok((if negative { -x } else { x }, F::ZERO));
    let infinity = F::from_parts(1, F::GREATEST_EXPONENT + 1);
    if ["inf", "infinity"].iter().any(|word| unsigned.eq_ignore_ascii_case(word)) {
        return signed(infinity);
    }
    if unsigned.eq_ignore_ascii_case("nan") {
        return signed(infinity * F::ZERO);
    }
    let (whole, fraction, power) =
        scan(unsigned).map_err(|rest| ParseError { position: text.len() - rest.len() })?;
    let (mut number, mut last_place, mut beyond) = (Natural::new(&[]), 0, false);
    let first_place = power + whole.len() as i64 - 1;
    for (digit, i) in whole.bytes().chain(fraction.bytes()).zip(0..) {
        let place = first_place - i;
        if place < -PLACES {
            beyond |= digit != b'0';
        } else if place > f64::MAX_10_EXP.into() && digit != b'0' {
            return signed(infinity);
        } else {
            number.multiply_add(10, (digit - b'0').into());
            last_place = place;
        }
    }
    if number.is_zero() {
        return signed(F::ZERO);
    }
    // Digits beyond these places cannot carry the number past a midpoint between two results. They
    // can only show that it is not exactly on one. So a single 1 stands for them all.
    number.multiply_add(10, beyond.into());
    let mut dividend = Dyadic { negative, magnitude: number, exponent: 0 };
    let mut divisor = Dyadic::new(false, &[10], 0);
    let scaled = if last_place < 0 { &mut divisor } else { &mut dividend };
    (0..last_place.abs()).for_each(|_| scaled.magnitude.multiply_add(10, 0));
    let hi: F = dividend.round_quotient(&divisor);
    if !hi.is_finite() || hi == F::ZERO {
        return Ok((hi, F::ZERO));
    }
    dividend.add(divisor.times(-hi));
    let lo = dividend.round_quotient(&divisor);
    let pair = fast_two_sum(hi, lo);
    // Just under the overflow threshold, the low word rounds up to it. The float before it will do.
    Ok(if pair.0.is_finite() { pair } else { (hi, lo - lo * F::from_parts(1, -F::PRECISION)) })
}

/// The digits before and after the point, and the power of ten; or the text from the fault on.
#[inline]
fn scan(text: &str) -> Result<(&str, &str, i64), &str> {
    let (whole, rest) = take_digits(text);
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), take_digits);
    if whole.is_empty() && fraction.is_empty() {
        return Err(rest);
    }
    if rest.is_empty() {
        return Ok((whole, fraction, 0));
    }
    let (negative, rest) = strip_sign(rest.strip_prefix(['e', 'E']).ok_or(rest)?);
    let (digits, rest) = take_digits(rest);
    if digits.is_empty() || !rest.is_empty() {
        return Err(rest);
    }
    // The cap is beyond the length of any text, so it changes no result.
    let power =
        digits.bytes().fold(0, |n: i64, digit| (n * 10 + i64::from(digit - b'0')).min(1 << 56));
    Ok((whole, fraction, if negative { -power } else { power }))
}

fn take_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn strip_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}
