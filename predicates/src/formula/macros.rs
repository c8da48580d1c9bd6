/// Defines an exact predicate: the sign of a polynomial in the coordinates of its arguments.
///
/// ```
/// use exact_predicates::{Sign, predicate};
///
/// predicate! {
///     /// Positive when `p` is strictly inside the circle.
///     pub fn in_disc, try_in_disc(centre: [cx, cy], radius: [r], p: [x, y]) {
///         let distance_squared = square(x - cx) + square(y - cy);
///         square(r) - distance_squared
///     }
/// }
///
/// assert_eq!(in_disc([0, 0], 5, [3, 4]), Sign::Zero);
/// assert_eq!(in_disc([0.0, 0.0], 0.5, [0.3, 0.4]), Sign::Negative);
/// assert!(try_in_disc([0, 0], f64::NAN, [3, 4]).is_err());
/// assert_eq!(in_disc::analysis().degree(), 2);
/// ```
///
/// Each argument is a [`Point`](crate::Point), followed by names for its coordinates; a lone number
/// is a point with one. The body may use `let`, `+`, `-`, `*`, `square(x)` and integers written as
/// `int::<3>()`. Subtract inputs from each other first where you can: the bounds are then relative
/// to the differences.
///
/// It defines the plain form, which panics on NaN or infinity, the `try_` form, and under the
/// plain form's name `explain`, which also tells the [`Stage`](crate::Stage), `analysis`, and
/// `plain`, the formula in plain floats.
///
/// The limits are degree 12, 64 coordinates, 4,096 operations and operands with all names written
/// out, 40 levels of nesting, and expanded coefficients that sum to less than 2^48. Going past one
/// is a compile error, as is anything that is not a polynomial:
///
/// ```compile_fail
/// exact_predicates::predicate! { fn slope, try_slope(p: [x, y]) { y / x } }
/// ```
#[macro_export]
macro_rules! predicate {
    ($(
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident, $fallible:ident
        ($($point:ident: [$($coordinate:ident),+ $(,)?]),+ $(,)?) $body:block
    )+) => {$(
        $(#[$attribute])*
        ///
        /// # Panics
        #[doc = concat!("On NaN or infinity. [`", stringify!($fallible), "`] returns an error instead.")]
        #[inline(always)]
        #[track_caller]
        #[allow(dead_code, clippy::too_many_arguments)]
        $visibility fn $name(
            $($point: impl $crate::Point<{ [$(stringify!($coordinate)),+].len() }>),+
        ) -> $crate::Sign {
            match $fallible($($point),+) {
                ::core::result::Result::Ok(sign) => sign,
                ::core::result::Result::Err(error) => $crate::__internal::refuse(error, stringify!($name), stringify!($fallible)),
            }
        }

        #[doc = concat!("[`", stringify!($name), "()`] for input that may not be finite.")]
        ///
        /// # Errors
        /// Names the first coordinate that is NaN or infinite.
        #[inline(always)]
        #[allow(dead_code, clippy::too_many_arguments)]
        $visibility fn $fallible(
            $($point: impl $crate::Point<{ [$(stringify!($coordinate)),+].len() }>),+
        ) -> ::core::result::Result<$crate::Sign, $crate::NonFinite> {
            $name::explain($($point),+).map(|decision| decision.sign)
        }

        #[doc = concat!("A look inside [`", stringify!($name), "()`].")]
        #[allow(dead_code, non_camel_case_types)]
        $visibility enum $name {}

        #[allow(dead_code, clippy::too_many_arguments)]
        impl $name {
            /// The sign, and the stage that decided it.
            ///
            /// # Errors
            /// Names the first coordinate that is NaN or infinite.
            #[inline(always)]
            pub fn explain(
                $($point: impl $crate::Point<{ [$(stringify!($coordinate)),+].len() }>),+
            ) -> ::core::result::Result<$crate::Decision, $crate::NonFinite> {
                $(let [$($coordinate),+] = $crate::Point::coordinates(&$point);)+
                let inputs = [$($($coordinate),+),+];
                match $crate::__internal::first_stage(Self::formula(), &inputs) {
                    ::core::result::Result::Ok(decision) => ::core::result::Result::Ok(decision),
                    // A second array, so that only this path stores the coordinates.
                    ::core::result::Result::Err(unsure) => Self::close_call(&[$($($coordinate),+),+], unsure),
                }
            }

            /// The formula in plain floats, whose sign may be wrong.
            #[inline(always)]
            pub fn plain(
                $($point: impl $crate::Point<{ [$(stringify!($coordinate)),+].len() }>),+
            ) -> f64 {
                $(let [$($coordinate),+] = $crate::Point::coordinates(&$point);)+
                $crate::__internal::plain(Self::formula(), &[$($($coordinate),+),+])
            }

            /// The propagated error bounds of the formula.
            pub const fn analysis() -> $crate::formula::Analysis {
                $crate::__internal::analysis_of($crate::__internal::node_of(&Self::formula))
            }

            #[inline(always)]
            fn close_call(
                inputs: &[f64; [$($(stringify!($coordinate)),+),+].len()],
                unsure: $crate::__internal::Unsure,
            ) -> ::core::result::Result<$crate::Decision, $crate::NonFinite> {
                ::core::hint::cold_path();
                Self::__later_stages(inputs, unsure).ok_or_else(|| {
                    $crate::__internal::locate(inputs, &[$([$(stringify!($coordinate)),+].len()),+])
                })
            }

            /// Not generic, so that it is compiled once, where the predicate is defined.
            #[doc(hidden)]
            #[inline(never)]
            pub fn __later_stages(
                inputs: &[f64; [$($(stringify!($coordinate)),+),+].len()],
                unsure: $crate::__internal::Unsure,
            ) -> ::core::option::Option<$crate::Decision> {
                $crate::__internal::later_stages(Self::formula(), inputs, unsure)
            }

            #[doc(hidden)]
            #[inline(always)]
            pub fn formula() -> $crate::__internal::Term<impl $crate::__internal::Expr> {
                $crate::__formula!([$($($coordinate),+),+] $body)
            }
        }

        const _: () = $crate::__internal::node_of(&$name::formula).check_limits();
    )+};
}

/// Binds each name to the next input, and gives the body's term.
#[doc(hidden)]
#[macro_export]
macro_rules! __formula {
    ([$($coordinate:ident),+] $body:block) => {{
        #[allow(unused_imports)]
        use $crate::formula::{int, square};
        let _next = $crate::__internal::FIRST_INPUT;
        $(
            #[allow(unused_variables)]
            let $coordinate = _next;
            let _next = $crate::__internal::next_input(_next);
        )+
        $body
    }};
}
