//! Each function here runs the library on one input, and panics unless the oracle agrees.

mod calls;
pub mod classify;
pub mod constructions;
pub mod decimals;
pub mod double_words;
pub mod expansions;
pub mod formulas;
pub mod implicit;
#[cfg(feature = "meshes")]
pub mod lidar;
#[cfg(feature = "meshes")]
pub mod meshes;
pub mod signs;
pub mod specification;
#[cfg(feature = "meshes")]
pub mod splitting;
pub mod ties;

/// The examples of the README and the manual, as tests.
#[cfg(all(doctest, feature = "meshes"))]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/signs.md")]
#[doc = include_str!("../../../docs/functions.md")]
#[doc = include_str!("../../../docs/crossings.md")]
#[doc = include_str!("../../../docs/migrating.md")]
#[doc = include_str!("../../../docs/own-predicates.md")]
#[doc = include_str!("../../../docs/arithmetic.md")]
#[doc = include_str!("../../../docs/mesh-demo.md")]
struct Manual;
