#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let choices = &mut fuzz::Choices::new(bytes);
    agreement::formulas::own(choices);
    agreement::formulas::further(choices);
    agreement::constructions::random(choices);
});
