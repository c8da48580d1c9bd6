//! `Real` at a user's second step: long chains, values past the limit, and text.

use agreement::reals::{Drawn, drawing};
use exact_predicates::real::{self, Circle, InvalidNumber, Real};
use oracle::drawings::Drawing;
use std::collections::HashSet;

fn parse(text: &str) -> Real {
    text.parse().unwrap()
}

fn root(n: i32) -> Real {
    Real::from(n).sqrt()
}

#[test]
fn drawings_are_ties_and_are_missed_by_a_little() {
    for (own, size) in Drawing::ALL {
        drawing(own, size, &mut oracle::rng(0));
    }
}

#[test]
fn roots_are_found_among_the_earlier_ones() {
    for (left, right) in [
        ("sqrt(8) + sqrt(1/2)", "5*sqrt(2)/2"),
        ("sqrt(5 - 2*sqrt(6))", "sqrt(3) - sqrt(2)"),
        ("sqrt(2 + sqrt(3))", "(sqrt(6) + sqrt(2))/2"),
        ("sqrt(4 + 2*sqrt(2))", "sqrt(2)*sqrt(2 + sqrt(2))"),
        ("sqrt(2 - sqrt(2))", "sqrt(2)/sqrt(2 + sqrt(2))"),
        ("x = sqrt(1 + sqrt(7)); sqrt((x - 5)^2)", "5 - sqrt(1 + sqrt(7))"),
    ] {
        assert_eq!(parse(left), parse(right), "{left}");
    }
    assert_eq!(parse("sqrt(5 - 2*sqrt(6)) + sqrt(2) - sqrt(3)").to_exact_string(), "0");
    let unnested = parse("sqrt(10 + 2*sqrt(6) + 2*sqrt(10) + 2*sqrt(15))").to_exact_string();
    assert!(!unnested.contains('x'), "{unnested}");
    assert_eq!(parse(&unnested), root(2) + root(3) + root(5));
}

/// A zero that no exact work within the limit proves.
fn unprovable() -> Real {
    let squared = || (0..40).fold(1 + parse("1e-15"), |x, _| &x * &x);
    squared() - squared()
}

#[test]
fn a_value_is_read_without_proving_it() {
    assert_eq!(unprovable().try_round(), Ok(0.0));
    assert_eq!((unprovable() + 3).round(), 3.0);
    assert_eq!(format!("{:.3} {:.2}", unprovable(), unprovable() - 1), "0.000 -1.00");
    assert_eq!((unprovable() + parse("0.5")).ceil(), 1.into());
    let [low, high] = unprovable().bounds();
    assert!((-1e-300..=0.0).contains(&low) && (0.0..1e-300).contains(&high));
    assert_eq!(parse("1e400").bounds()[1], f64::INFINITY);
    assert_eq!((0..70).fold(parse("1e999"), |x, _| &x * &x).bounds()[1], f64::INFINITY);
    assert_eq!(parse(&unprovable().to_exact_string()).round(), 0.0);
}

#[test]
#[ignore = "takes seconds"]
fn past_the_limit_nothing_with_a_fallible_name_panics() {
    let (hard, one) = ((0..70).fold(parse("1e999"), |x, _| &x * &x), Real::from(1));
    assert!(hard.try_round().is_err() && hard.try_cmp(&one).is_err() && hard.try_abs().is_err());
    assert!(hard.try_floor().is_err() && hard.try_ceil().is_err() && hard.try_decimal(2).is_err());
    assert!(hard.try_sqrt().is_err() && one.try_div(&hard).is_err());
    assert!(hard.checked_sqrt().is_none() && one.checked_div(&hard).is_none());
    let [a, b, c] = [[0.into(), 0.into()], [one.clone(), 0.into()], [one.clone(), hard.clone()]];
    assert!(
        real::try_orient2d(&a, &b, &c).is_err() && real::try_circumcenter2d(&a, &b, &c).is_err()
    );
    let circles = [(a.clone(), one), (b.clone(), hard)]
        .map(|(centre, squared_radius)| Circle { centre, squared_radius });
    assert!(real::try_line_circle(&a, &b, &circles[1]).is_err());
    assert!(real::try_circle_circle(&circles[0], &circles[1]).is_err());
}

#[test]
fn whole_parts_hashes_and_integers() {
    for (text, floor, ceil) in [
        ("sqrt(2)", 1, 2),
        ("-sqrt(2)", -2, -1),
        ("sqrt(2)*sqrt(8)", 4, 4),
        ("1 - 2^-80", 0, 1),
        ("-3", -3, -3),
    ] {
        assert_eq!(
            [parse(text).floor(), parse(text).ceil()],
            [floor.into(), ceil.into()],
            "{text}"
        );
    }
    // The records change as they remember values, but their hashes do not.
    #[allow(clippy::mutable_key_type)]
    let set = HashSet::from([
        root(8),
        2 * root(2),
        4 / root(2),
        root(8) + parse("1e-99"),
        0.into(),
        root(9) * root(3) - root(27),
    ]);
    assert_eq!(set.len(), 3);
    let mut x = (&root(2) * 3_u8 - 1_i64).abs() % 2;
    x += 3;
    x /= 3_usize;
    assert_eq!(x, root(2));
}

#[test]
fn exact_text_is_read_back() {
    for (text, written) in [
        ("0.75", "3/4"),
        ("-1e-2", "-1/100"),
        ("2^200/3", "1*2^200/3"),
        ("sqrt(1/3 + sqrt(2))", "x1 = sqrt(1/3 + sqrt(2)); x1"),
    ] {
        assert_eq!(parse(text).to_exact_string(), written);
    }
    for (own, size) in Drawing::ALL {
        let size = size.min(6);
        let zero = own.tie::<Drawn>(size, &own.input(size, &mut oracle::rng(0))).0;
        assert_eq!(parse(&(zero + root(2)).to_exact_string()), root(2));
    }
    let share = root(2) / (2..40).map(root).sum::<Real>();
    assert_eq!(parse(&share.to_exact_string()), share);
    for (text, error) in [
        ("1/(2 - sqrt(4))", InvalidNumber::Undefined { position: 2 }),
        ("1 + sqrt(-1)", InvalidNumber::Undefined { position: 4 }),
        ("x = 1; y", InvalidNumber::Text { position: 7 }),
        ("(1", InvalidNumber::Text { position: 2 }),
        (&"(".repeat(100_000), InvalidNumber::Parentheses { position: 200 }),
    ] {
        assert_eq!(text.parse::<Real>(), Err(error));
    }
}

#[test]
#[cfg(feature = "serde")]
fn serde_uses_that_text() {
    let point = [parse("0.1"), root(2)];
    let json = serde_json::to_string(&point).unwrap();
    assert_eq!(json, r#"["1/10","sqrt(2)"]"#);
    assert_eq!(serde_json::from_str::<[Real; 2]>(&json).unwrap(), point);
}

/// The methods that the manual lists.
#[test]
#[cfg(feature = "nalgebra")]
fn nalgebra_points_are_taken() {
    use nalgebra::{Matrix3, Point2, Vector3};
    let [a, b, c] = [1, 2, 3].map(|n| Point2::new(n * root(2), n * root(3)));
    assert_eq!(real::orient2d(&a, &b, &c), exact_predicates::Sign::Zero);
    assert_eq!((&b - &a).perp(&(&c - &a)), 0.into());
    let [u, v] = [2, 3].map(|n| Vector3::new(root(n), 1.into(), 0.into()));
    assert_eq!(u.cross(&v).dot(&(&u * root(5))), 0.into());
    let matrix = Matrix3::from_columns(&[u.clone(), v, u.component_mul(&u)]);
    assert_eq!((matrix.transpose().trace(), u.sum()), (root(2) + 1, root(2) + 1));
}
