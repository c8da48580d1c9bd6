#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let choices = &mut fuzz::Choices::new(bytes);
    agreement::solids::random(choices);
    agreement::solids::chain(3, choices);
});
