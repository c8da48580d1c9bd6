#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let choices = &mut fuzz::Choices::new(bytes);
    agreement::forms::random(choices);
    agreement::sphere::random(choices);
});
