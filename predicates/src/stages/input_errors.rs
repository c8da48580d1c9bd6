//! The filters on inputs that are known only approximately, with one more term for their errors.
//!
//! Each input is a float and a low word, so that the error of a difference does not grow with the distance
//! from the origin, but for a term of second order. An error that is infinite or NaN gives such a bound,
//! which no value exceeds.

#![allow(missing_docs)]

use super::double_word::{PairEstimate, Pairs};
use super::filter::{Estimate, Magnitude, Plain, in_floats, largest_leaf, norm_bound, times_power};
use crate::arithmetic::float::lanewise::Lanes;
use crate::arithmetic::{two_diff, two_product, two_sum};
use crate::formula::algebra::{Algebra, Place, WithLeaves};
use crate::formula::bounds::Bounds;
use crate::formula::expr::{Expr, SMALL, evaluate};
use crate::formula::leaves::Leaves;
use crate::formula::node::Leaf;
use crate::formula::program::MAX_SLOTS;

/// The unit roundoff.
pub const U: f64 = f64::EPSILON / 2.0;

/// A number that is within `radius` of `near + low`, where `|low| ≤ u · |near|`.
#[derive(Clone, Copy, Default)]
pub struct Approximation {
    pub near: f64,
    pub low: f64,
    pub radius: f64,
}

impl Approximation {
    #[inline]
    pub const fn exact(near: f64) -> Self {
        Self { near, low: 0.0, radius: 0.0 }
    }

    #[inline]
    pub fn is_float(self) -> bool {
        self.low.abs() + self.radius == 0.0
    }

    /// The second term is for the sums that round a low word.
    #[inline]
    pub fn error(self) -> f64 {
        self.radius + 4.0 * U * self.low.abs()
    }
}

/// The two inputs whose difference a leaf is.
#[cfg_attr(optimized, inline(always))]
fn ends(inputs: &[Approximation], leaf: Leaf) -> [Approximation; 2] {
    match leaf {
        Leaf::Input(i) => [inputs[i], Approximation::exact(0.0)],
        Leaf::Difference(i, j) => [inputs[i], inputs[j]],
        Leaf::Constant(n) => [n.into(), 0.0].map(Approximation::exact),
    }
}

/// The first difference and the sum each err by about `u` times the leaf, which `3u` covers. The second
/// difference errs by `u·(|low| + |low′|)`, which is part of the two inputs' errors.
#[cfg_attr(optimized, inline(always))]
fn in_one_word(inputs: &[Approximation], leaf: Leaf) -> f64 {
    let [a, b] = ends(inputs, leaf);
    (a.near - b.near) + (a.low - b.low)
}

/// Only the sums of low words round, by `2u²` times the leaf and by what the inputs' errors cover.
#[cfg_attr(optimized, inline(always))]
fn in_two_words(inputs: &[Approximation], leaf: Leaf) -> (f64, f64) {
    let [a, b] = ends(inputs, leaf);
    let (high, error) = two_diff(a.near, b.near);
    two_sum(high, error + (a.low - b.low))
}

/// The first filter. The sum of `errors` is at least that of the errors of any two inputs of one leaf.
///
/// Let a homogeneous formula have degree `d` and weight `W`. If each leaf moves by at most `ε`, and is at
/// most `M` in size before and after, then each term moves by at most `d · ε · M^(d−1)` and the formula by
/// `W` times that. A factor 2 outweighs every rounding of this bound and of its sum with another. The least
/// normal number is added for its underflow.
#[cfg_attr(optimized, inline(always))]
pub fn estimate<E: Expr>(inputs: &[Approximation], errors: &[f64]) -> Estimate<f64> {
    let floats = WithLeaves(
        Plain(&[0.0]),
        #[inline(always)]
        |leaf| in_one_word(inputs, leaf),
    );
    let (value, bounds) = (in_floats::<E, _>(&floats), const { Bounds::of::<f64>(E::NODE) });
    if const { !E::NODE.homogeneous || E::LEAVES.len > Leaves::CAPACITY } {
        let bound = bound::<E>(
            inputs,
            #[inline(always)]
            |leaf| floats.leaf(leaf),
            3.0 * U,
            bounds.running.get(),
        );
        return Estimate { value, bound };
    }
    let largest = largest_leaf::<E>(&floats).larger(bounds.leaf_floor.get());
    let error = errors.iter().fold(3.0 * U * largest, |sum, part| sum + part);
    let (size, factor) =
        (largest + error, const { (2 * E::NODE.degree as u64 * E::NODE.weight) as f64 });
    let effect = times_power(factor * error, size, E::NODE.degree - 1) + f64::MIN_POSITIVE;
    Estimate { value, bound: norm_bound::<E, f64>(size) + effect }
}

/// The double-word filter.
#[cfg_attr(optimized, inline(always))]
pub fn in_pairs<E: Expr>(inputs: &[Approximation]) -> PairEstimate<f64> {
    let pairs = Pairs { inputs: &[0.0], two_product: two_product::<f64> };
    let (high, low) = evaluate::<E, _, SMALL, MAX_SLOTS>(&WithLeaves(
        pairs,
        #[inline(always)]
        |leaf| in_two_words(inputs, leaf),
    ));
    let factor = const { Bounds::of::<f64>(&E::NODE.with_rounded_inputs()).pair }.get();
    PairEstimate {
        high,
        low,
        bound: bound::<E>(
            inputs,
            #[inline(always)]
            |leaf| in_two_words(inputs, leaf).0,
            2.0 * U * U,
            factor,
        ),
    }
}

/// `factor` times the magnitude, plus the effect of the errors, which is followed through the formula.
/// Each leaf errs by `relative` times its size more. Doubling outweighs the roundings of all that.
#[cfg_attr(optimized, inline(always))]
fn bound<E: Expr>(
    inputs: &[Approximation],
    leaf: impl Fn(Leaf) -> f64,
    relative: f64,
    factor: f64,
) -> f64 {
    let floor = const { Bounds::of::<f64>(E::NODE).pair_floor }.get();
    let (magnitude, effect) = in_floats::<E, _>(&WithLeaves(
        Effects(Magnitude { inputs: &[0.0], floor }),
        #[inline(always)]
        |own| {
            let ([a, b], size) = (ends(inputs, own), leaf(own).abs());
            (size, (a.error() + b.error()) + (relative * size + floor))
        },
    ));
    magnitude * factor + 2.0 * effect
}

/// Each magnitude beside how far the errors can move the value. A floor covers each product's underflow.
struct Effects<'a>(Magnitude<'a, f64>);

impl Algebra for Effects<'_> {
    type Value = (f64, f64);

    fn input(&self, _: usize) -> (f64, f64) {
        unreachable!("the leaves are given")
    }

    fn difference(&self, _: usize, _: usize) -> (f64, f64) {
        unreachable!("the leaves are given")
    }

    #[inline]
    fn constant(&self, n: i32) -> (f64, f64) {
        (self.0.constant(n), 0.0)
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(&self, _: impl Place, left: (f64, f64), right: (f64, f64), _: bool) -> (f64, f64) {
        (left.0 + right.0, left.1 + right.1)
    }

    /// `|xy − ab| ≤ (|a| + r)·s + |b|·r`, for `x` within `r` of `a`, and `y` within `s` of `b`.
    #[cfg_attr(optimized, inline(always))]
    fn product(&self, at: impl Place, (a, r): (f64, f64), (b, s): (f64, f64)) -> (f64, f64) {
        (self.0.product(at, a, b), (a + r) * s + (b * r + self.0.floor))
    }
}
