use agreement::implicit::check;
use exact_predicates::implicit::{Axis, Point2, Point3, incircle_along};
use oracle::crossings::{Definition, Question};
use rand::Rng;

#[test]
fn tricky_queries() {
    crate::repeat(4000, agreement::implicit::random);
}

#[test]
fn what_arrangements_need() {
    crate::repeat(4000, agreement::arrangements::random);
}

/// A crossing whose differences span the whole range of floats.
fn widest_point(dimension: usize, rng: &mut impl Rng) -> Definition {
    loop {
        let coordinate =
            |_| rng.random_range(-1.0..1.0) * [f64::MAX, 1e-310][rng.random_range(0..2)];
        let point = Definition((0..[8, 27][dimension - 2]).map(coordinate).collect());
        if point.homogeneous().is_some() {
            break point;
        }
    }
}

fn check_the_widest(rng: &mut impl Rng) {
    for question in Question::ALL {
        let points = (0..question.points()).map(|_| widest_point(question.dimension(), rng));
        check(question, &points.collect::<Vec<_>>());
    }
}

/// A circle in space takes the most room of all.
fn check_the_widest_circle(rng: &mut impl Rng) {
    let turns = std::iter::successors(Some(widest_point(3, rng)), |own| Some(own.quarter_turn()));
    let turns: Vec<_> = turns.take(4).collect();
    let [a, b, c, d] = std::array::from_fn(|i| agreement::implicit::solid(&turns[i]).unwrap());
    assert_eq!(incircle_along(Axis::Z, &a, &b, &c, &d), exact_predicates::Sign::Zero);
}

#[test]
fn the_widest_queries() {
    crate::repeat(6, check_the_widest);
    crate::repeat(6, check_the_widest_circle);
}

#[test]
fn crossings_beyond_the_floats_are_still_in_order() {
    let far = |height: f64| {
        Point2::line_line([0.0, 0.0], [1.0, 0.0], [0.0, height], [f64::MAX, 1.0]).unwrap()
    };
    assert_eq!(far(2.0).round(), [f64::INFINITY, 0.0]);
    assert!(Point2::new([f64::MAX, 0.0]) < far(3.0) && far(3.0) < far(2.0));
}

#[test]
fn input_that_is_not_finite_is_placed() {
    let error = Point2::try_line_line([0, 0], [1, 1], [0.0, f64::NAN], [1, 0]).unwrap_err();
    assert_eq!((error.point, error.axis), (2, 1));
    let (plane, spoiled) = ([[0.0; 3]; 3], [[0.0; 3], [f64::INFINITY; 3], [0.0; 3]]);
    assert_eq!(Point3::try_three_planes(plane, plane, spoiled).unwrap_err().point, 7);
    assert_eq!(Point3::three_planes(plane, plane, plane), None);
    assert!(crate::panic_message(|| Point3::new([f64::NAN; 3])).contains("try_new"));
}

#[test]
#[cfg_attr(debug_assertions, ignore = "the limit holds in release builds")]
fn every_call_fits_a_small_stack() {
    let thread = std::thread::Builder::new().stack_size(128 * 1024).spawn(|| {
        crate::repeat(3, check_the_widest);
        crate::repeat(300, agreement::implicit::random);
    });
    assert!(thread.unwrap().join().is_ok());
}

#[test]
#[cfg_attr(debug_assertions, ignore = "the limit holds in release builds")]
fn a_circle_in_space_fits_a_small_stack() {
    let thread = std::thread::Builder::new().stack_size(256 * 1024);
    assert!(thread.spawn(|| crate::repeat(3, check_the_widest_circle)).unwrap().join().is_ok());
}
