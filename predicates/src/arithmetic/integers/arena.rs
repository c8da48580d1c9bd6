//! Exact binary fractions of any length, in one buffer that is used as a stack.
//!
//! An operation that finds no room returns `None`, so that a small buffer can be tried first.

use super::{limbs, rounding::nearest};
use crate::Sign;
use crate::arithmetic::Float;

/// `±limbs · 2^(64 · offset)`, where the first and last limbs are not zero.
#[derive(Clone, Copy)]
pub struct Value {
    start: u16,
    len: u16,
    offset: i16,
    negative: bool,
}

impl Value {
    pub const ZERO: Self = Self { start: 0, len: 0, offset: 0, negative: false };

    #[inline]
    pub fn sign(self) -> Sign {
        if self.len == 0 { Sign::Zero } else { Sign::nonzero(!self.negative) }
    }

    #[inline]
    pub fn negated(self) -> Self {
        Self { negative: !self.negative, ..self }
    }

    #[inline]
    fn range(self) -> core::ops::Range<usize> {
        self.start.into()..usize::from(self.start + self.len)
    }
}

/// A height of the stack.
#[derive(Clone, Copy)]
pub struct Mark(usize);

/// The stack grows from the start of the buffer, and values that are set aside from its end.
pub struct Arena<'a> {
    buffer: &'a mut [u64],
    top: usize,
    end: usize,
}

impl<'a> Arena<'a> {
    #[inline]
    pub fn on(buffer: &'a mut [u64]) -> Self {
        Self { top: 0, end: buffer.len(), buffer }
    }
}

impl Arena<'_> {
    /// Runs `job` on a buffer of this many limbs, which takes stack only meanwhile.
    #[inline(never)]
    pub fn with<const LIMBS: usize, T>(job: &mut dyn FnMut(&mut Arena) -> Option<T>) -> Option<T> {
        const { assert!(LIMBS <= u16::MAX as usize) };
        job(&mut Arena::on(&mut [0; LIMBS]))
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.top)
    }

    /// The limbs between the stack and what was set aside.
    #[inline]
    pub fn room(&self) -> usize {
        self.end - self.top
    }

    /// Frees all above `mark` but `value`.
    #[inline]
    pub fn release(&mut self, Mark(mark): Mark, value: Value) -> Value {
        let is_above = (mark..self.top).contains(&value.start.into());
        self.top = mark;
        if !is_above {
            return value;
        }
        self.buffer.copy_within(value.range(), mark);
        self.top += usize::from(value.len);
        Value { start: mark as u16, ..value }
    }

    /// A copy that no `release` frees, if the stack can still grow `reserve` limbs above `base`.
    pub fn set_aside(&mut self, value: Value, base: Mark, reserve: usize) -> Option<Value> {
        let start = self.end.checked_sub(value.len.into())?;
        (start >= self.top.max(base.0 + reserve)).then(|| {
            self.buffer.copy_within(value.range(), start);
            self.end = start;
            Value { start: start as u16, ..value }
        })
    }

    /// Frees all that was set aside, and moves `value` onto the stack if it was among that.
    #[inline]
    pub fn take_back(&mut self, base: Mark, value: Value) -> Value {
        let is_aside = usize::from(value.start) >= self.end;
        (self.top, self.end) =
            (if is_aside { self.buffer.len() } else { self.top }, self.buffer.len());
        self.release(base, value)
    }

    /// For a finite float.
    pub fn float(&mut self, x: f64) -> Option<Value> {
        let (significand, exponent) = x.to_parts();
        let shifted = u128::from(significand.unsigned_abs()) << exponent.rem_euclid(64);
        self.buffer[self.top..self.end]
            .get_mut(..2)?
            .copy_from_slice(&[shifted as u64, (shifted >> 64) as u64]);
        Some(self.push(2, exponent.div_euclid(64) as i16, significand < 0))
    }

    #[inline]
    pub fn integer(&mut self, negative: bool, limbs: &[u64]) -> Option<Value> {
        self.buffer[self.top..self.end].get_mut(..limbs.len())?.copy_from_slice(limbs);
        Some(self.push(limbs.len(), 0, negative))
    }

    pub fn product(&mut self, a: Value, b: Value) -> Option<Value> {
        if a.len == 0 || b.len == 0 {
            return Some(Value::ZERO);
        }
        let len = usize::from(a.len + b.len);
        let (a_limbs, b_limbs, product) = self.operands(a, b, len)?;
        // The inner loop runs over the second, so that is the longer.
        let (short, long) = if a.len < b.len { (a_limbs, b_limbs) } else { (b_limbs, a_limbs) };
        limbs::multiply(product, short, long);
        Some(self.push(len, a.offset + b.offset, a.negative != b.negative))
    }

    pub fn sum(&mut self, a: Value, b: Value) -> Option<Value> {
        // The offset of a zero means nothing, and must not widen the result.
        if a.len == 0 || b.len == 0 {
            return Some(if a.len == 0 { b } else { a });
        }
        let offset = a.offset.min(b.offset);
        let (a_start, b_start) = ((a.offset - offset) as usize, (b.offset - offset) as usize);
        let len = (a_start + usize::from(a.len)).max(b_start + usize::from(b.len)) + 1;
        let (a_limbs, b_limbs, total) = self.operands(a, b, len)?;
        let operands = [(a_limbs, a_start), (b_limbs, b_start)];
        // There is room for a carry, so only a difference can wrap.
        let has_wrapped = limbs::shifted_sum(total, operands, a.negative != b.negative);
        if has_wrapped {
            limbs::negate(total);
        }
        let negative = a.negative != has_wrapped;
        Some(self.push(len, offset, negative))
    }

    /// The float nearest to `dividend / divisor · 2^exponent`, and whether it is exact. The divisor is not zero.
    #[inline]
    pub fn round_quotient<F: Float>(
        &mut self,
        dividend: Value,
        divisor: Value,
        exponent: i32,
    ) -> Option<(F, bool)> {
        if dividend.len == 0 {
            return Some((F::ZERO, true));
        }
        let (mark, negative) = (self.mark(), dividend.negative != divisor.negative);
        let [dividend, divisor] = [dividend, divisor].map(|x| Value { negative: false, ..x });
        // Dividing the leading bits gives a quotient of 62 or 63 bits that is within 2 of the true
        // one. With 2 taken off it is not too large, so the remainder is not negative, and the loop
        // below adds at most a few units.
        let ((n, n_unit), (d, d_unit)) = (self.leading(dividend), self.leading(divisor));
        let (mut quotient, unit) = (((n >> 2) / (d >> 64)) as u64 - 2, n_unit - d_unit - 62);
        *self.buffer[self.top..self.end].first_mut()? = 1 << unit.rem_euclid(64);
        let scale = self.push(1, unit.div_euclid(64) as i16, true);
        let step = self.product(divisor, scale)?;
        *self.buffer[self.top..self.end].first_mut()? = quotient;
        let count = self.push(1, 0, false);
        let below = self.mark();
        let taken = self.product(step, count)?;
        let mut remainder = self.sum(dividend, taken)?;
        loop {
            remainder = self.release(below, remainder);
            let next = self.sum(remainder, step)?;
            if next.sign() == Sign::Negative {
                break;
            }
            (remainder, quotient) = (next, quotient + 1);
        }
        self.release(mark, Value::ZERO);
        // The last bit is far below those that are kept, and only has to break a tie.
        Some(nearest(negative, &[quotient | u64::from(remainder.len != 0)], unit + exponent))
    }

    /// The nearest float, ties to even.
    #[inline]
    pub fn round(&self, value: Value) -> f64 {
        nearest(value.negative, &self.buffer[value.range()], 64 * i32::from(value.offset)).0
    }

    /// `(m, e)`, with the top bit of `m` set and `m · 2^e ≤ |value| < (m + 1) · 2^e`, for a value
    /// that is not zero.
    #[inline]
    pub fn leading(&self, value: Value) -> (u128, i32) {
        let limbs = &self.buffer[value.range()];
        let limb = |place| u128::from(limbs.len().checked_sub(place).map_or(0, |i| limbs[i]));
        let upper = limb(1) << 64 | limb(2);
        let shift = upper.leading_zeros();
        let unit = 64 * (i32::from(value.offset) + i32::from(value.len) - 2) - shift as i32;
        (upper << shift | limb(3) << shift >> 64, unit)
    }

    /// The limbs of two values, and `len` free ones.
    #[inline(always)]
    fn operands(&mut self, a: Value, b: Value, len: usize) -> Option<(&[u64], &[u64], &mut [u64])> {
        let (rest, aside) = self.buffer.split_at_mut(self.end);
        let (stack, free) = rest.split_at_mut(self.top);
        let (stack, aside, end) = (&*stack, &*aside, self.end);
        let limbs = |value: Value| match usize::from(value.start).checked_sub(end) {
            Some(start) => &aside[start..][..value.len.into()],
            None => &stack[value.range()],
        };
        Some((limbs(a), limbs(b), free.get_mut(..len)?))
    }

    /// Takes the first `len` free limbs as a value, without the zeros at either end.
    #[inline(always)]
    fn push(&mut self, len: usize, offset: i16, negative: bool) -> Value {
        let kept = limbs::trimmed(&self.buffer[self.top..][..len]);
        let Some(zeros) = kept.iter().position(|&limb| limb != 0) else { return Value::ZERO };
        let (start, len) = ((self.top + zeros) as u16, (kept.len() - zeros) as u16);
        self.top += kept.len();
        Value { start, len, offset: offset + zeros as i16, negative }
    }
}
