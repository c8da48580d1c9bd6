//! The library against the oracle. One program, so that the stages are compiled once.

mod batch;
mod classify;
mod compile_errors;
mod dimensions;
mod double_word;
mod environment;
mod expansion;
mod forms;
mod formulas;
mod implicit;
mod interface;
mod own_predicates;
mod public_data;
mod real;
mod real_chains;
mod signs;
mod software;
mod text;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1997), failure_persistence: None, ..Config::default() }
}

/// Values from one of the oracle's generators.
fn generated<T: std::fmt::Debug>(
    generate: impl Fn(&mut oracle::Generator) -> T,
) -> impl Strategy<Value = T> {
    any::<u64>().prop_map(move |seed| generate(&mut oracle::rng(seed)))
}

fn repeat(cases: u64, mut check: impl FnMut(&mut oracle::Generator)) {
    (0..oracle::cases(cases)).for_each(|seed| check(&mut oracle::rng(seed)));
}

fn panic_message<T>(call: impl FnOnce() -> T + std::panic::UnwindSafe) -> String {
    *std::panic::catch_unwind(call)
        .err()
        .expect("the call panics")
        .downcast()
        .expect("with a formatted message")
}
