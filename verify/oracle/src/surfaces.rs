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

    /// Two wavy tori that pass through each other, with `4 · side²` triangles.
    pub fn tori(side: u32) -> Self {
        let (mut points, mut triangles) = (Vec::new(), Vec::new());
        for (torus, i, j) in
            (0..2 * side * side).map(|n| (n / side / side, n / side % side, n % side))
        {
            let [u, v] = [i, j].map(|step| TAU * f64::from(step) / f64::from(side));
            let tube = 0.4 + 0.05 * (5.0 * u + 3.0 * v).sin();
            let ([x, y], z) =
                ([u.cos(), u.sin()].map(|x| x * (1.0 + tube * v.cos())), tube * v.sin());
            points.push(if torus == 0 { [x, y, z] } else { [x + 0.7, z + 0.1, y + 0.03] });
            let at = |di: u32, dj: u32| (torus * side + (i + di) % side) * side + (j + dj) % side;
            triangles.extend([[at(0, 0), at(1, 0), at(1, 1)], [at(0, 0), at(1, 1), at(0, 1)]]);
        }
        // The second is a mirror image.
        triangles[(2 * side * side) as usize..].iter_mut().for_each(|corners| corners.swap(1, 2));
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

/// Two boxes with some faces in common, then both turned at random.
pub fn flush(rng: &mut impl Rng) -> Vec<Surface> {
    let (axis, angle) = (crate::sets::uniform(1, rng)[0], TAU * rng.random::<f64>());
    (0..2).map(|_| Surface::decimal_box(rng).turned(axis, angle)).collect()
}

/// A shape, and itself turned by 1e-15 to 1e-6.
pub fn hair(shape: Surface, rng: &mut impl Rng) -> Vec<Surface> {
    let turned = shape
        .clone()
        .turned(crate::sets::uniform(1, rng)[0], 10f64.powf(rng.random_range(-15.0..-6.0)));
    vec![shape, turned]
}

/// Cubes turned evenly about one axis, and then all tilted.
pub fn cubes(count: u32, tilt: f64) -> Vec<Surface> {
    let cube = |i| {
        Surface::cuboid([-1.0; 3], [1.0; 3])
            .turned([0.0, 0.0, 1.0], TAU / 4.0 * f64::from(i) / f64::from(count))
    };
    (0..count).map(|i| cube(i).turned([1.0, 2.0, 3.0], tilt)).collect()
}

/// Two or three closed surfaces with flush faces, shared edges and turns of a few ulps. They may
/// intersect themselves, repeat faces, have flat ones, be partly inside out, and be of any size.
pub fn tricky_solids(rng: &mut impl Rng) -> Vec<Surface> {
    let lattice: Vec<[f64; 3]> = crate::sets::tricky(6, rng);
    let (style, exponent) =
        (rng.random_range(0..6), [0, 0, 0, 0, -1000, 1000][rng.random_range(0..6)]);
    let part = |rng: &mut dyn rand::RngCore| {
        let mut rng = rng;
        let corner = |_| match style {
            0 => lattice[rng.random_range(0..6)],
            _ => [(); 3].map(|()| f64::from(rng.random_range(0..3))),
        };
        match style {
            0 | 1 => Surface {
                points: (0..4).map(corner).collect(),
                triangles: vec![[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]],
            },
            2 => Surface::decimal_box(&mut rng)
                .turned([1.0, 2.0, 3.0], f64::EPSILON * f64::from(rng.random_range(0..8))),
            _ => Surface::decimal_box(&mut rng),
        }
    };
    let (axis, angle) =
        (crate::sets::uniform(1, rng)[0], if style == 3 { rng.random() } else { 0.0 });
    let mut solids = Vec::new();
    for _ in 0..rng.random_range(2..4) {
        let mut solid = part(rng);
        if rng.random_ratio(1, 3) {
            solid = solid.joined(&part(rng));
        }
        if rng.random_ratio(1, 6) {
            let count = rng
                .random_range(1..=solid.triangles.len() / if style < 2 { 4 } else { 12 })
                * if style < 2 { 4 } else { 12 };
            solid.triangles[..count].iter_mut().for_each(|corners| corners.swap(0, 1));
        }
        if style == 3 {
            solid = solid.turned(axis, angle);
        }
        solid
            .points
            .iter_mut()
            .flatten()
            .filter(|_| style > 0)
            .for_each(|x| *x = crate::scale(*x, exponent));
        solids.push(solid);
    }
    solids
}
