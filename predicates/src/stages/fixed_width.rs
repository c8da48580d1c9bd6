//! Exact evaluation in fixed-width integers, for coordinates of similar size.
//!
//! If every input is a whole multiple of one power of two, dividing by it gives integers, and a
//! homogeneous formula keeps its sign. With leaves under `2^BITS`, a node is under
//! `weight · 2^(degree · BITS)`. That fixes its number of limbs at compile time, so the code is
//! straight-line and nothing can overflow.

use super::lattice;
use super::range::{self, normal_power_of_two};
use crate::Sign;
use crate::arithmetic::float::power_of_two;
use crate::arithmetic::hardware::scalars::truncated;
use crate::arithmetic::integers::{limbs, rounding};
use crate::formula::algebra::{Algebra, Place};
use crate::formula::expr::{self, Expr, SMALL};
use crate::formula::node::{Node, Op};

/// Wider formulas go to the other stages, where they need less code.
const MAX_LIMBS: usize = 10;

/// Shared values that fit the stack.
const SLOTS: usize = 256;

/// The width of a leaf that leaves room for a sum of squares in two limbs.
const SHORT_BITS: u32 = 62;

/// The width of a difference of any two `i64`.
const FULL_BITS: u32 = 65;

/// A two's complement integer. Limbs past the ones in use repeat its sign.
type Limbs = [u64; MAX_LIMBS];

/// The exact value `limbs · 2^exponent`.
pub struct Exact {
    limbs: Limbs,
    len: usize,
    pub exponent: i32,
}

impl Exact {
    #[inline]
    pub fn sign(&self) -> Sign {
        let any = self.limbs[..self.len - 1].iter().fold(0, |any, limb| any | limb);
        Sign::of((self.limbs[self.len - 1] | u64::from(any != 0)) as i64, 0)
    }

    #[inline]
    pub fn round(mut self) -> f64 {
        let negative = self.sign() == Sign::Negative;
        if negative {
            limbs::negate(&mut self.limbs);
        }
        rounding::nearest(negative, &self.limbs[..self.len], self.exponent).0
    }

    #[cfg(test)]
    pub fn limbs(&self) -> &[u64] {
        &self.limbs[..self.len]
    }

    /// `self + factor · other`, in the unit of `self`, for a result that fits the limbs.
    #[inline]
    pub fn plus_multiple(&self, factor: i64, other: &Self) -> Self {
        let (mut product, mut carry) = ([0; MAX_LIMBS], 0);
        let len = (self.len.max(other.len + 1) + 1).min(MAX_LIMBS);
        for (limb, &own) in product[..len].iter_mut().zip(&other.limbs) {
            (*limb, carry) = limbs::mul_carrying(own, factor.unsigned_abs(), 0, carry);
        }
        Self {
            limbs: extended(limbs::wrapping_sum(self.limbs, product, len, factor < 0), len),
            len,
            ..*self
        }
    }

    /// The integer as a float. Each of at most ten digits and sums rounds once, and no digit cancels
    /// more than half of those above it, so the error is under `24u`.
    #[cfg_attr(optimized, inline(always))]
    pub fn whole(&self) -> f64 {
        // Each limb is read as a signed digit, and one that is negative adds 1 to the next. The
        // leading limbs of a small negative number then become zeros, and not large terms that
        // cancel.
        let (mut value, mut scale, mut borrow) = (-0.0, 1.0, 0);
        for &limb in &self.limbs[..self.len] {
            value += (limb as i64).saturating_add(borrow) as f64 * scale;
            borrow = (limb >> 63) as i64;
            scale *= power_of_two::<f64>(64);
        }
        value
    }

    /// Within a few ulps, and never zero unless the value is.
    #[cfg_attr(optimized, inline(always))]
    pub fn approximate(&self) -> f64 {
        let value = self.whole();
        // The value is a whole number, so this cannot underflow.
        if (-1022..=1023).contains(&self.exponent) {
            return value * normal_power_of_two(self.exponent);
        }
        range::scale_keeping_sign(value, self.exponent)
    }
}

#[inline]
const fn limbs_of(node: &Node, leaf_bits: u32) -> usize {
    (node.degree * leaf_bits + node.weight.next_power_of_two().ilog2() + 1).div_ceil(64) as usize
}

/// One limb a leaf: the set bits of all inputs lie within 61 places. `largest` is moderate, and at
/// least as large as every input that is not NaN.
#[cfg_attr(optimized, inline(always))]
pub fn short<E: Expr, const N: usize>(inputs: &[f64; N], largest: f64) -> Option<Exact> {
    if const { limbs_of(E::NODE, SHORT_BITS) > MAX_LIMBS } {
        return None;
    }
    let (integers, unit) = shortened(inputs, largest)?;
    Some(of_short::<E, N>(&integers, unit))
}

/// The inputs as integers under 2^61, and the exponent of their unit, if they fit.
#[cfg_attr(optimized, inline(always))]
pub fn shortened<const N: usize>(inputs: &[f64; N], largest: f64) -> Option<([i64; N], i32)> {
    // The unit is 2^-60 times the power of two at or below `largest`.
    let (binade, places) = (largest.to_bits() & f64::INFINITY.to_bits(), SHORT_BITS as i32 - 2);
    let rounder = f64::from_bits(binade) * power_of_two::<f64>(52 - places);
    let per_unit = f64::from_bits(((2046 + places as u64) << 52) - binade);
    let (mut integers, mut lost) = ([0; N], 0);
    for (integer, &x) in integers.iter_mut().zip(inputs) {
        // Floats from the rounder up have no bit below the unit, so they need no test, and are
        // replaced by it. A NaN is not replaced, and makes `lost` nonzero.
        let small = if rounder < x.abs() { rounder } else { x.abs() };
        lost |= lattice::offset(small, rounder).to_bits();
        *integer = truncated(x * per_unit);
    }
    let unit = range::top(largest) - 1 - places;
    (lost == 0).then_some((integers, unit))
}

/// For integers under 2^61, and a formula that fits the limbs.
#[cfg_attr(optimized, inline(always))]
pub fn of_short<E: Expr, const N: usize>(integers: &[i64; N], unit: i32) -> Exact {
    evaluate::<E, N, SHORT_BITS>(integers, unit)
}

/// The sign on any 64-bit integers, if the formula fits the limbs. It need not be homogeneous, since
/// nothing is scaled.
#[cfg_attr(optimized, inline(always))]
pub fn of_i64<E: Expr, const N: usize>(integers: &[i64; N]) -> Option<Sign> {
    if const { limbs_of(E::NODE, FULL_BITS) > MAX_LIMBS } {
        return None;
    }
    // `x ^ x >> 63` is `x`, or `−x − 1` if that is negative. If all are under 2^60, so that `|x| ≤
    // 2^60`, one limb holds a leaf.
    let is_short = integers.iter().fold(0, |any, x| any | (x ^ x >> 63)) >> (SHORT_BITS - 2) == 0;
    Some(if is_short {
        of_short::<E, N>(integers, 0).sign()
    } else {
        evaluate::<E, N, FULL_BITS>(integers, 0).sign()
    })
}

#[cfg_attr(optimized, inline(always))]
fn evaluate<E: Expr, const N: usize, const BITS: u32>(integers: &[i64; N], unit: i32) -> Exact {
    let limbs = expr::evaluate::<E, _, SMALL, SLOTS>(&Integers::<BITS>(integers));
    Exact { limbs, len: const { limbs_of(E::NODE, BITS) }, exponent: unit * E::NODE.degree as i32 }
}

/// The inputs are under `2^(BITS − 1)` in size.
struct Integers<'a, const BITS: u32>(&'a [i64]);

impl<const BITS: u32> Algebra for Integers<'_, BITS> {
    type Value = Limbs;

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> Limbs {
        leaf::<BITS>(self.0[i].into())
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> Limbs {
        leaf::<BITS>(i128::from(self.0[i]) - i128::from(self.0[j]))
    }

    #[cfg_attr(optimized, inline(always))]
    fn constant(&self, n: i32) -> Limbs {
        leaf::<BITS>(n.into())
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(&self, at: impl Place, left: Limbs, right: Limbs, subtract: bool) -> Limbs {
        let len = limbs_of(at.node(), BITS);
        extended(limbs::wrapping_sum(left, right, len, subtract), len)
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, at: impl Place, left: Limbs, right: Limbs) -> Limbs {
        let Op::Mul(left_node, right_node) = at.node().op else { unreachable!() };
        let (left_len, right_len) = (limbs_of(left_node, BITS), limbs_of(right_node, BITS));
        let len = limbs_of(at.node(), BITS);
        if left_len == 1 && right_len == 1 && !cfg!(target_family = "wasm") {
            let product = i128::from(left[0] as i64) * i128::from(right[0] as i64);
            return extended([product as u64, (product >> 64) as u64], len);
        }
        let mut product = [0; MAX_LIMBS];
        for i in 0..left_len {
            let mut carry = 0;
            for j in 0..right_len {
                if i + j < len {
                    (product[i + j], carry) =
                        limbs::mul_carrying(left[i], right[j], product[i + j], carry);
                }
            }
            if i + right_len < len {
                product[i + right_len] = carry;
            }
        }
        // Read as unsigned, a negative factor is too large by 2^(64 · its length).
        if !left_node.is_never_negative {
            product = without_excess(product, len, &left, left_len, &right);
        }
        if !right_node.is_never_negative {
            product = without_excess(product, len, &right, right_len, &left);
        }
        extended(product, len)
    }
}

#[cfg_attr(optimized, inline(always))]
fn leaf<const BITS: u32>(value: i128) -> Limbs {
    extended([value as u64, (value >> 64) as u64], BITS.div_ceil(64) as usize)
}

/// Subtracts `other · 2^(64 · factor_len)` if `factor` is negative.
#[cfg_attr(optimized, inline(always))]
fn without_excess(
    product: Limbs,
    len: usize,
    factor: &Limbs,
    factor_len: usize,
    other: &Limbs,
) -> Limbs {
    let mask = (factor[factor_len - 1] as i64 >> 63) as u64;
    let mut excess = [0; MAX_LIMBS];
    for i in factor_len..len {
        excess[i] = other[i - factor_len] & mask;
    }
    limbs::wrapping_sum(product, excess, len, true)
}

/// The first `len` limbs, with their sign repeated above them.
#[cfg_attr(optimized, inline(always))]
fn extended<const M: usize>(low: [u64; M], len: usize) -> Limbs {
    let sign = (low[len - 1] as i64 >> 63) as u64;
    let mut limbs = [0; MAX_LIMBS];
    for (i, limb) in limbs.iter_mut().enumerate() {
        *limb = if i < len { low[i] } else { sign };
    }
    limbs
}
