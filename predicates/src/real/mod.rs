//! An exact number for any chain of `+`, `−`, `×`, `÷` and square roots, and geometry on it.
//!
//! ```
//! use exact_predicates::real::Real;
//!
//! let [a, b, c] = ["0.1", "0.2", "0.3"].map(|text| text.parse::<Real>().unwrap());
//! assert_eq!(a + b, c);
//!
//! let [two, three, six] = [2, 3, 6].map(Real::from);
//! assert_eq!(two.sqrt() * three.sqrt(), six.sqrt());
//! assert_eq!(format!("{:.30}", two.sqrt()), "1.414213562373095048801688724210");
//! ```
//!
//! A value is a float, an error radius, and a shared record of how it was made. Most signs come
//! from the float. The others are found with more precision, or exactly, which alone proves zero.
//!
//! # The limit
//!
//! Exact work can grow exponentially, as with repeated squaring or a product of many sums of roots. One
//! answer may take about 2^31 products of words, which is a second or two, plus 4,096 for each operation
//! behind it. Past that, each `try_` form gives an error, each `checked_` form gives `None`, and the plain
//! forms panic. Nothing ever guesses. `docs/real.md` says how many roots that allows.

mod ball;
mod budget;
mod classes;
mod conjugates;
mod decide;
mod decimal;
mod dyadic;
pub(crate) mod estimate;
mod expression;
mod fraction;
pub(crate) mod geometry;
mod plan;
mod rational;
mod record;
mod rounding;
#[cfg(test)]
mod rule_tests;
mod sums;
#[cfg(test)]
mod tests;
mod tower;
mod traits;

pub use budget::TooHard;
pub use decimal::InvalidNumber;
pub use geometry::{
    Circle, Contact, Point, circle_circle, circumcenter2d, circumcenter3d, incircle, insphere,
    line_circle, line_line, line_plane, orient2d, orient3d, try_circle_circle, try_circumcenter2d,
    try_circumcenter3d, try_incircle, try_insphere, try_line_circle, try_line_line, try_line_plane,
    try_orient2d, try_orient3d,
};

use crate::Sign;
use crate::arithmetic::{two_product, two_sum};
use alloc::sync::Arc;
use dashu_int::IBig;
use dyadic::Dyadic;
use estimate::Estimate;
use fraction::Fraction;
use record::{Known, Op, Operand, Record, Shared};

/// An exact real number. Cloning it copies three words, and threads may share it.
///
/// The operators work on values and references. `/` and `%` panic on a divisor that is zero.
#[derive(Clone)]
pub struct Real {
    value: f64,
    /// Its size is the error radius. With a record it is not zero. Without one, the number is exactly
    /// `value + tail`, which rounds to `value`.
    tail: f64,
    record: Option<Shared>,
}

impl Drop for Real {
    #[cfg_attr(optimized, inline(always))]
    fn drop(&mut self) {
        if let Some(record) = self.record.take() {
            Record::release(record);
        }
    }
}

/// The panic of the plain forms.
#[doc(hidden)]
#[cfg_attr(optimized, inline(always))]
#[track_caller]
pub fn within_limit<T>(result: Result<T, TooHard>, fallible: &str) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}; call {fallible} to get this as an error"),
    }
}

impl Real {
    /// The exact sign.
    ///
    /// # Panics
    /// Past [the limit](self#the-limit). [`try_sign`](Self::try_sign) returns an error instead.
    #[inline]
    #[track_caller]
    pub fn sign(&self) -> Sign {
        within_limit(self.try_sign(), "Real::try_sign")
    }

    /// [`sign`](Self::sign) for a value that may be too hard.
    ///
    /// # Errors
    /// Past [the limit](self#the-limit).
    #[inline]
    pub fn try_sign(&self) -> Result<Sign, TooHard> {
        self.sign_above(i64::MIN)
    }

    /// The sign, or perhaps `Zero` for a value that is smaller than `2^negligible`.
    #[inline]
    fn sign_above(&self, negligible: i64) -> Result<Sign, TooHard> {
        match self.estimate().sign() {
            Some(sign) => Ok(sign),
            None => decide::sign(self.record.as_ref().expect("floats have a sign"), negligible),
        }
    }

    /// [`cmp`](Ord::cmp) for values that may be too hard.
    ///
    /// # Errors
    /// Past [the limit](self#the-limit).
    #[inline]
    pub fn try_cmp(&self, other: &Self) -> Result<core::cmp::Ordering, TooHard> {
        let quick = self.estimate().sum(other.estimate().negated()).sign();
        quick.map_or_else(|| (self - other).try_sign(), Ok).map(Into::into)
    }

    /// The absolute value.
    ///
    /// # Panics
    /// Past [the limit](self#the-limit).
    #[must_use]
    #[track_caller]
    pub fn abs(&self) -> Self {
        within_limit(self.try_abs(), "Real::try_abs")
    }

    /// [`abs`](Self::abs) for a value that may be too hard.
    ///
    /// # Errors
    /// Past [the limit](self#the-limit).
    pub fn try_abs(&self) -> Result<Self, TooHard> {
        Ok(if self.try_sign()? == Sign::Negative { -self } else { self.clone() })
    }

    /// The square root.
    ///
    /// # Panics
    /// If the value is negative, or past [the limit](self#the-limit).
    #[cfg_attr(optimized, inline(always))]
    #[must_use]
    #[track_caller]
    pub fn sqrt(&self) -> Self {
        let mut own = self.clone();
        let sign = within_limit(own.sharpen(), "Real::try_sqrt");
        assert!(
            sign != Sign::Negative,
            "the square root of a negative Real; call checked_sqrt to get None"
        );
        own.root()
    }

    /// The square root, unless the value is negative or past [the limit](self#the-limit).
    #[inline]
    pub fn checked_sqrt(&self) -> Option<Self> {
        self.try_sqrt().ok()?
    }

    /// The square root, unless the value is negative.
    ///
    /// # Errors
    /// Past [the limit](self#the-limit).
    #[cfg_attr(optimized, inline(always))]
    pub fn try_sqrt(&self) -> Result<Option<Self>, TooHard> {
        let mut own = self.clone();
        Ok((own.sharpen()? != Sign::Negative).then(|| own.root()))
    }

    /// The quotient, unless the divisor is zero or past [the limit](self#the-limit).
    #[inline]
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        self.try_div(divisor).ok()?
    }

    /// The quotient, unless the divisor is zero.
    ///
    /// # Errors
    /// Past [the limit](self#the-limit).
    #[inline]
    pub fn try_div(&self, divisor: &Self) -> Result<Option<Self>, TooHard> {
        let mut divisor = divisor.clone();
        let sign = divisor.sharpen()?;
        Ok((sign != Sign::Zero).then(|| self.clone().over(divisor, sign)))
    }

    #[cfg_attr(optimized, inline(always))]
    const fn float(finite: f64) -> Self {
        Self { value: finite, tail: 0.0, record: None }
    }

    fn of_integer(integer: IBig) -> Self {
        Self::of_dyadic(Dyadic::new(integer, 0))
    }

    fn of_dyadic(number: Dyadic) -> Self {
        let nearest = number.round();
        if nearest.is_finite() && Dyadic::of(nearest) == number {
            return Self::float(nearest);
        }
        let known = Known { fraction: Fraction::of(number), radicands: Arc::default() };
        Self {
            value: nearest,
            tail: Estimate::rounded(nearest, 0.0).radius,
            record: Some(Record::of_known(known)),
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn estimate(&self) -> Estimate {
        Estimate { value: self.value, radius: self.tail.abs() }
    }

    /// The estimate is not exact. Floats keep their own.
    fn set_estimate(&mut self, Estimate { value, radius }: Estimate) {
        if self.record.is_some() {
            (self.value, self.tail) = (value, radius);
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn is_exact(&self) -> bool {
        self.tail == 0.0
    }

    #[cfg_attr(optimized, inline(always))]
    fn is_float(&self, x: f64) -> bool {
        self.value == x && self.is_exact()
    }

    #[cfg_attr(optimized, inline(always))]
    fn into_operand(mut self) -> Operand {
        Operand { floats: [self.value, self.tail], record: self.record.take() }
    }

    #[cfg_attr(optimized, inline(always))]
    fn recorded(Estimate { value, radius }: Estimate, op: Op, first: Self, second: Self) -> Self {
        Self {
            value,
            tail: radius,
            record: Record::of(op, first.into_operand(), second.into_operand()),
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn made(estimate: Estimate, op: Op, first: Self, second: Self) -> Self {
        if estimate.is_exact() {
            Self::float(estimate.value)
        } else {
            Self::recorded(estimate, op, first, second)
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn negated(self) -> Self {
        match self.record {
            None => Self { value: -self.value, tail: -self.tail, record: None },
            Some(_) => {
                Self::recorded(self.estimate().negated(), Op::Subtract, Self::default(), self)
            }
        }
    }

    /// `op` is a sum or a difference.
    #[cfg_attr(optimized, inline(always))]
    fn joined(self, op: Op, other: Self) -> Self {
        let (first, second) = (self.estimate(), other.estimate());
        let second = if op == Op::Add { second } else { second.negated() };
        if first.radius + second.radius == 0.0 {
            // On overflow the error is NaN.
            let (value, tail) = two_sum(first.value, second.value);
            if tail.is_finite() {
                return Self { value, tail, record: None };
            }
        } else if other.is_float(0.0) {
            return self;
        } else if op == Op::Add && self.is_float(0.0) {
            return other;
        }
        Self::recorded(first.sum(second), op, self, other)
    }

    #[cfg_attr(optimized, inline(always))]
    fn plus(self, other: Self) -> Self {
        self.joined(Op::Add, other)
    }

    #[cfg_attr(optimized, inline(always))]
    fn minus(self, other: Self) -> Self {
        let is_same = self.value == other.value
            && match (&self.record, &other.record) {
                (Some(a), Some(b)) => Shared::ptr_eq(a, b),
                (None, None) => self.tail == other.tail,
                _ => false,
            };
        if is_same { Self::default() } else { self.joined(Op::Subtract, other) }
    }

    #[cfg_attr(optimized, inline(always))]
    fn times(self, other: Self) -> Self {
        let (first, second) = (self.estimate(), other.estimate());
        if first.radius.min(second.radius) == 0.0 {
            if self.is_float(0.0) || other.is_float(1.0) {
                return self;
            } else if other.is_float(0.0) || self.is_float(1.0) {
                return other;
            } else if first.radius + second.radius == 0.0
                && estimate::are_moderate(first.value, second.value)
            {
                let (value, tail) = two_product(first.value, second.value);
                return Self { value, tail, record: None };
            }
        }
        Self::recorded(first.product(second), Op::Multiply, self, other)
    }

    /// For a sharpened value that is not negative.
    #[cfg_attr(optimized, inline(always))]
    fn root(self) -> Self {
        if self.is_float(0.0) {
            self
        } else {
            Self::made(self.estimate().root(), Op::Root, self, Self::default())
        }
    }

    /// The divisor has this sign, which is not zero.
    #[cfg_attr(optimized, inline(always))]
    fn over(self, divisor: Self, sign: Sign) -> Self {
        if self.is_float(0.0) {
            return self;
        }
        let op = if sign == Sign::Negative { Op::DivideByNegative } else { Op::DivideByPositive };
        Self::made(self.estimate().quotient(divisor.estimate()), op, self, divisor)
    }

    #[cfg_attr(optimized, inline(always))]
    #[track_caller]
    fn divided(self, mut divisor: Self) -> Self {
        let sign = within_limit(divisor.sharpen(), "Real::try_div");
        assert!(sign != Sign::Zero, "a Real was divided by zero; call checked_div to get None");
        self.over(divisor, sign)
    }
}
