//! The exact and double-word arithmetic that the predicates run on.
//!
//! | need | use |
//! |---|---|
//! | the rounding error of one operation | [`two_sum`], [`two_product`] and their `checked_` forms |
//! | exact sums, products and comparisons | [`Expansion`] |
//! | about twice the precision, quickly | [`DoubleWord`] |
//! | tidying your own list of terms | [`renormalize`] |
//!
//! All of it needs rounding to nearest and gradual underflow: see [`check_environment`] and
//! [`in_default_environment`].
//!
//! ```
//! use exact_predicates::arithmetic::Expansion;
//!
//! let sum = Expansion::try_sum([1e100, 1.0, -1e100])?;
//! assert_eq!(sum.round(), 1.0);
//! # Ok::<(), exact_predicates::arithmetic::ArithmeticError>(())
//! ```

mod decimal;
mod double_word;
mod error;
pub(crate) mod expansion;
pub(crate) mod float;
pub(crate) mod hardware;
pub(crate) mod integers;

pub use decimal::parsing::ParseError;
pub use double_word::DoubleWord;
pub use error::ArithmeticError;
pub use expansion::Expansion;
pub use expansion::renormalize::{
    is_priest_nonoverlapping, is_shewchuk_nonoverlapping, is_ulp_nonoverlapping, renormalize,
    vec_sum, vec_sum_err_branch,
};
pub use float::Float;
pub use float::environment::{EnvironmentError, check_environment};
pub use float::transforms::{
    checked_fast_two_sum, checked_split, checked_two_diff, checked_two_product, checked_two_sum,
    fast_two_sum, split, two_diff, two_product, two_product_dekker, two_product_fused, two_sum,
};
pub use hardware::modes::in_default_environment;
