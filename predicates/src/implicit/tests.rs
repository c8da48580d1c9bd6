//! Each stage alone, and which one the driver chooses.

use super::*;
use crate::formula::{
    arguments::layout,
    expr::{Expr, Term},
    program::Program,
};
use crate::{Decision, Stage};
use oracle::Exact;
use oracle::crossings::{self, Definition, Question};
use rand::Rng;
use std::collections::BTreeSet;
use std::vec::Vec;

pub fn flat(definition: &Definition) -> Unrounded<2, 4> {
    match *definition.0.as_chunks::<2>().0 {
        [a, b, c, d] => Point2::line_line(a, b, c, d).unwrap().0,
        ref plain => Point2::new(plain[0]).0,
    }
}

fn solid(definition: &Definition) -> Unrounded<3, 9> {
    match *definition.0.as_chunks::<3>().0 {
        [p, q, a, b, c] => Point3::line_plane(p, q, a, b, c).unwrap().0,
        [a, b, c, d, e, f, g, h, i] => {
            Point3::three_planes([a, b, c], [d, e, f], [g, h, i]).unwrap().0
        }
        ref plain => Point3::new(plain[0]).0,
    }
}

pub fn check_radius<const D: usize, const K: usize>(
    point: &Unrounded<D, K>,
    definition: &Definition,
) {
    let row = definition.homogeneous().unwrap();
    for axis in (0..D).filter(|&axis| point.near[axis].is_finite()) {
        let centre = Exact::of(point.near[axis]) + Exact::of(point.low[axis]);
        let error = (&row[axis] - &(&centre * &row[D])).abs();
        assert!(error <= &Exact::of(point.radius[axis]) * &row[D], "{definition:?}");
        let lows = Exact::of(point.low[axis].abs()) * Exact::new(1, -51);
        let least = Exact::of(point.radius[axis]) + lows;
        assert!(point.error == f64::INFINITY || least <= Exact::of(point.error), "{definition:?}");
    }
    // The oracle's divisor is ours, but for a line in space, which it gives a factor of its own.
    if [8, 27].contains(&definition.0.len()) && !point.is_float() && point.divisor.is_finite() {
        let bound = Exact::of(point.divisor) * Exact::new(5, 0);
        assert!(&row[D] * &Exact::new(6, 0) <= bound, "{definition:?}");
        assert!(f64::from(point.divisor) >= 2f64.powi(-100), "{definition:?}");
    }
}

const CASES: u64 = 2000;

#[test]
fn whole_numbers_of_every_width_and_lines_along_the_axes() {
    for seed in 0..oracle::cases(5 * CASES) {
        let definition = Definition::whole(2 + seed as usize % 2, &mut oracle::rng(seed));
        match definition.dimension() {
            _ if definition.homogeneous().is_none() => {}
            2 => check_radius(&flat(&definition), &definition),
            _ => check_radius(&solid(&definition), &definition),
        }
    }
}

fn tricky_or_grid(question: Question, seed: u64) -> Vec<Definition> {
    let rng = &mut oracle::rng(seed);
    if rng.random() {
        crossings::tricky(question, rng)
    } else {
        crossings::Class::Grid.query(question, rng)
    }
}

/// The exact rungs alone, and then the whole ladder.
fn answers(question: Question, query: &[Definition]) -> (bool, Sign, Decision) {
    macro_rules! ask {
        ($build:ident, $point:ident, $name:ident, $axes:expr, $degree:literal, $($place:literal)+) => {{
            let points: Vec<_> = query.iter().map(|own| $point($build(own))).collect();
            points.iter().zip(query).for_each(|(point, definition)| check_radius(&point.0, definition));
            let seen = [$(Seen(&points[$place], &$axes)),+];
            let inputs: Vec<_> = seen.iter().flat_map(|own| own.__parts().0).collect();
            let (sources, layout) = (seen.each_ref().map(|own| own.__parts().2), layout(&seen.each_ref().map(|_| $axes.len())));
            let exact = exact::Exact::new(program(crate::$name::formula()), layout, &inputs, &sources);
            const COUNT: usize = [$($place),+].len();
            let (all, errors) = (inputs[..].try_into().unwrap(), seen.each_ref().map(|own| own.__parts().1));
            let decision = rungs::decide::<_, { COUNT * $axes.len() }, COUNT, { crate::formula::arguments::layout(&[$axes.len(); COUNT]) }>(crate::$name::formula(), all, errors, sources).unwrap();
            // Any bound will do that holds, and for a tie each does.
            let is_zero = question.sign(query) == 0 && exact.is_zero(1e-30, &[$degree; 4]);
            (is_zero, exact.sign(f64::INFINITY), decision)
        }};
    }
    fn program<E: Expr>(_: Term<E>) -> Program {
        E::PROGRAM
    }
    match question {
        Question::Orient2d => ask!(flat, Point2, orient2d, [0, 1], 1, 0 1 2),
        Question::Projection => ask!(solid, Point3, orient2d, [0, 1], 1, 0 1 2),
        Question::Incircle => ask!(flat, Point2, incircle, [0, 1], 2, 0 1 2 3),
        Question::Orient3d => ask!(solid, Point3, orient3d, [0, 1, 2], 1, 0 1 2 3),
        Question::Compare2d | Question::Compare3d => unreachable!(),
    }
}

#[test]
fn every_stage_is_reached_and_right() {
    use Stage::*;
    let wanted = BTreeSet::from([Filter, Lattice, DoubleWord, Integer, Wide]);
    for question in
        [Question::Orient2d, Question::Projection, Question::Incircle, Question::Orient3d]
    {
        let (mut stages, mut zeros) = (BTreeSet::new(), 0);
        for seed in 0..2000 {
            if seed >= oracle::cases(CASES / 4) && stages.is_superset(&wanted) {
                break;
            }
            let query = tricky_or_grid(question, seed);
            let (is_zero, exact, decision) = answers(question, &query);
            assert_eq!([exact as i8, decision.sign as i8], [question.sign(&query); 2], "{query:?}");
            stages.extend(query.iter().any(|own| own.0.len() > 3).then_some(decision.stage));
            zeros += usize::from(is_zero);
        }
        assert!(stages.is_superset(&wanted) && zeros > 0, "{question:?}: {stages:?}");
    }
}

/// Every coordinate is then zero modulo that prime, and so is the formula.
#[test]
fn a_divisor_that_is_a_multiple_of_a_prime_shows_no_tie() {
    let prime = crate::arithmetic::integers::modular::PRIMES[0];
    let point = Point2::line_line([0.0, 0.0], [prime, 1.0], [1.0, 0.0], [1.0, 1.0]).unwrap();
    let (reference, layout) = (&point, layout(&[2, 2]));
    let (inputs, _, source) = reference.__parts();
    fn program<E: Expr>(_: Term<E>) -> Program {
        E::PROGRAM
    }
    let program = program(crate::__formula!([ax, ay, bx, by] { (ax - bx) + (ay - by) }));
    let (inputs, sources) = ([inputs, inputs].concat(), [source; 2]);
    let exact = exact::Exact::new(program, layout, &inputs, &sources);
    assert!(!exact.is_zero(1.0, &[1, 1]) && exact.sign(1.0) == Sign::Zero);
}

#[test]
fn the_first_filter_decides_as_often_far_from_the_origin() {
    for question in [Question::Orient2d, Question::Incircle, Question::Orient3d] {
        for shift in [0.0, 1e3, 5e6, 1e11] {
            let rng = &mut oracle::rng(1);
            let decided = (0..CASES / 10).filter(|_| {
                let mut query = crossings::Class::Uniform.query(question, rng);
                let moved = shift * rng.random_range(1.0..2.0);
                query.iter_mut().flat_map(|point| &mut point.0).for_each(|x| *x += moved);
                answers(question, &query).2.stage == Stage::Filter
            });
            assert_eq!(decided.count() as u64, CASES / 10, "{question:?} at {shift}");
        }
    }
}
