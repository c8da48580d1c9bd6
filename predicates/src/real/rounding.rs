//! Correct rounding. A close ball leaves two candidates at most, and an exact sign picks one.

use super::ball::Ball;
use super::budget::{MAX_WORDS, Result, TooHard};
use super::dyadic::Dyadic;
use super::estimate::Estimate;
use super::{Real, decide, within_limit};
use crate::Sign;
use crate::arithmetic::Float;
use dashu_int::IBig;

impl Real {
    /// The nearest `f64`, ties to even. Beyond their range it is infinite. Zero gives +0.
    ///
    /// ```
    /// # use exact_predicates::real::Real;
    /// let third = Real::from(1) / Real::from(3);
    /// assert_eq!((&third + &third + third).round(), 1.0);
    /// ```
    ///
    /// # Panics
    /// Past [the limit](super#the-limit).
    #[track_caller]
    pub fn round(&self) -> f64 {
        within_limit(self.try_round(), "Real::try_sign")
    }

    pub(super) fn try_round(&self) -> Result<f64> {
        if self.record.is_none() {
            return Ok(self.estimate.value + 0.0);
        }
        let Some(ball) = self.close_ball()? else { return Ok(0.0) };
        // Rounding is monotonic, and the ends are too close to have a float between their roundings.
        let [low, high] = ball.ends().map(|end| end.round());
        if low == high {
            return Ok(low);
        }
        // Halfway from the float nearer to zero, which is finite, to the next.
        let (inner, outward) = if low.abs() < high.abs() { (low, 1) } else { (high, -1) };
        let (significand, exponent) = inner.to_parts();
        let middle = Dyadic::new((2 * significand + outward).into(), i64::from(exponent) - 1);
        Ok(match (self - Self::of_dyadic(middle.clone())).try_sign()? {
            Sign::Negative => low,
            Sign::Zero => middle.round(),
            Sign::Positive => high,
        })
    }

    /// A ball within 2^-64 of the value's size, unless that is zero or a float.
    fn close_ball(&self) -> Result<Option<Ball>> {
        let is_close = |ball: &Ball| ball.error_exponent() < ball.top() - 68;
        match &self.record {
            Some(record) if self.try_sign()? != Sign::Zero => {
                decide::approximate(record, is_close).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The sign, and the same value with a float that shows it, if one can. What is made from that
    /// can then be decided by floats again.
    #[inline]
    pub(super) fn sharpened(self) -> Result<(Sign, Self)> {
        match self.estimate.sign() {
            Some(sign) => Ok((sign, self)),
            None => self.sharpen(),
        }
    }

    #[cold]
    fn sharpen(self) -> Result<(Sign, Self)> {
        let Some(ball) = self.close_ball()? else { return Ok((Sign::Zero, Self::default())) };
        let value = ball.ends()[0].round();
        let estimate = Estimate::rounded(value, value.abs() * f64::EPSILON);
        Ok((
            ball.sign().expect("the ball is close"),
            Self { estimate, record: self.record.clone() },
        ))
    }

    /// The greatest integer that is not above the value.
    pub(super) fn floor(&self) -> Result<IBig> {
        let floor = |end: Dyadic| match end.exponent {
            exponent if exponent > 64 * MAX_WORDS as i64 / 4 => Err(TooHard),
            exponent @ 0.. => Ok(end.integer << exponent as usize),
            exponent => Ok(end.integer >> exponent.unsigned_abs().min(128 * MAX_WORDS) as usize),
        };
        let Some(record) = &self.record else { return floor(Dyadic::of(self.estimate.value)) };
        let [low, high] =
            decide::approximate(record, |ball| ball.error_exponent() < -16)?.ends().map(floor);
        let (low, high) = (low?, high?);
        Ok(
            if low == high || (self - Self::of_integer(high.clone())).try_sign()? == Sign::Negative
            {
                low
            } else {
                high
            },
        )
    }
}
