//! The sign checks as a WebAssembly module, which `.ci/wasm` runs under Node. A disagreement traps.

use oracle::{Class, Predicate};

/// Returns the stages that decided, one bit each.
#[unsafe(no_mangle)]
pub extern "C" fn check(seed: u32) -> u32 {
    let (rng, mut stages) = (&mut oracle::rng(seed.into()), 0);
    for predicate in Predicate::ALL {
        let mut queries: Vec<_> = (0..3).map(|_| oracle::tricky_query(predicate, rng)).collect();
        for query in &queries {
            agreement::signs::single(predicate, query);
            stages |= 1 << agreement::signs::explain(predicate, query).stage as u32;
        }
        queries.extend((0..4).map(|_| Class::Uniform.query(predicate, rng)));
        agreement::signs::batch(predicate, &queries);
    }
    agreement::formulas::own(rng);
    agreement::constructions::random(rng);
    agreement::classify::random(rng);
    agreement::implicit::random(rng);
    stages
}
