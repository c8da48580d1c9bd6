//! Each step alone, on every back end, and on queries that earlier steps would have taken.

use super::close::{Step, pairs};
use crate::arithmetic::float::lanewise::Lanes;
use crate::arithmetic::hardware::vectors::{Backend, Job, Vector};
use crate::formula::expr::{Expr, Term};
use crate::stages::{double_word, filter, lattice};
use crate::{incircle, insphere, orient2d, orient3d};
use oracle::{Class, Exact, Predicate};
use rand::Rng;
use std::vec::Vec;

const CASES: usize = 2000;

/// A query, and its sign if it is finite.
type Case = (Vec<f64>, Option<i8>);

/// Gives whether the lanes fuse, and the share of the cases that each step settles, all of them rightly.
struct Shares<'a, E, const N: usize>(Term<E>, &'a [Case]);

impl<E: Expr, const N: usize> Job for Shares<'_, E, N> {
    type Output = (bool, [f64; 5]);

    fn run<V: Vector>(self, zero: V) -> Self::Output {
        let mut settled = [0; 5];
        for cases in self.1.chunks_exact(V::LEN) {
            let inputs: [V; N] =
                core::array::from_fn(|i| zero.transpose(|lane| [cases[lane].0[i]; 2])[0]);
            let first = filter::first::<E, V, N>(&inputs);
            let unsure = !first.value.magnitude().exceeds(first.bound);
            let bound = first.bound.to_array().as_ref().iter().copied().fold(0.0, f64::max);
            let lattice = lattice::rounder(E::NODE.degree, bound).map(Step::Lattice);
            let steps = [
                lattice,
                Some(Step::Rescaled),
                Some(Step::DoubleWord),
                Some(Step::Residues),
                Some(Step::Corners),
            ];
            for (step, settled) in steps.into_iter().zip(&mut settled) {
                let Some(step) = step else { continue };
                let verdicts = step.decide::<E, V, N>(&inputs);
                let is_lattice = matches!(step, Step::Lattice(_));
                let known = verdicts.known & if is_lattice { unsure } else { !0 };
                for (lane, (query, sign)) in cases.iter().enumerate() {
                    if known >> lane & 1 == 1 {
                        let found = verdicts.signs().as_flattened()[lane];
                        assert_eq!(Some(found as i8), *sign, "{step:?} of {query:?}");
                        *settled += 1;
                    }
                }
            }
        }
        (V::FUSES, settled.map(|count| f64::from(count) / self.1.len() as f64))
    }
}

fn check<E: Expr, const N: usize>(formula: Term<E>, predicate: Predicate) {
    let rng = &mut oracle::rng(1);
    let mut cases = |count: usize, query: &dyn Fn(&mut oracle::Generator) -> Vec<f64>| {
        let case = |query: Vec<f64>| {
            let sign = query.iter().all(|x| x.is_finite()).then(|| predicate.sign(&query));
            (query, sign)
        };
        (0..count).map(|_| case(query(rng))).collect::<Vec<Case>>()
    };
    let [grid, huge, near, decimal, mirrored, swapped] =
        [Class::Grid, Class::Huge, Class::Near, Class::Decimal, Class::Mirrored, Class::Swapped]
            .map(|class| cases(CASES / 5, &|rng| class.query(predicate, rng)));
    let tricky = cases(2 * CASES, &|rng| oracle::tricky_query(predicate, rng));
    let spoiled = cases(CASES / 5, &|rng| {
        let mut query = oracle::tricky_query(predicate, rng);
        query[rng.random_range(0..N)] = [f64::NAN, f64::INFINITY][rng.random_range(0..2)];
        query
    });
    // Few values, far apart, so that there are many ties.
    let full = cases(CASES, &|rng| {
        let top = (1u64 << 61) as f64;
        let sizes = [top - 256.0, top - 2f64.powi(41), 2f64.powi(41) + 2f64.powi(20), 1.0];
        let few = rng.random_range(1..=sizes.len());
        (0..N)
            .map(|_| sizes[rng.random_range(0..few)] * [-1.0, 1.0][rng.random_range(0..2)])
            .collect()
    });
    for backend in Backend::all() {
        let shares = |cases: &[Case]| backend.run(Shares::<E, N>(formula, cases));
        let context = format_args!("{predicate:?} on {backend:?}");
        assert!(shares(&grid).1[0] > 0.5, "{context}");
        assert!(shares(&huge).1[1] > 0.9, "{context}");
        assert!(shares(&near).1[2] > 0.5, "{context}");
        // The decimal class is the corners of boxes, for circles and spheres.
        assert_eq!(shares(&decimal).1[4], f64::from(predicate.is_lifted()), "{context}");
        assert_eq!(shares(&spoiled).1, [0.0; 5], "{context}");
        let (fuses, tricky) = shares(&tricky);
        assert!(tricky[1] > 0.05 && tricky[2] > 0.05, "{context}");
        if fuses {
            assert!(tricky[3] > 0.05 && shares(&full).1[3] > 0.1, "{context}");
            assert!([&mirrored, &swapped].iter().all(|ties| shares(ties).1[3] == 1.0), "{context}");
        }
    }
}

#[test]
fn rescaling_abstains_where_a_bit_would_be_lost() {
    struct Claim<E>(Term<E>);
    impl<E: Expr> Job for Claim<E> {
        type Output = u32;

        fn run<V: Vector>(self, zero: V) -> u32 {
            Step::Rescaled
                .decide::<E, V, 6>(&[1e300, 5e-324, 0.0, 1e300, 0.0, 0.0].map(|x| zero.splat(x)))
                .known
        }
    }
    assert!(Backend::all().all(|backend| backend.run(Claim(orient2d::formula())) == 0));
}

/// A determinant that is a multiple of the first primes must not pass for zero.
#[test]
fn residues_take_enough_primes() {
    use crate::arithmetic::integers::modular::PRIMES;
    struct Claim<E>(Term<E>, [f64; 12]);
    impl<E: Expr> Job for Claim<E> {
        type Output = u32;

        fn run<V: Vector>(self, zero: V) -> u32 {
            Step::Residues.decide::<E, V, 12>(&self.1.map(|x| zero.splat(x))).known
        }
    }
    let mut inputs = [0.0; 12];
    (0..3).for_each(|axis| inputs[4 * axis] = PRIMES[axis]);
    assert!(Backend::all().all(|backend| backend.run(Claim(orient3d::formula(), inputs)) == 0));
}

/// A sign would hide a bound that is too small by a little.
#[test]
fn fused_values_and_pairs_are_within_their_bounds() {
    struct Found<E, const N: usize>(Term<E>, [f64; N]);
    impl<E: Expr, const N: usize> Job for Found<E, N> {
        type Output = [f64; 5];

        fn run<V: Vector>(self, zero: V) -> [f64; 5] {
            let inputs = &self.1.map(|x| zero.splat(x));
            let (first, pair) = (filter::first::<E, V, N>(inputs), pairs::<E, V, N>(inputs));
            [first.value, first.bound, pair.high, pair.low, pair.bound]
                .map(|own| own.to_array().as_ref()[0])
        }
    }
    fn check<E: Expr, const N: usize>(formula: Term<E>, predicate: Predicate) {
        for seed in 0..CASES as u64 {
            let query = oracle::tricky_query(predicate, &mut oracle::rng(seed));
            let (inputs, truth) = (query[..].try_into().unwrap(), predicate.value(&query));
            let is_within = |words: &[f64], bound: f64| {
                let sum = || words.iter().map(|&word| Exact::of(word)).sum::<Exact>();
                !bound.is_finite() || (&sum() - &truth).abs() <= Exact::of(bound)
            };
            for backend in Backend::all() {
                let [value, bound, high, low, pair_bound] =
                    backend.run(Found::<E, N>(formula, inputs));
                assert!(
                    is_within(&[value], bound) && is_within(&[high, low], pair_bound),
                    "{query:?}"
                );
                assert!(
                    pair_bound >= double_word::estimate::<E, f64, N>(&inputs).bound,
                    "{query:?}"
                );
            }
        }
    }
    check::<_, 8>(incircle::formula(), Predicate::Incircle);
    check::<_, 12>(orient3d::formula(), Predicate::Orient3d);
    check::<_, 15>(insphere::formula(), Predicate::Insphere);
}

/// The vectors' shifts of bits, against the definition.
#[test]
fn rough_roots_agree() {
    struct Root(f64);
    impl Job for Root {
        type Output = f64;

        fn run<V: Vector>(self, zero: V) -> f64 {
            zero.splat(self.0).rough_root().to_array().as_ref()[V::LEN - 1]
        }
    }
    for x in (-1021..1024).flat_map(|e| [1.0, 2f64.next_down()].map(|m| oracle::scale(m, e))) {
        assert!(Backend::all().all(|backend| backend.run(Root(x)) == x.rough_root()), "{x:e}");
        assert!(x / x.rough_root() < 2.0 * x.rough_root(), "{x:e}");
    }
}

#[test]
fn each_step_settles_its_class_and_errs_on_none() {
    check::<_, 6>(orient2d::formula(), Predicate::Orient2d);
    check::<_, 8>(incircle::formula(), Predicate::Incircle);
    check::<_, 12>(orient3d::formula(), Predicate::Orient3d);
    check::<_, 15>(insphere::formula(), Predicate::Insphere);
}
