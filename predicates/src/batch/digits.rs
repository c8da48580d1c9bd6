//! Exact evaluation on vectors, with whole numbers held as several floats.
//!
//! Each lane's inputs are scaled to whole numbers under 2^61, so a leaf is under 2^62. A value of
//! degree `d` is a sum of `3d` *digits*, and digit `i` is a multiple of `2^(21i)`. Sizes below count
//! in a digit's own unit.
//!
//! A leaf's digits are at most 2^21. Carrying brings all digits but the last to 2^20 at most, and the
//! size of the value leaves the last under `weight · 2^21`. Only leaves and carried values are
//! multiplied. So a digit of a product, or of a sum of products, is at most `3d · weight · 2^42`.
//! While that is under 2^53 with room for a carry, no operation rounds.

use crate::arithmetic::float::power_of_two;
use crate::arithmetic::hardware::vectors::Vector;
use crate::formula::algebra::{Algebra, Place};
use crate::formula::expr::{Expr, SMALL, evaluate};
use crate::formula::node::{Node, Op};

const BITS: i32 = 21;
const MAX_DEGREE: usize = 5;

/// Unused digits are −0, since the compiler drops the addition of that.
type Value<V> = [V; 3 * MAX_DEGREE];

/// A float with the sign of the formula, and the lanes for which that holds. `factor` is a power of
/// two, at least 1, that leaves each input under 2^61 in size.
#[cfg_attr(optimized, inline(always))]
pub fn sign<E: Expr, V: Vector, const N: usize>(unscaled: &[V; N], factor: V) -> (V, u32) {
    const {
        assert!(E::NODE.homogeneous && E::NODE.degree as usize <= MAX_DEGREE);
        assert!(3 * E::NODE.degree as u64 * E::NODE.weight < 1 << (53 - 2 * BITS));
    }
    let nothing = factor.splat(-0.0);
    let (mut inputs, mut lost) = ([[nothing; 3]; N], [nothing; 2]);
    for i in 0..N {
        let x = unscaled[i] * factor;
        // Rounding the input itself keeps the middle digit from waiting for the one above.
        let (high, upper) = (rounded(x, 2), rounded(x, 1));
        let low = x - upper;
        // NaN stays, and no comparison passes it.
        lost[i % 2] = lost[i % 2] + (rounded(low, 0) - low).magnitude();
        inputs[i] = [low, upper - high, high];
    }
    let digits = evaluate::<E, _, SMALL, 32>(&Digits(&inputs));
    // From the top, the sum is exact until it passes 2^53 units. The digits below are then too small
    // to change its sign.
    let mut sum = nothing;
    for &digit in digits[..len(E::NODE)].iter().rev() {
        sum = sum + digit;
    }
    (sum, (lost[0] + lost[1]).zeros())
}

#[inline]
fn len(node: &Node) -> usize {
    3 * node.degree as usize
}

/// The nearest multiple of that digit's unit, for `x` under 2^51 units in size.
#[cfg_attr(optimized, inline(always))]
fn rounded<V: Vector>(x: V, digit: usize) -> V {
    let shifter = x.splat(1.5 * power_of_two::<f64>(52 + BITS * digit as i32));
    (x + shifter) - shifter
}

#[cfg_attr(optimized, inline(always))]
fn carried<V: Vector>(mut digits: Value<V>, node: &Node) -> Value<V> {
    if !matches!(node.op, Op::Leaf(_)) {
        for i in 1..len(node) {
            let carry = rounded(digits[i - 1], i);
            (digits[i - 1], digits[i]) = (digits[i - 1] - carry, digits[i] + carry);
        }
    }
    digits
}

struct Digits<'a, V, const N: usize>(&'a [[V; 3]; N]);

impl<V: Vector, const N: usize> Algebra for Digits<'_, V, N> {
    type Value = Value<V>;

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> Value<V> {
        let mut digits = [self.0[i][0].splat(-0.0); 3 * MAX_DEGREE];
        [digits[0], digits[1], digits[2]] = self.0[i];
        digits
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> Value<V> {
        let (mut digits, [low, middle, high]) = (self.input(i), self.0[j]);
        [digits[0], digits[1], digits[2]] = [digits[0] - low, digits[1] - middle, digits[2] - high];
        digits
    }

    fn constant(&self, _: i32) -> Value<V> {
        unreachable!("the four determinants have no constant")
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(&self, at: impl Place, mut left: Value<V>, right: Value<V>, subtract: bool) -> Value<V> {
        for i in 0..len(at.node()) {
            left[i] = if subtract { left[i] - right[i] } else { left[i] + right[i] };
        }
        left
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, at: impl Place, left: Value<V>, right: Value<V>) -> Value<V> {
        let Op::Mul(left_node, right_node) = at.node().op else { unreachable!() };
        let (left, right) = (carried(left, left_node), carried(right, right_node));
        let mut product = [left[0].splat(-0.0); 3 * MAX_DEGREE];
        for i in 0..len(left_node) {
            for j in 0..len(right_node) {
                product[i + j] = left[i].mul_add(right[j], product[i + j]);
            }
        }
        product
    }
}
