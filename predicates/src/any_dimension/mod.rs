//! Orientation, the sphere test and determinants in 1 to 8 dimensions, for every finite input.
//!
//! ```
//! use exact_predicates::{Sign, any_dimension};
//!
//! let simplex = [[1., 0., 0., 0.], [0., 1., 0., 0.], [0., 0., 1., 0.], [0., 0., 0., 1.], [0.; 4]];
//! assert_eq!(any_dimension::orient(&simplex), Sign::Positive);
//! let with = |point: [f64; 4]| [&simplex[..], &[point]].concat();
//! assert_eq!(any_dimension::insphere(&with([0.5; 4])), Sign::Positive);
//! assert_eq!(any_dimension::insphere(&with([1.0; 4])), Sign::Zero);
//! ```
//!
//! The convention is that of the four predicates, with which these agree in 2D and 3D. More
//! dimensions are a compile error. Nothing allocates, and in a release build every call fits a
//! 64 KiB stack.

mod matrix;
mod rungs;
#[cfg(test)]
mod tests;
mod ties;

use crate::{NonFinite, Sign};
use core::fmt;
use matrix::{MAX_ORDER, Matrix};

/// Why there is no sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The number of points, or of rows, does not fit their dimension.
    Count {
        /// The number that is needed.
        needed: usize,
        /// The number that was given.
        given: usize,
    },
    /// A coordinate is NaN or infinite.
    NonFinite(NonFinite),
}

impl fmt::Display for Error {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count { needed, given } => {
                write!(f, "{needed} points are needed in this dimension, but {given} were given")
            }
            Self::NonFinite(place) => place.fmt(f),
        }
    }
}

impl core::error::Error for Error {}

#[inline]
fn sign<const D: usize, const LIFTED: bool, const HAS_ORIGIN: bool>(
    points: &[[f64; D]],
) -> Result<Sign, Error> {
    let (needed, given) =
        (Matrix::<D, LIFTED, HAS_ORIGIN>::ORDER + usize::from(HAS_ORIGIN), points.len());
    if given != needed {
        return Err(Error::Count { needed, given });
    }
    let fault = || {
        Error::NonFinite(
            NonFinite::check(points).expect_err("the stages refuse only non-finite input"),
        )
    };
    Matrix::<D, LIFTED, HAS_ORIGIN>::decide(points.as_flattened())
        .map(|decision| decision.sign)
        .ok_or_else(fault)
}

macro_rules! signs {
    ($($(#[$doc:meta])* $name:ident, $fallible:ident($points:ident): $lifted:literal, $has_origin:literal, $limit:literal;)+) => {$(
        $(#[$doc])*
        ///
        /// # Panics
        #[doc = concat!("On a wrong number of them, NaN or infinity. [`", stringify!($fallible), "`] returns an error instead.")]
        #[inline]
        #[track_caller]
        pub fn $name<const D: usize>($points: &[[f64; D]]) -> Sign {
            match $fallible($points) {
                Ok(sign) => sign,
                Err(error) => panic!("{}: {error}; call {} to get this as an error", stringify!($name), stringify!($fallible)),
            }
        }

        #[doc = concat!("[`", stringify!($name), "`] for input that may be faulty.")]
        ///
        /// # Errors
        /// A wrong number of points, or the first coordinate that is NaN or infinite.
        #[inline]
        pub fn $fallible<const D: usize>($points: &[[f64; D]]) -> Result<Sign, Error> {
            const { assert!(D >= 1 && D + $has_origin as usize <= MAX_ORDER, $limit) };
            sign::<D, $lifted, $has_origin>($points)
        }
    )+};
}
signs! {
    /// The orientation of `D + 1` points: the sign of the determinant whose rows are each point minus
    /// the last. It is zero if they lie in a hyperplane, and swapping two points flips it.
    orient, try_orient(points): false, true, "the dimension must be from 1 to 8";

    /// Where the last of `D + 2` points lies against the sphere through the others, whose [`orient`] is
    /// positive: positive inside, negative outside, and zero on it. Swapping two points flips the sign.
    insphere, try_insphere(points): true, true, "the dimension must be from 1 to 8";

    /// The sign of the determinant of `D` rows, for `D` up to 9.
    determinant, try_determinant(rows): false, false, "the matrix must have from 1 to 9 columns";
}

macro_rules! perturbed {
    ($($name:ident, $plain:ident: $lifted:literal;)+) => {$(
        #[doc = concat!("[`", stringify!($plain), "`], never zero. Each point has an index, and moves as in the")]
        /// [forms `perturbed`](crate::perturbed) of all formulas. The more of the points coincide or are flat, the
        /// longer it takes: up to seconds in eight dimensions.
        ///
        /// # Panics
        #[doc = concat!("As [`", stringify!($plain), "`] does, and unless the points have distinct indices.")]
        #[inline]
        #[track_caller]
        pub fn $name<const D: usize>(points: &[[f64; D]], indices: &[usize]) -> Sign {
            let are_distinct = (1..indices.len()).all(|i| !indices[..i].contains(&indices[i]));
            assert!(are_distinct && indices.len() == points.len(), "tie-breaking needs a distinct index for each point, but got {indices:?}");
            $plain(points).or_else(|| ties::break_tie::<D, $lifted>(points, indices))
        }
    )+};
}
perturbed! {
    orient_perturbed, orient: false;
    insphere_perturbed, insphere: true;
}
