//! The rules for error radii, at the ends of their operands' ranges, where they are tight. Whole
//! constructions seldom get there.

use super::ball::Ball;
use super::budget::{Budget, MAX_WORK};
use super::dyadic::Dyadic;
use super::estimate::Estimate;
use oracle::{Exact, Generator};
use rand::Rng;

const CASES: u64 = 20_000;

/// The least and the greatest number of a range.
type Ends = [Exact; 2];

/// The results of the four rules. One that says nothing is `None`.
struct Results {
    sum: Option<Ends>,
    product: Option<Ends>,
    quotient: Option<Ends>,
    root: Option<Ends>,
}

/// Each operation is monotonic in each operand, so the ends decide.
fn holds_the_ends(a: &Ends, b: &Ends, results: &Results) -> bool {
    let holds = |ends: &Option<Ends>, is_between: &dyn Fn(&Exact, &Exact) -> bool| {
        ends.as_ref().is_none_or(|[low, high]| is_between(low, high))
    };
    let at = |x: &Exact, y: &Exact| {
        let (sum, product, dividend) = (x + y, x * y, if y.sign() < 0 { -x } else { x.clone() });
        holds(&results.sum, &|low, high| *low <= sum && sum <= *high)
            && holds(&results.product, &|low, high| *low <= product && product <= *high)
            && holds(&results.quotient, &|low, high| {
                b[0].sign() * b[1].sign() > 0
                    && low * &y.abs() <= dividend
                    && dividend <= high * &y.abs()
            })
            && holds(&results.root, &|low, high| {
                // A radicand is known not to be negative.
                let x = if x.sign() < 0 { Exact::default() } else { x.clone() };
                low * &low.abs() <= x && x <= high * &high.abs()
            })
    };
    a.iter().all(|x| b.iter().all(|y| at(x, y)))
}

fn ends_of_float(Estimate { value, radius }: Estimate) -> Option<Ends> {
    let around = |radius: f64| Exact::of(value) + Exact::of(radius);
    radius.is_finite().then(|| [around(-radius), around(radius)])
}

fn float(rng: &mut Generator) -> Estimate {
    let value = match rng.random_range(0..3) {
        0 => oracle::tricky_float(rng),
        1 => oracle::scale(rng.random_range(-9..10).into(), rng.random_range(-1074..1020)),
        _ => rng.random_range(-9.0..9.0),
    };
    let shares = [0.0, 0.0, 1e-30, 1e-16, 0.3, 1.0 - 1e-15, 1.0, 3.0];
    let radius = value.abs() * shares[rng.random_range(0..shares.len())];
    let least = [0.0, 0.0, 0.0, 5e-324][rng.random_range(0..4)];
    Estimate { value, radius: radius.clamp(least, f64::MAX) }
}

#[test]
fn floats() {
    for seed in 0..CASES {
        let rng = &mut oracle::rng(seed);
        let (a, mut b) = (float(rng), float(rng));
        if seed % 8 == 0 {
            b.radius = a.radius;
        }
        let results = Results {
            sum: ends_of_float(a.sum(b)),
            product: ends_of_float(a.product(b)),
            quotient: ends_of_float(a.quotient(b)),
            root: ends_of_float(a.root()),
        };
        let [first, second] = [a, b].map(|own| ends_of_float(own).unwrap());
        assert!(holds_the_ends(&first, &second, &results), "{a:?} and {b:?}");
        let is_sure = first[0].sign() == first[1].sign();
        assert_eq!(a.sign().map(|sign| sign as i8), is_sure.then(|| first[0].sign()), "{a:?}");
    }
}

fn ends_of_ball(ball: &Ball) -> Ends {
    ball.ends().map(|end| Exact::new(i128::try_from(end.integer).unwrap(), end.exponent))
}

/// Few bits make every dropped remainder count. Sums of rounded numbers give radii of any share.
fn ball(rng: &mut Generator, budget: &mut Budget) -> Ball {
    let mut ball = Ball::of(&Dyadic::ZERO, 1);
    for _ in 0..rng.random_range(1..4) {
        let integer = rng.random_range(-4000..4000) / [1, 1, 1, 500][rng.random_range(0..4)];
        let number = Dyadic::new(integer.into(), rng.random_range(-4..4));
        let term = Ball::of(&number, rng.random_range(1..16));
        let ([low, high], exact) = (
            ends_of_ball(&term),
            Exact::new(i64::try_from(number.integer).unwrap(), number.exponent),
        );
        assert!(low <= exact && exact <= high, "{term:?}");
        ball = ball.sum(&term, 24, budget).unwrap();
    }
    ball
}

#[test]
fn balls() {
    for seed in 0..CASES {
        let (rng, budget) = (&mut oracle::rng(seed), &mut Budget(MAX_WORK));
        let (a, b, precision) = (ball(rng, budget), ball(rng, budget), rng.random_range(2..50));
        let results = Results {
            sum: Some(ends_of_ball(&a.sum(&b, precision, budget).unwrap())),
            product: Some(ends_of_ball(&a.product(&b, precision, budget).unwrap())),
            quotient: a.quotient(&b, precision, budget).unwrap().as_ref().map(ends_of_ball),
            root: a.root(precision, budget).unwrap().as_ref().map(ends_of_ball),
        };
        let ends @ [low, high] = &ends_of_ball(&a);
        assert!(holds_the_ends(ends, &ends_of_ball(&b), &results), "{a:?} and {b:?}");
        let sign = (low.sign() == high.sign()).then(|| low.sign());
        assert_eq!(a.sign().map(|sign| sign as i8), sign, "{a:?}");
        let top = Exact::new(1, a.top());
        assert!(low.abs() <= top && high.abs() <= top, "{a:?}");
        assert!(low == high || high - low < Exact::new(2, a.error_exponent()), "{a:?}");
    }
}
