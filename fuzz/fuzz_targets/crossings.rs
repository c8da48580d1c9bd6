#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    agreement::implicit::random(&mut fuzz::Choices::new(bytes));
});
