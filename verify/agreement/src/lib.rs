//! Each function here runs the library on one input, and panics unless the oracle agrees.

#[cfg(feature = "numbers")]
pub mod arrangements;
mod calls;
#[cfg(feature = "classify")]
pub mod classify;
pub mod constructions;
#[cfg(feature = "numbers")]
pub mod decimals;
#[cfg(feature = "numbers")]
pub mod dimensions;
#[cfg(feature = "numbers")]
pub mod double_words;
#[cfg(feature = "numbers")]
pub mod expansions;
#[cfg(feature = "numbers")]
pub mod forms;
pub mod formulas;
#[cfg(feature = "signs")]
pub mod implicit;
#[cfg(feature = "meshes")]
pub mod lidar;
#[cfg(feature = "meshes")]
pub mod meshes;
#[cfg(feature = "numbers")]
pub mod reals;
#[cfg(feature = "signs")]
pub mod signs;
#[cfg(feature = "numbers")]
pub mod single;
#[cfg(feature = "meshes")]
pub mod solids;
#[cfg(feature = "classify")]
pub mod specification;
#[cfg(feature = "numbers")]
pub mod sphere;
#[cfg(feature = "meshes")]
pub mod splitting;
#[cfg(feature = "numbers")]
pub mod ties;

/// The examples of the README and the manual, as tests.
#[cfg(all(doctest, feature = "meshes"))]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/signs.md")]
#[doc = include_str!("../../../docs/functions.md")]
#[doc = include_str!("../../../docs/crossings.md")]
#[doc = include_str!("../../../docs/real.md")]
#[doc = include_str!("../../../docs/solids.md")]
#[doc = include_str!("../../../docs/migrating.md")]
#[doc = include_str!("../../../docs/own-predicates.md")]
#[doc = include_str!("../../../docs/arithmetic.md")]
#[doc = include_str!("../../../docs/mesh-demo.md")]
struct Manual;
