//! The first filter on vectors, with each product fused into the sum that takes it.
//!
//! The bound of the [norm filter](filter) still holds. It allows one error for the product and one for
//! the sum, where a fused step makes just one: at most `u` times its result, as the sum may, or else half
//! the least subnormal, as the product may. Rounding is monotonic, so a fused squared length is still
//! at least the rounded square of each of its leaves. `binary64/Fused.v` proves both.

use crate::arithmetic::hardware::vectors::Vector;
use crate::formula::algebra::{Algebra, Place};
use crate::formula::expr::Expr;
use crate::formula::node::Op;
use crate::stages::filter::{self, Estimate, Plain, in_floats, with_longest};

#[cfg_attr(optimized, inline(always))]
pub fn estimate<E: Expr, V: Vector, const N: usize>(inputs: &[V; N]) -> Estimate<V> {
    // The running filter needs each product by itself.
    if const { !filter::uses_norm::<E>() } {
        return filter::running::<E, V, N>(inputs);
    }
    let Part { value, longest, .. } = in_floats::<E, _>(&Fused(Plain(inputs)));
    Estimate { value, bound: filter::first_bound::<E, V, N>(inputs, longest) }
}

/// The compiler drops whichever of `value` and `factors` is not read.
#[derive(Clone, Copy)]
struct Part<V> {
    value: V,
    /// If it is a product.
    factors: [V; 2],
    /// The largest squared length within it, if it has one.
    longest: V,
}

impl<V: Vector> Part<V> {
    #[inline]
    fn of((value, longest): (V, V)) -> Self {
        Self { value, factors: [value; 2], longest }
    }
}

struct Fused<'a, V, const N: usize>(Plain<'a, V, N>);

impl<V: Vector, const N: usize> Algebra for Fused<'_, V, N> {
    type Value = Part<V>;

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> Part<V> {
        Part::of((self.0.input(i), self.0.input(0)))
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> Part<V> {
        Part::of((self.0.difference(i, j), self.0.input(0)))
    }

    fn constant(&self, _: i32) -> Part<V> {
        unreachable!("the four determinants have no constant")
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(&self, at: impl Place, left: Part<V>, right: Part<V>, subtract: bool) -> Part<V> {
        let value = match (at.node().op, right.factors) {
            (Op::Add(_, second) | Op::Sub(_, second), [x, y])
                if matches!(second.op, Op::Mul(..)) =>
            {
                if subtract { x.splat(-0.0) - x } else { x }.mul_add(y, left.value)
            }
            _ => self.0.sum(at, left.value, right.value, subtract),
        };
        Part::of(with_longest(at.node(), value, left.longest, right.longest))
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, at: impl Place, left: Part<V>, right: Part<V>) -> Part<V> {
        let product =
            with_longest(at.node(), left.value * right.value, left.longest, right.longest);
        Part { factors: [left.value, right.value], ..Part::of(product) }
    }
}
