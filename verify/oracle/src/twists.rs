//! Inputs that combine the classes, which is where faults live.

use crate::classes::{any_finite, uniform};
use crate::{Class, Exact, Predicate, nearest};
use rand::Rng;
use rand::seq::SliceRandom;

const EDGES: [f64; 7] =
    [0.0, 5e-324, f64::MIN_POSITIVE, 1.0, f64::MAX / 2.0, f64::MAX, 9007199254740992.0];

/// `x` moved by a number of ulps, and kept finite.
pub fn nudge(x: f64, ulps: i32) -> f64 {
    let step = if ulps < 0 { f64::next_down } else { f64::next_up };
    (0..ulps.abs()).fold(x, |x, _| step(x)).clamp(f64::MIN, f64::MAX)
}

/// `x · 2^exponent`, kept finite. It is exact unless it leaves the range.
pub fn scale(x: f64, exponent: i32) -> f64 {
    let third = exponent / 3;
    [third, third, exponent - 2 * third]
        .iter()
        .fold(x, |x, &e| x * 2f64.powi(e))
        .clamp(f64::MIN, f64::MAX)
}

/// A float that favours the ends of the range, powers of two and their neighbours.
pub fn tricky_float(rng: &mut impl Rng) -> f64 {
    let x = match rng.random_range(0..6) {
        0 => uniform(rng),
        1 => scale(uniform(rng), rng.random_range(-120..120)),
        2 => nudge(
            scale(1.0, rng.random_range(-3..3) * 53 + rng.random_range(-2..3)),
            rng.random_range(-2..3),
        ),
        3 => nudge(EDGES[rng.random_range(0..EDGES.len())], rng.random_range(-2..3)),
        4 => scale(rng.random_range(0..16).into(), rng.random_range(-1074..1020)),
        _ => any_finite(rng),
    };
    if rng.random() { x } else { -x }
}

/// A query of some class, often a tie, that is then stretched, rescaled, nudged and mixed.
pub fn tricky_query(predicate: Predicate, rng: &mut impl Rng) -> Vec<f64> {
    use Class::*;
    let d = predicate.dimension();
    let mut query = match rng.random_range(0..14) {
        0 => Class::ALL[rng.random_range(0..8)].query(predicate, rng),
        12 | 13 => [Mirrored, Revolved, Turned, Quarter, Swapped][rng.random_range(0..5)]
            .query(predicate, rng),
        1..=4 => spread_tie(predicate, rng),
        5 => full_width(predicate, rng),
        6 if !predicate.is_lifted() => least_volume(d, rng),
        7 if predicate == Predicate::Orient2d => doubly_near(rng).into(),
        _ => [Near, Near, Grid, Decimal, Zero][rng.random_range(0..5)].query(predicate, rng),
    };
    for _ in 0..rng.random_range(0..4) {
        let (i, j) = (rng.random_range(0..query.len()), rng.random_range(0..query.len()));
        match rng.random_range(0..9) {
            0 | 1 => query[i] = nudge(query[i], rng.random_range(-2..=2)),
            2 => {
                let ulps = 1i64 << rng.random_range(0..12);
                query[i] =
                    (query[i] * (1.0 + ulps as f64 * f64::EPSILON)).clamp(f64::MIN, f64::MAX);
            }
            3 | 4 => {
                // Half the time, to where the determinant itself underflows or overflows.
                let edge = [-1074, 1023][rng.random_range(0..2)]
                    / (predicate.points() as i32 - 1 + i32::from(predicate.is_lifted()));
                let exponent = if rng.random() {
                    edge + rng.random_range(-30..30)
                } else {
                    rng.random_range(-1080..1030)
                };
                query.iter_mut().for_each(|x| *x = scale(*x, exponent));
            }
            5 | 6 => {
                let exponent = spread(rng);
                query.iter_mut().skip(i % d).step_by(d).for_each(|x| *x = scale(*x, exponent));
            }
            7 => query[i] = tricky_float(rng),
            _ => query.copy_within(i / d * d..i / d * d + d, j / d * d),
        }
    }
    query
}

/// An exponent on one of the scales at which the stages hand over to each other.
fn spread(rng: &mut impl Rng) -> i32 {
    let limit = [10, 40, 140, 400, 1070][rng.random_range(0..5)];
    rng.random_range(-limit..=limit)
}

/// A tie whose coordinates differ widely in size.
fn spread_tie(predicate: Predicate, rng: &mut impl Rng) -> Vec<f64> {
    let d = predicate.dimension();
    let mut query = Class::Zero.query(predicate, rng);
    let (low, high) = (spread(rng), spread(rng));
    for point in query.chunks_mut(d) {
        let own = spread(rng).min(1000);
        for x in point {
            *x = scale(
                *x,
                if !predicate.is_lifted() {
                    own
                } else if *x < 0.0 {
                    low
                } else {
                    high
                },
            );
        }
    }
    query
}

/// Two points on a line that just misses the origin, and a tiny third within some ulps of that line.
/// So every difference rounds, and the determinant is about `u²` times its terms.
pub fn doubly_near(rng: &mut impl Rng) -> [f64; 6] {
    let (a, stretch) = ([(); 2].map(|()| 1.0 + uniform(rng).abs()), -1.0 - uniform(rng).abs());
    let (b, x) = (a.map(|x| x * stretch), scale(uniform(rng), -53));
    let [ax, ay, bx, by, cx] = [a[0], a[1], b[0], b[1], x].map(Exact::of);
    let height = &(&ax - &cx) * &by - &(&bx - &cx) * &ay;
    let y = nearest(&(height.rational() / (ax - bx).rational()));
    let ulps = rng.random_range(-2..=2) << rng.random_range(0..12);
    [a[0], a[1], b[0], b[1], x, y * (1.0 + f64::from(ulps) * f64::EPSILON)]
}

/// Large whole numbers whose determinant is 1: the closest that a lattice comes to a tie.
fn least_volume(d: usize, rng: &mut impl Rng) -> Vec<f64> {
    let mut query: Vec<f64> = (0..d * (d + 1)).map(|i| f64::from(i / d == i % d)).collect();
    let size = 2f64.powi(rng.random_range(30..60) / d as i32);
    // Adding a multiple of one row to another keeps the determinant.
    for row in (0..d).cycle() {
        let (source, factor) = ((row + d - 1) % d, f64::from(rng.random_range(1..3)));
        (0..d).for_each(|axis| query[row * d + axis] += factor * query[source * d + axis]);
        if query.iter().any(|&x| x > size) {
            break;
        }
    }
    query
}

/// Large values of both signs beside one small one, which fills the integer stages to the brim.
fn full_width(predicate: Predicate, rng: &mut impl Rng) -> Vec<f64> {
    let d = predicate.dimension();
    let gap = [8, 72][rng.random_range(0..2)] + rng.random_range(-2..=2);
    let mut points: Vec<Vec<f64>> = (1..predicate.points())
        .map(|_| {
            (0..d)
                .map(|_| nudge(1.0, -rng.random_range(1..4)) * [-1.0, 1.0][rng.random_range(0..2)])
                .collect()
        })
        .collect();
    points[0][0] = scale(nudge(1.0, -1), -gap);
    let mut twin = points[rng.random_range(0..points.len())].clone();
    twin[0] = nudge(twin[0], rng.random_range(-1..=1));
    points.push(twin);
    points.shuffle(rng);
    points.concat()
}
