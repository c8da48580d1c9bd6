use crate::formula::arguments::{Layout, ranges};
use core::fmt;

/// A coordinate is NaN or infinite, so there is no sign to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NonFinite {
    /// The position of the first such point among the points given, from 0.
    pub point: usize,
    /// Its first such coordinate: 0 for x, 1 for y, 2 for z.
    pub axis: usize,
}

impl NonFinite {
    /// Finds the first non-finite coordinate.
    pub(crate) fn check<P: AsRef<[f64]>>(points: impl IntoIterator<Item = P>) -> Result<(), Self> {
        for (point, coordinates) in points.into_iter().enumerate() {
            if let Some(axis) = coordinates.as_ref().iter().position(|x| !x.is_finite()) {
                return Err(Self { point, axis });
            }
        }
        Ok(())
    }
}

/// Places a non-finite value among `inputs`.
#[cold]
pub fn locate(inputs: &[f64], layout: Layout) -> NonFinite {
    NonFinite::check(ranges(layout).map(|range| &inputs[range]))
        .expect_err("the stages refuse only non-finite input")
}

/// The panic of the plain forms.
#[cold]
#[inline(never)]
#[track_caller]
pub fn refuse(error: NonFinite, function: &str, fallible: &str) -> ! {
    panic!("{function}: {error}; call {fallible} to get this as an error")
}

/// The panic of the forms that have no `try_` form of their own.
#[cold]
#[inline(never)]
#[track_caller]
pub fn refuse_in(error: NonFinite, function: &str, form: &str) -> ! {
    panic!("{function}::{form}: {error}")
}

impl fmt::Display for NonFinite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "coordinate {} of point {} is NaN or infinite", self.axis, self.point)
    }
}

impl core::error::Error for NonFinite {}

/// Defines the plain and the `try_` form of a function on points of the given dimensions. The body
/// sees each point as an array of finite floats.
macro_rules! with_finite_points {
    ($(
        $(#[$attribute:meta])*
        pub fn $name:ident, $fallible:ident($($point:ident: $dimension:literal),+ $(; $extra:ident: $type:ty)?)
            -> $output:ty $body:block
    )+) => {$(
        $(#[$attribute])*
        ///
        /// # Panics
        #[doc = concat!("On NaN or infinity. [`", stringify!($fallible), "`] returns an error instead.")]
        #[inline]
        #[track_caller]
        pub fn $name($($point: impl $crate::Point<$dimension>),+ $(, $extra: $type)?) -> $output {
            match $fallible($($point),+ $(, $extra)?) {
                Ok(output) => output,
                Err(error) => $crate::error::refuse(error, stringify!($name), stringify!($fallible)),
            }
        }

        #[doc = concat!("[`", stringify!($name), "`] for input that may not be finite.")]
        ///
        /// # Errors
        /// Names the first coordinate that is NaN or infinite.
        #[inline]
        pub fn $fallible(
            $($point: impl $crate::Point<$dimension>),+ $(, $extra: $type)?
        ) -> Result<$output, $crate::NonFinite> {
            // Inline, so that it is compiled only if it is called.
            #[inline]
            fn finite($($point: [f64; $dimension]),+ $(, $extra: $type)?) -> $output $body

            $(let $point = $point.coordinates();)+
            // A sum is finite unless a term is not, or it overflows.
            if !(0.0 $(+ $point.iter().sum::<f64>())+).is_finite() {
                $crate::arithmetic::hardware::cold_path();
                $crate::NonFinite::check([$($point),+])?;
            }
            Ok(finite($($point),+ $(, $extra)?))
        }
    )+};
}

pub(crate) use with_finite_points;
