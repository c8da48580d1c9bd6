#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let choices = &mut fuzz::Choices::new(bytes);
    agreement::implicit::random(choices);
    agreement::arrangements::random(choices);
});
