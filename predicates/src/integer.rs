//! The predicates on 64-bit integers. They are exact on the whole range, and cannot fail.
//!
//! ```
//! use exact_predicates::{Sign, integer};
//!
//! let (low, high) = ([i64::MIN; 2], [i64::MAX; 2]);
//! assert_eq!(integer::orient2d(low, high, [7, 7]), Sign::Zero);
//! assert_eq!(integer::orient2d(low, high, [7, 8]), Sign::Positive);
//! ```
//!
//! Every other formula has this form too, as `closer2d::integer` does, and so do
//! [your own](crate::predicate). Nothing allocates.

use crate::Sign;

/// A point with `D` coordinates of type `i64`: an array, a tuple, a lone number, or a reference to one.
pub trait Point<const D: usize> {
    /// The coordinates, x first.
    fn coordinates(&self) -> [i64; D];
}

macro_rules! points {
    ($([$($parameters:tt)*] $point:ty, $dimension:tt, |$own:ident| $coordinates:expr;)+) => {$(
        impl<$($parameters)*> Point<$dimension> for $point {
            #[inline]
            fn coordinates(&self) -> [i64; $dimension] {
                let $own = self;
                $coordinates
            }
        }
    )+};
}
points! {
    [const D: usize] [i64; D], D, |point| *point;
    [P: Point<D> + ?Sized, const D: usize] &P, D, |point| (**point).coordinates();
    [] i64, 1, |point| [*point];
    [] (i64, i64), 2, |point| (*point).into();
    [] (i64, i64, i64), 3, |point| (*point).into();
}

macro_rules! predicates {
    ($($name:ident($($point:ident)+): $dimension:literal;)+) => {$(
        #[doc = concat!("[`", stringify!($name), "`](crate::", stringify!($name), "()) of points with `i64` coordinates.")]
        #[inline]
        pub fn $name($($point: impl Point<$dimension>),+) -> Sign {
            crate::$name::integer($($point),+)
        }
    )+};
}
predicates! {
    orient2d(a b c): 2;
    orient3d(a b c d): 3;
    incircle(a b c d): 2;
    insphere(a b c d e): 3;
}
