//! Exact rationals.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::{fmt, str::FromStr};

/// Parsing refuses exponents beyond this, which is far outside binary128.
const MAX_EXPONENT: i64 = 100_000;

/// `numerator / denominator · 2^exponent`. It is never reduced: that would take most of the time.
#[derive(Clone, Debug)]
pub struct Real {
    numerator: BigInt,
    /// Positive.
    denominator: BigInt,
    exponent: i64,
}

impl Real {
    /// `integer · 2^exponent`.
    pub fn dyadic(integer: impl Into<BigInt>, exponent: i64) -> Self {
        Self { numerator: integer.into(), denominator: BigInt::one(), exponent }
    }

    pub fn ratio(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        &Self::dyadic(numerator, 0) / &Self::dyadic(denominator, 0)
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.numerator.is_negative()
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// `self · 2^shift`.
    pub fn scaled(&self, shift: i64) -> Self {
        Self { exponent: self.exponent + shift, ..self.clone() }
    }

    /// The least `e` with `|self| ≤ 2^e`, for a number that is not zero.
    pub fn ceil_log2(&self) -> i64 {
        let excess = self.numerator.bits() as i64 - self.denominator.bits() as i64;
        let (top, bottom) = (self.numerator.magnitude(), self.denominator.magnitude());
        let above = if excess >= 0 { *top > bottom << excess } else { top << -excess > *bottom };
        self.exponent + excess + i64::from(above)
    }

    /// The floor of `self / 2^unit`, and how the fraction left over compares with one half, unless
    /// it is zero.
    pub fn floor_in_units(&self, unit: i64) -> (BigInt, Option<Ordering>) {
        let (top, bottom) = self.fraction_in_units(unit);
        let (floor, rest) = top.div_mod_floor(&bottom);
        (floor, (!rest.is_zero()).then(|| (rest << 1u8).cmp(&bottom)))
    }

    fn fraction_in_units(&self, unit: i64) -> (BigInt, BigInt) {
        let shift = self.exponent - unit;
        (&self.numerator << shift.max(0), &self.denominator << (-shift).max(0))
    }

    /// A rational that rounds to `precision` bits or fewer just as the square root does. It is the
    /// root itself, or lies with it strictly between two neighbours on a finer grid, where no float
    /// and no midpoint is.
    pub fn sqrt_for_rounding(&self, precision: u32) -> Self {
        let unit = self.ceil_log2().div_euclid(2) - i64::from(precision) - 3;
        let (square, fraction) = self.floor_in_units(2 * unit);
        let root = square.sqrt();
        let is_exact = fraction.is_none() && &root * &root == square;
        Self::dyadic(2 * root + u8::from(!is_exact), unit - 1)
    }

    /// The decimal digits down to `places`, with `…` if more follow.
    pub fn decimal(&self, places: usize) -> String {
        let (digits, more) =
            (&self.abs() * &Self::dyadic(BigInt::from(10).pow(places as u32), 0)).floor_in_units(0);
        let digits = format!("{digits:0>width$}", digits = digits.to_string(), width = places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let text = format!("{}{whole}.{fraction}", if self.is_negative() { "-" } else { "" });
        if more.is_some() {
            text + "…"
        } else {
            text.trim_end_matches('0').trim_end_matches('.').into()
        }
    }
}

impl Neg for &Real {
    type Output = Real;

    fn neg(self) -> Real {
        Real {
            numerator: -&self.numerator,
            denominator: self.denominator.clone(),
            exponent: self.exponent,
        }
    }
}

impl Add for &Real {
    type Output = Real;

    fn add(self, other: Self) -> Real {
        let exponent = self.exponent.min(other.exponent);
        let share = |own: &Real, rest: &Real| {
            (&own.numerator * &rest.denominator) << (own.exponent - exponent)
        };
        Real {
            numerator: share(self, other) + share(other, self),
            denominator: &self.denominator * &other.denominator,
            exponent,
        }
    }
}

impl Sub for &Real {
    type Output = Real;

    fn sub(self, other: Self) -> Real {
        self + &-other
    }
}

impl Mul for &Real {
    type Output = Real;

    fn mul(self, other: Self) -> Real {
        let (numerator, denominator) =
            (&self.numerator * &other.numerator, &self.denominator * &other.denominator);
        Real { numerator, denominator, exponent: self.exponent + other.exponent }
    }
}

impl Div for &Real {
    type Output = Real;

    #[allow(clippy::suspicious_arithmetic_impl)]
    fn div(self, other: Self) -> Real {
        assert!(!other.is_zero(), "division by zero");
        let numerator = &other.denominator * other.numerator.signum();
        self * &Real { numerator, denominator: other.numerator.abs(), exponent: -other.exponent }
    }
}

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        (self - other).numerator.cmp(&BigInt::ZERO)
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}

/// A fraction in lowest terms.
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (top, bottom) = self.fraction_in_units(0);
        BigRational::new(top, bottom).fmt(f)
    }
}

/// `0.1`, `-3e-7`, `0x1.8p3`, or one of those over another, as in `22/7`.
impl FromStr for Real {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        let quotient = parse(top).zip(parse(bottom).filter(|bottom| !bottom.is_zero()));
        let expected = format!(
            "a number such as 0.1, 22/7 or 0x1.8p3, with an exponent within ±{MAX_EXPONENT}"
        );
        quotient.map(|(top, bottom)| &top / &bottom).ok_or(format!("{text:?} is not {expected}"))
    }
}

fn parse(text: &str) -> Option<Real> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text).to_lowercase();
    let (body, radix, marker) =
        unsigned.strip_prefix("0x").map_or((&*unsigned, 10, 'e'), |body| (body, 16, 'p'));
    let (digits, exponent) = body.split_once(marker).unwrap_or((body, "0"));
    let exponent = exponent
        .parse::<i64>()
        .ok()
        .filter(|exponent| (-MAX_EXPONENT..=MAX_EXPONENT).contains(exponent))?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let digits = Some(format!("{whole}{fraction}"))
        .filter(|digits| digits.chars().all(|c| c.is_digit(radix)))?;
    let value = Real::ratio(
        BigInt::parse_bytes(digits.as_bytes(), radix)?,
        BigInt::from(radix).pow(fraction.len() as u32),
    );
    let power = Real::dyadic(
        BigInt::from(if radix == 10 { 10 } else { 2 }).pow(exponent.unsigned_abs() as u32),
        0,
    );
    let value = if exponent < 0 { &value / &power } else { &value * &power };
    Some(if text.starts_with('-') { -&value } else { value })
}
