//! `Real`, against intervals and a separation bound.

use exact_predicates::real::Real;
use oracle::drawings::{Drawing, Scalar};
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
    assert_eq!(nearest, value.round(), "{number:?}");
    let [low, high] = real(number).bounds();
    let is_beside = |end: f64, side: i8| {
        end == f64::from(side) * f64::NEG_INFINITY || (number - &Number::of(end)).sign() != -side
    };
    assert!(is_beside(low, 1) && is_beside(high, -1), "{low:e} to {high:e} for {number:?}");
    let text = real(number).to_exact_string();
    assert_eq!(text.parse(), Ok(real(number)), "{text} for {number:?}");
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

/// A `Real` that the oracle's drawings take.
#[derive(Clone)]
pub struct Drawn(pub Real);

macro_rules! operators {
    ($($operator:ident $method:ident),+) => {$(
        impl std::ops::$operator for Drawn {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )+};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Scalar for Drawn {
    fn of(x: f64) -> Self {
        Self(x.try_into().unwrap())
    }

    fn root(self) -> Self {
        Self(self.0.sqrt())
    }

    fn is_positive(&self) -> bool {
        self.0.sign() == exact_predicates::Sign::Positive
    }
}

/// A drawing's tie holds by a theorem, since the oracle's bound cannot prove it among so many roots.
/// Each miss starts from a new copy, which has remembered nothing.
pub fn drawing(drawing: Drawing, size: usize, rng: &mut impl Rng) {
    let (input, miss) =
        (drawing.input(size, rng), Number::power_of_two(-rng.random_range(0..2200)));
    for side in [0, -1, 1] {
        let value = drawing.tie::<Drawn>(size, &input).0 + real(&miss) * side;
        assert_eq!(
            value.try_sign().map(|sign| sign as i8),
            Ok(side),
            "{drawing:?} {size} of {input:?}"
        );
    }
}

/// `√(s²k + d) − s√k`, where the radicand is a square times `k`, or has the same quadratic characters as
/// one since `d` is a multiple of every small prime.
fn near_square(rng: &mut impl Rng) -> Number {
    let [k, a, b, c] = [(); 4].map(|()| Number::of(rng.random_range(1..30).into()));
    let s = match rng.random_range(0..3) {
        0 => a,
        1 => a + b * c.sqrt(),
        _ => a + (b + c.sqrt()).sqrt(),
    };
    let multiple = (2..110)
        .fold(Number::of(rng.random_range(0..2).into()), |all, n| all * Number::of(n.into()));
    let s = s * (Number::power_of_two(700) + Number::of(1.0));
    (&(&s * &s) * &k + multiple).sqrt() - s * k.sqrt()
}

pub fn random(rng: &mut impl Rng) -> i8 {
    match rng.random_range(0..16) {
        0 => {
            let (own, most) = Drawing::ALL[rng.random_range(0..Drawing::ALL.len())];
            drawing(own, rng.random_range(2..(most / 4).clamp(3, 12)), rng);
            0
        }
        1 => check(&near_square(rng)),
        _ => check(&reals::tricky(rng)),
    }
}
