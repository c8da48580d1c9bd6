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
