//! Parallel and collinear things, and order along a direction.

use crate::error::with_finite_points;

crate::predicate! {
    /// The sign of `(b − a) × (d − c)`: positive if the direction `cd` is a left turn from the
    /// direction `ab`, negative if it is a right turn, and zero if they are parallel.
    ///
    /// ```
    /// use exact_predicates::{Sign, cross2d};
    ///
    /// assert_eq!(cross2d([0, 0], [1, 2], [5, 5], [7, 9]), Sign::Zero);
    /// ```
    pub fn cross2d, try_cross2d(a: [ax, ay], b: [bx, by], c: [cx, cy], d: [dx, dy]) {
        det2((bx - ax, by - ay), (dx - cx, dy - cy))
    }
}

with_finite_points! {
    /// Whether three points in 3D lie on one line. Equal points do.
    ///
    /// ```
    /// assert!(exact_predicates::collinear3d([0, 0, 0], [1, 2, 3], [2, 4, 6]));
    /// ```
    pub fn collinear3d, try_collinear3d(a: 3, b: 3, c: 3) -> bool {
        super::projections::collinear(a, b, c)
    }
}

crate::predicate! {
    /// The order of two points along a direction: positive if `b` is further along it than `a`, negative if
    /// it is less far, and zero if they are level. It is the sign of `direction · (b − a)`.
    ///
    /// ```
    /// use exact_predicates::{Sign, along2d};
    ///
    /// assert_eq!(along2d([1, 1], [0, 3], [2, 2]), Sign::Positive);
    /// ```
    pub fn along2d, try_along2d(direction: [x, y], a: [ax, ay], b: [bx, by]) {
        dot((x, y), (bx - ax, by - ay))
    }

    /// [`along2d()`] in 3D.
    ///
    /// ```
    /// use exact_predicates::{Sign, along3d};
    ///
    /// assert_eq!(along3d([1, 1, 1], [0, 3, 1], [2, 2, 0]), Sign::Zero);
    /// ```
    pub fn along3d, try_along3d(direction: [x, y, z], a: [ax, ay, az], b: [bx, by, bz]) {
        dot((x, y, z), (bx - ax, by - ay, bz - az))
    }
}
