//! Distances and angles.

crate::predicate! {
    /// Which of `a` and `b` is closer to `p`: positive for `a`, negative for `b`, zero for a tie.
    ///
    /// ```
    /// use exact_predicates::{Sign, closer2d};
    ///
    /// assert_eq!(closer2d([0, 0], [3, 3], [0, 5]), Sign::Positive);
    /// ```
    pub fn closer2d, try_closer2d(p: [px, py], a: [ax, ay], b: [bx, by]) {
        (square(bx - px) + square(by - py)) - (square(ax - px) + square(ay - py))
    }

    /// [`closer2d()`] in 3D.
    ///
    /// ```
    /// use exact_predicates::{Sign, closer3d};
    ///
    /// assert_eq!(closer3d([0, 0, 0], [1, 2, 2], [0, 0, 3]), Sign::Zero);
    /// ```
    pub fn closer3d, try_closer3d(p: [px, py, pz], a: [ax, ay, az], b: [bx, by, bz]) {
        let (to_a, to_b) = ((ax - px, ay - py, az - pz), (bx - px, by - py, bz - pz));
        dot(to_b, to_b) - dot(to_a, to_a)
    }

    /// The sign of `(a − c) · (b − c)`: positive if the angle at `c` is acute, negative if obtuse,
    /// and zero if it is right or `c` is one of the others.
    ///
    /// So it is negative exactly when `c` is inside the circle whose diameter is `ab`.
    ///
    /// ```
    /// use exact_predicates::{Sign, dot2d};
    ///
    /// assert_eq!(dot2d([-5, 0], [5, 0], [3, 4]), Sign::Zero);
    /// ```
    pub fn dot2d, try_dot2d(a: [ax, ay], b: [bx, by], c: [cx, cy]) {
        (ax - cx) * (bx - cx) + (ay - cy) * (by - cy)
    }

    /// [`dot2d()`] in 3D: negative exactly when `c` is inside the sphere whose diameter is `ab`.
    ///
    /// ```
    /// use exact_predicates::{Sign, dot3d};
    ///
    /// assert_eq!(dot3d([-3, 0, 0], [3, 0, 0], [1, 1, 1]), Sign::Negative);
    /// ```
    pub fn dot3d, try_dot3d(a: [ax, ay, az], b: [bx, by, bz], c: [cx, cy, cz]) {
        dot((ax - cx, ay - cy, az - cz), (bx - cx, by - cy, bz - cz))
    }
}
