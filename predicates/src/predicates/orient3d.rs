use crate::formula::expr::determinant;

crate::predicate! {
    /// Which side of the plane through `a`, `b`, `c` holds `d`: positive below, negative above, and
    /// zero if the four are coplanar. From above, `a`, `b`, `c` look counterclockwise. Exact for
    /// every finite input.
    ///
    /// Swapping two points flips the sign. CGAL's sign is the opposite.
    ///
    /// ```
    /// use exact_predicates::{Sign, orient3d};
    ///
    /// assert_eq!(orient3d([0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, -1]), Sign::Positive);
    /// ```
    pub fn orient3d, try_orient3d(a: [ax, ay, az], b: [bx, by, bz], c: [cx, cy, cz], d: [dx, dy, dz]) {
        determinant::<3, _>(det3(
            (ax - dx, ay - dy, az - dz),
            (bx - dx, by - dy, bz - dz),
            (cx - dx, cy - dy, cz - dz),
        ))
    }
}
