//! Constructed points, against the solutions of their defining equations.

use crate::apply;
use exact_predicates::value;
use num_rational::BigRational;
use oracle::{Exact, Predicate, determinant};
use rand::Rng;

/// `coefficients · x = constant`.
type Equation = (Vec<Exact>, Exact);

/// Cramer's rule, with each coordinate rounded.
fn solve(equations: &[Equation]) -> Option<Vec<u64>> {
    let n = equations.len();
    let with_column = |replaced: usize| {
        let row = |(left, right): &Equation| {
            (0..n).map(|j| if j == replaced { right } else { &left[j] }.clone()).collect()
        };
        let rows: Vec<_> = equations.iter().map(row).chain([vec![Exact::default(); n]]).collect();
        determinant(&rows)
    };
    let divisor = with_column(n);
    let coordinate = |j: usize| {
        let (top, bottom) = (with_column(j).rational(), divisor.rational());
        let (top, bottom) = (
            top.numer() * bottom.denom() * divisor.sign(),
            top.denom() * bottom.numer() * divisor.sign(),
        );
        oracle::nearest(&BigRational::new_raw(top, bottom)).to_bits()
    };
    (divisor.sign() != 0).then(|| (0..n).map(coordinate).collect())
}

/// The line (2D) or plane (3D) through the points: the determinant with them is zero on it.
fn through(points: &[Vec<Exact>]) -> Equation {
    let d = points.len();
    let at = |axis: usize| {
        let unit: Vec<Exact> = (0..d).map(|j| Exact::new(u8::from(j == axis), 0)).collect();
        determinant(&[points, &[unit]].concat())
    };
    ((0..d).map(|axis| at(axis) - at(d)).collect(), -&at(d))
}

fn bisector(a: &[Exact], b: &[Exact]) -> Equation {
    (
        a.iter().zip(b).map(|(a, b)| (b - a) * Exact::new(2, 0)).collect(),
        a.iter().zip(b).map(|(a, b)| b * b - a * a).sum(),
    )
}

/// Two planes that meet in the line through `p` and `q`, if those differ.
fn planes_of_line(p: &[Exact], q: &[Exact]) -> [Equation; 2] {
    let along = (0..3).find(|&axis| p[axis] != q[axis]).unwrap_or(0);
    [1, 2].map(|step| {
        let mut third = p.to_vec();
        third[(along + step) % 3] = &third[(along + step) % 3] + &Exact::new(1, 0);
        through(&[p.to_vec(), q.to_vec(), third])
    })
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
    let (crossing, equations, centre) = if d == 2 {
        (
            apply!(value::line_line, 2, &query, [a b c d]).map(|p| bits(&p)),
            vec![through(&points[..2]), through(&points[2..])],
            apply!(value::circumcenter2d, 2, &query[..6], [a b c]).map(|p| bits(&p)),
        )
    } else {
        (
            apply!(value::line_plane, 3, &query, [a b c d e]).map(|p| bits(&p)),
            [&planes_of_line(&points[0], &points[1])[..], &[through(&points[2..])]].concat(),
            apply!(value::circumcenter3d, 3, &query[..12], [a b c d]).map(|p| bits(&p)),
        )
    };
    assert_eq!(crossing, solve(&equations), "crossing of {query:?}");
    let bisectors: Vec<_> = (1..=d).map(|i| bisector(&points[0], &points[i])).collect();
    assert_eq!(centre, solve(&bisectors), "centre of {query:?}");
}
