use crate::formula::expr::determinant;
use crate::formula::vectors::lift;

crate::predicate! {
    /// Where `d` lies against the circle through counterclockwise `a`, `b`, `c`: positive inside,
    /// negative outside, and zero on it. Exact for every finite input.
    ///
    /// Swapping two points flips the sign, so clockwise points give the opposite.
    ///
    /// ```
    /// use exact_predicates::{Sign, incircle};
    ///
    /// assert_eq!(incircle([0, 0], [2, 0], [0, 2], [1, 1]), Sign::Positive);
    /// assert_eq!(incircle([0, 0], [2, 0], [0, 2], [2, 2]), Sign::Zero);
    /// ```
    pub fn incircle, try_incircle(a: [ax, ay], b: [bx, by], c: [cx, cy], d: [dx, dy]) {
        let (adx, ady) = (ax - dx, ay - dy);
        let (bdx, bdy) = (bx - dx, by - dy);
        let (cdx, cdy) = (cx - dx, cy - dy);
        determinant::<2, _>(det3(
            (adx, ady, square(adx) + square(ady)),
            (bdx, bdy, square(bdx) + square(bdy)),
            (cdx, cdy, square(cdx) + square(cdy)),
        ))
    }

    /// [`incircle()`] for weighted points, as weighted Delaunay triangulations use it. A weight is
    /// a squared radius. Positive when `d` is in conflict with counterclockwise `a`, `b`, `c`: its
    /// lift `x² + y² − w` lies below the plane of theirs.
    ///
    /// ```
    /// use exact_predicates::{Sign, power_test2d};
    ///
    /// assert_eq!(power_test2d([0, 0], 0, [2, 0], 0, [0, 2], 0, [2, 2], 1), Sign::Positive);
    /// ```
    pub fn power_test2d, try_power_test2d(
        a: [ax, ay], a_weight: [aw], b: [bx, by], b_weight: [bw],
        c: [cx, cy], c_weight: [cw], d: [dx, dy], d_weight: [dw],
    ) {
        det3(
            lift!((ax - dx, ay - dy), aw - dw),
            lift!((bx - dx, by - dy), bw - dw),
            lift!((cx - dx, cy - dy), cw - dw),
        )
    }

    /// Where `d` lies against the circle through `a`, `b`, `c` in 3D: positive inside, negative
    /// outside, and zero on it, in whatever order the three are given.
    ///
    /// If `d` is off their plane, the test is against the smallest sphere through them. If they are
    /// collinear there is no circle, and the sign is zero.
    ///
    /// ```
    /// use exact_predicates::{Sign, coplanar_incircle};
    ///
    /// assert_eq!(coplanar_incircle([0, 0, 0], [2, 0, 2], [0, 2, 0], [1, 1, 1]), Sign::Positive);
    /// ```
    pub fn coplanar_incircle, try_coplanar_incircle(
        a: [ax, ay, az], b: [bx, by, bz], c: [cx, cy, cz], d: [dx, dy, dz],
    ) {
        let (u, v, w) = ((bx - ax, by - ay, bz - az), (cx - ax, cy - ay, cz - az), (dx - ax, dy - ay, dz - az));
        let normal = cross(u, v);
        // With o the centre less a, this is |normal|² (2 o·w − w·w).
        dot(u, u) * dot(cross(w, v), normal) + dot(v, v) * dot(cross(u, w), normal)
            - dot(w, w) * dot(normal, normal)
    }
}
