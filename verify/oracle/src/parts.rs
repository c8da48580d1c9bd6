//! The ties that CAD parts have. Their bits often span more places than one limb holds.

use crate::Predicate;
use crate::classes::corners;
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use std::f64::consts::{FRAC_PI_2, TAU};

type Point = [f64; 3];

/// A whole number of hundredths below 10^k, for a k from 1 to 5.
pub fn length(rng: &mut impl Rng) -> f64 {
    let limit = 10u32.pow(rng.random_range(1..=5));
    f64::from(rng.random_range(1..limit)) / 100.0
}

pub fn lengths(rng: &mut impl Rng) -> Point {
    [(); 3].map(|()| length(rng))
}

/// A corner of a regular polygon of 64 sides.
pub fn on_rim(radius: f64, corner: u32, z: f64) -> Point {
    let angle = TAU * f64::from(corner) / 64.0;
    [radius * libm::cos(angle), radius * libm::sin(angle), z]
}

/// As many of the first points as the predicate takes, in random order.
fn query(predicate: Predicate, points: &mut [Point], rng: &mut impl Rng) -> Vec<f64> {
    let points = &mut points[..predicate.points()];
    points.shuffle(rng);
    points.iter().flat_map(|point| &point[..predicate.dimension()]).copied().collect()
}

fn with_images(
    predicate: Predicate,
    image: impl Fn(Point) -> Point,
    rng: &mut impl Rng,
) -> Vec<f64> {
    let [p, q, free] = [(); 3].map(|()| lengths(rng));
    query(predicate, &mut [p, image(p), q, image(q), free], rng)
}

pub fn mirrored(predicate: Predicate, rng: &mut impl Rng) -> Vec<f64> {
    if predicate == Predicate::Orient2d {
        let p = lengths(rng);
        return query(predicate, &mut [1.0, -1.0, 2.0].map(|k| p.map(|x| k * x)), rng);
    }
    with_images(predicate, |[x, y, z]| [-x, y, z], rng)
}

pub fn swapped(predicate: Predicate, rng: &mut impl Rng) -> Vec<f64> {
    match predicate {
        Predicate::Orient2d => query(predicate, &mut [(); 3].map(|()| [length(rng); 3]), rng),
        Predicate::Orient3d => with_images(predicate, |point| point.map(|x| -x), rng),
        _ => with_images(predicate, |[x, y, z]| [y, x, z], rng),
    }
}

pub fn revolved(predicate: Predicate, rng: &mut impl Rng) -> Vec<f64> {
    let ([radius, low, high], all) = (lengths(rng), Vec::from_iter(0..64));
    let corners: Vec<u32> = all.choose_multiple(rng, 4).copied().collect();
    let mut points = match predicate {
        Predicate::Orient2d => lengths(rng).map(|radius| on_rim(radius, corners[0], 0.0)).to_vec(),
        Predicate::Incircle => corners.iter().map(|&corner| on_rim(radius, corner, 0.0)).collect(),
        _ => corners
            .iter()
            .flat_map(|&corner| [-low, high].map(|z| on_rim(radius, corner, z)))
            .collect(),
    };
    query(predicate, &mut points, rng)
}

/// About the last axis, in space.
pub fn turned(mut query: Vec<f64>, predicate: Predicate, angle: f64) -> Vec<f64> {
    let (sin, cos) = libm::sincos(angle);
    for point in query.chunks_mut(predicate.dimension()) {
        (point[0], point[1]) = (cos * point[0] - sin * point[1], sin * point[0] + cos * point[1]);
    }
    query
}

pub fn quarter(predicate: Predicate, rng: &mut impl Rng) -> Vec<f64> {
    let [x, y, z] = lengths(rng);
    let upright = match predicate {
        Predicate::Orient2d => lengths(rng).into_iter().flat_map(|x| [x, 0.0]).collect(),
        Predicate::Orient3d => {
            query(predicate, &mut [[x, 0.0, 0.0], [x, 0.0, z], [0.0, y, 0.0], [0.0, y, z]], rng)
        }
        _ => corners(predicate, &[0.0; 3][..predicate.dimension()], &[x, y, z], rng),
    };
    turned(upright, predicate, FRAC_PI_2)
}
