//! The later stages on vectors, for queries that the first filter left.

#![allow(missing_docs)]

use crate::Sign;
use crate::arithmetic::float::power_of_two;
use crate::arithmetic::hardware::vectors::Vector;
use crate::arithmetic::integers::modular::{BITS, PRIMES};
use crate::formula::bounds::Bounds;
use crate::formula::expr::{Expr, SMALL, evaluate};
use crate::stages::double_word::{PairEstimate, estimate_with};
use crate::stages::filter::{self, Estimate, times_power};
use crate::stages::residues::{Moduli, Residues};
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

/// Each is for a formula that reads all its inputs, and the first three for a homogeneous one.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Step {
    /// With the rounder for a bound that is at least that of every lane.
    Lattice(f64),
    Corners,
    Rescaled,
    DoubleWord,
    Residues,
}

impl Step {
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
            // A larger formula is walked, which is slow on vectors.
            _ if const { E::NODE.size as usize > SMALL } => Verdicts::default(),
            // On NEON, a call would pass the inputs through memory and save eight registers, which is
            // much beside a formula of degree 2.
            Self::DoubleWord if const { cfg!(vectors = "neon") && E::NODE.degree == 2 } => {
                in_double_words::<E, V, N>(inputs)
            }
            Self::DoubleWord => apart!(in_double_words),
            // Without a fused multiply-add, single calls are quicker.
            Self::Residues if const { V::FUSES } => apart!(zero_residues),
            Self::Residues => Verdicts::default(),
        }
    }
}

/// A NaN may or may not be passed over.
#[cfg_attr(optimized, inline(always))]
fn largest<V: Vector, const N: usize>(inputs: &[V; N]) -> V {
    let mut chains = [inputs[0].magnitude(), inputs[1 % N].magnitude()];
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
    Verdicts::of(filter::first::<E, V, N>(&scaled)).within(lost.zeros())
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
    let norm = filter::first::<E, V, N>(inputs).bound.larger(inputs[0].splat(power_of_two(-800)));
    let bound = norm * norm.splat(2.0 * pair.get::<f64>() / running.get::<f64>());
    PairEstimate { bound, ..estimate_with::<E, V, N>(inputs, V::two_product) }
}

#[cfg_attr(optimized, inline(always))]
fn in_double_words<E: Expr, V: Vector, const N: usize>(inputs: &[V; N]) -> Verdicts {
    let PairEstimate { high, low, bound } = pairs::<E, V, N>(inputs);
    let is_finite = bound.splat(f64::INFINITY).exceeds((high + low).magnitude());
    let verdicts = Verdicts::of(Estimate { value: high + low, bound }).within(is_finite);
    let Some(factors) = (const { products::factors(E::NODE) }) else { return verdicts };
    if verdicts.are_all_known::<V>() {
        return verdicts;
    }
    // The pairs have computed most of this. Where the products are equal their sum is zero, so neither sign is set.
    let products = products::Products::of(inputs, factors, V::two_product);
    let (difference, least) =
        (products.high().magnitude() + products.low().magnitude(), products.least_factors());
    let is_large =
        products.left.0.magnitude().exceeds(high.splat(power_of_two(products::LEAST_EXPONENT)));
    Verdicts {
        known: verdicts.known
            | (products.roundings() + difference).zeros() & is_large
            | (least + difference).zeros(),
        ..verdicts
    }
}

/// The ties, by their [residues](crate::stages::residues). Here a lane is a query, and the primes take turns.
///
/// A lane's unit is the last place of its least input that is not zero. In that unit its value is whole, and
/// under `size`. So it is zero once it is a multiple of primes whose product exceeds that.
#[cfg_attr(optimized, inline(always))]
fn zero_residues<E: Expr, V: Vector, const N: usize>(inputs: &[V; N]) -> Verdicts {
    let constant = |exponent: i32| inputs[0].splat(power_of_two(exponent));
    let mut least = if const { E::NODE.homogeneous } { constant(300) } else { constant(52) };
    for x in inputs {
        // The second operand is negative for all but a zero, which so counts as large.
        let unless_zero = (x.magnitude() * constant(700))
            .times_plus(x.splat(-power_of_two::<f64>(700)), constant(300));
        least = least.smaller(x.magnitude().larger(unless_zero));
    }
    let per_unit = constant(52) / least.binade();
    let Estimate { value, bound } = filter::first::<E, V, N>(inputs);
    let mut size = times_power((value.magnitude() + bound) * constant(1), per_unit, E::NODE.degree);
    let widest = largest(inputs).larger(if const { E::NODE.homogeneous } {
        least.splat(0.0)
    } else {
        constant(0)
    }) * per_unit;
    // Neither comparison holds where something has overflowed, or an input is not finite.
    let mut ties = constant(1000).exceeds(size) & constant(4 * BITS as i32).exceeds(widest);
    let bits =
        BITS as i32 * if ties & !constant(2 * BITS as i32).exceeds(widest) == 0 { 2 } else { 4 };
    for prime in PRIMES {
        if ties & size.exceeds(constant(-1)) == 0 {
            break;
        }
        let (moduli, mut residues) = (Moduli::new(size.splat(prime)), *inputs);
        for x in &mut residues {
            *x = *x * per_unit;
        }
        let mut one = [per_unit];
        moduli.divide(&mut residues, bits);
        moduli.divide(&mut one, bits);
        let one = (!E::NODE.homogeneous).then_some(one[0]);
        ties &= moduli
            .reduce(evaluate::<E, _, SMALL, 32>(&Residues { moduli, inputs: &residues, one }))
            .zeros();
        // The factor 2 in the size outweighs how much the primes are under this power.
        size = size * constant(-(BITS as i32));
    }
    Verdicts { known: ties, ..Verdicts::default() }
}
