//! Symbolic perturbation, against a real one.

use crate::call;
use exact_predicates::PointSet;
use exact_predicates::perturbed::{self, incircle_lexicographic, insphere_lexicographic};
use oracle::{Exact, Predicate, determinant};
use rand::{Rng, seq::SliceRandom};

/// Moves each entry by `ε^weight`. In units of the lowest bit of all entries, every coefficient is
/// an integer under `2^bits`, so with `ε = 2^-bits` the first nonzero term outweighs the rest.
fn perturbed_sign(mut rows: Vec<Vec<Exact>>, weight: impl Fn(usize, usize) -> Option<i64>) -> i8 {
    let entries = || rows.iter().flatten().map(Exact::rational);
    let widest = entries().map(|x| x.numer().bits() + x.denom().bits()).max().unwrap_or(0);
    let bits = 2 * rows.len() as i64 * widest as i64 + 32;
    for (i, row) in rows.iter_mut().enumerate() {
        for (j, entry) in row.iter_mut().enumerate() {
            if let Some(weight) = weight(i, j) {
                *entry = &*entry + &Exact::new(1, -bits * weight);
            }
        }
    }
    determinant(&rows).sign()
}

/// For small whole numbers or short decimals: the integers grow with the coordinates' width.
pub fn simulation(predicate: Predicate, query: &[f64], rng: &mut impl Rng) {
    let k = predicate.points();
    let mut ranks: Vec<usize> = (0..k).collect();
    ranks.shuffle(rng);
    let indices: Vec<usize> = ranks.iter().map(|rank| 7 * rank + 3).collect();
    let sign = call!(
        predicate,
        query,
        [perturbed::orient2d, perturbed::orient3d, perturbed::incircle, perturbed::insphere],
        indices[..].try_into().unwrap()
    );
    // A term has at most one entry of each row, so these weights order the terms as the paper's
    // powers of two do, with far smaller numbers.
    let weight =
        |row: usize, column: usize| Some(((k - 1 - column) * k.pow(ranks[row] as u32)) as i64);
    assert_eq!(
        sign as i8,
        perturbed_sign(predicate.rows(query), weight),
        "{predicate:?} of {query:?}, {indices:?}"
    );
    assert_ne!(sign as i8, 0);
}

/// For `Incircle` and `Insphere`.
pub fn lexicographic(predicate: Predicate, query: &[f64]) {
    let (d, k) = (predicate.dimension(), predicate.points());
    let sign = match d {
        2 => crate::apply!(incircle_lexicographic, 2, query, [a b c d]),
        _ => crate::apply!(insphere_lexicographic, 3, query, [a b c d e]),
    };
    let in_set = match d {
        2 => PointSet::new(query.as_chunks().0).unwrap().incircle_lexicographic([0, 1, 2, 3]),
        _ => PointSet::new(query.as_chunks().0).unwrap().insphere_lexicographic([0, 1, 2, 3, 4]),
    };
    assert_eq!(in_set, sign, "{query:?}");
    assert_eq!(
        crate::signs::on_a_vector(predicate, query, true).unwrap_or(sign),
        sign,
        "{query:?}"
    );
    let key = |row: usize| (&query[row * d..][..d], row);
    let later = |row: usize| (0..k).filter(|&other| key(other) > key(row)).count() as i64;
    let weight = |row: usize, column: usize| (column == d).then(|| 1 + later(row));
    assert_eq!(
        sign as i8,
        perturbed_sign(predicate.rows(query), weight),
        "{predicate:?} of {query:?}"
    );
    let orientation = Predicate::ALL[d - 2].sign(&query[..(k - 1) * d]);
    assert!(orientation == 0 || sign as i8 != 0, "{predicate:?} of {query:?}");
}

/// Corners of a box with any finite sides, which may be flat. At times one coordinate is off it.
fn on_box(predicate: Predicate, rng: &mut impl Rng) -> Vec<f64> {
    let d = predicate.dimension();
    let mut tick = || match rng.random_range(0..8) {
        0 => oracle::tricky_float(rng),
        1 => [0.0, -0.0][rng.random_range(0..2)],
        _ => f64::from(rng.random_range(-9..9)) * 0.1,
    };
    let ends = [(); 3].map(|()| [tick(), tick()]);
    let mut query: Vec<f64> =
        (0..predicate.points() * d).map(|i| ends[i % d][rng.random_range(0..2)]).collect();
    if rng.random() {
        let i = rng.random_range(0..query.len());
        query[i] = oracle::nudge(query[i], [-1, 1][rng.random_range(0..2)]);
    }
    query
}

/// What `PointSet` reads off the coordinates.
pub fn raster(predicate: Predicate, query: &[f64]) {
    crate::signs::single(predicate, query);
    if predicate.is_lifted() {
        lexicographic(predicate, query);
    }
}

/// One random tie of each kind.
pub fn random(rng: &mut impl Rng) {
    let predicate = Predicate::ALL[rng.random_range(0..4)];
    let top = rng.random_range(1..4);
    let small: Vec<f64> = (0..predicate.points() * predicate.dimension())
        .map(|_| rng.random_range(-1..top).into())
        .collect();
    simulation(predicate, &small, rng);
    raster(predicate, &on_box(predicate, rng));
    let lifted = Predicate::ALL[rng.random_range(2..4)];
    lexicographic(lifted, &oracle::tricky_query(lifted, rng));
}
