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
use crate::arithmetic::Float;
use crate::arithmetic::{float::lanewise::Lanes, hardware::scalars::unpaired};
use crate::formula::algebra::{Algebra, Place};
use crate::formula::bounds::Bounds;
use crate::formula::expr::{Expr, evaluate};
use crate::formula::node::{Leaves, MAX_SIZE};
use crate::formula::program::MAX_SLOTS;

/// As many as `orient3d` has.
const FEW_LEAVES: usize = 9;

/// A computed value whose sign is the true one if its size exceeds `bound`.
#[derive(Clone, Copy, Debug)]
pub struct Estimate<L> {
    pub value: L,
    pub bound: L,
}

impl<F: Float> Estimate<F> {
    #[cfg_attr(optimized, inline(always))]
    pub fn sign(self) -> Option<Sign> {
        (self.value.abs() > self.bound).then(|| Sign::nonzero(self.value > F::ZERO))
    }
}

impl Estimate<f64> {
    /// It shows nothing.
    pub const BLANK: Self = Self { value: 0.0, bound: f64::INFINITY };

    /// [`sign`](Self::sign), read from the sign bit, which takes two instructions fewer.
    #[cfg_attr(optimized, inline(always))]
    pub fn sign_bit(self) -> Option<Sign> {
        (self.value.abs() > self.bound).then(|| Sign::nonzero(self.value.is_sign_positive()))
    }
}

/// The norm needs one degree throughout, and saves nothing below degree 3.
#[inline]
pub const fn uses_norm<E: Expr>() -> bool {
    E::NODE.homogeneous && E::NODE.degree > 2 && E::LEAVES.len <= Leaves::CAPACITY
}

/// The cheaper filter for this formula. The norm takes every leaf to be as large as the largest.
#[cfg_attr(optimized, inline(always))]
pub fn first<E: Expr, L: Lanes, const N: usize>(inputs: &[L; N]) -> Estimate<L> {
    if const { !uses_norm::<E>() } {
        return running::<E, L, N>(inputs);
    }
    let floor = inputs[0].splat(const { Bounds::of::<L::Float>(E::NODE).leaf_floor }.get());
    let largest = largest_leaf::<E, L, N>(inputs).larger(floor);
    Estimate { value: in_floats::<E, _>(&Plain(inputs)), bound: norm_bound::<E, L>(largest) }
}

/// [`first`] for one query, or a blank if its largest leaf is not between the norm's floor and the
/// inverse of that. Products that underflow are slow, and those that overflow are wasted.
///
/// In that range each power is normal and at most 2^969, and the headroom is at most 2^50. So
/// moving it to the other factor changes no bit of the bound.
#[cfg_attr(optimized, inline(always))]
pub fn single<E: Expr, const N: usize>(inputs: &[f64; N]) -> Estimate<f64> {
    if const { !uses_norm::<E>() } {
        return running::<E, f64, N>(inputs);
    }
    let bounds = const { Bounds::of::<f64>(E::NODE) };
    let (largest, floor) = (largest_leaf::<E, f64, N>(inputs), bounds.leaf_floor.get::<f64>());
    if largest.to_bits().wrapping_sub(floor.to_bits()) > floor.recip().to_bits() - floor.to_bits() {
        return Estimate::BLANK;
    }
    let mut power = largest;
    for _ in 1..E::NODE.degree {
        power *= largest;
    }
    // With few leaves, pairing products costs more in shuffles than it saves.
    let value = if const { E::LEAVES.len <= FEW_LEAVES } {
        in_floats::<E, _>(&Unpaired(Plain(inputs)))
    } else {
        in_floats::<E, _>(&Plain(inputs))
    };
    Estimate { value, bound: power * (bounds.headroom.get::<f64>() * bounds.norm.get::<f64>()) }
}

/// A NaN may or may not be passed over.
#[cfg_attr(optimized, inline(always))]
fn largest_leaf<E: Expr, L: Lanes, const N: usize>(inputs: &[L; N]) -> L {
    // Chains that do not wait for each other. Four pay for their joining only with many leaves.
    let count = const { if E::LEAVES.len > FEW_LEAVES { 4 } else { 2 } };
    let (plain, mut chains) = (Plain(inputs), [inputs[0]; 4]);
    for i in 0..E::LEAVES.len {
        let size = plain.leaf(E::LEAVES.list[i]).magnitude();
        chains[i % count] = if i < count { size } else { size.larger(chains[i % count]) };
    }
    match E::LEAVES.len {
        1 => chains[0],
        ..=FEW_LEAVES => chains[1].larger(chains[0]),
        _ => chains[3].larger(chains[1]).larger(chains[2].larger(chains[0])),
    }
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

/// The same floats, with each product computed alone.
struct Unpaired<'a, const N: usize>(Plain<'a, f64, N>);

impl<const N: usize> Algebra for Unpaired<'_, N> {
    type Value = f64;

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> f64 {
        self.0.input(i)
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> f64 {
        self.0.difference(i, j)
    }

    #[cfg_attr(optimized, inline(always))]
    fn constant(&self, n: i32) -> f64 {
        self.0.constant(n)
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(&self, at: impl Place, left: f64, right: f64, subtract: bool) -> f64 {
        self.0.sum(at, left, right, subtract)
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, _: impl Place, left: f64, right: f64) -> f64 {
        unpaired(left * right)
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
