//! Ties that show in the coordinates alone. On rasters and voxels, most close calls are these.

use crate::arithmetic::float::lanewise::Lanes;
use crate::perturbed::raise_lifts_by;
use crate::{Sign, orient2d, orient3d};

/// Whether all points agree on some axis. That column of the orientation's differences is then zero.
#[cfg_attr(optimized, inline(always))]
pub fn is_flat<const D: usize, const K: usize>(points: &[[f64; D]; K]) -> bool {
    let agree =
        |axis: usize| (1..K).fold(true, |all, i| all & (points[i][axis] == points[0][axis]));
    (0..D).fold(false, |any, axis| any | agree(axis))
}

/// Points that have at most two values on each axis. They are corners of a box, all equally far from
/// its centre, so `incircle` or `insphere` of them is zero.
///
/// Each has a bit for each axis, x highest, that is set at the larger of two values. These are the
/// points after a shift and a positive scaling of each axis, which keep order and orientation.
pub struct Corners<const D: usize, const K: usize>([u8; K]);

impl<const D: usize, const K: usize> Corners<D, K> {
    #[cfg_attr(optimized, inline(always))]
    pub fn of(points: &[[f64; D]; K]) -> Option<Self> {
        // Close calls off a raster leave here, at little cost.
        let (a, b, c) = (points[0][0], points[1][0], points[2][0]);
        if (a != b) & (b != c) & (c != a) {
            return None;
        }
        let (mut corners, mut is_box) = ([0; K], true);
        for axis in 0..D {
            let (mut low, mut high) = (points[0][axis], points[0][axis]);
            for point in &points[1..] {
                low = if point[axis] < low { point[axis] } else { low };
                high = point[axis].larger(high);
            }
            for (corner, point) in corners.iter_mut().zip(points) {
                *corner = *corner << 1 | u8::from(point[axis] > low);
                is_box &= (point[axis] <= low) | (point[axis] >= high);
            }
        }
        is_box.then_some(Self(corners))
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
