//! The functions of Shewchuk's `predicates.c`. They are written out, since cbindgen expands no macro.

use crate::{guarded, points};
use exact_predicates::compat::{self, Coord, Coord3D};

fn flat([x, y]: [f64; 2]) -> Coord<f64> {
    Coord { x, y }
}

fn solid([x, y, z]: [f64; 3]) -> Coord3D<f64> {
    Coord3D { x, y, z }
}

/// Does nothing: there is no state to set up.
#[unsafe(no_mangle)]
pub extern "C" fn exactinit() {}

/// Positive if `a`, `b`, `c` turn counterclockwise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orient2d(a: *const f64, b: *const f64, c: *const f64) -> f64 {
    let points = unsafe { points([a, b, c]) };
    let value = |[a, b, c]: [[f64; 2]; 3]| guarded(|| compat::orient2d(flat(a), flat(b), flat(c)));
    points.and_then(value).unwrap_or(f64::NAN)
}

/// The same as `orient2d`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orient2dfast(a: *const f64, b: *const f64, c: *const f64) -> f64 {
    unsafe { orient2d(a, b, c) }
}

/// The same as `orient2d`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orient2dexact(a: *const f64, b: *const f64, c: *const f64) -> f64 {
    unsafe { orient2d(a, b, c) }
}

/// The same as `orient2d`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orient2dslow(a: *const f64, b: *const f64, c: *const f64) -> f64 {
    unsafe { orient2d(a, b, c) }
}

/// Positive if `d` is below the plane in which `a`, `b`, `c` look counterclockwise from above.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orient3d(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
) -> f64 {
    let points = unsafe { points([a, b, c, d]) };
    let value = |[a, b, c, d]: [[f64; 3]; 4]| {
        guarded(|| compat::orient3d(solid(a), solid(b), solid(c), solid(d)))
    };
    points.and_then(value).unwrap_or(f64::NAN)
}

/// The same as `orient3d`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orient3dfast(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
) -> f64 {
    unsafe { orient3d(a, b, c, d) }
}

/// The same as `orient3d`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orient3dexact(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
) -> f64 {
    unsafe { orient3d(a, b, c, d) }
}

/// The same as `orient3d`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn orient3dslow(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
) -> f64 {
    unsafe { orient3d(a, b, c, d) }
}

/// Positive if `d` is inside the circle through counterclockwise `a`, `b`, `c`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn incircle(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
) -> f64 {
    let points = unsafe { points([a, b, c, d]) };
    let value = |[a, b, c, d]: [[f64; 2]; 4]| {
        guarded(|| compat::incircle(flat(a), flat(b), flat(c), flat(d)))
    };
    points.and_then(value).unwrap_or(f64::NAN)
}

/// The same as `incircle`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn incirclefast(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
) -> f64 {
    unsafe { incircle(a, b, c, d) }
}

/// The same as `incircle`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn incircleexact(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
) -> f64 {
    unsafe { incircle(a, b, c, d) }
}

/// The same as `incircle`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn incircleslow(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
) -> f64 {
    unsafe { incircle(a, b, c, d) }
}

/// Positive if `e` is inside the sphere through `a`, `b`, `c`, `d`, whose `orient3d` is positive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn insphere(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
    e: *const f64,
) -> f64 {
    let points = unsafe { points([a, b, c, d, e]) };
    let value = |[a, b, c, d, e]: [[f64; 3]; 5]| {
        guarded(|| compat::insphere(solid(a), solid(b), solid(c), solid(d), solid(e)))
    };
    points.and_then(value).unwrap_or(f64::NAN)
}

/// The same as `insphere`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inspherefast(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
    e: *const f64,
) -> f64 {
    unsafe { insphere(a, b, c, d, e) }
}

/// The same as `insphere`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn insphereexact(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
    e: *const f64,
) -> f64 {
    unsafe { insphere(a, b, c, d, e) }
}

/// The same as `insphere`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn insphereslow(
    a: *const f64,
    b: *const f64,
    c: *const f64,
    d: *const f64,
    e: *const f64,
) -> f64 {
    unsafe { insphere(a, b, c, d, e) }
}
