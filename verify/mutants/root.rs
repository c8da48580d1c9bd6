// Appended to the library's root, so that its tests and their checks compile as part of it.
extern crate self as agreement;
extern crate self as exact_predicates;

#[cfg(feature = "arithmetic")]
pub use checks::*;

#[cfg(feature = "arithmetic")]
mod checks {
    pub mod decimals;
    mod double_word;
    pub mod double_words;
    mod environment;
    mod expansion;
    pub mod expansions;
    mod text;

    /// Only one case in `THINNING` runs.
    pub fn repeat(cases: u64, mut check: impl FnMut(&mut oracle::Generator)) {
        let thinning: u64 = std::env::var("THINNING").unwrap().parse().unwrap();
        (0..cases.div_ceil(thinning)).for_each(|seed| check(&mut oracle::rng(seed)));
    }
}
