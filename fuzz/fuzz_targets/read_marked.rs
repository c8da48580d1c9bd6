#![no_main]

use mesh_demo::formats::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Every format that has a mark, told apart as on standard input.
    fuzz::read(Format::of_content(bytes), bytes);
});
