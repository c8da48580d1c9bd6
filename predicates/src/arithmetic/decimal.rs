//! Exact conversion to and from decimal text.

use super::dyadic::Dyadic;
use super::natural::{Natural, RANGE_BITS};
use super::{Float, fast_two_sum};
use core::fmt::{self, Write};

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

/// Writes a reduced value as `m·2^e`.
pub(super) fn write_binary(f: &mut fmt::Formatter<'_>, value: Dyadic) -> fmt::Result {
    f.write_str(if value.negative { "-" } else { "" })?;
    Digits::new(value.magnitude, 0).write(f)?;
    write!(f, "·2^{}", value.exponent)
}

/// Writes a reduced value, with the formatter's precision, sign, width and fill.
pub(super) fn write_decimal(f: &mut fmt::Formatter<'_>, mut value: Dyadic) -> fmt::Result {
    let exact_places = (-value.exponent).max(0) as usize;
    let places = f.precision().map_or(exact_places, |asked| asked.min(exact_places));
    (0..places).for_each(|_| value.magnitude.multiply_add(10, 0));
    let digits = Digits::new(nearest_integer(value.magnitude, value.exponent), places);
    let zeros = f.precision().map_or(0, |asked| asked - places);
    let point = if places == 0 && zeros > 0 { "." } else { "" };
    let sign = match (value.negative, f.sign_plus()) {
        (true, _) => "-",
        (false, true) => "+",
        (false, false) => "",
    };
    let padding =
        f.width().unwrap_or(0).saturating_sub(sign.len() + digits.len() + point.len() + zeros);
    let (before, inside) = match f.align() {
        _ if f.sign_aware_zero_pad() => (0, padding),
        Some(fmt::Alignment::Left) => (0, 0),
        Some(fmt::Alignment::Center) => (padding / 2, 0),
        _ => (padding, 0),
    };
    let fill = f.fill();
    let repeat =
        |f: &mut fmt::Formatter<'_>, c, count| (0..count).try_for_each(|_| f.write_char(c));
    repeat(f, fill, before)?;
    f.write_str(sign)?;
    repeat(f, '0', inside)?;
    digits.write(f)?;
    f.write_str(point)?;
    repeat(f, '0', zeros)?;
    repeat(f, fill, padding - before - inside)
}

fn nearest_integer(mut magnitude: Natural, exponent: i32) -> Natural {
    if exponent >= 0 {
        magnitude.shift_left(exponent);
        return magnitude;
    }
    let half = -exponent - 1;
    let bits = magnitude.bits_from(half);
    let round_up = bits & 1 == 1 && (bits & 2 == 2 || magnitude.trailing_zeros() < half);
    magnitude.shift_right(-exponent);
    magnitude.multiply_add(1, round_up.into());
    magnitude
}

/// Decimal text, last character first. No value has as many digits as the range has bits.
struct Digits {
    reversed: [u8; RANGE_BITS],
    len: usize,
}

impl Digits {
    fn new(mut number: Natural, places: usize) -> Self {
        let (mut reversed, mut len) = ([0; RANGE_BITS], 0);
        loop {
            if len == places && places > 0 {
                reversed[len] = b'.';
                len += 1;
            }
            reversed[len] = b'0' + number.divide(10) as u8;
            len += 1;
            if number.is_zero() && len > places {
                return Self { reversed, len };
            }
        }
    }

    fn len(&self) -> usize {
        self.len
    }

    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.reversed[..self.len].iter().rev().try_for_each(|&byte| f.write_char(byte.into()))
    }
}

/// The float nearest to the text's value, and the float nearest to what that leaves.
pub(super) fn parse<F: Float>(text: &str) -> Result<(F, F), ParseError> {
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
    // Later digits cannot pass a midpoint, only leave one, so a single 1 stands for them all.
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
    Ok(fast_two_sum(hi, dividend.round_quotient(&divisor)))
}

/// The digits before and after the point, and the power of ten; or the text from the fault on.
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
