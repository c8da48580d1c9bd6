//! Each stage alone, on every query that it accepts. Through the driver a stage meets only what the
//! earlier ones left, and shows only a sign; here its whole claim is compared with the oracle.

mod formulas;
mod limits;

use super::filter::Estimate;
use super::floats::{self, decide};
use super::range::{self, Range};
use super::{
    Stage, corners, double_word, expansion, filter, fixed_width, input_errors, int64, lattice,
    products, residues, wide, wide_filter,
};
use crate::arithmetic::{Float, two_product_dekker};
use crate::formula::algebra::Algebra;
use crate::formula::expr::{Expr, Term};
use crate::formula::node::{Leaf, MAX_INPUTS, MAX_SCRATCH_LIMBS, Node, Op};
use crate::{__formula, Sign, incircle, insphere, orient2d, orient3d};
use core::{array::from_fn, fmt};
use oracle::{Exact, Predicate};
use rand::Rng;
use std::collections::BTreeSet;

const CASES: u64 = 2000;

struct Query<E, const N: usize> {
    formula: Term<E>,
    inputs: [f64; N],
    exact: Exact,
}

impl<E, const N: usize> fmt::Display for Query<E, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.inputs)
    }
}

fn value(node: &Node, inputs: &[Exact]) -> Exact {
    match node.op {
        Op::Leaf(Leaf::Input(i)) => inputs[i].clone(),
        Op::Leaf(Leaf::Difference(i, j)) => &inputs[i] - &inputs[j],
        Op::Leaf(Leaf::Constant(n)) => Exact::new(n, 0),
        Op::Add(a, b) => value(a, inputs) + value(b, inputs),
        Op::Sub(a, b) => value(a, inputs) - value(b, inputs),
        Op::Mul(a, b) => value(a, inputs) * value(b, inputs),
    }
}

fn power_of_two(exponent: i32) -> Exact {
    Exact::new(1, exponent.into())
}

impl<E: Expr, const N: usize> Query<E, N> {
    fn new(formula: Term<E>, inputs: [f64; N]) -> Self {
        Self { formula, inputs, exact: value(E::NODE, &inputs.map(Exact::of)) }
    }

    /// A stage may abstain. Returns whether it answered.
    #[track_caller]
    fn accepts(&self, sign: Option<Sign>) -> bool {
        sign.inspect(|&sign| assert_eq!(sign as i8, self.exact.sign(), "{self}")).is_some()
    }

    #[track_caller]
    fn is_within(&self, words: &[f64], bound: f64) {
        if bound.is_finite() && words.iter().all(|word| word.is_finite()) {
            let found: Exact = words.iter().map(|&word| Exact::of(word)).sum();
            assert!((&found - &self.exact).abs() <= Exact::of(bound), "{self}");
        }
    }

    /// The places from the lowest set bit of any input to the highest.
    fn span(&self) -> i64 {
        let top = range::top(range::largest(&self.inputs));
        let nonzero = self.inputs.iter().filter(|&&x| x != 0.0);
        nonzero.map(|&x| i64::from(top) - Exact::of(x).lowest_bit()).max().unwrap_or(0)
    }

    fn float_filters(&self) {
        let inputs = &self.inputs;
        for estimate in [filter::first::<E, _, N>(inputs), filter::running::<E, _, N>(inputs)] {
            self.accepts(estimate.sign());
            self.is_within(&[estimate.value], estimate.bound);
        }
        let first = filter::first::<E, _, N>(inputs);
        self.is_within(&[floats::plain(self.formula, inputs)], first.bound);
        let single = filter::single::<E, N>(inputs);
        let bits = |estimate: Estimate<f64>| [estimate.value, estimate.bound].map(f64::to_bits);
        let is_same = bits(single) == bits(first) || single.value.is_nan() && first.value.is_nan();
        assert!(
            is_same || filter::uses_norm::<E>() && bits(single) == bits(Estimate::BLANK),
            "{self}"
        );
        assert_eq!(single.sign_bit(), single.sign(), "{self}");
        if E::NODE.homogeneous && single.sign().is_none() {
            self.accepts(lattice::proves_zero::<E, N>(inputs, single).then_some(Sign::Zero));
        }
        self.accepts(corners::prove_zero::<E, N>(inputs).then_some(Sign::Zero));
        self.accepts(products::sign::<E, N>(inputs, single));
    }

    fn double_word_filter(&self) {
        let unfused = double_word::estimate_with::<E, _, N>(&self.inputs, two_product_dekker);
        for pair in [double_word::estimate::<E, _, N>(&self.inputs), unfused] {
            self.accepts(pair.sign());
            self.is_within(&[pair.high, pair.low], pair.bound);
        }
    }

    fn scaling(&self) {
        let largest = range::largest(&self.inputs);
        assert_eq!(largest, self.inputs.iter().fold(0.0, |size, x| x.abs().max(size)), "{self}");
        let is_scaled = |scaled: &[f64; N], shift: i32| {
            let mut pairs = self.inputs.iter().zip(scaled);
            pairs.all(|(&x, &y)| Exact::of(x) * power_of_two(shift) == Exact::of(y))
        };
        match range::normalized::<E, N>(&self.inputs, largest) {
            Some((scaled, _)) if largest == 0.0 => assert_eq!(scaled, self.inputs),
            Some((scaled, shift)) => assert!(is_scaled(&scaled, shift), "{self}"),
            None => assert!(self.inputs.iter().any(|&x| x != 0.0 && x.abs() < 1.0), "{self}"),
        }
        let range = Range::of(&self.inputs).unwrap();
        assert!(Exact::of(largest) < power_of_two(range.top), "{self}");
        let on_lattice = |&x: &f64| x == 0.0 || Exact::of(x).lowest_bit() >= range.bottom.into();
        assert!(self.inputs.iter().all(on_lattice), "{self}");
        let Some((scaled, shift)) = range.rescale::<E, N>(&self.inputs) else {
            let fits = (range.top - range.bottom) * E::NODE.degree as i32 <= 1700;
            return assert!(!(fits && E::NODE.homogeneous), "{self}");
        };
        assert!(is_scaled(&scaled, shift) && (shift == 0 || E::NODE.homogeneous), "{self}");
        // In range, nothing overflows or underflows.
        assert!(double_word::estimate::<E, _, N>(&scaled).high.is_finite(), "{self}");
        assert!(self.accepts(expansion::sign(E::PROGRAM, &self.inputs, shift)), "{self}");
    }

    fn integers(&self) {
        // With the least bound that is true, so that every modulus counts, and with some to spare.
        let least = self.exact.highest_bit().map_or(-9999, |bit| bit as i32 + 1);
        for top in [least, least + 49, least.max(-200) + 300] {
            let is_answered =
                self.accepts(residues::sign::<E, N>(&self.inputs, top, residues::Effort::OneGroup));
            assert!(
                is_answered
                    || top > least
                    || self.span() > 80
                    || !E::NODE.homogeneous
                    || range::Span::of(&self.inputs).unit.abs() > 900,
                "{self}"
            );
        }
        let largest = range::largest(&self.inputs);
        if !E::NODE.homogeneous || !range::is_moderate::<E>(largest) {
            return;
        }
        let Some(short) = fixed_width::short::<E, N>(&self.inputs, largest) else {
            return assert!(self.span() > 61 || E::NODE.degree > 10, "{self}");
        };
        self.accepts(Some(short.sign()));
        let (approximate, nearest) = (short.approximate(), oracle::nearest(&self.exact.rational()));
        self.accepts(approximate.partial_cmp(&0.0).map(Sign::from));
        assert!(approximate.to_bits().abs_diff(nearest.to_bits()) <= 4, "{self}");
        assert_eq!(short.round().to_bits(), nearest.to_bits(), "{self}");
    }

    fn any_range(&self) {
        self.accepts(expansion::sign(E::PROGRAM, &self.inputs, 0));
        self.accepts(wide_filter::sign::<E, N>(&self.inputs));
        self.accepts(Some(wide::sign(E::PROGRAM, &self.inputs)));
        let nearest = oracle::nearest(&self.exact.rational());
        assert_eq!(wide::round(E::PROGRAM, &self.inputs).0.to_bits(), nearest.to_bits(), "{self}");
        let in_order = wide::with_inputs(&self.inputs, |arena, inputs| {
            wide::evaluate_in_order(E::PROGRAM, inputs, arena).map(|value| arena.round(value))
        });
        assert_eq!(in_order.to_bits(), nearest.to_bits(), "{self}");
    }
}

/// Every stage alone, and then the driver. Returns the stage that it chose.
fn check_query<E: Expr, const N: usize>(formula: Term<E>, inputs: [f64; N]) -> Stage {
    let query = Query::new(formula, inputs);
    query.float_filters();
    query.double_word_filter();
    query.scaling();
    query.integers();
    query.any_range();
    let decision = decide(formula, &inputs).unwrap();
    query.accepts(Some(decision.sign));
    let is_easy = filter::single::<E, N>(&inputs).sign().is_some();
    assert_eq!(decision.stage == Stage::Filter, is_easy, "{query}");
    decision.stage
}

/// Some queries are moved to where differences overflow, or to the low end of the moderate range.
fn check<E: Expr, const N: usize>(formula: Term<E>, source: Predicate) -> BTreeSet<Stage> {
    let stages = (0..CASES).map(|seed| {
        let rng = &mut oracle::rng(seed);
        let query: [f64; N] = oracle::tricky_query(source, rng).try_into().unwrap();
        let with_top =
            |top: i32| query.map(|x| oracle::scale(x, top - range::top(range::largest(&query))));
        let inputs = match rng.random_range(0..12) {
            0 => with_top(1024),
            1 => with_top(1 - 800 / E::NODE.degree as i32),
            2 => query
                .map(|_| [f64::MAX, f64::MIN, 0.0, 0.0, 0.0, 1.0, 5e-324][rng.random_range(0..7)]),
            _ => query,
        };
        let mut spoiled = inputs;
        spoiled[rng.random_range(0..N)] =
            [f64::NAN, f64::INFINITY, -f64::INFINITY][seed as usize % 3];
        assert_eq!(decide(formula, &spoiled), None, "{spoiled:?}");
        check_query(formula, inputs)
    });
    stages.collect()
}
