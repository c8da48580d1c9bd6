use exact_predicates::any_dimension::{self, Error};
use exact_predicates::{Sign, closer2d, integer, orient2d};
use oracle::{Predicate, dimensions};
use rand::Rng;

#[test]
fn integers_of_any_size() {
    crate::repeat(20_000, agreement::dimensions::integers);
}

#[test]
fn every_type_of_integer_has_a_way_in() {
    let borrowed: &[i64; 2] = &[0, 1];
    assert_eq!(integer::orient2d([0_i64, 0], (1, 0), borrowed), Sign::Positive);
    assert_eq!(closer2d::integer([0, 0], [i64::MAX, 1], [i64::MIN, 0]), Sign::Positive);
    assert_eq!(
        orient2d([0_u8, 0], (u32::MAX, 0), [-1_i8, 1]),
        orient2d([0_i16, 0], [1_u16, 0], [0, 1])
    );
}

#[test]
fn every_dimension() {
    crate::repeat(2000, agreement::dimensions::random);
}

#[test]
fn two_and_three_dimensions_are_the_four_predicates() {
    crate::repeat(1000, |rng| {
        for predicate in Predicate::ALL {
            let query = oracle::tricky_query(predicate, rng);
            let sign = match predicate.dimension() {
                2 => agreement::dimensions::sign::<2>(query.as_chunks().0),
                _ => agreement::dimensions::sign::<3>(query.as_chunks().0),
            };
            assert_eq!(sign, agreement::signs::explain(predicate, &query).sign, "{query:?}");
        }
    });
}

#[test]
fn faults_are_named() {
    assert_eq!(
        any_dimension::try_orient(&[[0.0; 4]; 4]),
        Err(Error::Count { needed: 5, given: 4 })
    );
    assert!(
        crate::panic_message(|| any_dimension::insphere::<4>(&[])).contains("6 points are needed")
    );
    for (point, bad) in (0..6).flat_map(|point| [f64::NAN, f64::INFINITY].map(|bad| (point, bad))) {
        let mut points = [[0.0; 4]; 6];
        points[point][3] = bad;
        assert!(
            matches!(any_dimension::try_insphere(&points), Err(Error::NonFinite(place)) if (place.point, place.axis) == (point, 3))
        );
    }
}

/// A tie, and a miss by the least float, among differences that span all floats.
#[test]
#[cfg_attr(debug_assertions, ignore = "the limit holds in release builds")]
fn the_widest_query_fits_a_small_stack() {
    let rng = &mut oracle::rng(1);
    let mut points = [[0.0; 8]; 10].map(|point| {
        point.map(|_| rng.random_range(-1.0..1.0) * [f64::MAX, 1e-310][rng.random_range(0..2)])
    });
    (points[0][0], points[9]) = (0.0, [0.0; 8]);
    for miss in [0.0, 5e-324] {
        points[1] = points[0];
        points[1][0] = miss;
        let thread = std::thread::Builder::new()
            .stack_size(64 * 1024)
            .spawn(move || any_dimension::insphere(&points));
        assert_eq!(thread.unwrap().join().unwrap() as i8, dimensions::sign(&points));
    }
}
