//! Geometric predicates that give the true sign for every finite input.
//!
//! ```
//! use exact_predicates::{Sign, incircle, orient2d};
//!
//! assert_eq!(orient2d([0.0, 0.0], [1e-300, 0.0], [0.0, 1e-300]), Sign::Positive);
//! assert_eq!(incircle([0.1, 0.1], [0.3, 0.1], [0.3, 0.7], [0.1, 0.7]), Sign::Zero);
//! ```
//!
//! | you need | use |
//! |---|---|
//! | a sign | the four functions; [`batch`] for many, [`PointSet`] in a mesher, [`perturbed`] for no ties |
//! | a sign on other input | [`integer`] for `i64`, [`any_dimension`] beyond 3D, [`predicate!`] for your own formula |
//! | how two shapes meet | [`classify`] |
//! | the same on a sphere, for maps | [`sphere`] |
//! | a constructed point | [`implicit`] to ask about it exactly, [`value`] for its nearest floats |
//! | any construction | the module `real`, with the feature of that name |
//! | a mesh, or a boolean of solids | the crate `exact-meshes` |
//! | the interface of `robust` | [`compat`] |
//!
//! [`orient2d()`], [`orient3d()`], [`incircle()`] and [`insphere()`] give the sign of the
//! determinant whose rows are each point minus the last one, with the squared length appended for
//! the last two. That is Shewchuk's convention. For all of them:
//!
//! - swapping two points flips the sign;
//! - scaling all points by a power of two keeps it, as long as the scaling is exact;
//! - NaN and infinity never get a sign: the plain forms panic, and the `try_` forms return an error.
//!
//! Only `real` and `c_source` allocate. In a release build every other call fits a 64 KiB stack, or what
//! [`implicit`] states for its points. Turn off the default feature `std` for `no_std`; FMA and
//! vector instructions are then chosen at compile time.

#![no_std]

#[cfg(feature = "real")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod any_dimension;
pub mod arithmetic;
pub mod batch;
#[cfg(feature = "std")]
mod c_source;
pub mod classify;
pub mod compat;
mod error;
pub mod formula;
pub mod implicit;
pub mod integer;
pub mod perturbed;
mod point;
mod point_set;
mod predicates;
#[cfg(feature = "real")]
pub mod real;
mod sign;
pub mod sphere;
mod stages;
pub mod value;

pub use batch::close::Verdicts;
pub use error::NonFinite;
pub use point::{Coordinate, Point};
pub use point_set::PointSet;
pub use predicates::{
    directions::*, incircle::*, insphere::*, orient2d::*, orient3d::*, proximity::*,
};
pub use sign::Sign;
pub use stages::{Decision, Stage};

/// What [`predicate!`] expands to. Not a stable interface.
#[doc(hidden)]
pub mod __internal {
    pub use crate::arithmetic::hardware::cold_path;
    pub use crate::batch::lanes::of_rows as batch;
    #[cfg(feature = "std")]
    pub use crate::c_source::text as c_source;
    pub use crate::error::{locate, refuse};
    pub use crate::formula::analysis::analysis_of;
    pub use crate::formula::arguments::layout;
    pub use crate::formula::expr::{Expr, INPUTS, Term, node_of, terms_of};
    pub use crate::formula::node::MAX_INPUTS;
    pub use crate::implicit::rungs::sign as on_unrounded;
    pub use crate::perturbed::taylor::sign as perturbed;
    #[cfg(feature = "real")]
    pub use crate::real::{geometry::sign as on_reals, within_limit};
    pub use crate::stages::floats::{close_call, first_stage, plain};
    pub use crate::stages::int64::sign as integer_sign;
    pub use crate::value::rounding::value;
}

/// The parts that tests, benchmarks and proofs look at. Not a stable interface.
#[doc(hidden)]
pub mod __checks {
    pub use crate::arithmetic::float::{environment::check_arithmetic_of, software};
    pub use crate::arithmetic::hardware::vectors::Backend;
    pub use crate::arithmetic::integers::modular::{INVERSES, PRIMES};
    pub use crate::formula::bounds::{Bounds, Constant};
    pub use crate::formula::node::{Leaf, MAX_SCRATCH_LIMBS, Node, Op};
    pub use crate::formula::symmetry::known_alternation;
    pub use crate::predicates::constructions;
    #[cfg(feature = "real")]
    pub use crate::real::estimate::Estimate as RealEstimate;
    pub use crate::stages::corners::dimension as box_dimension;
    pub use crate::stages::double_word::estimate as double_word_filter;
    pub use crate::stages::expansion::with_terms as in_expansions;
    pub use crate::stages::filter::{
        Estimate, first as first_filter, running as running_filter, running_with_floor,
    };
    pub use crate::stages::fixed_width::shortened;
    pub use crate::stages::floats::{decide, estimate};
    pub use crate::stages::input_errors::{Approximation, estimate as filter_with_errors};
    pub use crate::stages::int64::estimate as integer_filter;
    pub use crate::stages::range::{Range, is_moderate, largest};
    pub use crate::stages::wide::{peak as wide_peak, sign_of as wide_sign};
    pub use crate::stages::wide_filter::estimate as wide_filter;
}
