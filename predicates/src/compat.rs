//! The interface of the `robust` crate, version 1.2, so that one `use` line migrates a program.
//!
//! ```
//! use exact_predicates::compat as robust;
//! use robust::{Coord, orient2d};
//!
//! let [a, b, c] = [(0.0, 0.0), (1e-200, 0.0), (0.0, 1e-200)].map(|(x, y)| Coord { x, y });
//! assert!(orient2d(a, b, c) > 0.0);
//! ```
//!
//! Each result has the true sign of the determinant, and differs from it by less than its own size,
//! and by no more than [plain floats can](crate::formula::Analysis::absolute_error). It has the same
//! bits on every target. Below the range of `f64` it is the smallest subnormal, and above it infinity.
//! It is never −0, and it is NaN if a coordinate is NaN or infinite.

use crate::Sign;
use crate::arithmetic::hardware::cold_path;
use crate::formula::program::Program;
use crate::point::flattened;
use crate::stages::floats::{Answer, close_call, estimate};
use crate::stages::{Stage, fixed_width, range, wide};

/// A point in 2D.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coord<T: Into<f64>> {
    /// The first coordinate.
    pub x: T,
    /// The second coordinate.
    pub y: T,
}

/// A point in 3D.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coord3D<T: Into<f64>> {
    /// The first coordinate.
    pub x: T,
    /// The second coordinate.
    pub y: T,
    /// The third coordinate.
    pub z: T,
}

macro_rules! determinants {
    ($($name:ident($($point:ident)+): $coord:ident $axes:tt, $inputs:literal;)*) => {$(
        #[doc = concat!("A float with the sign of [`", stringify!($name), "`](crate::", stringify!($name), "()).")]
        #[cfg_attr(optimized, inline(always))]
        pub fn $name<T: Into<f64>>($($point: $coord<T>),+) -> f64 {
            $(let $point = determinants!(@coordinates $point $axes);)+
            let estimate = estimate::<_, $inputs>(crate::$name::formula(), flattened(&[$($point),+]));
            if estimate.sign().is_some() {
                return estimate.value;
            }
            cold_path();
            close_call::<_, Near, $inputs>(crate::$name::formula(), flattened(&[$($point),+]), estimate).0
        }
    )*};
    (@coordinates $point:ident [$($axis:ident)+]) => { [$($point.$axis.into()),+] };
}

determinants! {
    orient2d(pa pb pc): Coord [x y], 6;
    orient3d(pa pb pc pd): Coord3D [x y z], 12;
    incircle(pa pb pc pd): Coord [x y], 8;
    insphere(pa pb pc pd pe): Coord3D [x y z], 15;
}

/// A float with the sign of [`orient4d`](crate::orient4d()), for five points with their heights. `robust` lacks it.
pub fn orient4d<T: Into<f64>>(points: [(Coord3D<T>, T); 5]) -> f64 {
    let rows = points.map(|(Coord3D { x, y, z }, height)| [x, y, z, height].map(T::into));
    let (formula, inputs) = (crate::orient4d::formula(), flattened::<_, 4, 5, 20>(&rows));
    let estimate = estimate(formula, inputs);
    if estimate.sign().is_some() {
        estimate.value
    } else {
        close_call::<_, Near, 20>(formula, inputs, estimate).0
    }
}

/// A float that has the sign, and is near the value.
struct Near(f64);

impl Answer for Near {
    const NOT_FINITE: Self = Self(f64::NAN);

    #[inline]
    fn of_sign(_: Stage, _: Sign) -> Self {
        Self(0.0)
    }

    #[inline]
    fn of_estimate(_: Stage, value: f64, exponent: i32) -> Self {
        Self(range::scale_keeping_sign(value, exponent))
    }

    #[cfg_attr(optimized, inline(always))]
    fn of_integer(exact: fixed_width::Exact) -> Self {
        Self(exact.approximate())
    }

    #[inline]
    fn in_wide_integers(program: Program, inputs: &[f64]) -> Self {
        let (rounded, sign) = wide::round(program, inputs);
        // A value that underflows rounds to a zero of its own sign.
        Self(if rounded == 0.0 && sign != Sign::Zero {
            f64::from_bits(1).copysign(rounded)
        } else {
            rounded
        })
    }
}
