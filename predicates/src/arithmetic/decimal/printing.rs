//! Writes exact values as text.

use crate::arithmetic::integers::dyadic::Dyadic;
use crate::arithmetic::integers::natural::{Natural, RANGE_BITS};
use core::fmt::{self, Write};

/// Writes a reduced value as `m·2^e`.
#[inline]
pub(crate) fn write_binary(f: &mut fmt::Formatter<'_>, value: Dyadic) -> fmt::Result {
    f.write_str(if value.negative { "-" } else { "" })?;
    Digits::new(value.magnitude, 0).write(f)?;
    write!(f, "·2^{}", value.exponent)
}

/// Writes a reduced value, with the formatter's precision, sign, width and fill.
#[inline]
pub(crate) fn write_decimal(f: &mut fmt::Formatter<'_>, mut value: Dyadic) -> fmt::Result {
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
        f.width().unwrap_or(0).saturating_sub(sign.len() + digits.len + point.len() + zeros);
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

    fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.reversed[..self.len].iter().rev().try_for_each(|&byte| f.write_char(byte.into()))
    }
}
