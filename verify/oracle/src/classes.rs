//! The input classes that tests, benchmarks and fuzzers share.

use crate::{Predicate, parts};
use rand::Rng;
use rand::seq::SliceRandom;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Coordinates uniform in [−1, 1].
    Uniform,
    /// Computed in floats onto a line, plane, circle or sphere.
    Near,
    /// Ties on whole numbers, offset by up to 1,000.
    Grid,
    /// The grid times 0.1.
    Decimal,
    /// Ties with full significands and inexact differences.
    Zero,
    /// Uniform times 1e-170.
    Tiny,
    /// Uniform times 1e170.
    Huge,
    /// Random finite bit patterns.
    AnyBits,
    /// Pairs (x, y, z) and (−x, y, z) of lengths.
    Mirrored,
    /// Corners of a prism of 64 sides.
    Revolved,
    /// The decimal class, turned about the origin.
    Turned,
    /// A box of lengths at the origin, after a quarter turn by `cos` and `sin` that leaves crumbs of 1e-17.
    Quarter,
    /// Points of lengths, and their images through the origin or across a diagonal.
    Swapped,
}

impl Class {
    pub const ALL: [Self; 13] = [
        Self::Uniform,
        Self::Near,
        Self::Grid,
        Self::Decimal,
        Self::Zero,
        Self::Tiny,
        Self::Huge,
        Self::AnyBits,
        Self::Mirrored,
        Self::Revolved,
        Self::Turned,
        Self::Quarter,
        Self::Swapped,
    ];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn query(self, predicate: Predicate, rng: &mut impl Rng) -> Vec<f64> {
        let len = predicate.points() * predicate.dimension();
        let times = |query: Vec<f64>, factor: f64| query.iter().map(|x| x * factor).collect();
        match self {
            Self::Uniform => uniforms(len, rng),
            Self::Near if predicate.is_lifted() => on_sphere(predicate, rng),
            Self::Near => on_plane(predicate, rng),
            Self::Grid => grid(predicate, rng),
            Self::Decimal => times(grid(predicate, rng), 0.1),
            Self::Zero => full_tie(predicate, rng),
            Self::Mirrored => parts::mirrored(predicate, rng),
            Self::Revolved => parts::revolved(predicate, rng),
            Self::Turned => {
                let angle = rng.random_range(0.0..std::f64::consts::TAU);
                parts::turned(Self::Decimal.query(predicate, rng), predicate, angle)
            }
            Self::Quarter => parts::quarter(predicate, rng),
            Self::Swapped => parts::swapped(predicate, rng),
            Self::Tiny => times(uniforms(len, rng), 1e-170),
            Self::Huge => times(uniforms(len, rng), 1e170),
            Self::AnyBits => (0..len).map(|_| any_finite(rng)).collect(),
        }
    }
}

/// Rounded from 64 random bits, so that small values have full significands too.
pub(crate) fn uniform(rng: &mut impl Rng) -> f64 {
    rng.random::<i64>() as f64 / 2f64.powi(63)
}

fn uniforms(len: usize, rng: &mut impl Rng) -> Vec<f64> {
    (0..len).map(|_| uniform(rng)).collect()
}

pub(crate) fn any_finite(rng: &mut impl Rng) -> f64 {
    let bits: u64 = rng.random();
    let x = f64::from_bits(bits);
    if x.is_finite() { x } else { f64::from_bits(bits ^ 1 << 52) }
}

fn on_plane(predicate: Predicate, rng: &mut impl Rng) -> Vec<f64> {
    let d = predicate.dimension();
    let mut query = uniforms(d * d, rng);
    let steps: Vec<f64> = (1..d).map(|_| rng.random()).collect();
    for axis in 0..d {
        let offsets = (1..d).map(|i| steps[i - 1] * (query[i * d + axis] - query[axis]));
        query.push(query[axis] + offsets.sum::<f64>());
    }
    query
}

fn on_sphere(predicate: Predicate, rng: &mut impl Rng) -> Vec<f64> {
    let centre = uniforms(predicate.dimension(), rng);
    let radius = 0.1 + rng.random::<f64>();
    let mut query = Vec::new();
    for _ in 0..predicate.points() {
        let direction = uniforms(centre.len(), rng);
        let length = direction.iter().map(|x| x * x).sum::<f64>().sqrt().max(1e-9);
        query.extend(centre.iter().zip(direction).map(|(c, x)| c + radius * x / length));
    }
    query
}

fn grid(predicate: Predicate, rng: &mut impl Rng) -> Vec<f64> {
    let d = predicate.dimension();
    let mut whole = |len: usize, limit: i32| -> Vec<f64> {
        (0..len).map(|_| rng.random_range(-limit..=limit).into()).collect()
    };
    let origin = whole(d, 1000);
    if predicate.is_lifted() {
        let far: Vec<f64> = origin.iter().map(|x| x + 1.0).collect();
        return corners(predicate, &origin, &far, rng);
    }
    let directions: Vec<Vec<f64>> = (1..d).map(|_| whole(d, 9)).collect();
    let mut query = Vec::new();
    for _ in 0..predicate.points() {
        let steps = whole(d - 1, 20);
        let along =
            |axis: usize| directions.iter().zip(&steps).map(|(v, t)| v[axis] * t).sum::<f64>();
        query.extend((0..d).map(|axis| origin[axis] + along(axis)));
    }
    query
}

fn full_tie(predicate: Predicate, rng: &mut impl Rng) -> Vec<f64> {
    let d = predicate.dimension();
    if predicate.is_lifted() {
        let low: Vec<f64> = (0..d).map(|_| -uniform(rng).abs()).collect();
        let high: Vec<f64> = (0..d).map(|_| uniform(rng).abs()).collect();
        return corners(predicate, &low, &high, rng);
    }
    let mut query = uniforms(predicate.points() * d, rng);
    query.chunks_mut(d).for_each(|point| point[1] = 2.0 * point[0]);
    query
}

/// Distinct corners of a box, in random order.
pub(crate) fn corners(
    predicate: Predicate,
    low: &[f64],
    high: &[f64],
    rng: &mut impl Rng,
) -> Vec<f64> {
    let mut corners: Vec<usize> = (0..1 << low.len()).collect();
    corners.shuffle(rng);
    let corner = |bits: usize| (0..low.len()).map(move |axis| [low, high][bits >> axis & 1][axis]);
    corners.into_iter().take(predicate.points()).flat_map(corner).collect()
}
