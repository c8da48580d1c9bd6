//! Double words, exact sums and rounded values.

use super::{figure, ratio};
use benches::contenders::{QUERIES, grouped};
use benches::{plain, timing::race};
use exact_predicates::arithmetic::{DoubleWord, Expansion};
use exact_predicates::value;
use num_rational::BigRational;
use qd::Quad;
use rand::{Rng, seq::SliceRandom};
use std::hint::black_box;
use twofloat::TwoFloat;

/// A job that maps neighbouring pairs of `operands`.
fn pairwise<'a, T: Copy + 'a>(
    operands: &'a [T],
    operation: impl Fn(T, T) -> T + 'a,
) -> Box<dyn FnMut() + 'a> {
    let mut results = operands.to_vec();
    Box::new(move || {
        let operands = black_box(operands);
        for ((result, &x), &y) in results.iter_mut().zip(operands).zip(&operands[1..]) {
            *result = operation(x, y);
        }
        black_box(&mut results);
    })
}

pub fn print_double_words() {
    let mut rng = oracle::rng(1);
    let ours: Vec<_> =
        (0..1025).map(|_| DoubleWord::from(rng.random_range(1.0..9.0)) / 3.0).collect();
    let twofloat: Vec<_> =
        ours.iter().map(|x: &DoubleWord<f64>| TwoFloat::new_add(x.hi(), x.lo())).collect();
    let qd: Vec<_> = ours.iter().map(|x| Quad(x.hi(), x.lo())).collect();
    println!("| double word, ns | ratio | ours | twofloat | qd |\n|---|--:|--:|--:|--:|");
    macro_rules! row {
        ($name:literal, $common:expr, $qd:expr) => {
            let times = race(&mut [
                pairwise(&ours, $common),
                pairwise(&twofloat, $common),
                pairwise(&qd, $qd),
            ]);
            let each: Vec<_> = times.iter().map(|time| figure(time / 1024.0)).collect();
            println!(
                "| {} | {} | {} |",
                $name,
                ratio(times[1].min(times[2]) / times[0]),
                each.join(" | ")
            );
        };
    }
    // The `+` of qd is the short sum, which has no relative bound.
    row!("add", |x, y| x + y, Quad::add_accurate);
    row!("multiply", |x, y| x * y, |x, y| x * y);
    row!("divide", |x, y| x / y, |x, y| x / y);
    row!("sqrt", |x, _| x.sqrt(), |x, _| x.sqrt());
}

pub fn print_sum() {
    let mut rng = oracle::rng(2);
    let mut terms: Vec<f64> =
        (0..500_000).map(|_| oracle::scale(rng.random(), rng.random_range(-100..100))).collect();
    terms.extend(terms.clone().iter().map(|&x| oracle::nudge(-x, i32::from(x < 1e-20))));
    terms.shuffle(&mut rng);
    let start = std::time::Instant::now();
    let ours = Expansion::try_sum(terms.iter().copied()).expect("the sum is in range");
    let middle = std::time::Instant::now();
    let rational: BigRational = terms.iter().map(|&x| oracle::rational(x)).sum();
    let (our_time, their_time) = ((middle - start).as_secs_f64(), middle.elapsed().as_secs_f64());
    assert_eq!(ours.round(), oracle::nearest(&rational));
    println!(
        "The exact sum of a million ill-conditioned floats takes {} ms, {} the speed of `num-rational`.",
        figure(our_time * 1e3),
        ratio(their_time / our_time)
    );
}

pub fn print_values() {
    let coordinates = oracle::sets::uniform::<15>(QUERIES, &mut oracle::rng(3)).concat();
    println!("| correctly rounded, ns | `value` | plain | cost |\n|---|--:|--:|--:|");
    macro_rules! row {
        ($name:ident, $dimension:literal, $($p:ident)+) => {
            let queries = &grouped::<$dimension, _>(&coordinates)[..QUERIES];
            let times = race(&mut [
                Box::new(|| black_box(queries).iter().for_each(|&[$($p),+]| { black_box(value::$name($($p),+)); })),
                Box::new(|| black_box(queries).iter().for_each(|&[$($p),+]| { black_box(plain::$name($($p),+)); })),
            ]);
            let [ours, plain] = [0, 1].map(|i| figure(times[i] / QUERIES as f64));
            println!("| {} | {ours} | {plain} | {:.1}× |", stringify!($name), times[0] / times[1]);
        };
    }
    row!(orient2d, 2, a b c);
    row!(orient3d, 3, a b c d);
    row!(incircle, 2, a b c d);
    row!(insphere, 3, a b c d e);
    row!(line_line, 2, a b c d);
    row!(line_plane, 3, a b c d e);
    row!(circumcenter2d, 2, a b c);
    row!(circumcenter3d, 3, a b c d);
}
