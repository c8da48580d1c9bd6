//! The command `mesh-demo`, and its file formats. The meshers are [`exact_meshes`], whose items are all here too.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod formats;

pub use exact_meshes::*;
