//! Our full answers on how shapes meet, beside CGAL's yes or no.

use super::ratios::Ratios;
use benches::contenders::{QUERIES, grouped};
use benches::{cgal, timing::race};
use exact_predicates::classify::*;
use exact_predicates::{Sign, collinear3d, orient2d, orient3d};
use oracle::sets;
use rand::Rng;
use std::hint::black_box;

/// In the order of `cgal_meets`: the name, the dimension, the two shapes' vertices, and the classes.
const TESTS: [(&str, usize, [usize; 2], &[Class]); 6] = {
    use Class::*;
    [
        ("segment_segment2d", 2, [2, 2], &[Uniform, Grid, Decimal, Shared]),
        ("segment_triangle3d", 3, [2, 3], &[Uniform, Grid, Decimal, Shared, Coplanar]),
        ("triangle_triangle3d", 3, [3, 3], &[Uniform, Grid, Decimal, Shared, Coplanar]),
        ("point_triangle2d", 2, [1, 3], &[Uniform, Grid, Decimal]),
        ("point_tetrahedron", 3, [1, 4], &[Uniform, Grid, Decimal]),
        ("point_polygon", 2, [1, 64], &[Star]),
    ]
};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Class {
    Uniform,
    Grid,
    Decimal,
    Shared,
    Coplanar,
    Star,
}

/// CGAL takes no degenerate shapes.
fn is_proper(shape: &[f64], dimension: usize) -> bool {
    match (shape.as_chunks::<2>().0, shape.as_chunks::<3>().0, dimension) {
        ([a, b], _, 2) => a != b,
        ([a, b, c], _, 2) => orient2d(a, b, c) != Sign::Zero,
        (_, [a, b], 3) => a != b,
        (_, [a, b, c], 3) => !collinear3d(a, b, c),
        (_, [a, b, c, d], 3) => orient3d(a, b, c, d) != Sign::Zero,
        _ => true,
    }
}

fn query(class: Class, d: usize, [first, second]: [usize; 2], rng: &mut impl Rng) -> Vec<f64> {
    let coordinate = |i: usize| match class {
        Class::Grid => f64::from(rng.random_range(0..5)),
        Class::Decimal => f64::from(rng.random_range(100..105)) * 0.1,
        Class::Coplanar if i % 3 == 2 => 0.3,
        _ => sets::uniform::<1>(1, rng)[0][0],
    };
    let mut query: Vec<f64> = (0..d * (first + second)).map(coordinate).collect();
    if class == Class::Star {
        query[2..]
            .copy_from_slice(oracle::outlines::Class::Star.outline(second, rng).0.as_flattened());
    }
    if class == Class::Shared {
        let (from, to) = (rng.random_range(0..first), rng.random_range(0..second));
        for i in 0..rng.random_range(1..=2) {
            let start = (from + i) % first * d;
            query.copy_within(start..start + d, (first + (to + i) % second) * d);
        }
    }
    let (a, b) = query.split_at(first * d);
    if is_proper(a, d) && is_proper(b, d) {
        query
    } else {
        self::query(class, d, [first, second], rng)
    }
}

/// Each whole answer is stored, and only then cut down to yes or no.
fn ours(test: usize, coordinates: &[f64], meets: &mut [bool]) {
    macro_rules! each {
        ($dimension:literal, $points:pat => $answer:expr, $no:expr) => {
            for ($points, meets) in grouped::<$dimension, _>(coordinates).iter().zip(meets) {
                *meets = !matches!(black_box($answer), found if found == $no);
            }
        };
    }
    match test {
        0 => each!(2, [a, b, c, d] => segment_segment2d(a, b, c, d), Intersection::Disjoint),
        1 => each!(3, [p, q, a, b, c] => segment_triangle3d(p, q, a, b, c), Intersection::Disjoint),
        2 => {
            each!(3, [a, b, c, d, e, f] => triangle_triangle3d(a, b, c, d, e, f), Intersection::Disjoint)
        }
        3 => each!(2, [p, a, b, c] => point_triangle2d(p, a, b, c), Location::Outside),
        4 => each!(3, [p, a, b, c, d] => point_tetrahedron(p, a, b, c, d), Location::Outside),
        _ => {
            for ([p, ring @ ..], meets) in grouped::<2, 65>(coordinates).iter().zip(meets) {
                *meets = black_box(point_polygon(p, &[black_box(&ring[..])]))
                    != PolygonLocation::Outside;
            }
        }
    }
}

pub fn print() {
    let mut ratios = Ratios::start("ns a query", &[]);
    for (test, (name, dimension, sizes, classes)) in TESTS.into_iter().enumerate() {
        for &class in classes {
            let rng = &mut oracle::rng(test as u64);
            let queries: &Vec<f64> =
                &(0..QUERIES).flat_map(|_| query(class, dimension, sizes, rng)).collect();
            let (mut own, mut theirs) = (vec![false; QUERIES], vec![false; QUERIES]);
            let times = race(&mut [
                Box::new(|| ours(test, black_box(queries), &mut own)),
                Box::new(|| {
                    cgal::meets(test as u8, queries, (sizes[0] + sizes[1], dimension), &mut theirs)
                }),
            ]);
            assert!(own == theirs, "{name} disagrees on {class:?}");
            ratios.row(
                &format!("{name}, {class:?}"),
                [0, 1].map(|i| times[i] / QUERIES as f64),
                &[],
            );
        }
    }
    ratios.finish();
}
