//! Predicates of your own, and the error analysis of any formula.
//!
//! Write a polynomial with [`predicate!`](crate::predicate), and it gets the stages that the
//! built-in predicates get. The text is turned into a type, and every error bound and buffer size
//! is derived from that type at compile time.

pub(crate) mod algebra;
pub(crate) mod analysis;
pub(crate) mod arguments;
pub(crate) mod bounds;
pub(crate) mod derivative;
pub(crate) mod expr;
pub(crate) mod leaves;
mod macros;
pub(crate) mod node;
pub(crate) mod program;
pub(crate) mod symmetry;
pub(crate) mod vectors;

pub use analysis::Analysis;
pub use expr::{int, square};
pub use vectors::{add, cross, det2, det3, dot, scale, sub};
