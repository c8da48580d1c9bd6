//! What each stage finds on hard queries, in the rows of `verify/proofs/Compare.v`.

use agreement::formulas::mixed;
use exact_predicates::__checks::*;
use exact_predicates::__internal::{Expr, Term};
use exact_predicates::arithmetic::Float;
use exact_predicates::{Sign, incircle, insphere, orient2d, orient3d};
use oracle::Predicate;
use rand::Rng;
use std::array::from_fn;
use std::collections::BTreeMap;

/// The queries of each kind.
const SHARE: usize = 100;

type Row = Vec<i128>;

fn bits(floats: &[f64]) -> Row {
    floats.iter().map(|&x| if x.is_nan() { 0x7ff8 << 48 } else { x.to_bits().into() }).collect()
}

fn with_sign(floats: &[f64], sign: Option<Sign>) -> Row {
    bits(floats).into_iter().chain(sign.map(|sign| sign as i128)).collect()
}

fn line(heading: &str, rows: &[Row]) {
    let words = |row: &Row| row.iter().map(|word| format!(" {word}")).collect::<Vec<_>>().concat();
    println!("{heading} |{}", rows.iter().map(words).collect::<Vec<_>>().join(" |"));
}

/// Up to `share` queries for each stage that decides, so that rare stages count as much as common ones.
fn stages<E: Expr, const N: usize>(name: &str, formula: Term<E>, source: Predicate, share: usize) {
    let [alternation, boxes] = [known_alternation::<E, N>(), box_dimension::<E, N>()]
        .map(|dimension| dimension.map_or("none".into(), |d| d.to_string()));
    let heading = format!("stages {name} {} {alternation} {boxes}", f64::fast_mul_add().is_some());
    let mut counts = BTreeMap::new();
    for seed in 0..100_000 {
        let inputs: [f64; N] =
            oracle::tricky_query(source, &mut oracle::rng(seed)).try_into().unwrap();
        let decision = decide(formula, &inputs).unwrap();
        if *counts.entry(decision.stage).and_modify(|count| *count += 1).or_insert(1) > share {
            continue;
        }
        let (first, running) =
            (first_filter::<E, _, N>(&inputs), running_filter::<E, _, N>(&inputs));
        let (single, pair) = (estimate(formula, &inputs), double_word_filter::<E, _, N>(&inputs));
        let size = largest(&inputs);
        let wide = (size <= f64::MAX / 2.0).then(|| wide_filter::<E, N>(&inputs));
        let short = is_moderate::<E>(size).then(|| shortened(&inputs, size)).flatten();
        let scaled = Range::of(&inputs).unwrap().rescale::<E, N>(&inputs);
        let terms =
            scaled.map(|(_, shift)| in_expansions(E::PROGRAM, &inputs, shift, bits).unwrap());
        let rows = [
            bits(&inputs),
            vec![decision.stage as i128, decision.sign as i128],
            bits(&[first.value, first.bound, single.bound, running.bound, pair.low, pair.bound]),
            wide.map_or(vec![], |wide| bits(&[wide.value, wide.bound])),
            short.map_or(vec![], |(integers, unit)| {
                [unit.into()].into_iter().chain(integers.map(i128::from)).collect()
            }),
            terms.unwrap_or_default(),
            vec![wide_peak(E::PROGRAM, &inputs).unwrap() as i128],
        ];
        line(&heading, &rows);
    }
}

/// Integers of every width, some near each other, and some at the ends of the range.
fn whole<E: Expr, const N: usize>(name: &str, formula: Term<E>) {
    let rng = &mut oracle::rng(1);
    for _ in 0..2 * SHARE {
        let (base, shift) =
            ([0, i64::MAX, rng.random()][rng.random_range(0..3)], rng.random_range(0..64));
        let inputs: [i64; N] = from_fn(|_| base.wrapping_add(rng.random::<i64>() >> shift));
        let found = integer_filter(formula, &inputs);
        line(
            &format!("whole {name}"),
            &[inputs.map(i128::from).into(), with_sign(&[found.value, found.bound], found.sign())],
        );
    }
}

/// The filter reads only the words and errors of a point, so those need belong to no crossing.
fn offsets<E: Expr, const D: usize, const P: usize, const N: usize>(
    name: &str,
    _: Term<E>,
    source: Predicate,
) {
    for seed in 0..4 * SHARE as u64 {
        let rng = &mut oracle::rng(seed);
        let points = oracle::points::<D, P>(&oracle::tricky_query(source, rng)).map(|near| {
            let low = near.map(|x| x * 1e-16 * rng.random_range(-1.0..1.0));
            let error = if rng.random_ratio(1, 50) { f64::INFINITY } else { largest(&low) * 1e-14 };
            (near, low, error)
        });
        let inputs: [_; N] = from_fn(|i| Approximation {
            near: points[i / D].0[i % D],
            low: points[i / D].1[i % D],
            radius: 0.0,
        });
        let errors = points.map(|point| point.2);
        let found = filter_with_errors::<E>(&inputs, &errors);
        let rows = [
            bits(&inputs.map(|input| input.near)),
            bits(&inputs.map(|input| input.low)),
            bits(&errors),
            with_sign(&[found.value, found.bound], found.sign()),
        ];
        line(&format!("offsets {name}"), &rows);
    }
}

/// Each result may be an operand later, so that unknown and overflowed ones are among them.
fn balls() {
    let (rng, mut last) = (&mut oracle::rng(1), [RealEstimate::UNKNOWN; 5]);
    for _ in 0..40 * SHARE {
        let floats = oracle::tricky_query(Predicate::Orient2d, rng);
        let [p, q] = [floats[0], floats[2]].map(|x| match rng.random_range(0..5) {
            0 => RealEstimate::exact(x),
            1 => RealEstimate::exact(f64::from(rng.random_range(-4..17))),
            2 => RealEstimate::rounded(x, floats[4].abs() * 1e-9),
            _ => last[rng.random_range(0..5)],
        });
        last = [p.sum(q), p.product(q), p.quotient(q), p.root(), p.negated()];
        let results = last.map(|own| with_sign(&[own.value, own.radius], own.sign()));
        let rows = [&[bits(&[p.value, p.radius, q.value, q.radius])], &results[..]].concat();
        line(&format!("balls {}", f64::fast_mul_add().is_some()), &rows);
    }
}

pub fn print() {
    stages::<_, 6>("orient2d", orient2d::formula(), Predicate::Orient2d, 2 * SHARE);
    stages::<_, 12>("orient3d", orient3d::formula(), Predicate::Orient3d, SHARE);
    stages::<_, 8>("incircle", incircle::formula(), Predicate::Incircle, SHARE);
    stages::<_, 15>("insphere", insphere::formula(), Predicate::Insphere, SHARE);
    stages::<_, 6>("mixed", mixed::formula(), Predicate::Orient2d, SHARE);
    whole::<_, 6>("orient2d", orient2d::formula());
    whole::<_, 12>("orient3d", orient3d::formula());
    whole::<_, 8>("incircle", incircle::formula());
    whole::<_, 15>("insphere", insphere::formula());
    whole::<_, 6>("mixed", mixed::formula());
    offsets::<_, 2, 3, 6>("orient2d", orient2d::formula(), Predicate::Orient2d);
    offsets::<_, 3, 4, 12>("orient3d", orient3d::formula(), Predicate::Orient3d);
    offsets::<_, 2, 4, 8>("incircle", incircle::formula(), Predicate::Incircle);
    balls();
}
