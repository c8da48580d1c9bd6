//! Ties that show in the coordinates alone. On rasters and voxels, most close calls are these.

use crate::perturbed::raise_lifts_by;
use crate::stages::corners;
use crate::{Sign, orient2d, orient3d};

/// Whether all points agree on some axis. That column of the orientation's differences is then zero.
#[cfg_attr(optimized, inline(always))]
pub fn is_flat<const D: usize, const K: usize>(points: &[[f64; D]; K]) -> bool {
    let agree =
        |axis: usize| (1..K).fold(true, |all, i| all & (points[i][axis] == points[0][axis]));
    (0..D).fold(false, |any, axis| any | agree(axis))
}

/// The [`corners`] of a box, on which `incircle` or `insphere` is zero.
///
/// Each has a bit for each axis, x highest, that is set at the larger of two values. These are the
/// points after a shift and a positive scaling of each axis, which keep order and orientation.
pub struct Corners<const D: usize, const K: usize>([u8; K]);

impl<const D: usize, const K: usize> Corners<D, K> {
    #[cfg_attr(optimized, inline(always))]
    pub fn of(points: &[[f64; D]; K]) -> Option<Self> {
        let inputs = points.as_flattened();
        if !corners::are_corners(inputs, D) {
            return None;
        }
        let mut bits = [0; K];
        for axis in 0..D {
            let [low, _] = corners::ends(inputs, D, axis);
            for (bits, point) in bits.iter_mut().zip(points) {
                *bits = *bits << 1 | u8::from(point[axis] > low);
            }
        }
        Some(Self(bits))
    }

    /// As [`raise_lifts`](crate::perturbed::raise_lifts).
    #[cfg_attr(optimized, inline(always))]
    pub fn break_tie(&self) -> Sign {
        raise_lifts_by::<K>(|i, j| self.0[i] < self.0[j], |rows| self.orientation(rows))
    }

    /// Plain floats are exact on zeros and ones.
    #[cfg_attr(optimized, inline(always))]
    fn orientation(&self, [a, b, c, d]: [usize; 4]) -> Sign {
        let bit = |row: usize, place: u8| f64::from(self.0[row] >> place & 1);
        let flat = |row: usize| [bit(row, 1), bit(row, 0)];
        let solid = |row: usize| [bit(row, 2), bit(row, 1), bit(row, 0)];
        let determinant = match D {
            2 => orient2d::plain(flat(a), flat(b), flat(c)),
            _ => orient3d::plain(solid(a), solid(b), solid(c), solid(d)),
        };
        Sign::of(determinant, 0.0)
    }
}
