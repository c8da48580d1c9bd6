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
/// is a point with one. No two coordinates share a name. The body may use `let`, `+`, `-`, `*`,
/// `square(x)`, integers written as `int::<3>()`, and on tuples [`det2`](crate::formula::det2),
/// [`det3`](crate::formula::det3), [`dot`](crate::formula::dot), [`cross`](crate::formula::cross),
/// [`add`](crate::formula::add), [`sub`](crate::formula::sub) and [`scale`](crate::formula::scale), unless your
/// module has its own. Subtract inputs from each other first where you can: the bounds are then relative
/// to the differences.
///
/// It defines the plain form, which panics on NaN or infinity, and the `try_` form. These are under the plain
/// form's name, and each is compiled only if it is called:
///
/// | form | gives |
/// |---|---|
/// | `perturbed` | the sign with [ties broken](crate::perturbed) |
/// | `implicit` | the sign on [unrounded points](crate::implicit) |
/// | `real`, `try_real` | the sign on exact numbers, with the feature `real` |
/// | `integer` | the sign on [`i64` coordinates](crate::integer) |
/// | `batch` | the signs of [many queries](crate::batch) |
/// | `c_source` | C99 and CUDA text that defines `exact_<name>`, with the feature `std` |
/// | `value`, `plain` | the nearest float; the formula in plain floats |
/// | `explain`, `analysis` | the [`Stage`](crate::Stage) that decided; the error bounds |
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
        $(#[$($attribute:tt)*])*
        $visibility:vis fn $name:ident $(, $fallible:ident)? ($($arguments:tt)*) $(-> $output:ty)? $body:block
    )+) => {$(
        $crate::__predicate! {
            [] [$([$($attribute)*])*] [$(#[$($attribute)*])*]
            $visibility fn $name [$($fallible)?] ($($arguments)*) [$($output)?] $body
        }
    )+};
}

/// One definition. The first list gathers the `cfg` attributes of the second, which apply to every
/// item. Doc lines are passed eight at a time, to stay far from the recursion limit.
#[doc(hidden)]
#[macro_export]
macro_rules! __predicate {
    ([$($found:tt)*] [[cfg $condition:tt] $($next:tt)*] $($rest:tt)*) => {
        $crate::__predicate! { [$($found)* [cfg $condition]] [$($next)*] $($rest)* }
    };
    ([$($found:tt)*] [[cfg_attr($when:meta, cfg $condition:tt)] $($next:tt)*] $($rest:tt)*) => {
        $crate::__predicate! { [$($found)* [cfg_attr($when, cfg $condition)]] [$($next)*] $($rest)* }
    };
    ($found:tt [
        [doc = $a:tt] [doc = $b:tt] [doc = $c:tt] [doc = $d:tt]
        [doc = $e:tt] [doc = $f:tt] [doc = $g:tt] [doc = $h:tt] $($next:tt)*
    ] $($rest:tt)*) => {
        $crate::__predicate! { $found [$($next)*] $($rest)* }
    };
    ($found:tt [$other:tt $($next:tt)*] $($rest:tt)*) => {
        $crate::__predicate! { $found [$($next)*] $($rest)* }
    };
    (
        [$($cfg:tt)*] [] [$($attribute:tt)*] $visibility:vis fn $name:ident [$fallible:ident]
        ($($point:ident: [$($coordinate:ident),+ $(,)?]),+ $(,)?) [] $body:block
    ) => {
        $($attribute)*
        ///
        /// # Panics
        #[doc = ::core::concat!("On NaN or infinity. [`", ::core::stringify!($fallible), "`] returns an error instead.")]
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[track_caller]
        #[allow(dead_code, clippy::too_many_arguments)]
        $visibility fn $name(
            $($point: impl $crate::Point<{ [$(::core::stringify!($coordinate)),+].len() }>),+
        ) -> $crate::Sign {
            match $name::explain($($point),+) {
                ::core::result::Result::Ok(decision) => decision.sign,
                ::core::result::Result::Err(error) => {
                    $crate::__internal::refuse(error, ::core::stringify!($name), ::core::stringify!($fallible))
                }
            }
        }

        $(#$cfg)*
        #[doc = ::core::concat!("[`", ::core::stringify!($name), "()`] for input that may not be finite.")]
        ///
        /// # Errors
        /// Names the first coordinate that is NaN or infinite.
        #[cfg_attr(not(debug_assertions), inline(always))]
        #[allow(dead_code, clippy::too_many_arguments)]
        $visibility fn $fallible(
            $($point: impl $crate::Point<{ [$(::core::stringify!($coordinate)),+].len() }>),+
        ) -> ::core::result::Result<$crate::Sign, $crate::NonFinite> {
            $name::explain($($point),+).map(|decision| decision.sign)
        }

        $(#$cfg)*
        #[doc = ::core::concat!("A look inside [`", ::core::stringify!($name), "()`].")]
        #[allow(dead_code, non_camel_case_types)]
        $visibility enum $name {}

        $(#$cfg)*
        #[allow(dead_code, clippy::too_many_arguments)]
        impl $name {
            const INPUTS: ::core::primitive::usize = [$($(::core::stringify!($coordinate)),+),+].len();
            const ARGUMENTS: ::core::primitive::usize = [$(::core::stringify!($point)),+].len();
            const LAYOUT: ::core::primitive::u64 = $crate::__internal::layout(&[$([$(::core::stringify!($coordinate)),+].len()),+]);

            /// The sign, and the stage that decided it.
            ///
            /// # Errors
            /// Names the first coordinate that is NaN or infinite.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn explain(
                $($point: impl $crate::Point<{ [$(::core::stringify!($coordinate)),+].len() }>),+
            ) -> ::core::result::Result<$crate::Decision, $crate::NonFinite> {
                // In one pattern no coordinate can shadow an argument, or another coordinate.
                let ($([$($coordinate),+],)+) = ($($crate::Point::coordinates(&$point),)+);
                match $crate::__internal::first_stage(Self::formula(), &[$($($coordinate),+),+]) {
                    ::core::result::Result::Ok(decision) => ::core::result::Result::Ok(decision),
                    ::core::result::Result::Err(unsure) => {
                        $crate::__internal::cold_path();
                        // A second array, so that only this path stores the coordinates.
                        let inputs = &[$($($coordinate),+),+];
                        let decision: ::core::option::Option<$crate::Decision> = $crate::__internal::close_call(Self::formula(), inputs, unsure);
                        decision.ok_or_else(|| {
                            $crate::__internal::locate(inputs, Self::LAYOUT)
                        })
                    }
                }
            }

            /// The sign with ties broken: see the module `perturbed`. Each argument has an index.
            ///
            /// # Panics
            /// On NaN or infinity.
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[track_caller]
            pub fn perturbed(
                $($point: impl $crate::Point<{ [$(::core::stringify!($coordinate)),+].len() }>,)+
                indices: [::core::primitive::usize; Self::ARGUMENTS],
            ) -> $crate::Sign {
                let ($([$($coordinate),+],)+) = ($($crate::Point::coordinates(&$point),)+);
                $crate::__internal::perturbed::<_, { Self::INPUTS }, { Self::ARGUMENTS }, { Self::LAYOUT }>(
                    Self::formula(), [$($($coordinate),+),+], indices, ::core::stringify!($name),
                )
            }

            /// The exact sign where each argument is an unrounded point, or a plain one.
            ///
            /// # Panics
            /// On NaN or infinity in a plain one.
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[track_caller]
            pub fn implicit($($point: impl $crate::implicit::Argument<{ [$(::core::stringify!($coordinate)),+].len() }>),+) -> $crate::Sign {
                let ($($point,)+) = ($($crate::implicit::Argument::__parts(&$point),)+);
                let (errors, sources) = ([$($point.1),+], [$($point.2),+]);
                let ($([$($coordinate),+],)+) = ($($point.0,)+);
                $crate::__internal::on_unrounded::<_, { Self::INPUTS }, { Self::ARGUMENTS }, { Self::LAYOUT }>(
                    Self::formula(), [$($($coordinate),+),+], errors, sources, ::core::stringify!($name),
                )
            }

            $crate::__real_form! { $($point: [$($coordinate),+]),+ }
            $crate::__c_form! { $name $($point: [$($coordinate),+]),+ }

            /// The float nearest to the formula's value. It can underflow to zero, or overflow to infinity.
            ///
            /// # Panics
            /// On NaN or infinity.
            #[inline]
            #[track_caller]
            pub fn value($($point: impl $crate::Point<{ [$(::core::stringify!($coordinate)),+].len() }>),+) -> ::core::primitive::f64 {
                let ($([$($coordinate),+],)+) = ($($crate::Point::coordinates(&$point),)+);
                $crate::__internal::value(Self::formula(), &[$($($coordinate),+),+], Self::LAYOUT, ::core::stringify!($name))
            }

            /// The signs of many queries, each of which has all its coordinates in a row.
            ///
            /// # Errors
            /// A non-finite coordinate, or `signs` not as long as `queries`.
            pub fn batch(
                queries: &[impl $crate::Point<{ Self::INPUTS }>],
                signs: &mut [$crate::Sign],
            ) -> ::core::result::Result<(), $crate::batch::Error> {
                $crate::__internal::batch::<_, { Self::INPUTS }, { Self::LAYOUT }>(Self::formula(), queries, signs)
            }

            /// The exact sign on 64-bit integers.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn integer(
                $($point: impl $crate::integer::Point<{ [$(::core::stringify!($coordinate)),+].len() }>),+
            ) -> $crate::Sign {
                let ($([$($coordinate),+],)+) = ($($crate::integer::Point::coordinates(&$point),)+);
                $crate::__internal::integer_sign(Self::formula(), &[$($($coordinate),+),+])
            }

            /// The formula in plain floats, whose sign may be wrong.
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn plain(
                $($point: impl $crate::Point<{ [$(::core::stringify!($coordinate)),+].len() }>),+
            ) -> ::core::primitive::f64 {
                let ($([$($coordinate),+],)+) = ($($crate::Point::coordinates(&$point),)+);
                $crate::__internal::plain(Self::formula(), &[$($($coordinate),+),+])
            }

            /// The propagated error bounds of the formula.
            #[inline]
            pub const fn analysis() -> $crate::formula::Analysis {
                $crate::__internal::analysis_of($crate::__internal::node_of(&Self::formula))
            }

            #[doc(hidden)]
            #[inline(always)]
            pub fn formula() -> $crate::__internal::Term<impl $crate::__internal::Expr> {
                $crate::__formula!([$($($coordinate),+),+] $body)
            }
        }

        $(#$cfg)*
        const _: () = ::core::assert!(
            [$($(::core::stringify!($coordinate)),+),+].len() <= $crate::__internal::MAX_INPUTS,
            "a predicate can have at most 64 coordinates"
        );

        $(#$cfg)*
        const _: () = $crate::__internal::node_of(&$name::formula).check_limits();
    };
    ($found:tt [] $attributes:tt $visibility:vis fn $name:ident [] $($rest:tt)*) => {
        ::core::compile_error!(::core::concat!(
            "name the fallible form too: write `fn ", ::core::stringify!($name),
            ", try_", ::core::stringify!($name), "(...)`"
        ));
    };
    ($found:tt [] $attributes:tt $visibility:vis fn $name:ident $fallible:tt $arguments:tt [$output:ty] $body:block) => {
        ::core::compile_error!("a predicate always gives a `Sign`: leave out the arrow and the type");
    };
    ($($other:tt)*) => {
        ::core::compile_error!(
            "follow each argument by names for its coordinates, not by a type: write `p: [x, y]` for a point, and `radius: [r]` for a number"
        );
    };
}

/// The form `c_source`, which exists if this crate has `std`.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __c_form {
    ($name:ident $($point:ident: [$($coordinate:ident),+]),+) => {
        /// C99 and CUDA text that defines this predicate, with `exact_` before its name. Several such texts
        /// can stand in one file, and `{:#}` leaves out the part that they share.
        #[inline]
        pub fn c_source() -> impl ::core::fmt::Display {
            let arguments: &[(_, &[_])] = &[$((::core::stringify!($point), &[$(::core::stringify!($coordinate)),+])),+];
            $crate::__internal::c_source(Self::formula(), ::core::stringify!($name), arguments)
        }
    };
}

#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __c_form {
    ($($arguments:tt)*) => {};
}

/// The form `real`, which exists if this crate has that feature.
#[cfg(feature = "real")]
#[doc(hidden)]
#[macro_export]
macro_rules! __real_form {
    ($($point:ident: [$($coordinate:ident),+]),+) => {
        /// The exact sign on points of `Real`s.
        ///
        /// # Panics
        /// Past the limit on exact work. `try_real` returns an error instead.
        #[inline]
        #[track_caller]
        pub fn real($($point: &impl $crate::real::Point<{ [$(::core::stringify!($coordinate)),+].len() }>),+) -> $crate::Sign {
            $crate::__internal::within_limit(Self::try_real($($point),+), "try_real")
        }

        /// `real` for points that may be too hard.
        ///
        /// # Errors
        /// Past the limit on exact work.
        #[inline]
        pub fn try_real($($point: &impl $crate::real::Point<{ [$(::core::stringify!($coordinate)),+].len() }>),+) -> ::core::result::Result<$crate::Sign, $crate::real::TooHard> {
            let ($([$($coordinate),+],)+) = ($($crate::real::Point::coordinates($point),)+);
            $crate::__internal::on_reals(Self::formula(), [$($($coordinate),+),+])
        }
    };
}

#[cfg(not(feature = "real"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __real_form {
    ($($arguments:tt)*) => {};
}

/// Binds each name to the next input, and gives the body's terms. From the outside in, the scopes
/// hold our vector functions, the caller's module, `int` and `square`, and the coordinates.
#[doc(hidden)]
#[macro_export]
macro_rules! __formula {
    ([$($coordinate:ident),+] $body:block) => {
        $crate::__internal::terms_of(|| {
            #[allow(unused_imports)]
            use $crate::formula::{add, cross, det2, det3, dot, scale, sub};
            {
                #[allow(unused_imports, clippy::wildcard_imports)]
                use self::*;
                {
                    #[allow(unused_imports)]
                    use $crate::formula::{int, square};
                    #[allow(unused_variables)]
                    let ($($coordinate,)+ ..) = $crate::__internal::INPUTS;
                    $body
                }
            }
        })
    };
}
