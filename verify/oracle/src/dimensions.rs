//! Orientation and the sphere test in any dimension, and queries on 64-bit integers.

use crate::classes::{any_finite, uniform};
use crate::{Class, Exact, Predicate, determinant, nudge, scale, tricky_float};
use rand::Rng;
use rand::seq::SliceRandom;
use std::array::from_fn;

/// The orientation of one point more than their dimension, or the sphere test of two more.
fn sign_of(mut rows: Vec<Vec<Exact>>) -> i8 {
    let is_lifted = rows.len() == rows[0].len() + 2;
    for row in rows.iter_mut().filter(|_| is_lifted) {
        row.push(row.iter().map(|x| x * x).sum());
    }
    determinant(&rows).sign()
}

pub fn sign<const D: usize>(points: &[[f64; D]]) -> i8 {
    sign_of(points.iter().map(|point| point.map(Exact::of).into()).collect())
}

pub fn integer_sign(predicate: Predicate, query: &[i64]) -> i8 {
    sign_of(
        query
            .chunks(predicate.dimension())
            .map(|point| point.iter().map(|&x| Exact::new(x, 0)).collect())
            .collect(),
    )
}

/// The classes uniform, near, grid and decimal, as for the four predicates.
pub fn query<const D: usize>(class: Class, is_lifted: bool, rng: &mut impl Rng) -> Vec<[f64; D]> {
    let count = D + 1 + usize::from(is_lifted);
    let mut points = crate::sets::uniform::<D>(count, rng);
    match class {
        Class::Near if is_lifted => {
            let (centre, radius): ([f64; D], f64) =
                (from_fn(|_| uniform(rng)), 0.1 + rng.random::<f64>());
            for point in &mut points {
                let length = point.iter().map(|x| x * x).sum::<f64>().sqrt().max(1e-9);
                *point = from_fn(|i| centre[i] + radius * point[i] / length);
            }
        }
        Class::Near => {
            let steps: [f64; D] = from_fn(|_| rng.random());
            points[D] = from_fn(|i| {
                points[0][i] + (1..D).map(|j| steps[j] * (points[j][i] - points[0][i])).sum::<f64>()
            });
        }
        Class::Grid | Class::Decimal => {
            let mut whole =
                |limit: i32| -> [f64; D] { from_fn(|_| rng.random_range(-limit..=limit).into()) };
            let (origin, directions): (_, Vec<_>) =
                (whole(1000), (1..D).map(|_| whole(9)).collect());
            for point in &mut points {
                let steps = whole(20);
                *point = from_fn(|i| {
                    origin[i] + directions.iter().zip(steps).map(|(v, t)| v[i] * t).sum::<f64>()
                });
            }
            let mut corners: Vec<usize> = (0..1 << D).collect();
            corners.shuffle(rng);
            for (point, bits) in points.iter_mut().zip(corners.iter().cycle()).filter(|_| is_lifted)
            {
                *point = from_fn(|i| origin[i] + (bits >> i & 1) as f64);
            }
            points.iter_mut().flatten().filter(|_| class == Class::Decimal).for_each(|x| *x *= 0.1);
        }
        _ => {}
    }
    points
}

/// A query of some class, that is then scaled, stretched, nudged or mixed with any bits.
pub fn tricky<const D: usize>(is_lifted: bool, rng: &mut impl Rng) -> Vec<[f64; D]> {
    let mut points = query::<D>(Class::ALL[rng.random_range(0..4)], is_lifted, rng);
    for _ in 0..rng.random_range(0..3) {
        let (all, exponent) = (points.as_flattened_mut(), rng.random_range(-1080..1030));
        let i = rng.random_range(0..all.len());
        match rng.random_range(0..12) {
            0 | 1 => all.iter_mut().for_each(|x| *x = scale(*x, exponent)),
            2 | 3 => all.iter_mut().for_each(|x| *x = scale(*x, exponent / 12)),
            4 | 5 => {
                all.iter_mut().skip(i % D).step_by(D).for_each(|x| *x = scale(*x, exponent / 10))
            }
            6 | 7 => all[i] = nudge(all[i], rng.random_range(-2..=2)),
            8 => all[i] = tricky_float(rng),
            9 if exponent % 4 == 0 => all.iter_mut().for_each(|x| *x = any_finite(rng)),
            _ => all.copy_within(..D, i / D * D),
        }
    }
    points
}

#[derive(Clone, Copy, Debug)]
pub enum IntegerClass {
    /// Under 2^29 in size.
    Small,
    /// Any bits.
    Full,
    /// The grid class, times a step and plus a shift that fill the range.
    Ties,
}

impl IntegerClass {
    pub const ALL: [Self; 3] = [Self::Small, Self::Full, Self::Ties];

    pub fn query(self, predicate: Predicate, rng: &mut impl Rng) -> Vec<i64> {
        let grid = Class::Grid.query(predicate, rng);
        let (step, shifts) =
            (rng.random_range(1 << 50..1 << 51), [(); 3].map(|()| rng.random::<i64>() / 2));
        let coordinate = |(i, &x): (usize, &f64)| match self {
            Self::Small => rng.random::<i64>() >> 34,
            Self::Full => rng.random(),
            Self::Ties => x as i64 * step + shifts[i % predicate.dimension()],
        };
        grid.iter().enumerate().map(coordinate).collect()
    }
}

/// Ties of any width, that are then nudged or moved to the ends of the range.
pub fn tricky_integers(predicate: Predicate, rng: &mut impl Rng) -> Vec<i64> {
    let (width, ends) =
        (rng.random_range(0..52), [i64::MIN, i64::MIN + 1, -1, 0, i64::MAX - 1, i64::MAX]);
    let step = rng.random_range(1 << width..2 << width) / 2 + 1;
    let mut query: Vec<i64> = match rng.random_range(0..5) {
        0 => IntegerClass::ALL[rng.random_range(0..3)].query(predicate, rng),
        1 => (0..predicate.points() * predicate.dimension())
            .map(|_| ends[rng.random_range(0..6)])
            .collect(),
        2 => IntegerClass::Ties.query(predicate, rng),
        _ => Class::Grid.query(predicate, rng).iter().map(|&x| x as i64 * step).collect(),
    };
    let i = rng.random_range(0..query.len());
    query[i] = query[i].saturating_add(rng.random_range(-1..=1));
    query
}
