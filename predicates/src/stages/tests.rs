//! Each stage alone, on every query that it accepts. Through the driver a stage meets only what the
//! earlier ones left, and shows only a sign; here its whole claim is compared with the oracle.

use super::range::{self, Range};
use super::{Stage, double_word, expansion, filter, integer, lattice, spread, wide};
use crate::arithmetic::two_product_dekker;
use crate::formula::expr::{Expr, Term};
use crate::formula::node::{Leaf, Node, Op};
use crate::{__formula, Sign, incircle, insphere, orient2d, orient3d};
use core::fmt;
use oracle::{Exact, Predicate};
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

fn value(node: &Node, inputs: &[f64]) -> Exact {
    match node.op {
        Op::Leaf(Leaf::Input(i)) => Exact::of(inputs[i]),
        Op::Leaf(Leaf::Difference(i, j)) => Exact::of(inputs[i]) - Exact::of(inputs[j]),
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
        Self { formula, inputs, exact: value(E::NODE, &inputs) }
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
        self.is_within(&[super::plain(self.formula, inputs)], first.bound);
        if E::NODE.homogeneous
            && first.sign().is_none()
            && (E::NODE.degree > 2 || range::is_moderate::<E>(range::largest(inputs)))
        {
            self.accepts(lattice::proves_zero::<E, N>(inputs, first.bound).then_some(Sign::Zero));
        }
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
        if let Some(scaled) = range::normalized(&self.inputs, largest) {
            assert!(is_scaled(&scaled, -range::top(largest).min(1022)), "{self}");
        }
        let range = Range::of(&self.inputs).unwrap();
        assert!(Exact::of(largest) < power_of_two(range.top), "{self}");
        let on_lattice = |&x: &f64| x == 0.0 || Exact::of(x).lowest_bit() >= range.bottom.into();
        assert!(self.inputs.iter().all(on_lattice), "{self}");
        if let Some((scaled, shift)) = range.rescale::<E, N>(&self.inputs) {
            assert!(is_scaled(&scaled, shift) && (shift == 0 || E::NODE.homogeneous), "{self}");
            // In range, nothing makes the expansions fail.
            assert!(self.accepts(expansion::sign(E::NODE, &scaled)), "{self}");
        }
    }

    fn integers(&self) {
        self.accepts(integer::long::<E, N>(&self.inputs));
        let largest = range::largest(&self.inputs);
        if !E::NODE.homogeneous || !range::is_moderate::<E>(largest) {
            return;
        }
        let Some(short) = integer::short::<E, N>(&self.inputs, largest) else {
            return assert!(self.span() > 61, "{self}");
        };
        self.accepts(Some(short.sign()));
        let (approximate, nearest) = (short.approximate(), oracle::nearest(&self.exact.rational()));
        self.accepts(approximate.partial_cmp(&0.0).map(Sign::from));
        assert!(approximate.to_bits().abs_diff(nearest.to_bits()) <= 4, "{self}");
        assert_eq!(short.round().to_bits(), nearest.to_bits(), "{self}");
    }

    fn any_range(&self) {
        self.accepts(expansion::sign(E::NODE, &self.inputs));
        self.accepts(spread::sign::<E, N>(&self.inputs));
        self.accepts(Some(wide::sign(E::NODE, &self.inputs)));
        let rounded: f64 = wide::exact(E::NODE, &self.inputs).round();
        assert_eq!(rounded.to_bits(), oracle::nearest(&self.exact.rational()).to_bits(), "{self}");
    }
}

fn decide<E: Expr, const N: usize>(formula: Term<E>, inputs: &[f64; N]) -> Option<crate::Decision> {
    super::first_stage(formula, inputs)
        .map_or_else(|unsure| super::later_stages(formula, inputs, unsure), Some)
}

/// Returns the stages that the driver chose.
fn check<E: Expr, const N: usize>(formula: Term<E>, source: Predicate) -> BTreeSet<Stage> {
    let stages = (0..CASES).map(|seed| {
        let mut inputs: [f64; N] =
            oracle::tricky_query(source, &mut oracle::rng(seed)).try_into().unwrap();
        let query = Query::new(formula, inputs);
        query.float_filters();
        query.double_word_filter();
        query.scaling();
        query.integers();
        query.any_range();
        let decision = decide(formula, &inputs).unwrap();
        query.accepts(Some(decision.sign));
        inputs[seed as usize % N] =
            [f64::NAN, f64::INFINITY, -f64::INFINITY][seed as usize / N % 3];
        assert_eq!(decide(formula, &inputs), None, "{inputs:?}");
        decision.stage
    });
    stages.collect()
}

#[test]
fn the_four_determinants() {
    let stages = [
        check::<_, 6>(orient2d::formula(), Predicate::Orient2d),
        check::<_, 8>(incircle::formula(), Predicate::Incircle),
        check::<_, 12>(orient3d::formula(), Predicate::Orient3d),
        check::<_, 15>(insphere::formula(), Predicate::Insphere),
    ];
    assert_eq!(stages.map(|stages| stages.len()), [8; 4]);
}

#[test]
fn constants_plain_inputs_and_an_unread_one() {
    let formula = __formula!([ax, ay, bx, by, cx, unread] {
        (int::<-3>() * ax * by + int::<{ i32::MAX }>() * ay * bx) * (ax - cx) - int::<0>() * bx * bx * cx
    });
    assert!(check::<_, 6>(formula, Predicate::Orient2d).contains(&Stage::Integer));
}

#[test]
fn mixed_degrees() {
    let formula = __formula!([ax, ay, bx, by, cx, cy] {
        ((ax - cx) * (by - cy) - (ay - cy) * (bx - cx)) * (square(ax) + int::<-7>()) + (ay - by)
    });
    assert!(check::<_, 6>(formula, Predicate::Orient2d).contains(&Stage::Wide));
}
