//! Whether single precision still holds a solid.

use super::NOISE;
use super::weights::Weight;
use crate::Error;
use crate::boxes::{Bounds, Tree};
use crate::surface::corners;
use crate::surface::oriented::{difference, distance, dot, largest, length, normal};

/// No vertex may move by more than this share of the solid's size.
const MOST_MOVED: f64 = 1e-4;

/// A solid before it is rounded to `f32`.
pub struct Original {
    pub points: Vec<[f64; 3]>,
    pub triangles: Vec<[u32; 3]>,
    /// The operand of each triangle that was not cut.
    pub operands: Vec<Option<Weight>>,
}

fn indexed(points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Tree<usize, 3> {
    Tree::new(triangles.iter().map(|&own| Bounds::around(corners(points, own))).enumerate())
}

impl Original {
    /// Fails if its rounded form has moved too far, or lacks a wall or a body of the input.
    ///
    /// A film between two operands may go. So what must stay is a triangle that was not cut, with more
    /// than noise between it and the next that faces it, which is of the same operand.
    pub fn compare(
        &self,
        points: &[[f64; 3]],
        triangles: &[[u32; 3]],
        moved: f64,
    ) -> Result<(), Error> {
        let own = |triangle: usize| corners(&self.points, self.triangles[triangle]);
        let Bounds { low, high } = Bounds::around((0..self.triangles.len()).flat_map(own));
        let size = length(difference(high, low));
        if moved > MOST_MOVED * size {
            return Err(Error::MovedTooFar { moved, size });
        }
        let (before, after) = (
            std::cell::LazyCell::new(|| indexed(&self.points, &self.triangles)),
            indexed(points, triangles),
        );
        let is_single =
            |triangle| own(triangle).as_flattened().iter().all(|&x| f64::from(x as f32) == x);
        for triangle in (0..self.triangles.len()).filter(|&i| self.operands[i].is_some()) {
            let [a, b, c] = own(triangle);
            let centre = [0, 1, 2].map(|i| (a[i] + b[i] + c[i]) / 3.0);
            let noise = NOISE * largest(&centre);
            let reach = 2.0 * moved + noise;
            let near = Bounds { low: centre.map(|x| x - reach), high: centre.map(|x| x + reach) };
            let remains =
                |other: usize| distance(centre, corners(points, triangles[other])) <= reach;
            if after.any(|bounds| bounds.meets(&near), remains) {
                continue;
            }
            let mut nearest = (f64::INFINITY, triangle);
            before.any(
                |bounds| bounds.meets(&near),
                |other| {
                    let gap = distance(centre, own(other));
                    if dot(normal(own(other)), normal([a, b, c])) < 0.0 && gap < nearest.0 {
                        nearest = (gap, other);
                    }
                    false
                },
            );
            let (gap, facing) = nearest;
            let is_wall =
                self.operands[facing] == self.operands[triangle] && gap > noise && gap <= reach;
            if is_wall && !(is_single(triangle) && is_single(facing)) {
                return Err(Error::PartLost(centre));
            }
        }
        Ok(())
    }
}
