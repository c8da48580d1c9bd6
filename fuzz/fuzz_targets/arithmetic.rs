#![no_main]

use agreement::{decimals, double_words, expansions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let choices = &mut fuzz::Choices::new(bytes);
    expansions::random::<f64>(choices);
    expansions::random::<f32>(choices);
    double_words::random::<f64>(440, choices);
    double_words::random::<f32>(34, choices);
    decimals::random(choices);
});
