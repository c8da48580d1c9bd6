//! The library's formulas in plain floats: the floor for speed, and often wrong.

use exact_predicates::{__checks::constructions, __internal::plain};

type P2 = [f64; 2];
type P3 = [f64; 3];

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

macro_rules! points {
    ($($name:ident($($p:ident)+): $point:ty, $inputs:literal, [$($axis:tt)+];)*) => {$(
        #[inline(always)]
        pub fn $name($($p: $point),+) -> $point {
            let (points, (divisor, dividends)) = ([$($p),+], constructions::$name());
            let inputs: &[f64; $inputs] = points.as_flattened().try_into().expect("the lengths agree");
            let inverse = 1.0 / plain(divisor, inputs);
            [$(inputs[$axis] + plain(dividends.$axis, inputs) * inverse),+]
        }
    )*};
}

points! {
    line_line(a b c d): P2, 8, [0 1];
    line_plane(p q a b c): P3, 15, [0 1 2];
    circumcenter2d(a b c): P2, 6, [0 1];
    circumcenter3d(a b c d): P3, 12, [0 1 2];
}
