//! Orientation and collinearity of finite points, written once for 2D and 3D.

use crate::{Sign, orient2d, orient3d};

/// The orientation of the first `D + 1` points.
#[cfg_attr(optimized, inline(always))]
pub fn orient<const D: usize>(points: [[f64; D]; 4]) -> Sign {
    if const { D == 2 } {
        let flat = |i: usize| [points[i][0], points[i][1]];
        return orient2d(flat(0), flat(1), flat(2));
    }
    let solid = |i: usize| [points[i][0], points[i][1], points[i][D - 1]];
    orient3d(solid(0), solid(1), solid(2), solid(3))
}

/// The pairs of axes that points in space can be seen on. In 2D there is only the first.
pub const PROJECTIONS: [[usize; 2]; 3] = [[0, 1], [1, 2], [2, 0]];

#[inline]
pub fn seen_on<const D: usize, const K: usize>(
    [x, y]: [usize; 2],
    points: [[f64; D]; K],
) -> [[f64; 2]; K] {
    core::array::from_fn(|i| [points[i][x], points[i][y]])
}

pub fn collinear<const D: usize>(a: [f64; D], b: [f64; D], c: [f64; D]) -> bool {
    PROJECTIONS[..if D == 2 { 1 } else { 3 }].iter().all(|&axes| {
        let [a, b, c] = seen_on(axes, [a, b, c]);
        orient2d(a, b, c) == Sign::Zero
    })
}
