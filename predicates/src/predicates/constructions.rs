//! Constructed points as formulas: a divisor, and a dividend for each axis. The point is the first
//! input point plus their quotient.

#![allow(missing_docs, clippy::type_complexity)]

use crate::__formula;
use crate::formula::expr::{Expr, Term};
use crate::formula::vectors::lift;

#[inline]
pub fn line_line() -> (Term<impl Expr>, (Term<impl Expr>, Term<impl Expr>)) {
    __formula!([ax, ay, bx, by, cx, cy, dx, dy] {
        let (first, second) = ((bx - ax, by - ay), (dx - cx, dy - cy));
        let along = det2((cx - ax, cy - ay), second);
        (det2(first, second), (first.0 * along, first.1 * along))
    })
}

#[inline]
pub fn line_plane() -> (Term<impl Expr>, (Term<impl Expr>, Term<impl Expr>, Term<impl Expr>)) {
    __formula!([px, py, pz, qx, qy, qz, ax, ay, az, bx, by, bz, cx, cy, cz] {
        let (u, v) = ((bx - ax, by - ay, bz - az), (cx - ax, cy - ay, cz - az));
        let (line, normal) = ((qx - px, qy - py, qz - pz), cross(u, v));
        let along = dot((ax - px, ay - py, az - pz), normal);
        (dot(line, normal), (line.0 * along, line.1 * along, line.2 * along))
    })
}

#[inline]
pub fn circumcenter2d() -> (Term<impl Expr>, (Term<impl Expr>, Term<impl Expr>)) {
    __formula!([ax, ay, bx, by, cx, cy] {
        let (u, v) = (lift!((bx - ax, by - ay)), lift!((cx - ax, cy - ay)));
        (int::<2>() * det2((u.0, u.1), (v.0, v.1)), (det2((u.2, u.1), (v.2, v.1)), det2((u.0, u.2), (v.0, v.2))))
    })
}

#[inline]
pub fn circumcenter3d() -> (Term<impl Expr>, (Term<impl Expr>, Term<impl Expr>, Term<impl Expr>)) {
    __formula!([ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz] {
        let (u, v, w) = ((bx - ax, by - ay, bz - az), (cx - ax, cy - ay, cz - az), (dx - ax, dy - ay, dz - az));
        let (vw, wu, uv) = (cross(v, w), cross(w, u), cross(u, v));
        let lifts = (dot(u, u), dot(v, v), dot(w, w));
        let (x, y, z) = ((vw.0, wu.0, uv.0), (vw.1, wu.1, uv.1), (vw.2, wu.2, uv.2));
        (int::<2>() * dot(u, vw), (dot(lifts, x), dot(lifts, y), dot(lifts, z)))
    })
}

/// By Cramer's rule. The first plane passes through the first point, so it adds no term.
#[inline]
pub fn three_planes() -> (Term<impl Expr>, (Term<impl Expr>, Term<impl Expr>, Term<impl Expr>)) {
    __formula!([
        ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz, ex, ey, ez, fx, fy, fz, gx, gy, gz, hx, hy, hz, ix, iy, iz
    ] {
        let first = cross((bx - ax, by - ay, bz - az), (cx - ax, cy - ay, cz - az));
        let second = cross((ex - dx, ey - dy, ez - dz), (fx - dx, fy - dy, fz - dz));
        let third = cross((hx - gx, hy - gy, hz - gz), (ix - gx, iy - gy, iz - gz));
        let heights = (dot(second, (dx - ax, dy - ay, dz - az)), dot(third, (gx - ax, gy - ay, gz - az)));
        let (u, v) = (cross(third, first), cross(first, second));
        (dot(third, v), (dot(heights, (u.0, v.0)), dot(heights, (u.1, v.1)), dot(heights, (u.2, v.2))))
    })
}

/// The input `one` is 1. It gives the formulas one degree, so that their inputs can be scaled.
#[inline]
pub fn on_segment2d() -> (Term<impl Expr>, (Term<impl Expr>, Term<impl Expr>)) {
    __formula!([ax, ay, bx, by, t, one] { (one, (t * (bx - ax), t * (by - ay))) })
}

#[inline]
pub fn on_segment3d() -> (Term<impl Expr>, (Term<impl Expr>, Term<impl Expr>, Term<impl Expr>)) {
    __formula!([ax, ay, az, bx, by, bz, t, one] { (one, (t * (bx - ax), t * (by - ay), t * (bz - az))) })
}

#[inline]
pub fn on_triangle() -> (Term<impl Expr>, (Term<impl Expr>, Term<impl Expr>, Term<impl Expr>)) {
    __formula!([ax, ay, az, bx, by, bz, cx, cy, cz, u, v, one] {
        let along = (dot((u, v), (bx - ax, cx - ax)), dot((u, v), (by - ay, cy - ay)), dot((u, v), (bz - az, cz - az)));
        (one, along)
    })
}
