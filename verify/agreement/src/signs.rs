//! The four predicates, through every way of calling them.

use crate::call;
use exact_predicates::__checks::Backend;
use exact_predicates::compat::{self, Coord, Coord3D};
use exact_predicates::{
    Decision, PointSet, Sign, Stage, Verdicts, incircle, insphere, orient2d, orient3d, value,
};
use oracle::{Exact, Predicate};
use std::array::from_fn;

pub fn explain(predicate: Predicate, query: &[f64]) -> Decision {
    call!(
        predicate,
        query,
        [orient2d::explain, orient3d::explain, incircle::explain, insphere::explain]
    )
    .unwrap()
}

pub fn compat(predicate: Predicate, query: &[f64]) -> f64 {
    let flat = |i: usize| Coord { x: query[2 * i], y: query[2 * i + 1] };
    let solid = |i: usize| Coord3D { x: query[3 * i], y: query[3 * i + 1], z: query[3 * i + 2] };
    match predicate {
        Predicate::Orient2d => compat::orient2d(flat(0), flat(1), flat(2)),
        Predicate::Orient3d => compat::orient3d(solid(0), solid(1), solid(2), solid(3)),
        Predicate::Incircle => compat::incircle(flat(0), flat(1), flat(2), flat(3)),
        Predicate::Insphere => compat::insphere(solid(0), solid(1), solid(2), solid(3), solid(4)),
    }
}

/// The single call, `PointSet`, `value` and `compat`. Returns the stage that decided.
pub fn single(predicate: Predicate, query: &[f64]) -> Stage {
    let exact = predicate.value(query);
    let decision = explain(predicate, query);
    let context = format_args!("{predicate:?} of {query:?}");
    assert_eq!(decision.sign as i8, exact.sign(), "{context} at {:?}", decision.stage);
    assert_eq!(in_point_set(predicate, query), decision.sign, "PointSet {context}");
    assert_eq!(
        on_a_vector(predicate, query, false).unwrap_or(decision.sign),
        decision.sign,
        "{context}"
    );

    let rounded = call!(
        predicate,
        query,
        [value::orient2d, value::orient3d, value::incircle, value::insphere]
    );
    assert_eq!(rounded.to_bits(), oracle::nearest(&exact.rational()).to_bits(), "value {context}");

    let approximate = compat(predicate, query);
    assert_eq!(approximate.partial_cmp(&0.0), Some(exact.sign().cmp(&0)), "compat {context}");
    assert_ne!(approximate.to_bits(), (-0.0f64).to_bits(), "compat {context}");
    if approximate.is_finite() && rounded.is_normal() {
        // A filter that is sure of the sign has an error smaller than its own result.
        let error = (Exact::of(approximate) - exact).abs();
        assert!(
            error < Exact::of(approximate.abs()),
            "compat {context}: {approximate:e} for {rounded:e}"
        );
        let last = &query[query.len() - predicate.dimension()..];
        let largest =
            query.iter().zip(last.iter().cycle()).map(|(x, y)| (x - y).abs()).fold(0.0, f64::max);
        let analyses = [
            orient2d::analysis(),
            orient3d::analysis(),
            incircle::analysis(),
            insphere::analysis(),
        ];
        let bound = analyses[predicate as usize].absolute_error(largest);
        assert!(
            bound.is_infinite() || error <= Exact::of(bound),
            "compat {context}: {approximate:e}"
        );
    }
    decision.stage
}

fn in_point_set(predicate: Predicate, query: &[f64]) -> Sign {
    let flat = || PointSet::<2>::new(query.as_chunks().0).unwrap();
    let solid = || PointSet::<3>::new(query.as_chunks().0).unwrap();
    match predicate {
        Predicate::Orient2d => flat().orient2d([0, 1, 2]),
        Predicate::Orient3d => solid().orient3d([0, 1, 2, 3]),
        Predicate::Incircle => flat().incircle([0, 1, 2, 3]),
        Predicate::Insphere => solid().insphere([0, 1, 2, 3, 4]),
    }
}

/// The meshers' filter, if it knows. Beside the query go the same with two points swapped, one with
/// a point twice, and one with a point that does not exist.
pub fn on_a_vector(predicate: Predicate, query: &[f64], breaks_ties: bool) -> Option<Sign> {
    let lanes = || PointSet::new(query.as_chunks().0).unwrap().vectorized(|set| set);
    let Verdicts { known, positive, negative } = match predicate {
        Predicate::Orient3d => {
            lanes().filter_orient3d(&[[0, 1, 2], [1, 0, 2], [0, 0, 2], [0, 1, 4]], 3)
        }
        Predicate::Insphere => lanes().filter_insphere_lexicographic(
            &[[0, 1, 2, 3], [0, 1, 3, 2], [0, 0, 2, 3], [0, 1, 5, 3]],
            4,
            15 * u32::from(breaks_ties),
        ),
        _ => return None,
    };
    assert!(known == positive ^ negative && known < 4 && positive < 3 && negative < 3, "{query:?}");
    let is_positive = positive & 1 | negative & 2 != 0;
    (known != 0).then_some(if is_positive { Sign::Positive } else { Sign::Negative })
}

/// The three shapes of batch, on every back end that this processor has.
pub fn batch(predicate: Predicate, queries: &[Vec<f64>]) {
    let len = (predicate.points() - 1) * predicate.dimension();
    let fixed = queries.first().map_or(vec![1.0; len], |first| first[..len].to_vec());
    let listed: Vec<i8> = queries.iter().map(|query| predicate.sign(query)).collect();
    let against: Vec<i8> =
        queries.iter().map(|query| predicate.sign(&[&fixed, &query[len..]].concat())).collect();
    macro_rules! shapes {
        ($name:ident $indexed:ident $against:ident, $d:literal, $k:literal) => {{
            let grouped: Vec<[[f64; $d]; $k]> =
                queries.iter().map(|query| oracle::points(query)).collect();
            let vertices: Vec<_> = grouped.iter().flatten().rev().copied().collect();
            let cell = |i: usize| from_fn(|j| (vertices.len() - 1 - i * $k - j) as u32);
            let cells: Vec<[u32; $k]> = (0..queries.len()).map(cell).collect();
            let lasts: Vec<_> = grouped.iter().map(|query| query[$k - 1]).collect();
            for backend in Backend::all() {
                let compare = |expected: &[i8], run: &dyn Fn(&mut [Sign])| {
                    // Start from wrong signs, so that a slot that is never written shows.
                    let wrong = |&sign: &i8| if sign == 0 { Sign::Positive } else { Sign::Zero };
                    let mut signs: Vec<Sign> = expected.iter().map(wrong).collect();
                    run(&mut signs);
                    let signs: Vec<i8> = signs.into_iter().map(|sign| sign as i8).collect();
                    assert_eq!(signs, expected, "{predicate:?} on {backend:?} of {queries:?}");
                };
                compare(&listed, &|signs| backend.$name(&grouped, signs).unwrap());
                compare(&listed, &|signs| backend.$indexed(&vertices, &cells, signs).unwrap());
                compare(&against, &|signs| {
                    backend.$against(oracle::points::<$d, _>(&fixed), &lasts, signs).unwrap()
                });
            }
        }};
    }
    match predicate {
        Predicate::Orient2d => shapes!(orient2d orient2d_indexed orient2d_against, 2, 3),
        Predicate::Orient3d => shapes!(orient3d orient3d_indexed orient3d_against, 3, 4),
        Predicate::Incircle => shapes!(incircle incircle_indexed incircle_against, 2, 4),
        Predicate::Insphere => shapes!(insphere insphere_indexed insphere_against, 3, 5),
    }
}
