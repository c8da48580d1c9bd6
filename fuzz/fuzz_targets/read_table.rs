#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzz::read(mesh_demo::formats::Format::Csv, bytes));
