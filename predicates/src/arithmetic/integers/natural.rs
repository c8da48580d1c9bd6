//! A natural number of fixed capacity, for the rare exact steps: rounding, dividing and decimals.

use super::limbs;
use core::cmp::Ordering;

/// The widest values are those of a degree-5 determinant in f64, which spans five times the
/// format's range. Going past the capacity is a panic, never a wrong value.
pub(crate) const CAPACITY: usize = (5 * RANGE_BITS).div_ceil(64) + 8;

/// Bit positions from the smallest f64 subnormal up to the top of the largest f64.
pub(crate) const RANGE_BITS: usize =
    (f64::MAX_EXP - f64::MIN_EXP) as usize + f64::MANTISSA_DIGITS as usize;

/// Limbs from `len` on are zero, and the one before is not.
#[derive(Clone)]
pub(crate) struct Natural {
    limbs: [u64; CAPACITY],
    len: usize,
}

impl Natural {
    pub fn new(source: &[u64]) -> Self {
        let mut number = Self { limbs: [0; CAPACITY], len: 0 };
        number.add_at(source, 0);
        number
    }

    pub fn limbs(&self) -> &[u64] {
        &self.limbs[..self.len]
    }

    pub fn is_zero(&self) -> bool {
        self.len == 0
    }

    pub fn trailing_zeros(&self) -> i32 {
        let lowest = self.limbs().iter().position(|&limb| limb != 0);
        lowest.map_or(0, |i| 64 * i as i32 + self.limbs[i].trailing_zeros() as i32)
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        limbs::compare(self.limbs(), other.limbs())
    }

    /// The 64 bits that start at `position`.
    pub fn bits_from(&self, position: i32) -> u64 {
        let limb = |i: usize| u128::from(self.limbs.get(i).copied().unwrap_or(0));
        let first = position as usize / 64;
        ((limb(first) | limb(first + 1) << 64) >> (position % 64)) as u64
    }

    /// Adds `addend · 2^(64 · offset)`.
    pub fn add_at(&mut self, addend: &[u64], offset: usize) {
        let len = self.len.max(offset + addend.len()) + 1;
        limbs::add(&mut self.limbs[offset..len], addend);
        self.trim(len);
    }

    /// Becomes `|self − other|`, and returns whether `other` was the larger.
    pub fn subtract(&mut self, other: &Self) -> bool {
        let len = self.len.max(other.len);
        let negative = limbs::subtract(&mut self.limbs[..len], other.limbs());
        if negative {
            limbs::negate(&mut self.limbs[..len]);
        }
        self.trim(len);
        negative
    }

    pub fn multiply_add(&mut self, factor: u64, addend: u64) {
        let mut carry = addend;
        for limb in &mut self.limbs[..=self.len] {
            (*limb, carry) = limbs::mul_carrying(*limb, factor, 0, carry);
        }
        self.trim(self.len + 1);
    }

    /// Divides in place and returns the remainder.
    pub fn divide(&mut self, divisor: u64) -> u64 {
        let mut remainder = 0;
        for limb in self.limbs[..self.len].iter_mut().rev() {
            let dividend = u128::from(remainder) << 64 | u128::from(*limb);
            *limb = (dividend / u128::from(divisor)) as u64;
            remainder = (dividend % u128::from(divisor)) as u64;
        }
        self.trim(self.len);
        remainder
    }

    pub fn shift_left(&mut self, bits: i32) {
        let whole = bits as usize / 64;
        if whole > 0 && !self.is_zero() {
            self.limbs.copy_within(..self.len, whole);
            self.limbs[..whole].fill(0);
            self.len += whole;
        }
        self.multiply_add(1 << (bits % 64), 0);
    }

    pub fn shift_right(&mut self, bits: i32) {
        for i in 0..self.len {
            self.limbs[i] = self.bits_from(bits + 64 * i as i32);
        }
        self.trim(self.len);
    }

    fn trim(&mut self, len: usize) {
        self.len = limbs::trimmed(&self.limbs[..len]).len();
    }
}
