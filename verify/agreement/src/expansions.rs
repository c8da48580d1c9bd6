//! Error-free transforms, expansions and renormalization, in any format.

use exact_predicates::arithmetic::ArithmeticError::{self, Overflow, Underflow};
use exact_predicates::arithmetic::*;
use oracle::Exact;
use rand::Rng;

pub fn value<F: Float>(x: F) -> Exact {
    assert!(x.is_finite(), "{x:?} has no value");
    let (significand, exponent) = x.to_parts();
    Exact::new(significand, exponent.into())
}

pub fn total<F: Float>(terms: &[F]) -> Exact {
    terms.iter().map(|&term| value(term)).sum()
}

/// Why floats cannot hold a value, if they cannot.
fn obstacle<F: Float>(exact: &Exact) -> Option<ArithmeticError> {
    let threshold =
        Exact::new((2i64 << F::PRECISION) - 1, (F::GREATEST_EXPONENT - F::PRECISION).into());
    if exact.lowest_bit() < F::LEAST_EXPONENT.into() {
        return Some(Underflow);
    }
    (exact.abs() >= threshold).then_some(Overflow)
}

/// Whether `x` is the float nearest to `exact`, ties to even.
pub fn is_nearest<F: Float>(x: F, exact: &Exact) -> bool {
    let (significand, exponent) = x.to_parts();
    let error = exact - &value(x);
    // Toward zero from a power of two, the gap is half as wide.
    let narrow = significand.abs() == 1 << (F::PRECISION - 1)
        && exponent > F::LEAST_EXPONENT
        && i64::from(error.sign()) * significand < 0;
    let half_gap = Exact::new(1, (exponent - 1 - i32::from(narrow)).into());
    error.abs() < half_gap || error.abs() == half_gap && significand % 2 == 0
}

/// A float near `near` in size or in value, or anywhere in the range.
pub fn float_near<F: Float>(near: F, rng: &mut impl Rng) -> F {
    let (p, (significand, exponent)) = (F::PRECISION, near.to_parts());
    let (least, greatest) = (F::LEAST_EXPONENT, F::GREATEST_EXPONENT + 1 - p);
    let top = (1 << p) - 1;
    let significand = match rng.random_range(0..6) {
        0 => significand.abs() + rng.random_range(-1..=1),
        1 => top - rng.random_range(0..2),
        2 => 1 << rng.random_range(0..p),
        3 => rng.random_range(0..4),
        _ => rng.random_range(0..=top),
    };
    let exponent = match rng.random_range(0..12) {
        0 => least + rng.random_range(0..p),
        1 => greatest - rng.random_range(0..2),
        2 => rng.random_range(least..=greatest),
        3 => -p + rng.random_range(-2..=2),
        4..=6 => exponent - p + rng.random_range(-2..=2),
        7 | 8 => exponent,
        _ => exponent + rng.random_range(-2 * p..=p),
    };
    let x = F::from_parts(significand.min(top), exponent.clamp(least, greatest));
    if rng.random() { x } else { -x }
}

pub fn floats<F: Float>(count: usize, rng: &mut impl Rng) -> Vec<F> {
    let mut last = F::from_parts(1, 0);
    (0..count)
        .map(|_| {
            last = float_near(last, rng);
            last
        })
        .collect()
}

/// Each transform is exact wherever its doc says so, and each checked form fails only with cause.
pub fn transforms<F: Float>(a: F, b: F) {
    let context = format_args!("{a:?}, {b:?}");
    let exact = |pair: (F, F), rounded: F, exact: &Exact| {
        assert!(pair.0 == rounded && total(&[pair.0, pair.1]) == *exact, "{context}: {pair:?}");
    };
    let checked = |result: Result<(F, F), ArithmeticError>, rounded: F, value: &Exact| match result
    {
        Ok(pair) => exact(pair, rounded, value),
        Err(error) => assert_eq!(Some(error), obstacle::<F>(value), "{context}"),
    };
    let largest = F::from_parts((1 << F::PRECISION) - 1, F::GREATEST_EXPONENT + 1 - F::PRECISION);
    let (sum, difference, product) =
        (value(a) + value(b), value(a) - value(b), value(a) * value(b));
    checked(checked_two_sum(a, b), a + b, &sum);
    checked(checked_two_diff(a, b), a - b, &difference);
    checked(checked_two_product(a, b), a * b, &product);
    if (a + b).is_finite() && a.abs() != largest {
        exact(two_sum(a, b), a + b, &sum);
    }
    if (a - b).is_finite() && a.abs() != largest {
        exact(two_diff(a, b), a - b, &difference);
    }
    if a == F::ZERO || a.to_parts().1 >= b.to_parts().1 {
        checked(checked_fast_two_sum(a, b), a + b, &sum);
    } else {
        assert_eq!(checked_fast_two_sum(a, b), Err(ArithmeticError::Overlap));
    }
    let splits = |x: F| (x * F::from_parts((1 << ((F::PRECISION + 1) / 2)) + 1, 0)).is_finite();
    assert_eq!(checked_split(a).is_ok(), splits(a), "{context}");
    if splits(a) {
        let (high, low) = split(a);
        exact((high, low), high, &value(a));
        let is_short = |x: F| {
            value(x).abs() < Exact::new(1, value(x).lowest_bit() + i64::from(F::PRECISION / 2))
        };
        assert!(is_short(high) && is_short(low), "{context}");
    }
    if obstacle::<F>(&product).is_none() {
        exact(two_product_fused(a, b), a * b, &product);
        if splits(a) && splits(b) && (a * b).abs() * F::from_parts(2, 0) < largest {
            exact(two_product_dekker(a, b), a * b, &product);
            exact(two_product(a, b), a * b, &product);
        }
    }
}

/// The result is `exact` in canonical form, or the one error that `exact` calls for.
fn canonical<F: Float>(
    result: Result<Expansion<F>, ArithmeticError>,
    exact: &Exact,
    context: &[&[F]],
) {
    assert_eq!(result.err(), obstacle::<F>(exact), "{context:?}");
    let Ok(result) = result else { return };
    let mut rest = exact.clone();
    for &term in result.terms() {
        assert!(term != F::ZERO && is_nearest(term, &rest), "{context:?}: {result:?}");
        rest = rest - value(term);
    }
    assert_eq!((rest.sign(), result.sign() as i8), (0, exact.sign()), "{context:?}: {result:?}");
    assert!(is_nearest(result.round(), exact));
    let terms = result.terms();
    assert!(
        is_priest_nonoverlapping(terms)
            && is_shewchuk_nonoverlapping(terms)
            && is_ulp_nonoverlapping(terms)
    );
}

/// Every operation of `Expansion`, on the sums of two lists.
pub fn operations<F: Float>(left: &[F], right: &[F]) {
    let (context, x, y) = (&[left, right], total(left), total(right));
    let (a, b) =
        (Expansion::try_sum(left.iter().copied()), Expansion::try_sum(right.iter().copied()));
    canonical(a, &x, context);
    let shared = left.len().min(right.len());
    let dot = left.iter().zip(right).map(|(&a, &b)| value(a) * value(b)).sum();
    canonical(Expansion::try_dot(&left[..shared], &right[..shared]), &dot, context);
    let (Ok(a), Ok(b)) = (a, b) else { return };
    canonical(a.try_add(&b), &(&x + &y), context);
    canonical(a.try_sub(&b), &(&x - &y), context);
    canonical(a.try_mul(&b), &(&x * &y), context);
    canonical(Ok(-a), &-&x, context);
    assert_eq!((a.partial_cmp(&b), a == b), (x.partial_cmp(&y), x == y), "{context:?}");
    if let Some(&float) = right.first() {
        canonical(a.try_grow(float), &(&x + &value(float)), context);
        canonical(a.try_scale(float), &(&x * &value(float)), context);
    }
}

/// Whether each nonzero term stands in a relation to the next.
fn chained<F: Float>(terms: &[F], apart: impl Fn(F, F) -> bool) -> bool {
    let nonzero: Vec<F> = terms.iter().copied().filter(|&term| term != F::ZERO).collect();
    nonzero.windows(2).all(|pair| apart(pair[0], pair[1]))
}

/// `renormalize`, `compress` and the non-overlap tests, on any terms.
pub fn renormalization<F: Float>(terms: &[F]) {
    let exact = total(terms);
    let within_ulp = |a: F, b: F| value(b).abs() <= Exact::new(1, a.to_parts().1.into());
    let below_lowest_bit = |a: F, b: F| value(b).abs() < Exact::new(1, value(a).lowest_bit());
    let top = |x: F| x.to_parts().1 + x.to_parts().0.abs().ilog2() as i32;
    assert_eq!(is_ulp_nonoverlapping(terms), chained(terms, within_ulp), "{terms:?}");
    assert_eq!(is_shewchuk_nonoverlapping(terms), chained(terms, below_lowest_bit), "{terms:?}");
    assert_eq!(
        is_priest_nonoverlapping(terms),
        chained(terms, |a, b| top(a) >= top(b) + F::PRECISION),
        "{terms:?}"
    );
    if chained(terms, below_lowest_bit) {
        canonical(Expansion::compress(terms), &exact, &[terms]);
    } else {
        assert_eq!(Expansion::compress(terms), Err(ArithmeticError::Overlap));
    }
    let mut whole = terms.to_vec();
    let result = match renormalize(&mut whole, usize::MAX) {
        Ok(result) => result.to_vec(),
        Err(error) => return assert_eq!((Some(error), &whole[..]), (obstacle::<F>(&exact), terms)),
    };
    assert!(total(&result) == exact && total(&whole) == exact, "{terms:?}: {result:?}");
    assert!(chained(&result, within_ulp) && !result.contains(&F::ZERO), "{terms:?}: {result:?}");
    for kept in 0..result.len() {
        assert_eq!(renormalize(&mut terms.to_vec(), kept), Ok(&result[..kept]), "{terms:?}");
    }
}

pub fn random<F: Float>(rng: &mut impl Rng) {
    let longest = if rng.random_ratio(1, 16) { 60 } else { 6 };
    let mut terms = floats::<F>(rng.random_range(2..=2 * longest), rng);
    transforms(terms[0], terms[1]);
    let (left, right) = terms.split_at(rng.random_range(0..terms.len()));
    operations(left, right);
    // Nearly all of the left side cancels.
    operations(left, &[&right[..1], &left.iter().map(|&x| -x).collect::<Vec<_>>()].concat());
    renormalization(&terms);
    terms.truncate(longest);
    terms.sort_by_key(|term| -term.to_parts().1);
    terms.insert(rng.random_range(0..terms.len()), F::ZERO);
    renormalization(&terms);
}
