//! IEEE 754 binary arithmetic as a specification: the exact result, then one rounding.
//!
//! [`Format`] is a set of real numbers as Harrison (1999) defines it, with his binade, ulp and
//! rounding. [`Encoding`] adds bit patterns and the special values, and [`Context`] the operations
//! and their flags. [`Tiny`] lets the library's own code run on the model. No hardware float is used.
//!
//! ```
//! use float_model::{Format, Mode, Real};
//!
//! let format = Format { exponent_range: 10, precision: 11, ulp_scale: 12 };
//! assert_eq!(format.round(Mode::Nearest, &Real::ratio(22, 7)), Real::ratio(1609, 512));
//! ```

mod encoding;
mod format;
mod operations;
mod real;
pub mod testfloat;
mod tiny;

pub use encoding::{Bits, Datum, Encoding};
pub use format::{Format, Mode};
pub use operations::{Context, Flags, Outcome, Tininess};
pub use real::Real;
pub use tiny::Tiny;
