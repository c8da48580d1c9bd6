//! Constructed points of every kind, as exact fractions.

use crate::classes::uniform;
use crate::crossings::{Definition, solve};
use crate::{Exact, nudge, parts, scale, tricky_float};
use num_rational::BigRational;
use rand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Plain,
    /// Two lines in the plane, or a line and a plane.
    Crossing,
    ThreePlanes,
    OnSegment,
    OnTriangle,
    Circumcenter,
}

/// Where the points of the definitions lie.
#[derive(Clone, Copy, Debug)]
pub enum Class {
    Uniform,
    Grid,
    Decimal,
    /// In a plane along the axes.
    Level,
    /// In that plane, turned about two axes.
    Turned,
}

#[derive(Clone, Debug)]
pub struct Construction {
    pub kind: Kind,
    pub points: Vec<Vec<f64>>,
    /// Along the edges of a segment or a triangle.
    pub parameters: [f64; 2],
}

impl Construction {
    pub fn exact(&self) -> Option<Vec<BigRational>> {
        let points: Vec<Vec<Exact>> =
            self.points.iter().map(|own| own.iter().map(|&x| Exact::of(x)).collect()).collect();
        let (first, others) = points.split_first()?;
        let row = match self.kind {
            Kind::Plain => [&first[..], &[Exact::new(1, 0)]].concat(),
            Kind::Crossing | Kind::ThreePlanes => Definition(self.points.concat()).homogeneous()?,
            Kind::OnSegment | Kind::OnTriangle => {
                let offset = |axis: usize| {
                    others
                        .iter()
                        .zip(self.parameters)
                        .map(|(own, t)| (&own[axis] - &first[axis]) * Exact::of(t))
                        .sum::<Exact>()
                };
                (0..first.len())
                    .map(|axis| &first[axis] + &offset(axis))
                    .chain([Exact::new(1, 0)])
                    .collect()
            }
            Kind::Circumcenter => {
                let bisector = |own: &Vec<Exact>| {
                    let pairs = || own.iter().zip(first);
                    (
                        pairs().map(|(x, y)| (x - y) * Exact::new(2, 0)).collect(),
                        pairs().map(|(x, y)| x * x - y * y).sum(),
                    )
                };
                solve(&others.iter().map(bisector).collect::<Vec<_>>())?
            }
        };
        let (divisor, dividends) = row.split_last()?;
        Some(dividends.iter().map(|own| own.rational() / divisor.rational()).collect())
    }

    /// One that exists. In a flat class, a line or plane that could not cross the others leaves the plane.
    pub fn random(kind: Kind, class: Class, dimension: usize, rng: &mut impl Rng) -> Self {
        let count = [1, dimension + 2, 9, 2, 3, dimension + 1][kind as usize];
        let leaving = if dimension == 2 { 2 } else { [0, 2, 6, 0, 0, 1][kind as usize] };
        let leaving = if matches!(kind, Kind::Plain | Kind::OnSegment) { 0 } else { leaving };
        loop {
            let mut point = |place: usize| {
                let mut own = [(); 3].map(|()| match class {
                    Class::Grid => f64::from(rng.random_range(0..3)),
                    Class::Decimal => f64::from(rng.random_range(100..103)) * 0.1,
                    _ => uniform(rng),
                });
                if matches!(class, Class::Level | Class::Turned) && place >= leaving {
                    own[dimension - 1] = 0.3;
                }
                if let Class::Turned = class {
                    let turned = |own: &[f64], angle| {
                        parts::turned(own.into(), crate::Predicate::Orient2d, angle)
                    };
                    for (start, angle) in [(1, 0.7), (0, 0.4)].into_iter().skip(3 - dimension) {
                        let pair = turned(&own[start..start + 2], angle);
                        own[start..start + 2].copy_from_slice(&pair);
                    }
                }
                own[..dimension].to_vec()
            };
            let points = (0..count).map(&mut point).collect();
            let parameters = [(); 2].map(|()| match class {
                Class::Grid => f64::from(rng.random_range(0..3)) / 2.0,
                Class::Decimal => f64::from(rng.random_range(1..10)) * 0.1,
                _ => rng.random(),
            });
            let own = Self { kind, points, parameters };
            if own.exact().is_some() {
                return own;
            }
        }
    }
}

/// Points of these dimensions and of one class, some of which are then repeated, nudged or rescaled.
pub fn tricky(dimensions: &[usize], rng: &mut impl Rng) -> Vec<Construction> {
    use Kind::*;
    let class =
        [Class::Uniform, Class::Grid, Class::Grid, Class::Decimal, Class::Level, Class::Turned]
            [rng.random_range(0..6)];
    let mut point = |&dimension: &usize| {
        let kinds = [Plain, Crossing, OnSegment, Circumcenter, OnTriangle, ThreePlanes];
        let kind = kinds[rng.random_range(0..[1, 4, 6][dimension - 1])];
        Construction::random(kind, if dimension == 1 { Class::Grid } else { class }, dimension, rng)
    };
    let mut query: Vec<Construction> = dimensions.iter().map(&mut point).collect();
    for _ in 0..rng.random_range(0..3) {
        let (mut changed, [i, j]) =
            (query.clone(), [(); 2].map(|()| rng.random_range(0..query.len())));
        let (place, exponent) =
            (rng.random_range(0..query[i].points.len()), rng.random_range(-1000..1000));
        match rng.random_range(0..12) {
            0..4 if dimensions[i] == dimensions[j] => changed[i] = query[j].clone(),
            4 if dimensions[i] == dimensions[j] => {
                (changed[i], changed[i].parameters[0]) = (query[j].clone(), uniform(rng))
            }
            5 | 6 => changed
                .iter_mut()
                .flat_map(|own| &mut own.points)
                .flatten()
                .for_each(|x| *x = scale(*x, exponent / [1, 20][i % 2])),
            7 => changed[i].points[place][0] = tricky_float(rng),
            _ => {
                changed[i].points[place][0] =
                    nudge(query[i].points[place][0], i32::from(query[i].points[place][0] != 0.0))
            }
        }
        if changed.iter().all(|own| own.exact().is_some()) {
            query = changed;
        }
    }
    query
}
