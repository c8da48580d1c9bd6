//! Calls each part of the library, since only what is called is compiled.

use exact_predicates::implicit::{self, Point2};
use exact_predicates::{Sign, batch, classify, incircle, orient2d, predicate, value};

predicate! { fn turn, try_turn(a: [ax, ay], b: [bx, by]) { det2((ax, ay), (bx, by)) } }

fn main() {
    let square = [[0.1, 0.1], [0.3, 0.1], [0.3, 0.7], [0.1, 0.7]];
    let [a, b, c, d] = square;
    assert_eq!(incircle(a, b, c, d), Sign::Zero);
    assert_eq!(orient2d([0.0, 0.0], [0.0, 5e-324], [f64::MAX, 0.0]), Sign::Negative);
    assert_eq!(turn([1e-300, 0.0], [0.0, 1e-300]), Sign::Positive);
    let mut signs = [Sign::Positive; 9];
    batch::incircle(&[square; 9], &mut signs).unwrap();
    assert_eq!(signs, [Sign::Zero; 9]);
    let centre = Point2::line_line(a, c, b, d).unwrap();
    assert_eq!(Some(centre.round()), value::line_line(a, c, b, d));
    assert_eq!(implicit::orient2d(&Point2::new(a), &centre, &Point2::new(c)), Sign::Zero);
    assert_eq!(classify::point_triangle2d(d, a, b, c), classify::Location::Outside);
}
