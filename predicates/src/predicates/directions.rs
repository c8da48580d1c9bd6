//! Parallel and collinear things.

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
