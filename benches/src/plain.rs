//! The formulas in plain floats: the floor for speed, and often wrong.

use std::array::from_fn;

type P2 = [f64; 2];
type P3 = [f64; 3];

#[inline(always)]
fn minus<const D: usize>(a: [f64; D], b: [f64; D]) -> [f64; D] {
    from_fn(|i| a[i] - b[i])
}

#[inline(always)]
fn dot(a: P3, b: P3) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
fn cross(a: P3, b: P3) -> P3 {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline(always)]
fn det2(a: P2, b: P2) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

#[inline(always)]
fn det3(a: P3, b: P3, c: P3) -> f64 {
    let minor = |p: P3, q: P3| det2([p[0], p[1]], [q[0], q[1]]);
    a[2] * minor(b, c) - b[2] * minor(a, c) + c[2] * minor(a, b)
}

#[inline(always)]
fn lift([x, y]: P2) -> P3 {
    [x, y, x * x + y * y]
}

#[inline(always)]
pub fn orient2d(a: P2, b: P2, c: P2) -> f64 {
    det2(minus(a, c), minus(b, c))
}

#[inline(always)]
pub fn orient3d(a: P3, b: P3, c: P3, d: P3) -> f64 {
    det3(minus(a, d), minus(b, d), minus(c, d))
}

#[inline(always)]
pub fn incircle(a: P2, b: P2, c: P2, d: P2) -> f64 {
    det3(lift(minus(a, d)), lift(minus(b, d)), lift(minus(c, d)))
}

#[inline(always)]
pub fn insphere(a: P3, b: P3, c: P3, d: P3, e: P3) -> f64 {
    let (a, b, c, d) = (minus(a, e), minus(b, e), minus(c, e), minus(d, e));
    (dot(d, d) * det3(a, b, c) - dot(c, c) * det3(a, b, d))
        + (dot(b, b) * det3(a, c, d) - dot(a, a) * det3(b, c, d))
}

#[inline(always)]
pub fn line_line(a: P2, b: P2, c: P2, d: P2) -> P2 {
    let along = det2(minus(c, a), minus(d, c)) / det2(minus(b, a), minus(d, c));
    from_fn(|i| a[i] + along * (b[i] - a[i]))
}

#[inline(always)]
pub fn line_plane(p: P3, q: P3, a: P3, b: P3, c: P3) -> P3 {
    let normal = cross(minus(b, a), minus(c, a));
    let along = dot(minus(a, p), normal) / dot(minus(q, p), normal);
    from_fn(|i| p[i] + along * (q[i] - p[i]))
}

#[inline(always)]
pub fn circumcenter2d(a: P2, b: P2, c: P2) -> P2 {
    let [x, y, area] = cross(lift(minus(b, a)), lift(minus(c, a)));
    [a[0] - x / (2.0 * area), a[1] - y / (2.0 * area)]
}

#[inline(always)]
pub fn circumcenter3d(a: P3, b: P3, c: P3, d: P3) -> P3 {
    let (u, v, w) = (minus(b, a), minus(c, a), minus(d, a));
    let (vw, wu, uv) = (cross(v, w), cross(w, u), cross(u, v));
    let lifts = [dot(u, u), dot(v, v), dot(w, w)];
    from_fn(|i| a[i] + dot(lifts, [vw[i], wu[i], uv[i]]) / (2.0 * dot(u, vw)))
}
