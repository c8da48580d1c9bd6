//! Constructed points, against the solutions of their defining equations.

use crate::apply;
use exact_predicates::value;
use oracle::crossings::{Definition, Equation, rounded, solve};
use oracle::{Exact, Predicate};
use rand::Rng;

fn bisector(a: &[Exact], b: &[Exact]) -> Equation {
    (
        a.iter().zip(b).map(|(a, b)| (b - a) * Exact::new(2, 0)).collect(),
        a.iter().zip(b).map(|(a, b)| b * b - a * a).sum(),
    )
}

pub fn random(rng: &mut impl Rng) {
    let d = rng.random_range(2..=3);
    let mut query = oracle::tricky_query(Predicate::ALL[d], rng);
    if rng.random_ratio(1, 4) {
        let flat = oracle::tricky_query(Predicate::ALL[d - 2], rng);
        query[..flat.len()].copy_from_slice(&flat);
    }
    let points: Vec<Vec<Exact>> =
        query.chunks(d).map(|p| p.iter().map(|&x| Exact::of(x)).collect()).collect();
    let bits = |point: &[f64]| point.iter().map(|x| x.to_bits()).collect::<Vec<_>>();
    let (crossing, centre) = if d == 2 {
        (
            apply!(value::line_line, 2, &query, [a b c d]).map(|p| bits(&p)),
            apply!(value::circumcenter2d, 2, &query[..6], [a b c]).map(|p| bits(&p)),
        )
    } else {
        (
            apply!(value::line_plane, 3, &query, [a b c d e]).map(|p| bits(&p)),
            apply!(value::circumcenter3d, 3, &query[..12], [a b c d]).map(|p| bits(&p)),
        )
    };
    let nearest = |row: Vec<Exact>| bits(&rounded(&row));
    assert_eq!(
        crossing,
        Definition(query.clone()).homogeneous().map(nearest),
        "crossing of {query:?}"
    );
    let bisectors: Vec<_> = (1..=d).map(|i| bisector(&points[0], &points[i])).collect();
    assert_eq!(centre, solve(&bisectors).map(nearest), "centre of {query:?}");
}
