//! The order of triangles around an edge.

use super::{Axis, Point3, orient2d_along, orient3d};
use crate::Sign;
use core::cmp::Ordering;

/// Compares two triangles on the edge from `from` to `to`, given by their third corners `a` and `b`,
/// by their angles from the triangle with the corner `start`. Angles grow counterclockwise as seen
/// from `to`, from zero to under a full turn. So it sorts any number of triangles around the edge.
///
/// A corner on the edge's line has the angle zero. If `start` is one, all are equal.
///
/// ```
/// use exact_predicates::implicit::{Point3, cmp_around};
///
/// let [from, to, east, north, west] = [[0, 0, 0], [0, 0, 1], [1, 0, 0], [0, 1, 5], [-1, 0, 0]].map(Point3::new);
/// assert!(cmp_around(&from, &to, &east, &north, &west).is_lt());
/// assert!(cmp_around(&from, &to, &west, &north, &east).is_gt());
/// ```
#[inline]
pub fn cmp_around(from: &Point3, to: &Point3, start: &Point3, a: &Point3, b: &Point3) -> Ordering {
    let turn = |first, second| orient3d(to, from, first, second);
    // 0 along the start, 1 within the first half turn, 2 opposite, and 3 within the second. In a
    // plane, any projection that shows the start beside the edge shows both sides of it.
    let quarter = |corner| match turn(start, corner) {
        Sign::Positive => 1,
        Sign::Negative => 3,
        Sign::Zero => {
            let sides = |axis| {
                orient2d_along(axis, from, to, start) * orient2d_along(axis, from, to, corner)
            };
            let side =
                [Axis::X, Axis::Y, Axis::Z].into_iter().map(sides).find(|&side| side != Sign::Zero);
            2 * u8::from(side == Some(Sign::Negative))
        }
    };
    let (first, second) = (quarter(a), quarter(b));
    first
        .cmp(&second)
        .then_with(|| if first % 2 == 0 { Ordering::Equal } else { 0.cmp(&(turn(a, b) as i8)) })
}
