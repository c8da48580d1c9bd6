use crate::seeded;
use exact_predicates::Sign::{self, *};
use exact_predicates::batch::{self, Error};
use oracle::{Class, Predicate};
use proptest::prelude::*;
use rand::Rng;

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn every_shape_and_back_end_at_every_length(seed: u64, hard_share in 0..=4u32) {
        let mut rng = oracle::rng(seed);
        for predicate in Predicate::ALL {
            for len in 0..=25 {
                let mut query = |_| match rng.random_ratio(hard_share, 4) {
                    true => oracle::tricky_query(predicate, &mut rng),
                    false => Class::Uniform.query(predicate, &mut rng),
                };
                agreement::signs::batch(predicate, &(0..len).map(&mut query).collect::<Vec<_>>());
            }
        }
    }
}

/// Long runs of one class make later blocks skip steps, which must suit whatever comes next.
#[test]
fn runs_of_each_class_and_what_follows_them() {
    let rng = &mut oracle::rng(3);
    for predicate in Predicate::ALL {
        for class in Class::ALL {
            let mut queries: Vec<_> = (0..300).map(|_| class.query(predicate, rng)).collect();
            queries.extend((0..230).map(|_| oracle::tricky_query(predicate, rng)));
            agreement::signs::batch(predicate, &queries);
        }
    }
}

/// The lattice shows only that what the filter has left is zero, so it must never come first.
#[test]
fn easy_whole_numbers_after_a_run_of_ties() {
    let query =
        |i: i32| vec![0.0, 0.0, 1.0, 1.0, 2.0, f64::from(2 + i32::from(i > 256 && i % 2 == 1))];
    agreement::signs::batch(Predicate::Orient2d, &(0..600).map(query).collect::<Vec<_>>());
}

#[test]
fn a_fault_among_close_calls_leaves_the_later_signs_alone() {
    let rng = &mut oracle::rng(4);
    for class in Class::ALL {
        let clean: Vec<[[f64; 2]; 4]> =
            (0..700).map(|_| oracle::points(&class.query(Predicate::Incircle, rng))).collect();
        let sign = |&[a, b, c, d]: &[[f64; 2]; 4]| exact_predicates::incircle(a, b, c, d);
        for (at, bad) in (0..700).step_by(37).zip([f64::NAN, f64::INFINITY].into_iter().cycle()) {
            let (mut queries, mut signs) = (clean.clone(), [Negative; 700]);
            queries[at][at % 4][at / 4 % 2] = bad;
            let error = batch::incircle(&queries, &mut signs).unwrap_err();
            assert!(
                matches!(error, Error::NonFinite { query, .. } if query == at),
                "{class:?}: {error}"
            );
            assert_eq!(
                signs,
                std::array::from_fn(|i| if i < at { sign(&clean[i]) } else { Negative })
            );
        }
    }
}

const CELL: [[f64; 2]; 4] = [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0], [1.0, 1.0]];

#[test]
fn a_non_finite_coordinate_is_placed_and_gets_no_sign() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for (query, input) in (0..19).flat_map(|query| (0..8).map(move |input| (query, input))) {
            let (mut queries, mut signs) = ([CELL; 19], [Zero; 19]);
            queries[query][input / 2][input % 2] = bad;
            let error = batch::incircle(&queries, &mut signs).unwrap_err();
            let expected = format!(
                "query {query}: coordinate {} of point {} is NaN or infinite",
                input % 2,
                input / 2
            );
            assert_eq!(error.to_string(), expected);
            assert_eq!(signs, std::array::from_fn(|i| if i < query { Positive } else { Zero }));
        }
    }
}

#[test]
fn a_missing_vertex_is_placed() {
    for query in 0..19 {
        let mut cells = [[0, 1, 2]; 19];
        cells[query][1] = 4;
        let result = batch::orient2d_indexed(&CELL, &cells, &mut [Zero; 19]);
        assert_eq!(result, Err(Error::Index { query, index: 4, vertices: 4 }));
    }
}

#[test]
fn lengths_and_fixed_points_are_checked() {
    assert_eq!(
        batch::incircle(&[CELL; 2], &mut [Zero; 3]),
        Err(Error::Length { queries: 2, signs: 3 })
    );
    let (none, signs): (&[[f64; 2]], &mut [Sign]) = (&[], &mut []);
    let error = batch::orient2d_against([[0.0, 0.0], [f64::NAN, 1.0]], none, signs).unwrap_err();
    assert!(matches!(error, Error::NonFiniteFixed(place) if (place.point, place.axis) == (1, 0)));
}
