use agreement::formulas::{mixed, octic, try_mixed, twelfth};
use exact_predicates::{Stage, incircle, insphere, orient2d};
use std::collections::BTreeSet;

#[test]
fn formulas_of_users_are_right_at_every_stage() {
    let mut rng = oracle::rng(1);
    let seen: BTreeSet<Stage> =
        (0..10_000).flat_map(|_| agreement::formulas::own(&mut rng)).collect();
    assert_eq!(seen.len(), 8, "{seen:?}");
}

#[test]
fn the_further_predicates() {
    crate::repeat(8000, agreement::formulas::further);
}

#[test]
fn an_input_that_is_never_read_must_still_be_finite() {
    let error = try_mixed([1, 5], [2, 9], [3.0, f64::NAN]).unwrap_err();
    assert_eq!((error.point, error.axis), (2, 1));
}

#[test]
fn the_analysis_can_be_read() {
    let facts = |a: exact_predicates::formula::Analysis| {
        (a.degree(), a.is_homogeneous(), a.weight(), a.roundings())
    };
    assert_eq!(facts(orient2d::analysis()), (2, true, 2, 4));
    assert_eq!(facts(insphere::analysis()), (5, true, 72, 16));
    assert_eq!((octic::analysis().degree(), twelfth::analysis().degree()), (8, 12));
    assert!(!mixed::analysis().is_homogeneous());
    assert!(orient2d::analysis().to_string().starts_with(
        "-: degree 2, weight 2, error 4u\n  *: degree 2, weight 1, error 3u\n    x0 - x4:"
    ));
    let (u, analysis) = (f64::EPSILON / 2.0, incircle::analysis());
    assert!(11.0 * u < analysis.relative_error() && analysis.relative_error() < 11.001 * u);
    assert!(
        132.0 * 16.0 * u < analysis.absolute_error(2.0)
            && analysis.absolute_error(2.0) < 133.0 * 16.0 * u
    );
    assert_eq!(analysis.absolute_error(1e80), f64::INFINITY);
}

/// The margins are those of a release build, which `.ci/run` tests too.
#[test]
#[cfg_attr(debug_assertions, ignore = "the limit holds in release builds")]
fn every_call_fits_a_small_stack() {
    let thread = std::thread::Builder::new().stack_size(64 * 1024).spawn(|| {
        crate::repeat(20, |rng| _ = crate::own_predicates::check_at_the_limits(rng));
        crate::repeat(400, |rng| {
            for predicate in oracle::Predicate::ALL {
                let query = oracle::tricky_query(predicate, rng);
                agreement::signs::single(predicate, &query);
                agreement::signs::batch(predicate, &vec![query; 9]);
            }
            agreement::formulas::own(rng);
            agreement::formulas::further(rng);
            agreement::constructions::random(rng);
            agreement::ties::random(rng);
            agreement::classify::random(rng);
            agreement::expansions::random::<f64>(rng);
        });
    });
    assert!(thread.unwrap().join().is_ok());
}
