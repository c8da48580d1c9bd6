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

pub fn collinear<const D: usize>(a: [f64; D], b: [f64; D], c: [f64; D]) -> bool {
    shadows::<D>().all(|turn| turn(a, b, c) == Sign::Zero)
}

/// `orient2d` in each *shadow*: the points as seen on two of the axes.
pub fn shadows<const D: usize>()
-> impl Iterator<Item = impl Fn([f64; D], [f64; D], [f64; D]) -> Sign> {
    let axes = [(0, 1), (1, 2), (2, 0)].into_iter().take(if D == 2 { 1 } else { 3 });
    axes.map(|(x, y)| {
        move |a: [f64; D], b: [f64; D], c: [f64; D]| {
            orient2d([a[x], a[y]], [b[x], b[y]], [c[x], c[y]])
        }
    })
}
