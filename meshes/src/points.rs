//! The order and equality of finite points.

use crate::workers::Workers;

/// Integers in the lexicographic order of finite points.
#[inline]
pub fn key<const D: usize>(point: [f64; D]) -> [i64; D] {
    point.map(|x| {
        // Adding zero makes −0 and +0 alike.
        let bits = (x + 0.0).to_bits() as i64;
        bits ^ (bits >> 63 & i64::MAX)
    })
}

/// The points' keys and places, in lexicographic order. Equal points keep their order.
pub fn sorted<const D: usize>(points: &[[f64; D]], workers: &Workers) -> Vec<([i64; D], u32)> {
    let mut sorted: Vec<_> = points.iter().map(|&point| key(point)).zip(0..).collect();
    workers.sort(&mut sorted, Ord::cmp);
    sorted
}

/// For each point, the first that equals it.
pub fn first_equals<const D: usize>(points: &[[f64; D]], workers: &Workers) -> Vec<u32> {
    let mut firsts = vec![0; points.len()];
    for equal in sorted(points, workers).chunk_by(|a, b| a.0 == b.0) {
        equal.iter().for_each(|&(_, point)| firsts[point as usize] = equal[0].1);
    }
    firsts
}
