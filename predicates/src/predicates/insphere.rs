use crate::formula::expr::determinant;
use crate::formula::vectors::{det4, lift};

crate::predicate! {
    /// Where `e` lies against the sphere through `a`, `b`, `c`, `d`, whose
    /// [`orient3d`](crate::orient3d()) is positive: positive inside, negative outside, and zero on
    /// it. Exact for every finite input.
    ///
    /// Swapping two points flips the sign, so a negative orientation gives the opposite.
    ///
    /// ```
    /// use exact_predicates::{Sign, insphere};
    ///
    /// let [a, b, c, d] = [[0, 0, 0], [2, 0, 0], [0, 2, 0], [0, 0, -2]];
    /// assert_eq!(insphere(a, b, c, d, [1, 1, -1]), Sign::Positive);
    /// assert_eq!(insphere(a, b, c, d, [2, 2, -2]), Sign::Zero);
    /// ```
    pub fn insphere, try_insphere(
        a: [ax, ay, az], b: [bx, by, bz], c: [cx, cy, cz], d: [dx, dy, dz], e: [ex, ey, ez],
    ) {
        determinant::<3, _>(det4(
            lift!((ax - ex, ay - ey, az - ez)),
            lift!((bx - ex, by - ey, bz - ez)),
            lift!((cx - ex, cy - ey, cz - ez)),
            lift!((dx - ex, dy - ey, dz - ez)),
        ))
    }

    /// [`insphere()`] for weighted points, as [`power_test2d`](crate::power_test2d()) is for
    /// `incircle`. Positive when `e` is in conflict with positively oriented `a`, `b`, `c`, `d`.
    ///
    /// ```
    /// use exact_predicates::{Sign, power_test3d};
    ///
    /// let [a, b, c, d] = [[0, 0, 0], [2, 0, 0], [0, 2, 0], [0, 0, -2]];
    /// assert_eq!(power_test3d(a, 0, b, 0, c, 0, d, 0, [2, 2, -2], -1), Sign::Negative);
    /// ```
    pub fn power_test3d, try_power_test3d(
        a: [ax, ay, az], a_weight: [aw], b: [bx, by, bz], b_weight: [bw],
        c: [cx, cy, cz], c_weight: [cw], d: [dx, dy, dz], d_weight: [dw],
        e: [ex, ey, ez], e_weight: [ew],
    ) {
        det4(
            lift!((ax - ex, ay - ey, az - ez), aw - ew),
            lift!((bx - ex, by - ey, bz - ez), bw - ew),
            lift!((cx - ex, cy - ey, cz - ez), cw - ew),
            lift!((dx - ex, dy - ey, dz - ez), dw - ew),
        )
    }

    /// [`insphere()`] with each squared length replaced by a height that is given: positive when the
    /// lifted `e` is below the hyperplane through the others, if their `orient3d` is positive.
    ///
    /// ```
    /// use exact_predicates::{Sign, orient4d};
    ///
    /// let [a, b, c, d] = [[0, 0, 0], [2, 0, 0], [0, 2, 0], [0, 0, -2]];
    /// assert_eq!(orient4d(a, 0, b, 4, c, 4, d, 4, [1, 1, -1], 3), Sign::Positive);
    /// ```
    pub fn orient4d, try_orient4d(
        a: [ax, ay, az], a_height: [ah],
        b: [bx, by, bz], b_height: [bh],
        c: [cx, cy, cz], c_height: [ch],
        d: [dx, dy, dz], d_height: [dh],
        e: [ex, ey, ez], e_height: [eh],
    ) {
        det4(
            (ax - ex, ay - ey, az - ez, ah - eh),
            (bx - ex, by - ey, bz - ez, bh - eh),
            (cx - ex, cy - ey, cz - ez, ch - eh),
            (dx - ex, dy - ey, dz - ez, dh - eh),
        )
    }
}
