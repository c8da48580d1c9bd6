//! The lattice test and the double-word filter on vectors, for lanes that the first filter left.

use crate::Sign;
use crate::arithmetic::float::power_of_two;
use crate::arithmetic::hardware::vectors::Vector;
use crate::formula::expr::Expr;
use crate::stages::double_word::{PairEstimate, estimate_with};
use crate::stages::filter::Estimate;
use crate::stages::lattice;

/// Double words cannot settle a tie. After a vector where they settled nothing, this many go
/// without them.
const REST: u8 = 7;

/// One bit for each lane. A known lane that is neither positive nor negative is zero.
#[derive(Clone, Copy)]
pub struct Verdicts {
    pub known: u32,
    pub positive: u32,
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
    /// Those of unknown lanes mean nothing.
    #[cfg_attr(optimized, inline(always))]
    pub fn signs(self) -> [[Sign; 4]; 2] {
        let four = |start: u32| (self.negative >> start & 15) << 4 | self.positive >> start & 15;
        [SIGNS[four(0) as usize], SIGNS[four(4) as usize]]
    }

    #[cfg_attr(optimized, inline(always))]
    fn add<V: Vector>(&mut self, value: V, bound: V, lanes: u32) {
        let sure = value.magnitude().exceeds(bound) & lanes;
        let positive = value.exceeds(value.splat(0.0));
        self.known |= sure;
        self.positive |= sure & positive;
        self.negative |= sure & !positive;
    }
}

/// For a homogeneous formula. `resting` counts the vectors that are still to go without double words.
#[cfg_attr(optimized, inline(always))]
pub fn decide<E: Expr, V: Vector, const N: usize>(
    inputs: &[V; N],
    Estimate { value, bound }: Estimate<V>,
    resting: &mut u8,
) -> Verdicts {
    let job = inlined(
        #[inline(always)]
        move || {
            let mut verdicts = Verdicts { known: 0, positive: 0, negative: 0 };
            verdicts.add(value, bound, u32::MAX);
            // Within twice the bound, the value is finite, and so nothing has overflowed.
            let mut open = !verdicts.known
                & (bound + bound).exceeds(value.magnitude())
                & bound.splat(power_of_two(800)).exceeds(bound);
            if open != 0 {
                let ties = open & on_lattice::<E, V, N>(inputs, bound, open);
                (verdicts.known, open) = (verdicts.known | ties, open & !ties);
            }
            // Very small input is left to be rescaled, and one lane is as quick in the single call.
            open &= bound.exceeds(bound.splat(power_of_two(-800)));
            if open.count_ones() > 1 {
                *resting = resting.saturating_sub(1);
                if *resting == 0 {
                    let PairEstimate { high, low, bound } =
                        estimate_with::<E, V, N>(inputs, V::two_product);
                    let is_finite = bound.splat(f64::INFINITY).exceeds((high + low).magnitude());
                    verdicts.add(high + low, bound, open & is_finite);
                    *resting = if verdicts.known & open == 0 { REST + 1 } else { 0 };
                }
            }
            verdicts
        },
    );
    // A small formula gains more from staying in registers than the loop around it loses.
    if const { N <= 6 } { job() } else { value.out_of_line(job) }
}

/// Only an argument can carry an attribute.
#[inline(always)]
fn inlined<T, J: FnOnce() -> T>(job: J) -> J {
    job
}

/// The lanes whose inputs all lie on the lattice that the largest open bound calls for. That is at
/// least as coarse as their own, so [`lattice`]'s argument holds for each.
#[cfg_attr(optimized, inline(always))]
fn on_lattice<E: Expr, V: Vector, const N: usize>(inputs: &[V; N], bound: V, open: u32) -> u32 {
    let mut largest = 0;
    for (lane, &bound) in bound.to_array().as_ref().iter().enumerate() {
        largest = largest.max(bound.to_bits() * u64::from(open >> lane & 1));
    }
    let Some(coarse) = lattice::rounder(E::NODE.degree, f64::from_bits(largest)) else { return 0 };
    // NaN and infinity leave NaN here, which no lane exceeds.
    let (coarse, least, mut off) =
        (bound.splat(coarse), bound.splat(f64::from_bits(1)), bound.splat(0.0));
    for (i, &x) in inputs.iter().enumerate() {
        off = off + lattice::offset(x, coarse).magnitude();
        if i == 0 && least.exceeds(off) & open == 0 {
            return 0;
        }
    }
    least.exceeds(off)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::hardware::vectors::{Backend, Job};
    use crate::formula::expr::Term;
    use crate::stages::filter;
    use oracle::{Class, Predicate};
    use std::vec::Vec;

    /// Gives the share of lanes that are known, all of which must be right.
    struct Known<'a, E>(Term<E>, &'a [Vec<f64>]);

    impl<E: Expr> Job for Known<'_, E> {
        type Output = f64;

        fn run<V: Vector>(self, zero: V) -> f64 {
            let known = self.1.chunks_exact(V::LEN).map(|queries| {
                let column = |i: usize| zero.transpose(|lane| [queries[lane][i]; 2])[0];
                let inputs: [V; 12] = core::array::from_fn(column);
                let verdicts =
                    decide::<E, V, 12>(&inputs, filter::first::<E, V, 12>(&inputs), &mut 0);
                for (lane, query) in
                    queries.iter().enumerate().filter(|(i, _)| verdicts.known >> i & 1 == 1)
                {
                    assert_eq!(
                        verdicts.signs().as_flattened()[lane] as i8,
                        Predicate::Orient3d.sign(query),
                        "{query:?}"
                    );
                }
                f64::from(verdicts.known.count_ones())
            });
            known.sum::<f64>() / self.1.len() as f64
        }
    }

    #[test]
    fn grids_and_near_ties_stay_on_vectors() {
        let rng = &mut oracle::rng(1);
        let [grid, near] = [Class::Grid, Class::Near].map(|class| {
            (0..800).map(|_| class.query(Predicate::Orient3d, rng)).collect::<Vec<_>>()
        });
        let tricky: Vec<_> =
            (0..8000).map(|_| oracle::tricky_query(Predicate::Orient3d, rng)).collect();
        for backend in Backend::all() {
            let [grid, near, tricky] = [&grid, &near, &tricky]
                .map(|queries| backend.run(Known(crate::orient3d::formula(), queries)));
            assert!(
                grid == 1.0 && near > 0.8 && tricky > 0.1,
                "{backend:?}: {grid} {near} {tricky}"
            );
        }
    }
}
