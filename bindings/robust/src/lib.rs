//! **This is not the crate `robust`,** and its authors have no part in it. It is a stand-in with the
//! same interface, made of [`exact_predicates::compat`] alone. With it, crates such as spade and geo
//! run on exact-predicates unchanged:
//!
//! ```toml
//! [patch.crates-io]
//! robust = { git = "URL" }
//! ```
//!
//! It never needs `std`, and gives the same values with it or without.

#![no_std]

pub use exact_predicates::compat::*;
