//! Closed surfaces as CAD programs export them, wound outward.

use rand::Rng;
use std::f64::consts::TAU;

#[derive(Clone, Debug, Default)]
pub struct Surface {
    pub points: Vec<[f64; 3]>,
    pub triangles: Vec<[u32; 3]>,
}

impl Surface {
    /// Long thin sides, and for caps fans from the centre or from a point of the rim.
    pub fn cylinder(sides: u32, from_centre: bool) -> Self {
        let rim = |i: u32| {
            let (sin, cos) = (TAU * f64::from(i / 2) / f64::from(sides)).sin_cos();
            [10.0 * cos, 10.0 * sin, 30.0 * f64::from(i % 2)]
        };
        let points = (0..2 * sides).map(rim).chain([[0.0; 3], [0.0, 0.0, 30.0]]).collect();
        let (hub, mut triangles) = (if from_centre { 2 * sides } else { 0 }, Vec::new());
        for [a, b] in (0..sides).map(|i| [2 * i, 2 * ((i + 1) % sides)]) {
            triangles.extend([[a, b, b + 1], [a, b + 1, a + 1]]);
            if a != hub && b != hub {
                triangles.extend([[hub, b, a], [hub + 1, a + 1, b + 1]]);
            }
        }
        Self { points, triangles }
    }

    pub fn cuboid(low: [f64; 3], high: [f64; 3]) -> Self {
        let points =
            (0..8).map(|bits| [0, 1, 2].map(|axis| [low, high][bits >> axis & 1][axis])).collect();
        let faces =
            [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
        Self {
            points,
            triangles: faces.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).collect(),
        }
    }

    /// Turned about an axis through the origin, in floats.
    pub fn turned(mut self, axis: [f64; 3], angle: f64) -> Self {
        let length = axis.iter().map(|x| x * x).sum::<f64>().sqrt();
        let (k, (sin, cos)) = (axis.map(|x| x / length), angle.sin_cos());
        for p in &mut self.points {
            let along = (k[0] * p[0] + k[1] * p[1] + k[2] * p[2]) * (1.0 - cos);
            let across =
                |i: usize| k[(i + 1) % 3] * p[(i + 2) % 3] - k[(i + 2) % 3] * p[(i + 1) % 3];
            *p = [0, 1, 2].map(|i| p[i] * cos + across(i) * sin + k[i] * along);
        }
        self
    }

    pub fn joined(mut self, other: &Self) -> Self {
        let first = self.points.len() as u32;
        self.triangles
            .extend(other.triangles.iter().map(|corners| corners.map(|corner| first + corner)));
        self.points.extend(&other.points);
        self
    }

    /// A box whose corners are among a few decimals, so that two often have faces in common.
    pub fn decimal_box(rng: &mut impl Rng) -> Self {
        let spans = [(); 3].map(|()| {
            let low = rng.random_range(0..3);
            [low, rng.random_range(low + 1..5)].map(|tick| f64::from(tick) * 0.1 + 0.3)
        });
        Self::cuboid(spans.map(|span| span[0]), spans.map(|span| span[1]))
    }
}
