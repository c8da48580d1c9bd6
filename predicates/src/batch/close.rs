//! The later stages on vectors, for queries that the first filter left.

#![allow(missing_docs)]

use super::{digits, fused};
use crate::Sign;
use crate::arithmetic::float::{lanewise::two_diff, power_of_two};
use crate::arithmetic::hardware::vectors::Vector;
use crate::formula::{bounds::Bounds, expr::Expr};
use crate::stages::double_word::{PairEstimate, estimate_with};
use crate::stages::filter::{self, Estimate};
use crate::stages::{corners, lattice, products, range};

/// What is known of several queries, with bit `i` for query `i`. A known sign that is neither positive
/// nor negative is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Verdicts {
    /// The queries that were decided.
    pub known: u32,
    /// Those whose sign is positive.
    pub positive: u32,
    /// Those whose sign is negative.
    pub negative: u32,
}

/// For four lanes: which are positive in the low half of the index, and which negative in the high.
static SIGNS: [[Sign; 4]; 256] = {
    let (mut table, mut i) = ([[Sign::Zero; 4]; 256], 0);
    while i < 256 * 4 {
        let bits = (i / 4) >> (i % 4);
        table[i / 4][i % 4] =
            [Sign::Zero, Sign::Positive, Sign::Negative, Sign::Zero][bits & 1 | bits >> 3 & 2];
        i += 1;
    }
    table
};

impl Verdicts {
    /// The lanes in which the value beats the bound.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn of<V: Vector>(Estimate { value, bound }: Estimate<V>) -> Self {
        let (positive, negative) =
            (value.exceeds(bound), (bound.splat(-0.0) - bound).exceeds(value));
        Self { known: positive | negative, positive, negative }
    }

    /// The same if it does so in every lane, which takes fewer steps to find out.
    #[cfg_attr(optimized, inline(always))]
    pub(crate) fn of_all<V: Vector>(Estimate { value, bound }: Estimate<V>) -> Option<Self> {
        let (known, negative) = (value.magnitude().exceeds(bound), value.splat(0.0).exceeds(value));
        let verdicts = Self { known, positive: !negative, negative };
        verdicts.are_all_known::<V>().then_some(verdicts)
    }

    #[inline]
    pub(crate) fn are_all_known<V: Vector>(self) -> bool {
        self.known == (1 << V::LEN) - 1
    }

    /// Those of unknown lanes mean nothing.
    #[inline]
    pub(crate) fn signs(self) -> [[Sign; 4]; 2] {
        let four = |start: u32| (self.negative >> start & 15) << 4 | self.positive >> start & 15;
        [SIGNS[four(0) as usize], SIGNS[four(4) as usize]]
    }

    #[inline]
    fn within(self, lanes: u32) -> Self {
        Self { known: self.known & lanes, ..self }
    }
}

/// Each is for a homogeneous formula that reads all its inputs.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// With the rounder for a bound that is at least that of every lane.
    Lattice(f64),
    Corners,
    Rescaled,
    DoubleWord,
    Digits,
}

impl Step {
    /// Those that are worth a try, the cheapest first. `bound` is the first filter's largest.
    #[cfg_attr(optimized, inline(always))]
    pub fn all<E: Expr, const N: usize>(bound: f64) -> [Option<Self>; 4] {
        let is_moderate = power_of_two::<f64>(-800) < bound && bound < power_of_two(800);
        let filter = if is_moderate { Self::DoubleWord } else { Self::Rescaled };
        let lattice = lattice::rounder(E::NODE.degree, bound).map(Self::Lattice);
        [
            lattice,
            const { corners::dimension::<E, N>().is_some() }.then_some(Self::Corners),
            Some(filter),
            Some(Self::Digits),
        ]
    }

    #[inline]
    pub fn and_later(self) -> [Option<Self>; 4] {
        let filter = matches!(self, Self::Corners).then_some(Self::DoubleWord);
        [Some(self), filter, (!matches!(self, Self::Digits)).then_some(Self::Digits), None]
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn decide<E: Expr, V: Vector, const N: usize>(self, inputs: &[V; N]) -> Verdicts {
        macro_rules! apart {
            ($step:ident) => {
                inputs[0].out_of_line(
                    #[inline(always)]
                    || $step::<E, V, N>(inputs),
                )
            };
        }
        match self {
            Self::Lattice(rounder) => on_lattice::<E, V, N>(inputs, rounder),
            Self::Corners => on_corners::<E, V, N>(inputs),
            Self::Rescaled => apart!(rescaled),
            // On NEON, a call would pass the inputs through memory and save eight registers, which is
            // much beside a formula of degree 2.
            Self::DoubleWord if const { cfg!(vectors = "neon") && E::NODE.degree == 2 } => {
                in_double_words::<E, V, N>(inputs)
            }
            Self::DoubleWord => apart!(in_double_words),
            // On two lanes, single calls are quicker.
            Self::Digits if const { V::LEN > 2 } => apart!(in_digits),
            Self::Digits => Verdicts::default(),
        }
    }
}

/// A NaN may or may not be passed over.
#[cfg_attr(optimized, inline(always))]
fn largest<V: Vector, const N: usize>(inputs: &[V; N]) -> V {
    let mut chains = [inputs[0].magnitude(), inputs[1].magnitude()];
    for i in 2..N {
        chains[i % 2] = chains[i % 2].larger(inputs[i].magnitude());
    }
    chains[0].larger(chains[1])
}

/// The lattice is at least as coarse as each lane's own, so [`lattice`]'s argument holds for each.
#[cfg_attr(optimized, inline(always))]
fn on_lattice<E: Expr, V: Vector, const N: usize>(inputs: &[V; N], rounder: f64) -> Verdicts {
    let (rounder, mut chains) = (inputs[0].splat(rounder), [inputs[0].splat(-0.0); 2]);
    for i in 0..N {
        chains[i % 2] = chains[i % 2] + lattice::offset(inputs[i], rounder).magnitude();
    }
    let mut known = (chains[0] + chains[1]).zeros();
    // The lattice argument needs a value that has not overflowed. The norm filter's bound would be
    // infinite if it had. The running filter's may not be, so there the inputs must be of moderate
    // size.
    if const { !filter::uses_norm::<E>() } {
        known &=
            rounder.splat(power_of_two(const { range::reach::<E>() })).exceeds(largest(inputs));
    }
    Verdicts { known, ..Verdicts::default() }
}

#[cfg_attr(optimized, inline(always))]
fn on_corners<E: Expr, V: Vector, const N: usize>(inputs: &[V; N]) -> Verdicts {
    let Some(dimension) = (const { corners::dimension::<E, N>() }) else {
        return Verdicts::default();
    };
    Verdicts { known: corners::depth(inputs, dimension).zeros(), ..Verdicts::default() }
}

/// An input that was rounded, NaN or infinite does not come back to what it was.
#[cfg_attr(optimized, inline(always))]
fn rescaled<E: Expr, V: Vector, const N: usize>(inputs: &[V; N]) -> Verdicts {
    let back = largest(inputs).binade().larger(inputs[0].splat(f64::MIN_POSITIVE));
    let (there, mut scaled, mut lost) = (back.splat(1.0) / back, *inputs, back.splat(-0.0));
    for (scaled, &x) in scaled.iter_mut().zip(inputs) {
        *scaled = x * there;
        lost = lost + (*scaled * back - x).magnitude();
    }
    Verdicts::of(fused::estimate::<E, V, N>(&scaled)).within(lost.zeros())
}

/// The double-word filter, with its bound taken from the norm filter's, which spares the magnitude `P`.
///
/// The pairs err by at most `pair · P`. With `M` the largest leaf, `P` is at most `weight · M^d`, and
/// the norm's bound at least `running` times that, both up to roundings that the factor 2 outweighs.
/// That needs `M^d` to be at least the pairs' floor of 2^-916, which a bound of 2^-800 ensures.
#[cfg_attr(optimized, inline(always))]
pub fn pairs<E: Expr, V: Vector, const N: usize>(inputs: &[V; N]) -> PairEstimate<V> {
    if const { !filter::uses_norm::<E>() } {
        return estimate_with::<E, V, N>(inputs, V::two_product);
    }
    let Bounds { pair, running, .. } = const { Bounds::of::<f64>(E::NODE) };
    let norm = fused::estimate::<E, V, N>(inputs).bound.larger(inputs[0].splat(power_of_two(-800)));
    let bound = norm * norm.splat(2.0 * pair.get::<f64>() / running.get::<f64>());
    PairEstimate { bound, ..estimate_with::<E, V, N>(inputs, V::two_product) }
}

#[cfg_attr(optimized, inline(always))]
fn in_double_words<E: Expr, V: Vector, const N: usize>(inputs: &[V; N]) -> Verdicts {
    let PairEstimate { high, low, bound } = pairs::<E, V, N>(inputs);
    let is_finite = bound.splat(f64::INFINITY).exceeds((high + low).magnitude());
    let verdicts = Verdicts::of(Estimate { value: high + low, bound }).within(is_finite);
    match const { products::factors(E::NODE) } {
        Some(factors) if !verdicts.are_all_known::<V>() => {
            Verdicts { known: verdicts.known | equal_products(inputs, factors), ..verdicts }
        }
        _ => verdicts,
    }
}

/// The lanes in which the two products agree in both words, and are exact: each has a factor that is
/// zero, or as in [`products`] no difference is rounded and nothing underflows. The pairs have computed
/// most of that, and their sum is zero there, so neither sign is set. Overflow leaves NaN.
#[cfg_attr(optimized, inline(always))]
pub fn equal_products<V: Vector, const N: usize>(
    inputs: &[V; N],
    [a, b, c, d]: [[usize; 2]; 4],
) -> u32 {
    let (a, b) = (two_diff(inputs[a[0]], inputs[a[1]]), two_diff(inputs[b[0]], inputs[b[1]]));
    let (c, d) = (two_diff(inputs[c[0]], inputs[c[1]]), two_diff(inputs[d[0]], inputs[d[1]]));
    let (left, right) = (a.0.two_product(b.0), c.0.two_product(d.0));
    let rounded = (a.1.magnitude() + b.1.magnitude()) + (c.1.magnitude() + d.1.magnitude());
    let difference = (left.0 - right.0).magnitude() + (left.1 - right.1).magnitude();
    let is_large =
        left.0.magnitude().exceeds(rounded.splat(power_of_two(products::LEAST_EXPONENT)));
    let least = a.0.magnitude().smaller(b.0.magnitude()) + c.0.magnitude().smaller(d.0.magnitude());
    (rounded + difference).zeros() & is_large | (least + difference).zeros()
}

/// For lanes whose inputs are under 2^61. Those are only scaled up, which is exact.
#[cfg_attr(optimized, inline(always))]
fn in_digits<E: Expr, V: Vector, const N: usize>(inputs: &[V; N]) -> Verdicts {
    let largest = largest(inputs);
    let binade = largest.binade().larger(largest.splat(power_of_two(-900)));
    let (value, whole) = digits::sign::<E, V, N>(inputs, binade.splat(power_of_two(60)) / binade);
    Verdicts {
        known: whole & largest.splat(power_of_two(61)).exceeds(largest),
        ..Verdicts::of(Estimate { value, bound: value.splat(0.0) })
    }
}
