#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    agreement::solids::random(&mut fuzz::Choices::new(bytes));
});
