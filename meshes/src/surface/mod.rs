//! Surfaces of triangles: how faces become triangles, where those meet, and what they enclose.

mod bundles;
mod curves;
pub mod faces;
pub mod gaps;
pub mod hierarchy;
pub mod intersections;
mod locate;
pub mod oriented;
pub mod passages;

pub use curves::Curves;
pub use intersections::Intersections;

use crate::{Error, MAX_POINTS};
use exact_predicates::PointSet;

pub type Triangle = [[f64; 3]; 3];

#[inline]
pub fn corners(points: &[[f64; 3]], [a, b, c]: [u32; 3]) -> Triangle {
    [points[a as usize], points[b as usize], points[c as usize]]
}

/// Fails unless the points are finite, every corner exists, and the triangles are within the limit.
pub fn validate(points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Result<(), Error> {
    if triangles.len() > 2 * MAX_POINTS {
        return Err(Error::TooManyCells(2 * MAX_POINTS));
    }
    PointSet::new(points)?;
    let all = triangles.as_flattened();
    match all.iter().position(|&point| point as usize >= points.len()) {
        Some(place) => Err(Error::MissingCorner { triangle: place / 3, point: all[place] }),
        None => Ok(()),
    }
}
