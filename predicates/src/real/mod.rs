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
//! Exact work can grow exponentially, as with repeated squaring or a tie among dozens of roots. One
//! answer may take about 2^30 products of words, plus 4,096 for each operation behind it, with
//! integers of up to 2^24 bits, 128 distinct roots, and 128 MiB of partial results. That is a few
//! seconds. Past it, [`Real::try_sign`] gives an error, and whatever else needs a sign panics: a
//! comparison, a division, a root or rounding. Nothing ever guesses.

mod ball;
mod budget;
mod decide;
mod dyadic;
pub(crate) mod estimate;
mod fraction;
pub(crate) mod geometry;
mod plan;
mod record;
mod rounding;
#[cfg(test)]
mod rule_tests;
#[cfg(test)]
mod tests;
mod text;
mod tower;
mod traits;

pub use budget::TooHard;
pub use geometry::{
    Circle, Contact, Point, circle_circle, circumcenter2d, circumcenter3d, incircle, insphere,
    line_circle, line_line, line_plane, orient2d, orient3d, try_circumcenter2d, try_circumcenter3d,
    try_incircle, try_insphere, try_line_line, try_line_plane, try_orient2d, try_orient3d,
};
pub use text::InvalidNumber;

use crate::Sign;
use alloc::sync::Arc;
use dashu_int::IBig;
use dyadic::Dyadic;
use estimate::Estimate;
use fraction::Fraction;
use record::{Known, Op, Operand, Recipe, Record, Shared};
use tower::Surd;

/// An exact real number. Cloning it copies three words, and threads may share it.
///
/// The operators work on values and references. `/` and `%` panic on a divisor that is zero.
#[derive(Clone)]
pub struct Real {
    estimate: Estimate,
    /// `None` just if the float is exact.
    record: Option<Shared>,
}

impl Drop for Real {
    #[inline]
    fn drop(&mut self) {
        if let Some(record) = self.record.take() {
            Record::release(record);
        }
    }
}

/// The panic of the plain forms.
#[doc(hidden)]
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
        match self.estimate.sign() {
            Some(sign) => Ok(sign),
            None => decide::sign(self.record.as_ref().expect("a float has a sign")),
        }
    }

    /// The absolute value.
    #[must_use]
    #[track_caller]
    pub fn abs(&self) -> Self {
        if self.sign() == Sign::Negative { -self } else { self.clone() }
    }

    /// The square root.
    ///
    /// # Panics
    /// If the value is negative. [`checked_sqrt`](Self::checked_sqrt) gives `None` instead.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn sqrt(&self) -> Self {
        self.checked_sqrt()
            .expect("the square root of a negative Real; call checked_sqrt to get None")
    }

    /// The square root, unless the value is negative.
    #[inline]
    #[track_caller]
    pub fn checked_sqrt(&self) -> Option<Self> {
        match within_limit(self.clone().sharpened(), "Real::try_sign") {
            (Sign::Negative, _) => None,
            (Sign::Zero, _) => Some(Self::default()),
            (Sign::Positive, own) => {
                Some(Self::made(own.estimate.root(), Op::Root, own, Self::default()))
            }
        }
    }

    /// The quotient, unless the divisor is exactly zero.
    #[inline]
    #[track_caller]
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        let (sign, divisor) = within_limit(divisor.clone().sharpened(), "Real::try_sign");
        (sign != Sign::Zero).then(|| self.clone().over(divisor, sign))
    }

    #[inline]
    const fn float(finite: f64) -> Self {
        Self { estimate: Estimate::exact(finite), record: None }
    }

    fn of_integer(integer: IBig) -> Self {
        Self::of_dyadic(Dyadic::new(integer, 0))
    }

    fn of_dyadic(number: Dyadic) -> Self {
        let nearest = number.round();
        if nearest.is_finite() && Dyadic::of(nearest) == number {
            return Self::float(nearest);
        }
        let known =
            Known { fraction: Fraction::whole(Surd::Plain(number)), radicands: Arc::default() };
        Self {
            estimate: Estimate::rounded(nearest, 0.0),
            record: Some(Record::new(Recipe::Known(Arc::new(known)))),
        }
    }

    #[inline]
    fn is_float(&self, x: f64) -> bool {
        self.record.is_none() && self.estimate.value == x
    }

    #[inline]
    fn made(estimate: Estimate, op: Op, first: Self, second: Self) -> Self {
        let operand = |mut own: Self| {
            own.record.take().map_or(Operand::Float(own.estimate.value), Operand::Record)
        };
        let record = || Record::new(Recipe::Step(op, [operand(first), operand(second)]));
        Self { estimate, record: (!estimate.is_exact()).then(record) }
    }

    #[inline]
    fn negated(self) -> Self {
        Self::made(self.estimate.negated(), Op::Subtract, Self::default(), self)
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        match () {
            _ if self.is_float(0.0) => other,
            _ if other.is_float(0.0) => self,
            _ => Self::made(self.estimate.sum(other.estimate), Op::Add, self, other),
        }
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        match (&self.record, &other.record) {
            (Some(a), Some(b)) if Shared::ptr_eq(a, b) => Self::default(),
            _ if other.is_float(0.0) => self,
            _ => Self::made(self.estimate.sum(other.estimate.negated()), Op::Subtract, self, other),
        }
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        match () {
            _ if self.is_float(0.0) || other.is_float(1.0) => self,
            _ if other.is_float(0.0) || self.is_float(1.0) => other,
            _ => Self::made(self.estimate.product(other.estimate), Op::Multiply, self, other),
        }
    }

    /// The divisor has this sign, which is not zero.
    #[inline]
    fn over(self, divisor: Self, sign: Sign) -> Self {
        if self.is_float(0.0) {
            return self;
        }
        let op = Op::Divide { is_negative: sign == Sign::Negative };
        Self::made(self.estimate.quotient(divisor.estimate), op, self, divisor)
    }

    #[inline]
    #[track_caller]
    fn divided(self, divisor: Self) -> Self {
        let (sign, divisor) = within_limit(divisor.sharpened(), "Real::try_sign");
        assert!(sign != Sign::Zero, "a Real was divided by zero; call checked_div to get None");
        self.over(divisor, sign)
    }
}
