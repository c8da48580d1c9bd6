//! Outlines that are hard to cut into a mesh, and segments whose crossings are hard to round.

use crate::classes::uniform;
use crate::{nudge, scale, sets};
use rand::Rng;
use std::f64::consts::TAU;

pub type Outline = (Vec<[f64; 2]>, Vec<[u32; 2]>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Coast,
    Contours,
    Star,
    Fan,
    Road,
    Comb,
    Strokes,
}

fn rings(points: Vec<[f64; 2]>, len: usize) -> Outline {
    let segment = |i: usize| [i as u32, (i / len * len + (i + 1) % len) as u32];
    let segments = (0..points.len()).map(segment).collect();
    (points, segments)
}

/// A closed walk that is rough at every scale, by displacing midpoints.
fn rough(len: usize, rng: &mut impl Rng) -> Vec<f64> {
    let (mut heights, mut size) = (vec![0.0; 4], 0.2);
    while heights.len() < len {
        let next = heights.iter().cycle().skip(1);
        let halves =
            heights.iter().zip(next).flat_map(|(&a, b)| [a, (a + b) / 2.0 + size * uniform(rng)]);
        (heights, size) = (halves.collect(), size * 0.57);
    }
    (0..len).map(|i| heights[i * heights.len() / len]).collect()
}

fn around(radii: &[f64]) -> Vec<[f64; 2]> {
    let angle = |i: usize| TAU * i as f64 / radii.len() as f64;
    radii.iter().enumerate().map(|(i, r)| [r * angle(i).cos(), r * angle(i).sin()]).collect()
}

impl Class {
    pub const ALL: [Self; 7] =
        [Self::Coast, Self::Contours, Self::Star, Self::Fan, Self::Road, Self::Comb, Self::Strokes];

    /// About `count` points.
    pub fn outline(self, count: usize, rng: &mut impl Rng) -> Outline {
        match self {
            Self::Coast => {
                rings(around(&rough(count, rng).iter().map(|h| 1.0 + h).collect::<Vec<_>>()), count)
            }
            Self::Contours => {
                let len = 8 * count.isqrt();
                let shape = rough(len, rng);
                let ring = |i| {
                    around(&shape.iter().map(|h| (1.0 + h) * (i + 1) as f64).collect::<Vec<_>>())
                };
                rings((0..count.div_ceil(len)).flat_map(ring).collect(), len)
            }
            Self::Star => rings(
                around(&(0..count).map(|_| rng.random_range(0.1..1.0)).collect::<Vec<_>>()),
                count,
            ),
            Self::Fan => (sets::uniform(count, rng), (1..count as u32).map(|i| [i, 0]).collect()),
            Self::Road => {
                let row = (2..count).map(|i| [uniform(rng), [-1e-3, 1e-3][i % 2]]);
                ([[-1.1, 0.0], [1.1, 0.0]].into_iter().chain(row).collect(), vec![[0, 1]])
            }
            Self::Comb => {
                let tooth =
                    |i: usize| [(i / 2) as f64 / count as f64 + (i % 2) as f64, (i % 2) as f64];
                let mut points: Vec<_> = (0..(count - 2) | 1).map(tooth).collect();
                points.push([0.0, -0.1]);
                let len = points.len();
                rings(points, len)
            }
            Self::Strokes => {
                let reach = 8.0 / (count as f64).sqrt();
                let stroke = |_| {
                    let start = [uniform(rng), uniform(rng)];
                    [start, start.map(|x| x + reach * uniform(rng))]
                };
                let segments = (0..count as u32 / 2).map(|i| [2 * i, 2 * i + 1]).collect();
                ((0..count / 2).flat_map(stroke).collect(), segments)
            }
        }
    }
}

/// A few segments that nearly meet in one point, are nearly parallel, or lie where the floats are
/// coarse or change their spacing. Some points are on no segment.
pub fn tangled(rng: &mut impl Rng) -> Outline {
    let count = rng.random_range(4..28);
    let spots = [0.0, 1.0, -2.0, 0.1, f64::MIN_POSITIVE * 2.0, f64::MAX, uniform(rng)];
    let centre = [(); 2].map(|()| spots[rng.random_range(0..spots.len())]);
    let (reach, style) = ([2, 5, 12, 60][rng.random_range(0..4)], rng.random_range(0..6));
    let direction = [uniform(rng), uniform(rng)];
    let mut points = sets::tricky::<2>(count, rng);
    for i in (0..count).filter(|_| style > 0) {
        let along = match style {
            1 | 2 => [0.0; 2],
            3 => direction.map(|x| x * [-1.0, 1.0][i % 2]),
            4 => direction.map(|x| x * f64::from(rng.random_range(-4..5))),
            _ if i % 2 == 0 => [uniform(rng), uniform(rng)],
            _ => [0, 1].map(|axis| centre[axis] - points[i - 1][axis]),
        };
        points[i] =
            [0, 1].map(|axis| nudge(centre[axis] + along[axis], rng.random_range(-reach..=reach)));
    }
    if rng.random_ratio(1, 5) {
        let exponents = [(); 2].map(|()| rng.random_range(-1080..1024));
        points
            .iter_mut()
            .for_each(|point| *point = [0, 1].map(|axis| scale(point[axis], exponents[axis])));
    }
    let mut segments: Vec<[u32; 2]> = (0..count as u32 / 2).map(|i| [2 * i, 2 * i + 1]).collect();
    segments.truncate(rng.random_range(2..=segments.len()));
    segments.extend(
        (0..rng.random_range(0..4)).map(|_| [(); 2].map(|()| rng.random_range(0..count as u32))),
    );
    (points, segments)
}
