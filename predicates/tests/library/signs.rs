use crate::{generated, repeat, seeded};
use agreement::signs::{self, explain};
use exact_predicates::{PointSet, Sign, Stage};
use oracle::{Class, Predicate};
use proptest::prelude::*;
use rand::Rng;
use std::collections::BTreeMap;

fn tricky() -> impl Strategy<Value = (Predicate, Vec<f64>)> {
    generated(|rng| {
        let predicate = Predicate::ALL[rng.random_range(0..4)];
        (predicate, oracle::tricky_query(predicate, rng))
    })
}

proptest! {
    #![proptest_config(seeded(8000))]

    #[test]
    fn any_finite_floats(which in 0..4usize, floats in prop::array::uniform15(any::<f64>())) {
        let predicate = Predicate::ALL[which];
        signs::single(predicate, &floats[..predicate.points() * predicate.dimension()]);
    }

    #[test]
    fn a_swap_flips_the_sign((predicate, query) in tricky(), first in 0..5usize, step in 0..4usize) {
        let (d, k) = (predicate.dimension(), predicate.points());
        let (i, j) = (first % k, (first + 1 + step % (k - 1)) % k);
        let mut swapped = query.clone();
        (0..d).for_each(|axis| swapped.swap(i * d + axis, j * d + axis));
        prop_assert_eq!(explain(predicate, &swapped).sign, -explain(predicate, &query).sign);
    }

    #[test]
    fn exact_scaling_keeps_the_sign((predicate, query) in tricky(), exponent in -1100..1100) {
        let scaled: Vec<f64> = query.iter().map(|&x| oracle::scale(x, exponent)).collect();
        let factor = oracle::Exact::new(1, exponent.into());
        let is_exact = |(&x, &y): (&f64, &f64)| &oracle::Exact::of(x) * &factor == oracle::Exact::of(y);
        let exact = query.iter().zip(&scaled).all(is_exact);
        let expected = if exact { explain(predicate, &query).sign as i8 } else { predicate.sign(&scaled) };
        prop_assert_eq!(explain(predicate, &scaled).sign as i8, expected);
    }
}

#[test]
#[ignore = "takes seconds"]
fn every_stage_of_every_predicate_is_reached_and_right() {
    use Stage::*;
    for predicate in Predicate::ALL {
        let (mut rng, mut seen) = (oracle::rng(1), BTreeMap::<_, u32>::new());
        for _ in 0..20_000 {
            let query = oracle::tricky_query(predicate, &mut rng);
            let stage = signs::single(predicate, &query);
            *seen.entry((stage, explain(predicate, &query).sign)).or_default() += 1;
        }
        let count = |stage, sign| seen.get(&(stage, sign)).copied().unwrap_or(0);
        for stage in [Filter, Rescaled, Integer, DoubleWord, Expansion, WideFilter, Wide] {
            assert!(
                count(stage, Sign::Positive) > 0 && count(stage, Sign::Negative) > 0,
                "{predicate:?}: {seen:?}"
            );
        }
        for stage in [Lattice, Integer, Expansion, Wide] {
            assert!(count(stage, Sign::Zero) > 0, "{predicate:?}: {seen:?}");
        }
    }
}

#[test]
fn each_class_is_right_and_mostly_decided_by_its_own_stage() {
    use Stage::*;
    let quick: [&[Stage]; 8] = [
        &[Filter],
        &[Filter, Integer],
        &[Lattice],
        &[Filter, Lattice, Integer],
        &[Lattice, Integer],
        &[Rescaled],
        &[Rescaled],
        &[Filter, WideFilter],
    ];
    for predicate in Predicate::ALL {
        for (class, quick) in Class::ALL.into_iter().zip(quick) {
            let mut rng = oracle::rng(2);
            let stages =
                (0..500).map(|_| signs::single(predicate, &class.query(predicate, &mut rng)));
            // Two exact products come before the integers.
            let has_products = predicate == Predicate::Orient2d && quick.contains(&Integer);
            let is_quick =
                |stage: &Stage| quick.contains(stage) || has_products && *stage == DoubleWord;
            let slow = stages.filter(|stage| !is_quick(stage)).count();
            assert!(
                slow <= if class == Class::Uniform { 0 } else { 60 },
                "{predicate:?} {class:?}: {slow}"
            );
        }
    }
}

/// A determinant of 1 among ever larger whole numbers must never be taken for a tie.
#[test]
fn the_lattice_stops_at_the_smallest_nonzero_value() {
    let (mut small, mut large) = (1.0, 1.0);
    while large < 2f64.powi(52) {
        let plane = [large, small, small + large, large, 0.0, 0.0];
        let space =
            [large, small, 0.0, small + large, large, 0.0, small, large, 1.0, 0.0, 0.0, 0.0];
        for exponent in [-300, -3, 0, 1, 100] {
            signs::single(Predicate::Orient2d, &plane.map(|x| oracle::scale(x, exponent)));
            signs::single(Predicate::Orient3d, &space.map(|x| oracle::scale(x, exponent)));
        }
        (small, large) = (large, small + large);
    }
}

#[test]
fn the_largest_and_smallest_floats_in_one_query() {
    let ends = [f64::MAX, -f64::MAX, 5e-324, -5e-324, 0.0, f64::MAX.next_down()];
    repeat(1500, |rng| {
        for predicate in Predicate::ALL {
            let len = predicate.points() * predicate.dimension();
            signs::single(
                predicate,
                &(0..len).map(|_| ends[rng.random_range(0..6)]).collect::<Vec<_>>(),
            );
        }
    });
}

#[test]
fn robust_agrees_inside_its_range() {
    let flat = |[x, y]: [f64; 2]| robust::Coord { x, y };
    let solid = |[x, y, z]: [f64; 3]| robust::Coord3D { x, y, z };
    let in_range = |x: &f64| *x == 0.0 || (2f64.powi(-142)..2f64.powi(201)).contains(&x.abs());
    for predicate in Predicate::ALL {
        let mut rng = oracle::rng(3);
        let queries = std::iter::repeat_with(|| oracle::tricky_query(predicate, &mut rng));
        for query in queries.filter(|query| query.iter().all(in_range)).take(3000) {
            let (p, q) =
                (|i: usize| flat(query.as_chunks().0[i]), |i: usize| solid(query.as_chunks().0[i]));
            let theirs = match predicate {
                Predicate::Orient2d => robust::orient2d(p(0), p(1), p(2)),
                Predicate::Orient3d => robust::orient3d(q(0), q(1), q(2), q(3)),
                Predicate::Incircle => robust::incircle(p(0), p(1), p(2), p(3)),
                Predicate::Insphere => robust::insphere(q(0), q(1), q(2), q(3), q(4)),
            };
            assert_eq!(
                Some(explain(predicate, &query).sign),
                theirs.partial_cmp(&0.0).map(Sign::from),
                "{query:?}"
            );
        }
    }
}

#[test]
fn ties_are_broken_as_by_a_real_perturbation() {
    repeat(1500, agreement::ties::random);
    for predicate in Predicate::ALL {
        let all_equal = vec![0.1; predicate.points() * predicate.dimension()];
        agreement::ties::simulation(predicate, &all_equal, &mut oracle::rng(4));
    }
}

#[test]
#[ignore = "exhaustive"]
fn every_choice_of_corners_of_a_box_is_right() {
    let ends = [[0.1, 0.7], [-0.3, 0.2], [100.1, 100.3]];
    for predicate in Predicate::ALL {
        let (d, len) = (predicate.dimension(), predicate.points() * predicate.dimension());
        for choice in 0..1 << len {
            let query: Vec<f64> = (0..len).map(|i| ends[i % d][choice >> i & 1]).collect();
            agreement::ties::raster(predicate, &query);
        }
    }
}

#[test]
fn constructions_are_correctly_rounded() {
    repeat(6000, agreement::constructions::random);
}

/// [`signs::single`] compares what it answers with the oracle.
#[test]
fn the_filter_on_four_queries_settles_easy_ones() {
    let rng = &mut oracle::rng(3);
    let is_present = PointSet::<3>::new(&[]).unwrap().vectorized(|set| set.has_vectors());
    for predicate in [Predicate::Orient3d, Predicate::Insphere] {
        for query in (0..200).map(|_| Class::Uniform.query(predicate, rng)) {
            let sign = signs::on_a_vector(predicate, &query, false).map(|sign| sign as i8);
            assert_eq!(sign, is_present.then(|| predicate.sign(&query)), "{query:?}");
        }
    }
}

/// Every choice of five corners, of a box with one side that overflows and one of the least length.
#[test]
fn four_queries_break_the_ties_of_a_box() {
    let is_present = PointSet::<3>::new(&[]).unwrap().vectorized(|set| set.has_vectors());
    let ends = [[f64::MIN, f64::MAX], [0.1, 0.7], [-0.0, 5e-324]];
    for choice in 0..1 << 15 {
        let query: Vec<f64> = (0..15).map(|i| ends[i % 3][choice >> i & 1]).collect();
        let points = query.as_chunks::<3>().0;
        let is_distinct = (1..5).all(|i| !points[..i].contains(&points[i]));
        let sign = PointSet::new(points).unwrap().insphere_lexicographic([0, 1, 2, 3, 4]);
        let found = signs::on_a_vector(Predicate::Insphere, &query, true);
        assert_eq!(found, (is_present && is_distinct).then_some(sign), "{query:?}");
    }
}
