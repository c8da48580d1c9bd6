//! The further predicates, and formulas as users write them.

use crate::apply;
use exact_predicates::*;
use oracle::{Exact, Predicate, determinant};
use rand::Rng;

predicate! {
    /// Degree 8, all terms alike.
    pub fn octic, try_octic(a: [ax, ay], b: [bx, by], c: [cx, cy]) {
        let area = (ax - cx) * (by - cy) - (ay - cy) * (bx - cx);
        let size = square(ax - bx) + int::<3>() * square(ay);
        -area * square(size) * (square(cx) + square(cy))
    }

    /// Mixed degrees and constants, with an input that it never reads.
    pub fn mixed, try_mixed(a: [ax, ay], b: [bx, by], c: [cx, unread]) {
        (ay - int::<2>() * ax) * (square(bx) * by + int::<-7>()) + (by - bx - bx) * (cx + int::<0>() * ax)
    }

    /// The highest degree, on the plain inputs.
    pub fn twelfth, try_twelfth(x: [x], y: [y]) {
        square(square(x * x * x)) - square(square(y * y * y)) + square(square(square(x))) * square(square(y - x))
    }
}

fn exact(query: &[f64]) -> Vec<Exact> {
    query.iter().map(|&x| Exact::of(x)).collect()
}

fn minus(a: &[Exact], b: &[Exact]) -> Vec<Exact> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

fn dot(a: &[Exact], b: &[Exact]) -> Exact {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn cross(a: &[Exact], b: &[Exact]) -> Vec<Exact> {
    [(1, 2), (2, 0), (0, 1)].iter().map(|&(i, j)| &a[i] * &b[j] - &a[j] * &b[i]).collect()
}

fn power(x: &Exact, n: usize) -> Exact {
    (0..n).fold(Exact::new(1, 0), |product, _| &product * x)
}

/// The three formulas above, on a query of `orient2d`.
pub fn values(query: &[f64]) -> [Exact; 3] {
    let [ax, ay, bx, by, cx, cy] = &exact(query)[..] else { unreachable!() };
    let n = |n: i32| Exact::new(n, 0);
    let size = power(&(ax - bx), 2) + n(3) * power(ay, 2);
    [
        -&Predicate::Orient2d.value(query) * power(&size, 2) * (cx * cx + cy * cy),
        (ay - &(ax + ax)) * (&(bx * bx) * by - n(7)) + &(by - &(bx + bx)) * cx,
        power(ax, 12) - power(bx, 12) + power(ax, 8) * power(&(bx - ax), 4),
    ]
}

/// Returns the stages that decided.
pub fn own(rng: &mut impl Rng) -> [Stage; 3] {
    let query = oracle::tricky_query(Predicate::Orient2d, rng);
    let expected = values(&query);
    let decisions = [
        apply!(octic::explain, 2, &query, [a b c]),
        apply!(mixed::explain, 2, &query, [a b c]),
        twelfth::explain(query[0], query[2]),
    ]
    .map(Result::unwrap);
    assert_eq!(
        decisions.map(|decision| decision.sign as i8),
        expected.map(|value| value.sign()),
        "{query:?}"
    );
    decisions.map(|decision| decision.stage)
}

/// The predicates of the library beyond the four.
pub fn further(rng: &mut impl Rng) {
    power_tests(rng);
    // Corners of boxes give right angles, equal distances, parallels and circles in 3D.
    let source =
        [Predicate::Incircle, Predicate::Insphere, Predicate::Orient3d][rng.random_range(0..3)];
    let (d, query) = (source.dimension(), oracle::tricky_query(source, rng));
    let (query, three) = (&query[..4 * d], &query[..3 * d]);
    let values = exact(query);
    let [a, b, c, p] = [0, 1, 2, 3].map(|i| &values[i * d..][..d]);
    let (u, v, w) = (minus(b, a), minus(c, a), minus(p, a));
    let mut expected =
        vec![(dot(&v, &v) - dot(&u, &u)).sign(), dot(&minus(a, c), &minus(b, c)).sign()];
    let mut signs;
    if d == 2 {
        let second = minus(p, c);
        expected.push((&u[0] * &second[1] - &u[1] * &second[0]).sign());
        signs = vec![apply!(closer2d, 2, three, [a b c]), apply!(dot2d, 2, three, [a b c])];
        signs.push(apply!(cross2d, 2, query, [a b c d]));
    } else {
        // The smallest sphere through a, b, c has its centre o in their plane: 2 o·u = u·u,
        // 2 o·v = v·v and o·normal = 0. Expanding this determinant gives |normal|² (2 o·w − w·w).
        let normal = cross(&u, &v);
        let lifted = |x: &[Exact]| [x, &[dot(x, x)]].concat();
        let rows = [
            lifted(&u),
            lifted(&v),
            [&normal[..], &[Exact::default()]].concat(),
            lifted(&w),
            vec![Exact::default(); 4],
        ];
        expected.push(-determinant(&rows).sign());
        signs = vec![apply!(closer3d, 3, three, [a b c]), apply!(dot3d, 3, three, [a b c])];
        signs.push(apply!(coplanar_incircle, 3, query, [a b c d]));
        assert_eq!(
            apply!(collinear3d, 3, three, [a b c]),
            normal.iter().all(|x| x.sign() == 0),
            "{query:?}"
        );
    }
    assert_eq!(signs.into_iter().map(|sign| sign as i8).collect::<Vec<_>>(), expected, "{query:?}");
}

fn power_tests(rng: &mut impl Rng) {
    let predicate = Predicate::ALL[rng.random_range(2..4)];
    let query = oracle::tricky_query(predicate, rng);
    let mut w = [oracle::tricky_float(rng); 5];
    for _ in 0..rng.random_range(0..3) {
        w[rng.random_range(0..5)] =
            if rng.random() { oracle::nudge(w[0], 1) } else { oracle::tricky_float(rng) };
    }
    let mut rows = predicate.rows(&query);
    for (row, &weight) in rows.iter_mut().zip(&w) {
        row[predicate.dimension()] = &row[predicate.dimension()] - &Exact::of(weight);
    }
    let sign = if predicate == Predicate::Incircle {
        let [a, b, c, d] = oracle::points::<2, 4>(&query);
        power_test2d(a, w[0], b, w[1], c, w[2], d, w[3])
    } else {
        let [a, b, c, d, e] = oracle::points::<3, 5>(&query);
        power_test3d(a, w[0], b, w[1], c, w[2], d, w[3], e, w[4])
    };
    assert_eq!(sign as i8, determinant(&rows).sign(), "{query:?}, {w:?}");
}
