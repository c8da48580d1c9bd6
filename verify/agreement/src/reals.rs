//! `Real`, against intervals and a separation bound.

use exact_predicates::real::Real;
use oracle::reals::{self, Number};
use rand::Rng;

pub fn real(number: &Number) -> Real {
    number.evaluate(|x| Real::try_from(x).unwrap(), Real::sqrt)
}

/// The sign, what depends on it, and the rounding. Returns the sign.
pub fn check(number: &Number) -> i8 {
    let (value, truth) = (real(number), number.sign());
    assert_eq!(value.sign() as i8, truth, "{number:?}");
    assert_eq!(real(number).checked_sqrt().is_some(), truth >= 0, "{number:?}");
    assert_eq!(
        Real::from(1).checked_div(&real(number)).map(|inverse| inverse.sign() as i8),
        (truth != 0).then_some(truth),
        "{number:?}"
    );
    let nearest = real(number).round();
    assert_eq!(nearest.to_bits(), value.round().to_bits(), "{number:?}");
    // Beyond the range, the next float would be 2^1024.
    let float = |x: f64| {
        if x.is_finite() {
            Number::of(x)
        } else {
            Number::of(x.signum()) * Number::power_of_two(1024)
        }
    };
    for (neighbour, side) in [(nearest.next_down(), 1), (nearest.next_up(), -1)]
        .into_iter()
        .filter(|own| own.0 != nearest)
    {
        let beyond = ((number + number) - (float(nearest) + float(neighbour))).sign() * side;
        assert!(
            beyond > 0 || beyond == 0 && nearest.to_bits().is_multiple_of(2),
            "{nearest:e} for {number:?}"
        );
    }
    truth
}

pub fn random(rng: &mut impl Rng) -> i8 {
    check(&reals::tricky(rng))
}
