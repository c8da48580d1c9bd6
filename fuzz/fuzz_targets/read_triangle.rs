#![no_main]

use mesh_demo::formats::{Format, Input, triangle};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fuzz::read(Format::Node, bytes);
    fuzz::read(Format::Poly, bytes);
    _ = triangle::read_mesh(bytes, Input { points: vec![[0.0; 3]; 9], ..Input::default() });
});
