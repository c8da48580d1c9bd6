// Appended to the part's root, so that the tests and their checks compile as part of it.
extern crate self as exact_predicates;

#[cfg(test)]
mod checks;
#[cfg(test)]
mod library;
#[cfg(test)]
pub use helpers::*;

/// Those of `predicates/tests/library/main.rs`, but only one case in `THINNING` runs.
#[cfg(test)]
mod helpers {
    use proptest::test_runner::{Config, RngSeed};

    fn thinned(cases: u64) -> u64 {
        cases.div_ceil(std::env::var("THINNING").unwrap().parse().unwrap())
    }

    pub fn repeat(cases: u64, mut check: impl FnMut(&mut oracle::Generator)) {
        (0..thinned(cases)).for_each(|seed| check(&mut oracle::rng(seed)));
    }

    pub fn seeded(cases: u32) -> Config {
        let (cases, rng_seed) = (thinned(cases.into()) as u32, RngSeed::Fixed(1997));
        Config { cases, rng_seed, failure_persistence: None, max_shrink_iters: 0, ..Config::default() }
    }

    pub fn panic_message<T>(call: impl FnOnce() -> T + std::panic::UnwindSafe) -> String {
        *std::panic::catch_unwind(call).err().unwrap().downcast().unwrap()
    }
}
