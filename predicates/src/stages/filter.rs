//! The float filters: the formula in plain floats, beside a bound on its error.
//!
//! **Rounding.** [`Node`](crate::formula::node::Node) bounds the error relative to the magnitude,
//! and [`Bounds`] turns that into constants. `verify/proofs` proves both filters from them.
//!
//! **Fusing.** Vectors fuse each product into the sum that takes it. The norm filter's bound allows one
//! error for each of the two, where a fused step makes just one: at most `u` times its result, as the sum
//! may, or else half the least subnormal, as the product may.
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

    /// For a filter that was unsure, an exponent with `|true value| ≤ 2 · bound < 2^exponent`. A value that is
    /// finite shows that nothing overflowed.
    #[inline]
    pub fn top(self) -> Option<i32> {
        (self.value.is_finite() & self.bound.is_finite()).then(|| super::range::top(self.bound) + 1)
    }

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

/// The first filter: the norm filter where it applies, and otherwise the running one.
#[cfg_attr(optimized, inline(always))]
pub fn first<E: Expr, L: Lanes, const N: usize>(inputs: &[L; N]) -> Estimate<L> {
    if const { !uses_norm::<E>() } {
        return running::<E, L, N>(inputs);
    }
    let Part { value, longest, .. } = in_floats::<E, _>(&Parts(Plain(inputs), identity));
    let floor = longest.splat(const { Bounds::of::<L::Float>(E::NODE).leaf_floor }.get());
    if const { uses_lengths::<E>() } {
        return Estimate { value, bound: length_bound::<E, L>(longest.larger(floor * floor)) };
    }
    // The maximum is taken in three chains, which the processor runs side by side. A NaN may or may
    // not be passed over.
    let mut chains = [floor; 3];
    for i in 0..E::LEAVES.len {
        let size = Plain(inputs).leaf(E::LEAVES.list[i]).magnitude();
        chains[i % 3] = if matches!(i, 1 | 2) { size } else { size.larger(chains[i % 3]) };
    }
    Estimate { value, bound: norm_bound::<E, L>(chains[1].larger(chains[2]).larger(chains[0])) }
}

/// [`first`] for one query. It is blank if the query's size is not between the norm's floor and the inverse
/// of that, since products that underflow are slow, and those that overflow are wasted.
///
/// In that range each power is normal and at most 2^969, and twice the headroom is at most 2^51. So the
/// two constant factors can be one, which changes no bit of the bound.
#[cfg_attr(optimized, inline(always))]
pub fn single<E: Expr, const N: usize>(inputs: &[f64; N]) -> Estimate<f64> {
    if const { !uses_norm::<E>() } {
        return first::<E, f64, N>(inputs);
    }
    let bounds = const { Bounds::of::<f64>(E::NODE) };
    let (floor, factor) =
        (bounds.leaf_floor.get::<f64>(), bounds.headroom.get::<f64>() * bounds.norm.get::<f64>());
    let is_outside = |size: f64, floor: f64| {
        size.to_bits().wrapping_sub(floor.to_bits()) > floor.recip().to_bits() - floor.to_bits()
    };
    if const { uses_lengths::<E>() } {
        // Even the squares of tiny input underflow, so the first coordinate is tested before them. The
        // shift drops its sign, and subtracting 1 wraps a zero round, so that it does not count as tiny.
        if (inputs[0].to_bits() << 1).wrapping_sub(1) < (power_of_two::<f64>(TINY).to_bits() << 1) {
            cold_path();
            return Estimate::BLANK;
        }
        let Part { value, longest, .. } = in_single_floats::<E, N>(inputs);
        if is_outside(longest, floor * floor) {
            cold_path();
            return Estimate::BLANK;
        }
        let mut power = times_power(1.0, longest, E::NODE.degree / 2);
        if E::NODE.degree % 2 == 1 {
            // `rough_root`, from the exponent's bits.
            power *= f64::from_bits(((longest.to_bits() >> 53) + 512) << 52);
        }
        return Estimate { value, bound: power * (2.0 * factor) };
    }
    let largest = largest_leaf::<E>(&Plain(inputs));
    if is_outside(largest, floor) {
        cold_path();
        return Estimate::BLANK;
    }
    let value = in_single_floats::<E, N>(inputs).value;
    Estimate { value, bound: times_power(1.0, largest, E::NODE.degree) * factor }
}

/// `start · base^exponent`, one factor at a time.
#[cfg_attr(optimized, inline(always))]
pub fn times_power<L: Lanes>(mut start: L, base: L, exponent: u32) -> L {
    for _ in 0..exponent {
        start = start * base;
    }
    start
}

/// With few leaves, the compiler's pairing of products costs more in shuffles than it saves.
#[cfg_attr(optimized, inline(always))]
fn in_single_floats<E: Expr, const N: usize>(inputs: &[f64; N]) -> Part<f64> {
    if const { E::LEAVES.len <= FEW_LEAVES } {
        in_floats::<E, _>(&Parts(Plain(inputs), unpaired))
    } else {
        in_floats::<E, _>(&Parts(Plain(inputs), identity))
    }
}

/// For a formula whose leaves are all listed. A NaN may or may not be passed over.
#[cfg_attr(optimized, inline(always))]
pub fn largest_leaf<E: Expr>(floats: &impl Algebra<Value = f64>) -> f64 {
    let mut leaves = [0.0; Leaves::CAPACITY];
    for (i, leaf) in leaves[..E::LEAVES.len].iter_mut().enumerate() {
        *leaf = floats.leaf(E::LEAVES.list[i]);
    }
    largest(&leaves[..E::LEAVES.len])
}

/// The bound of a homogeneous formula, given a size that is at least the floor and every leaf.
#[cfg_attr(optimized, inline(always))]
pub fn norm_bound<E: Expr, L: Lanes>(largest: L) -> L {
    let bounds = const { Bounds::of::<L::Float>(E::NODE) };
    times_power(largest.splat(bounds.headroom.get()), largest, E::NODE.degree)
        * largest.splat(bounds.norm.get())
}

/// The same bound, given an `S` that is at least the square of the floor and every squared length.
///
/// Rounding is monotonic, so `S` is at least the rounded square of the largest leaf `M`, fused or not. That
/// gives `M² ≤ (1 + u)·S`, and for an odd degree `M < 1.42 · (1 + u) · rough_root(S)`. So with twice the
/// headroom, the power is no smaller than that of [`norm_bound`].
#[cfg_attr(optimized, inline(always))]
fn length_bound<E: Expr, L: Lanes>(longest: L) -> L {
    let bounds = const { Bounds::of::<L::Float>(E::NODE) };
    let headroom: L::Float = bounds.headroom.get();
    let mut power = times_power(longest.splat(headroom + headroom), longest, E::NODE.degree / 2);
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

pub struct Plain<'a, L>(pub &'a [L]);

impl<L: Lanes> Algebra for Plain<'_, L> {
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

/// The compiler drops whichever fields are not read.
#[derive(Clone, Copy)]
struct Part<L> {
    value: L,
    /// If it is a product.
    factors: [L; 2],
    /// The largest squared length within it, if it has one.
    longest: L,
}

impl<L: Lanes> Part<L> {
    #[cfg_attr(optimized, inline(always))]
    fn leaf(value: L) -> Self {
        Self { value, factors: [value; 2], longest: value }
    }

    #[cfg_attr(optimized, inline(always))]
    fn of(node: &Node, value: L, left: Self, right: Self) -> Self {
        let longest = match node.op {
            _ if node.is_squared_length => value,
            Op::Add(a, _) | Op::Sub(a, _) | Op::Mul(a, _) if a.squared_lengths == 0 => {
                right.longest
            }
            Op::Add(_, b) | Op::Sub(_, b) | Op::Mul(_, b) if b.squared_lengths == 0 => left.longest,
            _ => left.longest.larger(right.longest),
        };
        Self { value, factors: [left.value, right.value], longest }
    }
}

/// The floats of the norm filter. Each product passes through `P`, which changes no bit.
struct Parts<'a, L, P>(Plain<'a, L>, P);

impl<L: Lanes, P: Fn(L) -> L> Algebra for Parts<'_, L, P> {
    type Value = Part<L>;

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> Part<L> {
        Part::leaf(self.0.input(i))
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> Part<L> {
        Part::leaf(self.0.difference(i, j))
    }

    #[cfg_attr(optimized, inline(always))]
    fn constant(&self, n: i32) -> Part<L> {
        Part::leaf(self.0.constant(n))
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(&self, at: impl Place, left: Part<L>, right: Part<L>, subtract: bool) -> Part<L> {
        let value = match (at.node().op, right.factors) {
            (Op::Add(_, second) | Op::Sub(_, second), [x, y])
                if L::FUSES && matches!(second.op, Op::Mul(..)) =>
            {
                if subtract { x.splat(-L::Float::ZERO) - x } else { x }.times_plus(y, left.value)
            }
            _ => self.0.sum(at, left.value, right.value, subtract),
        };
        Part::of(at.node(), value, left, right)
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, at: impl Place, left: Part<L>, right: Part<L>) -> Part<L> {
        Part::of(at.node(), self.1(left.value * right.value), left, right)
    }
}

pub struct Magnitude<'a, L: Lanes> {
    pub inputs: &'a [L],
    pub floor: L::Float,
}

impl<L: Lanes> Algebra for Magnitude<'_, L> {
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
