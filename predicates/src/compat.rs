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
use crate::arithmetic::hardware::{cold_path, scalars::reloaded};
use crate::formula::expr::{Expr, Term};
use crate::point::flattened;
use crate::stages::range::{self, Range};
use crate::stages::{self, double_word, filter, integer, lattice, wide};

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
            let estimate = stages::estimate::<_, $inputs>(crate::$name::formula(), flattened(&[$($point),+]));
            if estimate.sign().is_some() {
                return estimate.value;
            }
            cold_path();
            approximate::<_, $inputs>(crate::$name::formula(), flattened(&[$($point),+]), estimate)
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
    let estimate = stages::estimate(formula, inputs);
    if estimate.sign().is_some() { estimate.value } else { approximate(formula, inputs, estimate) }
}

#[inline(never)]
fn approximate<E: Expr, const N: usize>(
    _: Term<E>,
    inputs: &[f64; N],
    estimate: filter::Estimate<f64>,
) -> f64 {
    let copy = &reloaded(inputs);
    // At degree 2 the integers are about as quick as this test.
    if E::NODE.degree > 2 && lattice::proves_zero::<E, N>(copy, estimate) {
        return 0.0;
    }
    let largest = range::largest(copy);
    if range::is_moderate::<E>(largest) {
        if let Some(exact) = integer::short::<E, N>(copy, largest) {
            return exact.approximate();
        }
    }
    thorough::<E, N>(inputs)
}

#[inline(never)]
fn thorough<E: Expr, const N: usize>(inputs: &[f64; N]) -> f64 {
    let Some(range) = Range::of(inputs) else { return f64::NAN };
    let estimate = filter::running::<E, f64, N>(inputs);
    if estimate.sign().is_some() {
        return estimate.value;
    }
    if let Some((scaled, shift)) = range.rescale::<E, N>(inputs) {
        let pair = double_word::estimate::<E, f64, N>(&scaled);
        if pair.sign().is_some() {
            return range::scale_keeping_sign(pair.high + pair.low, -shift * E::NODE.degree as i32);
        }
    }
    let (rounded, sign) = wide::round(E::PROGRAM, inputs);
    // A value that underflows rounds to a zero of its own sign.
    if rounded == 0.0 && sign != Sign::Zero { f64::from_bits(1).copysign(rounded) } else { rounded }
}
