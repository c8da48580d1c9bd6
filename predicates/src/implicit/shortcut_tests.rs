//! The shortcuts, at the edges of their arguments, which random queries seldom reach.

use super::construction::{is_exact_in_floats, on_lattice};
use super::tests::{check_radius, flat};
use super::*;
use crate::formula::expr::{Expr, Term};
use crate::predicates::constructions;
use crate::stages::input_errors::{Approximation, U};
use crate::value::rounding::Dividends;
use oracle::crossings::{self, Definition};
use std::vec::Vec;

#[test]
fn plain_floats_are_trusted_up_to_a_width() {
    fn widest<E: Expr, T: Dividends<D>, const D: usize, const N: usize>(_: (Term<E>, T)) -> usize {
        (1..30)
            .take_while(|bits| is_exact_in_floats::<E, T, D, N>(&[f64::from((1 << bits) - 1); N]))
            .count()
    }
    // 4 · 2^(17·3), 12 · 2^(12·4) and 144 · 2^(6·7) are at most 2^53, and with one bit more they are not.
    assert_eq!(widest::<_, _, 2, 8>(constructions::line_line()), 16);
    assert_eq!(widest::<_, _, 3, 15>(constructions::line_plane()), 11);
    assert_eq!(widest::<_, _, 3, 27>(constructions::three_planes()), 5);
}

#[test]
fn a_crossing_at_zero_rounds_to_the_positive_one() {
    for size in [1.0, -1.0, 0.1, -0.1] {
        let point = Point2::line_line([-0.0, -size], [-0.0, size], [1.0, -0.0], [-1.0, -0.0]);
        assert_eq!(point.unwrap().round().map(f64::to_bits), [0; 2]);
    }
}

/// With halves for inputs and a divisor of degree 2, a coordinate is 1 or is `1/8W` away.
#[test]
fn a_coordinate_is_a_float_only_if_all_its_doubt_is_small() {
    let float = |near, low, radius| on_lattice(Approximation { near, low, radius }, 2, 4.0, &[0.5]);
    let (small, large) = (0.007, 0.009);
    assert_eq!([float(1.0, -small, small), float(small, 0.0, small)], [Some(1.0), Some(0.0)]);
    assert_eq!([float(1.0, -large, large), float(large, 0.0, large)], [None; 2]);
    assert_eq!(
        on_lattice(Approximation { near: 0.5, low: 0.0, radius: 0.02 }, 2, 4.0, &[1.0]),
        None
    );
}

/// A steep line crosses a level one within a hair of a float, or of halfway between two.
#[test]
fn crossings_beside_a_float_and_beside_a_midpoint() {
    for (exponent, places) in [-150, 0, 150].into_iter().flat_map(|e| (40..60).map(move |k| (e, k)))
    {
        for (x, bottom, side) in [1.0, 1.0 + f64::EPSILON]
            .into_iter()
            .flat_map(|x| [(x, -1.5, 1.0), (x, -1.5, -1.0), (x, 0.0, 1.0)])
        {
            let y = oracle::scale(side, -places);
            let inputs = [x, bottom, x.next_up(), 1.5, 0.0, y, 1.0, y];
            let definition = Definition(inputs.map(|own| oracle::scale(own, exponent)).into());
            let point = flat(&definition);
            assert_eq!(
                point.near[..],
                crossings::rounded(&definition.homogeneous().unwrap()),
                "{definition:?}"
            );
            check_radius(&point, &definition);
            assert!(
                bottom != 0.0 || point.radius[0] >= 64.0 * U * point.low[0].abs(),
                "{definition:?}"
            );
        }
    }
}

#[test]
fn a_crossing_is_not_its_own_rounding() {
    let point = Point2::line_line([0.0, 0.0], [0.3, 0.1], [0.2, 0.0], [0.2, 1.0]).unwrap();
    let rounded = Point2::new(point.round());
    assert!(!ties::any_coincide(&[&point.0, &rounded.0]) && rounded.0.supports().count() == 0);
    assert!(!Unrounded { low: [1e-20; 2], radius: [1e-20; 2], ..point.0 }.on(0).is_float());
}

/// A point may be given on a triangle that has no plane, and then nothing is in that plane.
#[test]
fn a_flat_triangle_is_no_support() {
    let point = Point3::on_triangle([0.0; 3], [0.1, 0.2, 0.3], [0.2, 0.4, 0.6], 0.1, 0.7);
    let [a, b, c] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(Point3::new);
    assert!(!ties::are_flat(&[&point.0, &a.0, &b.0, &c.0], 3));
}

/// The common line is the second of the first crossing, and a plain point comes before that.
#[test]
fn points_on_one_line() {
    let (a, b) = ([0.0, 0.0], [0.7, 0.3]);
    let at = |x: f64| Point2::line_line([x, 0.0], [x, 1.0], a, b).unwrap().0;
    let (end, apart) = (Point2::new(b).0, Point2::new([0.7, 0.4]).0);
    assert!(ties::are_flat(&[&end, &at(0.1), &at(0.2)], 2));
    assert!(!ties::are_flat(&[&apart, &at(0.1), &at(0.2)], 2));
    assert!(ties::are_flat(&[&end, &at(0.1), &at(0.2), &at(0.3)], 2));
    assert!(!ties::are_flat(&[&end, &at(0.1), &at(0.2), &apart], 2));
}

/// Three points on each of two planes are on a line only if they are the same three.
#[test]
fn points_on_two_planes() {
    let rng = &mut oracle::rng(1);
    let planes: Vec<[[f64; 3]; 3]> =
        (0..8).map(|_| oracle::sets::uniform(3, rng).try_into().unwrap()).collect();
    let at =
        |[i, j, k]: [usize; 3]| Point3::three_planes(planes[i], planes[j], planes[k]).unwrap().0;
    let are_flat = |third| {
        ties::are_flat(&[&at([0, 1, 2]), &at([0, 1, 3]), &at(third), &at([1, 6, 7])][..], 3)
    };
    assert!(!are_flat([0, 4, 5]));
    let apart = at([5, 6, 7]);
    assert!(ties::are_flat(&[&at([0, 1, 2]), &at([0, 1, 3]), &at([0, 1, 4]), &apart], 3));
}

#[test]
fn ties_on_a_circle_are_broken_as_for_plain_points() {
    let points = [[5, 0], [3, 4], [0, 5], [-4, 3], [-3, -4]];
    for choice in 0..625_usize {
        let [a, b, c, d] = [1, 5, 25, 125].map(|place| points[choice / place % 5]);
        let expected = crate::perturbed::incircle_lexicographic(a, b, c, d);
        let [p, q, r, s] = [a, b, c, d].map(Point2::new);
        let [t, u, v, w] = [a, b, c, d].map(|[x, y]| Point3::new([x, y, 7]));
        if choice % 5 != choice / 125 && ![b, c].contains(&d) {
            assert_eq!(incircle_lexicographic(&p, &q, &r, &s), expected);
            assert_eq!(incircle_lexicographic_along(Axis::Z, &t, &u, &v, &w), expected);
        }
    }
}

#[test]
fn the_opposite_side_of_an_edge_comes_after_half_a_turn() {
    let [from, to, east, north, west] =
        [[0, 0, 0], [0, 0, 1], [1, 0, 0], [0, 1, 5], [-1, 0, 0]].map(Point3::new);
    assert!(cmp_around(&from, &to, &east, &north, &west).is_lt());
}

/// Floats are closer together below 1 than above, so there is a midpoint on one side only.
#[test]
fn crossings_beside_the_midpoint_below_one() {
    let (top, y) = (oracle::scale(1.0, 19), oracle::scale(1.0, -35));
    for (height, n) in
        [top.next_down(), top.next_up()].into_iter().flat_map(|own| (1..100).map(move |n| (own, n)))
    {
        let definition = Definition([1.0, 0.0, 0.0, height, 0.0, y, f64::from(n), y].into());
        assert_eq!(
            flat(&definition).near[0],
            if height < top { 1f64.next_down() } else { 1.0 },
            "{n}"
        );
    }
}
