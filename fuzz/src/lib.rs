//! Turns a fuzzer's bytes into structured input.
//!
//! Random bytes almost never form a tie. So the bytes are not coordinates: they are the choices of
//! the oracle's generators, which build ties and then nudge, rescale, stretch and corrupt them.

mod shares;

use mesh_demo::formats::{Format, TableOptions, triangle};
use oracle::Predicate;
use rand::{Rng, RngCore};

/// The fuzzer's bytes as choices. Where they run out, a stream seeded by them goes on.
pub struct Choices<'a> {
    bytes: &'a [u8],
    rest: oracle::Generator,
}

impl<'a> Choices<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let seed = bytes
            .iter()
            .fold(0, |seed: u64, &byte| (seed ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
        Self { bytes, rest: oracle::rng(seed) }
    }
}

impl RngCore for Choices<'_> {
    fn next_u32(&mut self) -> u32 {
        let Some((&choice, rest)) = self.bytes.split_first_chunk() else {
            return self.rest.next_u32();
        };
        self.bytes = rest;
        u32::from_be_bytes(choice)
    }

    fn next_u64(&mut self) -> u64 {
        u64::from(self.next_u32()) << 32 | u64::from(self.next_u32())
    }

    fn fill_bytes(&mut self, bytes: &mut [u8]) {
        bytes.fill_with(|| self.next_u32() as u8);
    }
}

/// A few queries through single calls, `value` and `compat`, and now and then as a batch.
pub fn predicate(predicate: Predicate, bytes: &[u8]) {
    let choices = &mut Choices::new(bytes);
    let mut queries: Vec<_> = (0..4).map(|_| oracle::tricky_query(predicate, choices)).collect();
    queries.iter().for_each(|query| shares::record(agreement::signs::single(predicate, query)));
    if choices.random_ratio(1, 16) {
        for _ in 0..choices.random_range(0..16) {
            queries.insert(
                choices.random_range(0..=queries.len()),
                oracle::Class::Uniform.query(predicate, choices),
            );
        }
        // After a long run of close calls, the next block skips some steps.
        if choices.random_ratio(1, 32) {
            queries.splice(..0, vec![queries[0].clone(); 256]);
        }
        agreement::signs::batch(predicate, &queries);
    }
}

/// A reader may refuse its bytes. What it accepts must be finite, and fit for the triangulator.
pub fn read(format: Format, bytes: &[u8]) {
    let companion = || triangle::read_node(b"3 2 0 0\n0 0 0\n1 1 0\n2 0 1");
    if let Ok(input) = format
        .read(bytes.into(), &TableOptions::default(), companion, |_| Err("not decoded".into()))
    {
        assert!(input.points.as_flattened().iter().all(|x| x.is_finite()));
        if let Some(outline) = &input.outline {
            let result = mesh_demo::Mesher::new()
                .split_crossings(true)
                .triangulate_inside(&input.flat_points(), outline);
            assert!(!matches!(result, Err(mesh_demo::Error::MissingPoint { .. })));
        }
    }
}
