//! Each stage alone, and which one the driver chooses.

use super::filters::View;
use super::signs::{self, Reason};
use super::*;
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

/// The filters alone, and then the driver.
fn answers(question: Question, query: &[Definition]) -> ([Option<Sign>; 2], (Sign, Reason)) {
    macro_rules! ask {
        ($build:ident, $name:ident, $axes:expr, $inputs:literal, $($extra:expr)?) => {{
            let points: Vec<_> = query.iter().map($build).collect();
            points.iter().zip(query).for_each(|(point, definition)| check_radius(point, definition));
            let view = View { points: core::array::from_fn(|i| &points[i]), axes: $axes };
            let driven = signs::$name(view.points, $($extra)?);
            let formula = crate::$name::formula();
            ([view.in_floats::<_, $inputs>(formula).sign(), view.in_pairs::<_, $inputs>(formula).ok()], driven)
        }};
    }
    match question {
        Question::Orient2d => ask!(flat, orient2d, [0, 1], 6, [0, 1]),
        Question::Projection => ask!(solid, orient2d, [0, 1], 6, [0, 1]),
        Question::Incircle => ask!(flat, incircle, [0, 1], 8, [0, 1]),
        Question::Orient3d => ask!(solid, orient3d, [0, 1, 2], 12,),
        Question::Compare2d | Question::Compare3d => unreachable!(),
    }
}

#[test]
fn every_stage_is_reached_and_right() {
    for question in
        [Question::Orient2d, Question::Projection, Question::Incircle, Question::Orient3d]
    {
        let mut reasons = BTreeSet::new();
        for seed in 0..2000 {
            if seed >= oracle::cases(CASES) && reasons.len() == 6 {
                break;
            }
            let query = tricky_or_grid(question, seed);
            let (filters, (sign, reason)) = answers(question, &query);
            let truth = question.sign(&query);
            assert!(
                filters.iter().flatten().chain([&sign]).all(|&found| found as i8 == truth),
                "{query:?}"
            );
            reasons.insert(reason);
        }
        assert_eq!(reasons.len(), 6, "{question:?}");
    }
}

#[test]
fn every_stage_of_a_comparison_is_reached_and_right() {
    let reasons = (0..4000).filter_map(|seed| {
        let query = tricky_or_grid(Question::Compare2d, seed);
        let (a, b) = (flat(&query[0]), flat(&query[1]));
        let (sign, reason) = (a.near[0] == b.near[0]).then(|| signs::compare_close(&a, &b, 0))?;
        assert_eq!(sign as i8, crossings::compare_along(&query, 0), "{query:?}");
        Some(reason)
    });
    let expected = [Reason::Definition, Reason::DoubleWord, Reason::Lattice, Reason::Exact];
    assert_eq!(reasons.collect::<BTreeSet<_>>(), expected.into());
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
                answers(question, &query).1.1 == Reason::Filter
            });
            assert_eq!(decided.count() as u64, CASES / 10, "{question:?} at {shift}");
        }
    }
}
