//! The forms of any formula, and the sphere.

use crate::{panic_message, repeat};
use agreement::forms::{beyond, motley};
use exact_predicates::implicit::{Point2, Point3};
use exact_predicates::{Sign, batch, sphere};

#[test]
fn every_form_agrees_with_the_oracle() {
    repeat(4000, agreement::forms::random);
}

#[test]
fn the_sphere_agrees_with_the_oracle_and_the_plane() {
    repeat(20_000, agreement::sphere::random);
}

#[test]
fn each_form_names_a_coordinate_that_is_not_finite() {
    let (a, unread, place) = ([0.5, 2.0], [1.0, 2.0, f64::NAN], "coordinate 2 of point 1 is NaN");
    assert!(panic_message(|| motley::perturbed(a, unread, 1, [0, 1, 2])).contains(place));
    assert!(panic_message(|| motley::implicit(&Point2::new(a), unread, 1)).contains(place));
    assert!(panic_message(|| motley::value(a, unread, 1)).contains(place));
    let mut rows = [[1.0; 6]; 20];
    rows[13][4] = f64::INFINITY;
    let error = motley::batch(&rows, &mut [Sign::Zero; 20]).unwrap_err();
    assert!(
        matches!(error, batch::Error::NonFinite { query: 13, .. })
            && error.to_string().contains(place)
    );
    assert_eq!(
        Point3::try_on_triangle([0; 3], [1; 3], [2; 3], 0.5, f64::NAN).unwrap_err().point,
        4
    );
    assert_eq!(Point2::try_on_segment(a, a, f64::INFINITY).unwrap_err().point, 2);
    assert!(
        panic_message(|| sphere::arc_arc([1, 0, 0], [0, 1, 0], [0, 0, 1], unread))
            .contains("coordinate 2 of point 3")
    );
    assert_eq!(
        sphere::try_point_polygon([1, 1, 1], &[[[1, 0, 0], [0, 0, 0], [0, 0, 1]]]),
        Err(sphere::Error::ZeroVector(2))
    );
}

#[test]
fn a_point_beyond_the_floats_is_no_fault() {
    let far = Point3::on_segment([0; 3], [1e300; 3], 1e300);
    assert_eq!(
        (far.round()[0], beyond::implicit([0; 3], [1; 3], &far)),
        (f64::INFINITY, Sign::Positive)
    );
}

#[test]
fn signs_are_orderings() {
    for sign in [Sign::Negative, Sign::Zero, Sign::Positive] {
        assert_eq!(
            (Sign::from(std::cmp::Ordering::from(sign)), std::cmp::Ordering::from(sign) as i8),
            (sign, sign as i8)
        );
    }
}
