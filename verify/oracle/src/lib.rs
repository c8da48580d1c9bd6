//! Big-integer truth, and the inputs to ask it about. Nothing here shares code with the library.
//!
//! A query is a flat list of coordinates, and a sign is −1, 0 or 1.

mod classes;
pub mod crossings;
mod determinants;
pub mod dimensions;
pub mod drawings;
mod exact;
pub mod infinitesimals;
pub mod outlines;
pub mod parts;
pub mod points;
pub mod reals;
pub mod sets;
pub mod simplices;
pub mod surfaces;
mod twists;

pub use classes::Class;
pub use determinants::{Predicate, determinant};
pub use exact::{Exact, nearest, rational};
pub use twists::{doubly_near, nudge, scale, tricky_float, tricky_query};

use rand::SeedableRng;
use std::path::PathBuf;

pub type Generator = rand_pcg::Pcg64Mcg;

/// The same stream on every machine.
pub fn rng(seed: u64) -> Generator {
    Generator::seed_from_u64(seed)
}

/// How many of a long run of seeded cases to try: all if `ALL_CASES` is set, as it is in CI, and
/// otherwise the first eighth.
pub fn cases(all: u64) -> u64 {
    if std::env::var_os("ALL_CASES").is_some() { all } else { all.div_ceil(8) }
}

/// A flat query as `K` points.
pub fn points<const D: usize, const K: usize>(query: &[f64]) -> [[f64; D]; K] {
    query.as_chunks().0.try_into().expect("the query has K points")
}

/// A file of the public test data, which lies beside the checkout.
pub fn shared_data(name: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data").join(name);
    assert!(path.exists(), "{name} is missing from ../shared/data");
    path
}
