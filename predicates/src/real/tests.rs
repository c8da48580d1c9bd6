//! Each stage alone, against the oracle.

use super::budget::{Budget, MAX_WORK};
use super::plan::Plan;
use super::*;
use oracle::reals::{self, Number};

const CASES: u64 = 1500;

fn real(number: &Number) -> Real {
    number.evaluate(Real::float, Real::sqrt)
}

#[test]
fn the_float_and_every_ball_hold_the_value() {
    let (mut balls, mut floats) = (0, 0);
    for seed in 0..CASES {
        let number = reals::tricky(&mut oracle::rng(seed));
        let is_within = |[low, high]: [Number; 2]| {
            (&number - &low).sign() >= 0 && (&number - &high).sign() <= 0
        };
        let own = real(&number);
        let (Estimate { value, radius }, record) = (own.estimate(), own.record.clone());
        if radius.is_finite() {
            let (value, radius) = (Number::of(value), Number::of(radius));
            assert!(is_within([&value - &radius, &value + &radius]), "{number:?}");
            floats += 1;
        }
        let Some(record) = record else { continue };
        let precision = [8, 20, 64, 200][seed as usize % 4];
        if let Some(ball) = Plan::new(&record, None).ball(precision, &mut Budget(MAX_WORK)).unwrap()
        {
            let end = |end: Dyadic| Number::integer(&std::format!("{}", end.integer), end.exponent);
            assert!(is_within(ball.ends().map(end)), "{number:?} at {precision} bits");
            balls += 1;
        }
    }
    assert!(floats > CASES / 3 && balls > CASES / 3, "{floats} floats and {balls} balls");
}

/// The second time, it starts from what the first has remembered.
#[test]
fn exact_work_alone_gives_every_sign() {
    let mut counts = [0; 3];
    for seed in 0..CASES {
        let number = reals::tricky(&mut oracle::rng(seed));
        let Some(record) = real(&number).record.take() else { continue };
        let truth = number.sign();
        for _ in 0..2 {
            let sign = Plan::new(&record, None).exact_sign(Budget(MAX_WORK)).unwrap();
            assert_eq!(sign as i8, truth, "{number:?}");
        }
        assert!(truth != 0 || Plan::new(&record, None).len() == 1, "a zero keeps no history");
        counts[(truth + 1) as usize] += 1;
    }
    assert!(counts.iter().all(|&count| count > CASES / 12), "{counts:?}");
}
