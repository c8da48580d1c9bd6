//! Which stage decides, against the oracle.

use super::*;
use crate::Stage;
use oracle::dimensions;
use std::collections::BTreeSet;

fn stages<const D: usize, const LIFTED: bool>() -> BTreeSet<Stage> {
    let stage = |seed| {
        let points = dimensions::tricky::<D>(LIFTED, &mut oracle::rng(seed));
        let decision = Matrix::<D, LIFTED, true>::decide(points.as_flattened()).unwrap();
        assert_eq!(decision.sign as i8, dimensions::sign(&points), "{points:?}");
        decision.stage
    };
    (0..300).map(stage).collect()
}

#[test]
fn every_stage_is_reached_and_right() {
    let usual = BTreeSet::from([Stage::Filter, Stage::Lattice, Stage::WideFilter, Stage::Wide]);
    assert!([stages::<2, true>(), stages::<4, false>()].iter().all(|own| own.is_superset(&usual)));
    // Here the filter's bound is too large for the lattice test on a grid.
    assert!(stages::<6, false>().contains(&Stage::Integer));
}
