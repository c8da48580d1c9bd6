//! Correct rounding. A close ball leaves two candidates at most, and only then an exact sign picks one.

use super::ball::Ball;
use super::budget::{MAX_WORDS, Result, TooHard};
use super::decide::Balls;
use super::dyadic::Dyadic;
use super::estimate::Estimate;
use super::{Real, within_limit};
use crate::Sign;
use crate::arithmetic::Float;
use dashu_int::IBig;

/// Whatever is smaller than two to this power rounds to zero.
pub const UNDERFLOW: i64 = -1076;

/// Whether a ball is within 2^-64 of its own size.
fn is_close(ball: &Ball) -> bool {
    ball.error_exponent() < ball.top() - 68
}

impl Real {
    /// The nearest `f64`, ties to even. Beyond their range it is infinite. Zero gives +0, and so may a
    /// negative value that rounds to zero.
    ///
    /// ```
    /// # use exact_predicates::real::Real;
    /// let third = Real::from(1) / 3;
    /// assert_eq!((&third + &third + third).round(), 1.0);
    /// ```
    ///
    /// # Panics
    /// Past [the limit](super#the-limit). Only a value halfway between two floats needs exact work.
    #[track_caller]
    pub fn round(&self) -> f64 {
        within_limit(self.try_round(), "Real::try_round")
    }

    /// [`round`](Self::round) for a value that may be too hard.
    ///
    /// # Errors
    /// Past [the limit](super#the-limit).
    pub fn try_round(&self) -> Result<f64> {
        let Some(record) = &self.record else { return Ok(self.value + 0.0) };
        let sign = self.sign_above(UNDERFLOW)?;
        if sign == Sign::Zero {
            return Ok(0.0);
        }
        let ball = Balls::new(record).until(|ball| is_close(ball) || ball.top() < UNDERFLOW)?;
        // Rounding is monotonic, and the ends are too close to have a float between their roundings.
        let [low, high] = ball.ends().map(|end| end.round());
        if low == high {
            return Ok(low.abs() * f64::from(sign as i8));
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

    /// Two floats with the value between them, the lower first. It takes no exact work, and cannot fail.
    /// They are the same for a value that was always a float, and a few apart unless over 1,900 bits cancel.
    ///
    /// ```
    /// # use exact_predicates::real::Real;
    /// let [low, high] = Real::from(2).sqrt().bounds();
    /// assert!(low < std::f64::consts::SQRT_2 && std::f64::consts::SQRT_2 < high && high - low < 1e-14);
    /// ```
    pub fn bounds(&self) -> [f64; 2] {
        // The second radius covers the rounding of each end.
        let around = |Estimate { value, radius }| {
            let margin = 2.0 * Estimate::rounded(value, radius).radius;
            [value - margin, value + margin]
        };
        let mut ends = around(self.estimate());
        match &self.record {
            None if self.is_exact() => return [self.value; 2],
            Some(record)
                if !(self.tail <= 2.0 * f64::EPSILON * self.value.abs() && ends[1].is_finite()) =>
            {
                let mut balls = Balls::new(record);
                for ball in (0..3).map_while(|_| balls.refine().ok()).flatten() {
                    let [low, high] = ball
                        .ends()
                        .map(|end| Estimate::exact(end.round().clamp(f64::MIN, f64::MAX)));
                    // These ignore NaN.
                    ends = [ends[0].max(around(low)[0]), ends[1].min(around(high)[1])];
                    if is_close(&ball) {
                        break;
                    }
                }
            }
            _ => {}
        }
        [ends[0].max(f64::NEG_INFINITY), ends[1].min(f64::INFINITY)]
    }

    /// The sign. The value gets a float that shows it, if one can, so that what is made from it can be
    /// decided by floats again.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn sharpen(&mut self) -> Result<Sign> {
        match self.estimate().sign() {
            Some(sign) => Ok(sign),
            None => self.sharpen_by_balls(),
        }
    }

    #[cold]
    fn sharpen_by_balls(&mut self) -> Result<Sign> {
        let sign = self.try_sign()?;
        match self.record.as_ref().filter(|_| sign != Sign::Zero) {
            Some(record) => {
                let value = Balls::new(record).until(is_close)?.ends()[0].round();
                self.set_estimate(Estimate::rounded(value, value.abs() * f64::EPSILON));
            }
            None => *self = Self::default(),
        }
        Ok(sign)
    }

    /// The greatest integer that is not above the value.
    ///
    /// # Panics
    /// Past [the limit](super#the-limit). Only a whole number needs exact work.
    #[must_use]
    #[track_caller]
    pub fn floor(&self) -> Self {
        within_limit(self.try_floor(), "Real::try_floor")
    }

    /// The least integer that is not below the value.
    ///
    /// # Panics
    /// Past [the limit](super#the-limit). Only a whole number needs exact work.
    #[must_use]
    #[track_caller]
    pub fn ceil(&self) -> Self {
        within_limit(self.try_ceil(), "Real::try_ceil")
    }

    /// [`floor`](Self::floor) for a value that may be too hard.
    ///
    /// # Errors
    /// Past [the limit](super#the-limit).
    pub fn try_floor(&self) -> Result<Self> {
        Ok(Self::of_integer(self.whole_part()?.0))
    }

    /// [`ceil`](Self::ceil) for a value that may be too hard.
    ///
    /// # Errors
    /// Past [the limit](super#the-limit).
    pub fn try_ceil(&self) -> Result<Self> {
        self.whole_part().map(|(floor, is_whole)| Self::of_integer(floor + u8::from(!is_whole)))
    }

    /// The floor, and whether that is the value.
    pub(super) fn whole_part(&self) -> Result<(IBig, bool)> {
        let floor = |end: Dyadic| match end.exponent {
            exponent if exponent > 64 * MAX_WORDS as i64 / 4 => Err(TooHard),
            exponent @ 0.. => Ok((end.integer << exponent as usize, true)),
            exponent => {
                Ok((end.integer >> exponent.unsigned_abs().min(128 * MAX_WORDS) as usize, false))
            }
        };
        let Some(record) = &self.record else {
            return floor(Dyadic::of_pair([self.value, self.tail]));
        };
        let [low, high] =
            Balls::new(record).until(|ball| ball.error_exponent() < -16)?.ends().map(floor);
        let ((low, is_on_low), (high, _)) = (low?, high?);
        if low == high && !is_on_low {
            return Ok((low, false));
        }
        let side = (self - Self::of_integer(high.clone())).try_sign()?;
        Ok(if side == Sign::Negative { (low, false) } else { (high, side == Sign::Zero) })
    }
}
