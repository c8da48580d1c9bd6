#![no_main]

use rand::Rng;

unsafe extern "C" {
    fn single_sign(formula: i32, stage: i32, inputs: *const f64) -> i32;
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let choices = &mut fuzz::Choices::new(bytes);
    let formula = choices.random_range(0..7);
    let (inputs, value) = agreement::single::query(formula, choices);
    for stage in 0..6 {
        // SAFETY: the query has all the inputs of its formula, and only this thread calls.
        let sign = unsafe { single_sign(formula as i32, stage, inputs.as_ptr()) };
        assert_eq!(sign, i32::from(value.sign()), "formula {formula}, stage {stage}: {inputs:?}");
    }
});
