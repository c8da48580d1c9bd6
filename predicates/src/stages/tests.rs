//! Each stage alone, on every query that it accepts. Through the driver a stage meets only what the
//! earlier ones left, and shows only a sign; here its whole claim is compared with the oracle.

use super::filter::Estimate;
use super::range::{self, Range};
use super::{
    Stage, decide, double_word, expansion, filter, integer, lattice, products, spread, wide,
};
use crate::arithmetic::{Float, two_product_dekker};
use crate::formula::expr::{Expr, Term};
use crate::formula::node::{Leaf, Node, Op};
use crate::{__formula, Sign, incircle, insphere, orient2d, orient3d};
use core::fmt;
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
        // Any bound that lets it start.
        self.accepts(products::sign::<E, N>(inputs, 1.0));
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
            Some(scaled) if largest == 0.0 => assert_eq!(scaled, self.inputs),
            Some(scaled) => {
                let place = |x: f64| Exact::of(x).lowest_bit() as i32;
                let i = self.inputs.iter().position(|&x| x != 0.0).unwrap();
                assert!(is_scaled(&scaled, place(scaled[i]) - place(self.inputs[i])), "{self}");
            }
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
        assert!(self.accepts(expansion::sign(E::PROGRAM, &scaled)), "{self}");
    }

    fn integers(&self) {
        if self.accepts(integer::long::<E, N>(&self.inputs)) {
            assert!(self.span() <= 125, "{self}");
        } else if E::NODE.homogeneous && E::NODE.degree <= 5 {
            // It counts from the last place of the smallest input, whether that bit is set or not.
            assert!(self.span() > 125 - 54 || self.inputs.iter().all(|x| !x.is_normal()), "{self}");
        }
        let largest = range::largest(&self.inputs);
        if !E::NODE.homogeneous || !range::is_moderate::<E>(largest) {
            return;
        }
        let Some(short) = integer::short::<E, N>(&self.inputs, largest) else {
            return assert!(self.span() > 61 || E::NODE.degree > 10, "{self}");
        };
        self.accepts(Some(short.sign()));
        let (approximate, nearest) = (short.approximate(), oracle::nearest(&self.exact.rational()));
        self.accepts(approximate.partial_cmp(&0.0).map(Sign::from));
        assert!(approximate.to_bits().abs_diff(nearest.to_bits()) <= 4, "{self}");
        assert_eq!(short.round().to_bits(), nearest.to_bits(), "{self}");
    }

    fn any_range(&self) {
        self.accepts(expansion::sign(E::PROGRAM, &self.inputs));
        self.accepts(spread::sign::<E, N>(&self.inputs));
        self.accepts(Some(wide::sign(E::PROGRAM, &self.inputs)));
        let nearest = oracle::nearest(&self.exact.rational());
        assert_eq!(wide::round(E::PROGRAM, &self.inputs).0.to_bits(), nearest.to_bits(), "{self}");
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
fn an_unread_input_is_checked_at_every_size() {
    let formula = __formula!([x, y, unread] { x * x - y * y });
    for size in [1e-300, 1.0, 1e300] {
        for bad in [f64::NAN, f64::INFINITY] {
            assert_eq!(decide(formula, &[size, 2.0 * size, bad]), None);
        }
    }
}

/// Consecutive Fibonacci numbers give a determinant of ±1 from products that round alike.
#[test]
fn two_products_decide_by_their_errors() {
    fn by_products<E: Expr>(formula: Term<E>, inputs: [f64; 6]) -> bool {
        Query::new(formula, inputs).accepts(products::sign::<E, 6>(&inputs, 1.0))
    }
    let (mut a, mut b, has_fma) = (1.0, 2.0, <f64 as Float>::fast_mul_add().is_some());
    while a + b < 9e15 {
        for (exponent, is_in_range) in
            [(0, true), (-440, true), (400, true), (-520, false), (512, false)]
        {
            for ends in
                [[a, b, b, a + b, 0.0, 0.0], [b, a + b, a, b, 0.0, 0.0], [a, b, a, b, 0.0, 0.0]]
            {
                let inputs = ends.map(|x| oracle::scale(x, exponent));
                assert_eq!(
                    by_products(orient2d::formula(), inputs),
                    has_fma && is_in_range,
                    "{inputs:?}"
                );
            }
        }
        (a, b) = (b, a + b);
    }
    assert!(
        !by_products(orient2d::formula(), [1.0, 1.0, 2.0, 2.0, 1e-20, 0.0]),
        "a difference rounds"
    );
}

#[test]
fn mixed_degrees() {
    let formula = __formula!([ax, ay, bx, by, cx, cy] {
        ((ax - cx) * (by - cy) - (ay - cy) * (bx - cx)) * (square(ax) + int::<-7>()) + (ay - by)
    });
    assert!(check::<_, 6>(formula, Predicate::Orient2d).contains(&Stage::Wide));
}

/// With no product there is no floor, so the bound can be zero.
#[test]
fn a_linear_formula() {
    let formula =
        __formula!([ax, ay, bx, by, cx, cy] { (ax - bx) + (ay - by) - (cx - ax) - (cy - ay) });
    assert!(check::<_, 6>(formula, Predicate::Orient2d).contains(&Stage::Lattice));
    check_query(formula, [0.1; 6]);
}

/// The first has factors of two and ten limbs, and a product of ten. The second has no room.
#[test]
fn formulas_at_and_past_the_width_of_the_integers() {
    let (fits, too_wide) = __formula!([ax, ay, bx, by, cx, cy] {
        let eighth = square(square((ax - cx) * (by - cy)));
        let fits = (int::<3>() * (ay - cy)) * (int::<{ 1 << 17 | 1 }>() * eighth * (bx - cx));
        (fits, eighth * square(square(ay - by)) - square(square(bx * bx * bx)))
    });
    assert!(check::<_, 6>(fits, Predicate::Orient2d).contains(&Stage::Integer));
    assert!(!check::<_, 6>(too_wide, Predicate::Orient2d).contains(&Stage::Integer));
}

#[test]
fn a_determinant_that_ends_at_each_bit() {
    for exponent in -140..=0 {
        for height in [-3.0, -1.0, 1.0, 3.0].map(|m| oracle::scale(m, exponent)) {
            check_query(orient2d::formula(), [1.25, 0.0, 0.0, height, 0.0, 0.0]);
        }
    }
}

#[test]
fn a_constant_that_a_format_would_round_leaves_the_pairs_unsure() {
    fn pairs<E: Expr>(_: Term<E>) -> double_word::PairEstimate<f32> {
        double_word::estimate::<E, f32, 1>(&[0.25])
    }
    assert_eq!(
        pairs(__formula!([x] { int::<{ 1 << 23 | 1 }>() * x })).sign(),
        Some(Sign::Positive)
    );
    assert!(!pairs(__formula!([x] { int::<{ 1 << 24 | 1 }>() * x })).high.is_finite());
}

#[test]
fn scaling_past_the_range_keeps_the_sign() {
    let cases = [(3.0, -2), (-3.0, -2000), (3.0, -2000), (0.0, -2000), (-3.0, 2000)];
    assert_eq!(
        cases.map(|(value, exponent)| range::scale_keeping_sign(value, exponent)),
        [0.75, -5e-324, 5e-324, 0.0, f64::NEG_INFINITY]
    );
}

/// Its magnitudes are never smaller than the running filter's, so it is never the bolder one.
#[test]
fn the_wide_filter_keeps_the_margin_of_the_running_one() {
    fn answers<E: Expr>(_: Term<E>, inputs: [f64; 2]) -> [bool; 2] {
        let running = filter::running::<E, _, 2>(&inputs).sign();
        [spread::sign::<E, 2>(&inputs), running].map(|sign| sign.is_some())
    }
    let formula = __formula!([x, y] { square(square(x * x * x)) - square(square(y * y * y)) });
    let apart = |ulps: i32| answers(formula, [1.99, oracle::nudge(1.99, ulps)]);
    assert_eq!([1, 3, 20].map(apart), [[false, false], [false, true], [true, true]]);
}

#[test]
fn the_wide_filter_decides_terms_of_very_different_size() {
    fn sign<E: Expr>(_: Term<E>, inputs: [f64; 3]) -> Option<Sign> {
        spread::sign::<E, 3>(&inputs)
    }
    let formula = __formula!([x, y, z] { x * x - y * z });
    let cases = [[1e-300, 1e300, 1e300], [1e300, 1e-300, 1e-300], [1e-300, 0.0, 1e300]];
    let expected = [Sign::Negative, Sign::Positive, Sign::Positive];
    assert_eq!(cases.map(|inputs| sign(formula, inputs)), expected.map(Some));
}

#[test]
fn a_product_of_zeros_takes_no_room() {
    let formula = __formula!([x] { square(square(square(square(int::<0>())))) + x });
    check_query(formula, [f64::MAX]);
}

/// These factors give 2^64 + 1.
#[test]
fn a_determinant_with_two_equal_limbs() {
    let points = [[274177.0, 0.0, 0.0], [0.0, 67280421310721.0, 0.0], [0.0, 0.0, 1.0], [0.0; 3]];
    check_query::<_, 12>(orient3d::formula(), *crate::point::flattened(&points));
}

#[test]
fn the_widest_value_that_is_rounded() {
    let formula = __formula!([x, y] { square(x * x) * x - square(y * y) * y });
    check_query(formula, [f64::MAX, 5e-324]);
}
