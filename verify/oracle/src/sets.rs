//! Point sets for the triangulators.

use crate::classes::uniform as coordinate;
use rand::Rng;
use std::array::from_fn;

pub fn uniform<const D: usize>(count: usize, rng: &mut impl Rng) -> Vec<[f64; D]> {
    (0..count).map(|_| from_fn(|_| coordinate(rng))).collect()
}

/// `side` points along each axis, 0.1 apart.
pub fn decimal_grid<const D: usize>(side: usize) -> Vec<[f64; D]> {
    let point = |i: usize| from_fn(|axis| (i / side.pow(axis as u32) % side) as f64 * 0.1);
    (0..side.pow(D as u32)).map(point).collect()
}

pub fn circle(count: usize) -> Vec<[f64; 2]> {
    let angle = |i: usize| std::f64::consts::TAU * i as f64 / count as f64;
    (0..count).map(|i| [angle(i).cos(), angle(i).sin()]).collect()
}

pub fn two_lines(count: usize, rng: &mut impl Rng) -> Vec<[f64; 2]> {
    (0..count).map(|i| [coordinate(rng), (i % 2) as f64]).collect()
}

/// Fifty clusters whose sizes run from 1 down to 1e-6.
pub fn clusters<const D: usize>(count: usize, rng: &mut impl Rng) -> Vec<[f64; D]> {
    let centres = uniform::<D>(50, rng);
    let size = |cluster: usize| 10f64.powf(-6.0 * cluster as f64 / 49.0);
    (0..count).map(|i| centres[i % 50].map(|x| x + size(i % 50) * coordinate(rng))).collect()
}

/// A few points full of ties, repeats and extreme values.
pub fn tricky<const D: usize>(count: usize, rng: &mut impl Rng) -> Vec<[f64; D]> {
    let side = rng.random_range(2..7);
    let (style, exponent) = (rng.random_range(0..5), rng.random_range(-1074..1018));
    let ticks: Vec<f64> = (0..side)
        .map(|i| match style {
            0 => f64::from(i),
            1 => f64::from(i) * 0.1,
            2 => crate::scale(f64::from(i), exponent),
            3 => crate::nudge(1.0, i),
            _ => crate::tricky_float(rng),
        })
        .collect();
    let mut tick = |_| match (ticks[rng.random_range(0..ticks.len())], rng.random_range(0..40)) {
        (x, 0) => crate::nudge(x, 1),
        (x, 1) => -x,
        (x, _) => x,
    };
    (0..count).map(|_| from_fn(&mut tick)).collect()
}

/// A block with lengths in hundredths, and its mirror image.
pub fn mirrored(count: usize, rng: &mut impl Rng) -> Vec<[f64; 3]> {
    let half = (0..count / 2).map(|_| from_fn(|_| f64::from(rng.random_range(1..10_000)) / 100.0));
    half.flat_map(|[x, y, z]: [f64; 3]| [[x, y, z], [-x, y, z]]).collect()
}

/// A profile with lengths in hundredths, at 64 angles about the z axis.
pub fn revolved(count: usize, rng: &mut impl Rng) -> Vec<[f64; 3]> {
    let profile =
        (0..count / 64).map(|_| from_fn(|_| f64::from(rng.random_range(1..10_000)) / 100.0));
    profile
        .flat_map(|[radius, z]: [f64; 2]| {
            (0..64).map(move |corner| crate::parts::on_rim(radius, corner, z))
        })
        .collect()
}
