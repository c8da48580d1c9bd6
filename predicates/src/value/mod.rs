//! Determinants and constructed points, correctly rounded.
//!
//! Each number is the `f64` nearest to the true one, ties to even. So it can underflow to zero or
//! overflow to infinity: take signs from the predicates. An exact zero is +0.
//!
//! ```
//! use exact_predicates::value;
//!
//! assert_eq!(value::orient2d([0.1, 0.1], [0.2, 0.2], [0.3, 0.3]), 0.0);
//! assert_eq!(value::line_line([0, 0], [3, 1], [1, 0], [1, 1]), Some([1.0, 1.0 / 3.0]));
//! assert_eq!(value::circumcenter2d([0, 0], [1, 1], [2, 2]), None);
//! ```

pub(crate) mod rounding;

use crate::error::with_finite_points;
use crate::point::flattened;
use crate::predicates::constructions;
use rounding::{construct, nearest};

with_finite_points! {
    /// The determinant of [`orient2d`](crate::orient2d()): twice the signed area.
    pub fn orient2d, try_orient2d(a: 2, b: 2, c: 2) -> f64 {
        nearest::<_, 6>(crate::orient2d::formula(), flattened(&[a, b, c]))
    }

    /// The determinant of [`orient3d`](crate::orient3d()): six times the signed volume.
    pub fn orient3d, try_orient3d(a: 3, b: 3, c: 3, d: 3) -> f64 {
        nearest::<_, 12>(crate::orient3d::formula(), flattened(&[a, b, c, d]))
    }

    /// The determinant of [`incircle`](crate::incircle()).
    pub fn incircle, try_incircle(a: 2, b: 2, c: 2, d: 2) -> f64 {
        nearest::<_, 8>(crate::incircle::formula(), flattened(&[a, b, c, d]))
    }

    /// The determinant of [`insphere`](crate::insphere()).
    pub fn insphere, try_insphere(a: 3, b: 3, c: 3, d: 3, e: 3) -> f64 {
        nearest::<_, 15>(crate::insphere::formula(), flattened(&[a, b, c, d, e]))
    }

    /// Where the line through `a` and `b` crosses the line through `c` and `d`. `None` if they are
    /// parallel or the same, or if two equal points give no line.
    pub fn line_line, try_line_line(a: 2, b: 2, c: 2, d: 2) -> Option<[f64; 2]> {
        construct::<_, _, 8, 2>(constructions::line_line(), flattened(&[a, b, c, d]))
    }

    /// Where the line through `p` and `q` crosses the plane through `a`, `b` and `c`. `None` if the
    /// line is parallel to the plane or in it, or if the points give no line or no plane.
    pub fn line_plane, try_line_plane(p: 3, q: 3, a: 3, b: 3, c: 3) -> Option<[f64; 3]> {
        construct::<_, _, 15, 3>(constructions::line_plane(), flattened(&[p, q, a, b, c]))
    }

    /// The centre of the circle through three points. `None` if they are collinear.
    pub fn circumcenter2d, try_circumcenter2d(a: 2, b: 2, c: 2) -> Option<[f64; 2]> {
        construct::<_, _, 6, 2>(constructions::circumcenter2d(), flattened(&[a, b, c]))
    }

    /// The centre of the sphere through four points. `None` if they are coplanar.
    pub fn circumcenter3d, try_circumcenter3d(a: 3, b: 3, c: 3, d: 3) -> Option<[f64; 3]> {
        construct::<_, _, 12, 3>(constructions::circumcenter3d(), flattened(&[a, b, c, d]))
    }
}
