use crate::formula::expr::determinant;

crate::predicate! {
    /// Which way `a`, `b`, `c` turn: positive counterclockwise, negative clockwise, and zero if
    /// they are collinear. Exact for every finite input.
    ///
    /// Swapping two points flips the sign.
    ///
    /// ```
    /// use exact_predicates::{Sign, orient2d};
    ///
    /// assert_eq!(orient2d([0.0, 0.0], [1.0, 0.0], [0.0, 1.0]), Sign::Positive);
    /// assert_eq!(orient2d([0.0, 0.0], [0.0, 5e-324], [5e-324, 0.0]), Sign::Negative);
    /// ```
    pub fn orient2d, try_orient2d(a: [ax, ay], b: [bx, by], c: [cx, cy]) {
        determinant::<2, _>(det2(
            (ax - cx, ay - cy),
            (bx - cx, by - cy),
        ))
    }
}
