#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzz::predicate(oracle::Predicate::Orient2d, bytes));
