//! 64-bit integers, and any dimension.

use exact_predicates::{Sign, any_dimension, integer};
use oracle::{Exact, Predicate, dimensions};
use rand::Rng;
use std::array::from_fn;

pub fn integer_sign(predicate: Predicate, query: &[i64]) -> Sign {
    let (flat, solid) = (query.as_chunks::<2>().0, query.as_chunks::<3>().0);
    match predicate {
        Predicate::Orient2d => integer::orient2d(flat[0], flat[1], flat[2]),
        Predicate::Orient3d => integer::orient3d(solid[0], solid[1], solid[2], solid[3]),
        Predicate::Incircle => integer::incircle(flat[0], flat[1], flat[2], flat[3]),
        Predicate::Insphere => integer::insphere(solid[0], solid[1], solid[2], solid[3], solid[4]),
    }
}

exact_predicates::predicate! {
    /// Of mixed degree, and with lone inputs, which round.
    fn mixed, try_mixed(p: [x, y], q: [z, w]) {
        x * y - (z * w + int::<3>() * (x - z))
    }

    /// Too wide for the integers of fixed width.
    fn wide, try_wide(p: [x, y], q: [z, w]) {
        square(square(square(x)) * y) - square(square(square(z)) * w)
    }
}

pub fn integers(rng: &mut impl Rng) {
    let predicate = Predicate::ALL[rng.random_range(0..4)];
    let query = dimensions::tricky_integers(predicate, rng);
    assert_eq!(
        integer_sign(predicate, &query) as i8,
        dimensions::integer_sign(predicate, &query),
        "{predicate:?} of {query:?}"
    );
    let (p, q) =
        ([query[0], query[1]], [0, 1].map(|i| query[i].saturating_add(rng.random_range(-1..=1))));
    let [x, y, z, w] = [p[0], p[1], q[0], q[1]].map(|x| Exact::new(x, 0));
    let truth = &x * &y - &z * &w - Exact::new(3, 0) * (&x - &z);
    assert_eq!(mixed::integer(p, q) as i8, truth.sign(), "{p:?} and {q:?}");
    let power = |x: &Exact, y: &Exact| (&(x * x) * &(x * x) * y.clone()).abs();
    assert_eq!(
        wide::integer(p, q) as i8,
        (power(&x, &y) - power(&z, &w)).sign(),
        "{p:?} and {q:?}"
    );
}

/// The library's answer.
pub fn sign<const D: usize>(points: &[[f64; D]]) -> Sign {
    if points.len() == D + 1 {
        any_dimension::orient(points)
    } else {
        any_dimension::insphere(points)
    }
}

pub fn in_dimension<const D: usize>(rng: &mut impl Rng) {
    let points = dimensions::tricky::<D>(rng.random(), rng);
    assert_eq!(sign(&points) as i8, dimensions::sign(&points), "{points:?}");
}

/// A column of ones makes an orientation a plain determinant.
pub fn matrix<const D: usize, const N: usize>(rng: &mut impl Rng) {
    let points = dimensions::tricky::<D>(false, rng);
    let rows: [[f64; N]; N] = from_fn(|i| from_fn(|j| points[i].get(j).copied().unwrap_or(1.0)));
    assert_eq!(any_dimension::determinant(&rows) as i8, dimensions::sign(&points), "{rows:?}");
}

pub fn random<R: Rng>(rng: &mut R) {
    let checks: [fn(&mut R); 10] = [
        in_dimension::<1>,
        in_dimension::<2>,
        in_dimension::<3>,
        in_dimension::<4>,
        in_dimension::<5>,
        in_dimension::<6>,
        in_dimension::<7>,
        in_dimension::<8>,
        matrix::<3, 4>,
        matrix::<8, 9>,
    ];
    checks[rng.random_range(0..checks.len())](rng);
}
