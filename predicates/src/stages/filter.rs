//! The float filters: the formula in plain floats, beside a bound on its error.
//!
//! **Rounding.** [`Node`](crate::formula::node::Node) bounds the error relative to the magnitude,
//! and [`Bounds`] turns that into constants. `verify/proofs` proves both filters from them.
//!
//! **Underflow.** Sums have no error below the normal range, and a floor keeps the magnitude of
//! every product within it.
//!
//! **Overflow and NaN.** Sums and products never turn infinity or NaN back into a number, so either
//! reaches the result. NaN fails the comparison. Infinity fails it too, because each bound is at
//! least as large as every partial result before its last factor, and so has overflowed as well. A
//! magnitude of infinity times zero becomes the floor: that product is then an exact zero, or NaN.

#![allow(missing_docs)]

use crate::Sign;
use crate::arithmetic::float::{Float, lanewise::Lanes, power_of_two};
use crate::arithmetic::hardware::cold_path;
use crate::arithmetic::hardware::scalars::{largest, unpaired};
use crate::formula::algebra::{Algebra, Place};
use crate::formula::bounds::Bounds;
use crate::formula::expr::{Expr, evaluate};
use crate::formula::leaves::Leaves;
use crate::formula::node::{MAX_SIZE, Node, Op};
use crate::formula::program::MAX_SLOTS;
use core::convert::identity;

/// As many as `orient3d` has.
const FEW_LEAVES: usize = 9;

/// Below two to this power, a difference's square is likely to underflow.
const TINY: i32 = -480;

/// A computed value whose sign is the true one if its size exceeds `bound`.
#[derive(Clone, Copy, Debug)]
pub struct Estimate<L> {
    pub value: L,
    pub bound: L,
}

impl<F: Float> Estimate<F> {
    #[inline]
    pub fn sign(self) -> Option<Sign> {
        (self.value.abs() > self.bound).then(|| Sign::nonzero(self.value > F::ZERO))
    }
}

impl Estimate<f64> {
    /// It shows nothing.
    pub const BLANK: Self = Self { value: 0.0, bound: f64::INFINITY };

    /// [`sign`](Self::sign), read from the sign bit, which takes two instructions fewer.
    #[inline]
    pub fn sign_bit(self) -> Option<Sign> {
        (self.value.abs() > self.bound).then(|| Sign::nonzero(self.value.is_sign_positive()))
    }
}

/// The *norm filter* bounds the error by `c · M^d`, where `M` is the largest leaf. That needs every
/// term to have the degree `d`, and below degree 3 it is no cheaper than the running filter.
#[inline]
pub const fn uses_norm<E: Expr>() -> bool {
    E::NODE.homogeneous && E::NODE.degree > 2 && E::LEAVES.len <= Leaves::CAPACITY
}

/// Whether the norm can come from the squared lengths that the formula computes anyway, as `incircle`
/// does: each leaf is squared in one, and there are no more of them than leaves.
#[inline]
const fn uses_lengths<E: Expr>() -> bool {
    E::NODE.squared_lengths as usize <= E::LEAVES.len
        && Leaves::squared_in(E::NODE).len == E::LEAVES.len
}

/// The norm filter where it applies, and otherwise the running one.
#[cfg_attr(optimized, inline(always))]
pub fn first<E: Expr, L: Lanes, const N: usize>(inputs: &[L; N]) -> Estimate<L> {
    if const { !uses_norm::<E>() } {
        return running::<E, L, N>(inputs);
    }
    let (value, longest) = in_floats::<E, _>(&Longest(inputs, identity));
    Estimate { value, bound: first_bound::<E, L, N>(inputs, longest) }
}

/// The norm filter's bound. `longest` is the largest squared length, if the formula has one.
#[cfg_attr(optimized, inline(always))]
pub fn first_bound<E: Expr, L: Lanes, const N: usize>(inputs: &[L; N], longest: L) -> L {
    let floor = longest.splat(const { Bounds::of::<L::Float>(E::NODE).leaf_floor }.get());
    if const { uses_lengths::<E>() } {
        return length_bound::<E, L>(longest.larger(floor * floor));
    }
    // The maximum is taken in three chains, which the processor runs side by side. A NaN may or may
    // not be passed over.
    let mut chains = [floor; 3];
    for i in 0..E::LEAVES.len {
        let size = Plain(inputs).leaf(E::LEAVES.list[i]).magnitude();
        chains[i % 3] = if matches!(i, 1 | 2) { size } else { size.larger(chains[i % 3]) };
    }
    norm_bound::<E, L>(chains[1].larger(chains[2]).larger(chains[0]))
}

/// [`first`] for one query, or a blank if its size is not between the norm's floor and the inverse of
/// that. Products that underflow are slow, and those that overflow are wasted.
///
/// In that range each power is normal and at most 2^969, and twice the headroom is at most 2^51. So
/// moving that to the other factor changes no bit of the bound.
#[cfg_attr(optimized, inline(always))]
pub fn single<E: Expr, const N: usize>(inputs: &[f64; N]) -> Estimate<f64> {
    if const { !uses_norm::<E>() } {
        return running::<E, f64, N>(inputs);
    }
    let bounds = const { Bounds::of::<f64>(E::NODE) };
    let (floor, factor) =
        (bounds.leaf_floor.get::<f64>(), bounds.headroom.get::<f64>() * bounds.norm.get::<f64>());
    let is_outside = |size: f64, floor: f64| {
        size.to_bits().wrapping_sub(floor.to_bits()) > floor.recip().to_bits() - floor.to_bits()
    };
    if const { uses_lengths::<E>() } {
        // Even the squares of tiny input underflow, so the first coordinate is asked beforehand.
        // Doubling drops its sign, and one less sends zero to the top.
        if (inputs[0].to_bits() << 1).wrapping_sub(1) < (power_of_two::<f64>(TINY).to_bits() << 1) {
            cold_path();
            return Estimate::BLANK;
        }
        let (value, longest) = in_single_floats::<E, N>(inputs);
        if is_outside(longest, floor * floor) {
            cold_path();
            return Estimate::BLANK;
        }
        let mut power = power_of(longest, E::NODE.degree / 2);
        if E::NODE.degree % 2 == 1 {
            // `rough_root`, from the exponent's bits.
            power *= f64::from_bits(((longest.to_bits() >> 53) + 512) << 52);
        }
        return Estimate { value, bound: power * (2.0 * factor) };
    }
    let largest = largest_leaf::<E, N>(inputs);
    if is_outside(largest, floor) {
        cold_path();
        return Estimate::BLANK;
    }
    let value = in_single_floats::<E, N>(inputs).0;
    Estimate { value, bound: power_of(largest, E::NODE.degree) * factor }
}

#[inline]
fn power_of(base: f64, exponent: u32) -> f64 {
    (1..exponent).fold(base, |power, _| power * base)
}

/// As [`Longest`]. With few leaves, pairing products costs more in shuffles than it saves.
#[cfg_attr(optimized, inline(always))]
fn in_single_floats<E: Expr, const N: usize>(inputs: &[f64; N]) -> (f64, f64) {
    if const { E::LEAVES.len <= FEW_LEAVES } {
        in_floats::<E, _>(&Longest(inputs, unpaired))
    } else {
        in_floats::<E, _>(&Longest(inputs, identity))
    }
}

/// A NaN may or may not be passed over.
#[cfg_attr(optimized, inline(always))]
fn largest_leaf<E: Expr, const N: usize>(inputs: &[f64; N]) -> f64 {
    let mut leaves = [0.0; Leaves::CAPACITY];
    for (i, leaf) in leaves[..E::LEAVES.len].iter_mut().enumerate() {
        *leaf = Plain(inputs).leaf(E::LEAVES.list[i]);
    }
    largest(&leaves[..E::LEAVES.len])
}

/// The bound of a homogeneous formula, given a size that is at least the floor and every leaf.
#[cfg_attr(optimized, inline(always))]
pub fn norm_bound<E: Expr, L: Lanes>(largest: L) -> L {
    let bounds = const { Bounds::of::<L::Float>(E::NODE) };
    let mut power = largest.splat(bounds.headroom.get());
    for _ in 0..E::NODE.degree {
        power = power * largest;
    }
    power * largest.splat(bounds.norm.get())
}

/// The same bound, given an `S` that is at least the square of the floor and every squared length.
///
/// Rounding is monotonic, so `S` is at least the rounded square of the largest leaf `M`. That gives
/// `M² ≤ (1 + u)·S`, and for an odd degree `M < 1.42 · (1 + u) · rough_root(S)`. So with twice the
/// headroom, the power is no smaller than that of [`norm_bound`].
#[cfg_attr(optimized, inline(always))]
fn length_bound<E: Expr, L: Lanes>(longest: L) -> L {
    let bounds = const { Bounds::of::<L::Float>(E::NODE) };
    let headroom: L::Float = bounds.headroom.get();
    let mut power = longest.splat(headroom + headroom);
    for _ in 0..E::NODE.degree / 2 {
        power = power * longest;
    }
    if E::NODE.degree % 2 == 1 {
        power = power * longest.rough_root();
    }
    power * longest.splat(bounds.norm.get())
}

/// Computes the magnitude from the leaves' own sizes. Rounding is monotonic, so at each node it is
/// at least as large as the value.
#[cfg_attr(optimized, inline(always))]
pub fn running<E: Expr, L: Lanes, const N: usize>(inputs: &[L; N]) -> Estimate<L> {
    let bounds = const { Bounds::of::<L::Float>(E::NODE) };
    running_with_floor::<E, L, N>(inputs, bounds.floor.get())
}

/// The floor is an argument so that the checks can show what goes wrong without it.
#[cfg_attr(optimized, inline(always))]
pub fn running_with_floor<E: Expr, L: Lanes, const N: usize>(
    inputs: &[L; N],
    floor: L::Float,
) -> Estimate<L> {
    let factor = inputs[0].splat(const { Bounds::of::<L::Float>(E::NODE).running }.get());
    let magnitude = in_floats::<E, _>(&Magnitude { inputs, floor });
    Estimate { value: in_floats::<E, _>(&Plain(inputs)), bound: magnitude * factor }
}

/// A float operation is one instruction, so a formula of any size is unrolled.
#[cfg_attr(optimized, inline(always))]
pub fn in_floats<E: Expr, A: Algebra>(algebra: &A) -> A::Value {
    evaluate::<E, A, MAX_SIZE, MAX_SLOTS>(algebra)
}

pub struct Plain<'a, L, const N: usize>(pub &'a [L; N]);

impl<L: Lanes, const N: usize> Algebra for Plain<'_, L, N> {
    type Value = L;

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> L {
        self.0[i]
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> L {
        self.0[i] - self.0[j]
    }

    #[cfg_attr(optimized, inline(always))]
    fn constant(&self, n: i32) -> L {
        self.0[0].splat(L::Float::from_parts(n.into(), 0))
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(&self, _: impl Place, left: L, right: L, subtract: bool) -> L {
        if subtract { left - right } else { left + right }
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, _: impl Place, left: L, right: L) -> L {
        left * right
    }
}

/// The same floats, each beside the largest squared length within it, if it has one. Each product
/// passes through `P`, which changes no bit.
struct Longest<'a, L, P, const N: usize>(&'a [L; N], P);

/// A node's value beside the largest squared length within it, given those within its operands.
#[cfg_attr(optimized, inline(always))]
pub fn with_longest<L: Lanes>(node: &Node, value: L, left: L, right: L) -> (L, L) {
    let longest = match node.op {
        _ if node.is_squared_length => value,
        Op::Add(a, _) | Op::Sub(a, _) | Op::Mul(a, _) if a.squared_lengths == 0 => right,
        Op::Add(_, b) | Op::Sub(_, b) | Op::Mul(_, b) if b.squared_lengths == 0 => left,
        _ => left.larger(right),
    };
    (value, longest)
}

impl<L: Lanes, P: Fn(L) -> L, const N: usize> Algebra for Longest<'_, L, P, N> {
    type Value = (L, L);

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> (L, L) {
        (self.0[i], self.0[0])
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> (L, L) {
        (self.0[i] - self.0[j], self.0[0])
    }

    #[cfg_attr(optimized, inline(always))]
    fn constant(&self, n: i32) -> (L, L) {
        (Plain(self.0).constant(n), self.0[0])
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(&self, at: impl Place, left: (L, L), right: (L, L), subtract: bool) -> (L, L) {
        let sum = if subtract { left.0 - right.0 } else { left.0 + right.0 };
        with_longest(at.node(), sum, left.1, right.1)
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, at: impl Place, left: (L, L), right: (L, L)) -> (L, L) {
        with_longest(at.node(), self.1(left.0 * right.0), left.1, right.1)
    }
}

pub struct Magnitude<'a, L: Lanes, const N: usize> {
    pub inputs: &'a [L; N],
    pub floor: L::Float,
}

impl<L: Lanes, const N: usize> Algebra for Magnitude<'_, L, N> {
    type Value = L;

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> L {
        self.inputs[i].magnitude()
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> L {
        Plain(self.inputs).difference(i, j).magnitude()
    }

    #[cfg_attr(optimized, inline(always))]
    fn constant(&self, n: i32) -> L {
        Plain(self.inputs).constant(n).magnitude()
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(&self, _: impl Place, left: L, right: L, _subtract: bool) -> L {
        left + right
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, _: impl Place, left: L, right: L) -> L {
        (left * right).larger(left.splat(self.floor))
    }
}
