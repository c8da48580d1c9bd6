//! The library's arithmetic on tiny formats, and counterexamples that show these checks can fail.

use agreement::double_words::{self, Operation};
use agreement::expansions::{self, total};
use exact_predicates::__checks::check_arithmetic_of;
use exact_predicates::arithmetic::*;
use float_model::Tiny;

fn pairs<T: Copy>(all: impl Iterator<Item = T> + Clone) -> impl Iterator<Item = (T, T)> {
    all.clone().flat_map(move |a| all.clone().map(move |b| (a, b)))
}

#[test]
#[ignore = "exhaustive"]
fn transforms_on_all_pairs() {
    pairs(Tiny::<4, 3>::all()).for_each(|(a, b)| expansions::transforms(a, b));
    pairs(Tiny::<4, 4, false>::all()).for_each(|(a, b)| expansions::transforms(a, b));
    pairs(Tiny::<3, 5, false>::all()).for_each(|(a, b)| expansions::transforms(a, b));
}

/// Negating every term mirrors the result, so the first is not negative.
#[test]
#[ignore = "exhaustive"]
fn renormalization_and_growth_on_all_triples() {
    type F = Tiny<3, 3>;
    for (a, (b, c)) in F::all().take(28).flat_map(|a| pairs(F::all()).map(move |pair| (a, pair))) {
        expansions::renormalization(&[a, b, c]);
        if b.abs() <= a {
            expansions::operations(&[a, b], &[c]);
        }
    }
}

#[test]
fn expansions_on_samples() {
    let mut rng = oracle::rng(1);
    for _ in 0..oracle::cases(700) {
        expansions::random::<Tiny<5, 3>>(&mut rng);
        expansions::random::<Tiny<6, 4, false>>(&mut rng);
        expansions::random::<Tiny<7, 7, false>>(&mut rng);
    }
}

/// Double words with a high word in [1, 2), and a low word of zero or within `depth` binades of its limit.
fn double_words<F: Float>(depth: i32) -> Vec<DoubleWord<F>> {
    let (p, one) = (F::PRECISION, 1i64 << (F::PRECISION - 1));
    let lows =
        (0..=depth).flat_map(|gap| (one..2 * one).map(move |m| F::from_parts(m, 1 - 2 * p - gap)));
    let lows: Vec<F> = lows.flat_map(|low| [low, -low]).chain([F::ZERO]).collect();
    let highs = (one..2 * one).map(|m| F::from_parts(m, 1 - p));
    highs
        .flat_map(|high| {
            lows.iter()
                .filter(move |&&low| high + low == high)
                .map(move |&low| DoubleWord::from_sum(high, low))
        })
        .collect()
}

fn opposed<F: Float>(depth: i32) -> impl Iterator<Item = (DoubleWord<F>, DoubleWord<F>)> {
    let words = double_words::<F>(depth);
    let scales = (-2 * F::PRECISION..=1)
        .flat_map(|exponent| [1, -1].map(|sign| F::from_parts(sign, exponent)));
    let scaled: Vec<_> = scales
        .flat_map(|scale| {
            words.iter().map(move |y| DoubleWord::from_sum(y.hi() * scale, y.lo() * scale))
        })
        .collect();
    words.into_iter().flat_map(move |x| scaled.clone().into_iter().map(move |y| (x, y)))
}

#[test]
#[ignore = "exhaustive"]
fn double_word_sums_on_all_nearby_pairs() {
    for (x, y) in opposed::<Tiny<6, 3>>(2) {
        Operation::Add.check(x, y);
        Operation::AddFloat.check(x, y);
    }
}

/// Seven bits is the least precision at which all of the bounds are claimed.
#[test]
fn double_word_bounds_on_samples() {
    let mut rng = oracle::rng(2);
    for _ in 0..oracle::cases(6000) {
        double_words::random::<Tiny<8, 7>>(20, &mut rng);
        double_words::random::<Tiny<8, 7, false>>(20, &mut rng);
        double_words::random::<Tiny<8, 10, false>>(20, &mut rng);
    }
}

fn is_inexact<F: Float>((a, b): (F, F), transform: fn(F, F) -> (F, F)) -> bool {
    let (sum, error) = transform(a, b);
    sum.is_finite() && error.is_finite() && total(&[sum, error]) != total(&[a, b])
}

#[test]
fn two_sum_fails_under_double_rounding_and_the_probe_says_so() {
    type X87 = Tiny<4, 4, true, 2>;
    assert!(pairs(X87::all()).any(|pair| is_inexact(pair, two_sum)));
    assert_eq!(check_arithmetic_of::<X87>(), Err(EnvironmentError::DoubleRounding));
    assert_eq!(check_arithmetic_of::<Tiny<4, 4>>(), Ok(()));
}

#[test]
fn fast_two_sum_fails_with_its_operands_swapped() {
    assert!(
        pairs(Tiny::<4, 3>::all())
            .any(|(a, b)| a.abs() >= b.abs() && is_inexact((b, a), fast_two_sum))
    );
}

#[test]
fn the_shorter_double_word_sum_breaks_the_bound() {
    assert!(opposed::<Tiny<6, 3>>(2).any(|(x, y)| {
        let (sum, error) = two_sum(x.hi(), y.hi());
        !Operation::Add.judge(x, y, DoubleWord::from_sum(sum, error + (x.lo() + y.lo()))).1
    }));
}
