//! The functions of Shewchuk's `predicates.c`, and TetGen's `orient4d`.

use crate::{guarded, points};
use exact_predicates::compat::{self, Coord, Coord3D};

fn flat([x, y]: [f64; 2]) -> Coord<f64> {
    Coord { x, y }
}

fn solid([x, y, z]: [f64; 3]) -> Coord3D<f64> {
    Coord3D { x, y, z }
}

/// Some copies of `predicates.c` return their epsilon, which is the unit roundoff.
#[unsafe(no_mangle)]
extern "C" fn exactinit() -> f64 {
    f64::EPSILON / 2.0
}

/// A caller that treats subnormals as zero would read one as a tie.
#[inline]
fn never_subnormal(value: f64) -> f64 {
    if value.is_subnormal() { f64::MIN_POSITIVE.copysign(value) } else { value }
}

/// Defines a function, and others that are the same.
macro_rules! functions {
    ($($name:ident $($alias:ident)+: $points:tt $numbers:tt => $value:expr;)+) => {$(
        functions!(@own $name $points $numbers $value);
        $(functions!(@alias $alias $name $points $numbers);)+
    )+};
    (@own $name:ident [$($point:ident)+] [$($number:ident)*] $value:expr) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($point: *const f64),+ $(, $number: f64)*) -> f64 {
            let Some([$($point),+]) = (unsafe { points([$($point),+]) }) else { return f64::NAN };
            guarded(move || never_subnormal($value)).unwrap_or(f64::NAN)
        }
    };
    (@alias $alias:ident $name:ident [$($point:ident)+] [$($number:ident)*]) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $alias($($point: *const f64),+ $(, $number: f64)*) -> f64 {
            unsafe { $name($($point),+ $(, $number)*) }
        }
    };
}

functions! {
    orient2d orient2dfast orient2dexact orient2dslow: [a b c] [] =>
        compat::orient2d(flat(a), flat(b), flat(c));
    orient3d orient3dfast orient3dexact orient3dslow: [a b c d] [] =>
        compat::orient3d(solid(a), solid(b), solid(c), solid(d));
    incircle incirclefast incircleexact incircleslow: [a b c d] [] =>
        compat::incircle(flat(a), flat(b), flat(c), flat(d));
    insphere inspherefast insphereexact insphereslow: [a b c d e] [] =>
        compat::insphere(solid(a), solid(b), solid(c), solid(d), solid(e));
    orient4d orient4dexact: [a b c d e] [ah bh ch dh eh] =>
        lifted([(a, ah), (b, bh), (c, ch), (d, dh), (e, eh)]);
}

fn lifted(points: [([f64; 3], f64); 5]) -> f64 {
    compat::orient4d(points.map(|(point, height)| (solid(point), height)))
}
