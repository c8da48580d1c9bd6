// Appended to the library's root, so that its tests and their checks compile as part of it.
extern crate self as agreement;
extern crate self as exact_predicates;

#[cfg(feature = "arithmetic")]
pub use checks::*;

#[cfg(feature = "arithmetic")]
mod checks {
    mod calls;
    mod constructions;
    pub mod decimals;
    mod double_word;
    pub mod double_words;
    mod environment;
    mod expansion;
    pub mod expansions;
    mod text;

    /// Some of the arithmetic serves only these.
    #[test]
    fn users() {
        repeat(6000, constructions::random);
        let ring = [[0, 0], [1, 0], [0, 1]];
        assert_eq!(crate::classify::polygon_orientation(&ring), crate::Sign::Positive);
    }

    /// Only one case in `THINNING` runs.
    pub fn repeat(cases: u64, mut check: impl FnMut(&mut oracle::Generator)) {
        let thinning: u64 = std::env::var("THINNING").unwrap().parse().unwrap();
        (0..cases.div_ceil(thinning)).for_each(|seed| check(&mut oracle::rng(seed)));
    }
}
