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
fn lift([x, y]: P2) -> P3 {
    [x, y, x * x + y * y]
}

macro_rules! determinants {
    ($($name:ident($($p:ident)+): $point:ty;)*) => {$(
        #[inline(always)]
        pub fn $name($($p: $point),+) -> f64 {
            exact_predicates::$name::plain($($p),+)
        }
    )*};
}

determinants! {
    orient2d(a b c): P2;
    orient3d(a b c d): P3;
    incircle(a b c d): P2;
    insphere(a b c d e): P3;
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
