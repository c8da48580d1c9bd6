//! Ties that show in the coordinates alone. On rasters and voxels, most close calls are these.

use crate::Sign;
use crate::arithmetic::float::{lanewise::Lanes, power_of_two};
use crate::formula::expr::{Expr, Term};
use crate::stages::corners::{are_corners, ends};
use crate::stages::filter::{Plain, in_floats};

/// Whether all points agree on some axis. That column of the orientation's differences is then zero.
#[cfg_attr(optimized, inline(always))]
pub fn is_flat<const D: usize, const K: usize>(points: &[[f64; D]; K]) -> bool {
    let agree =
        |axis: usize| (1..K).fold(true, |all, i| all & (points[i][axis] == points[0][axis]));
    (0..D).fold(false, |any, axis| any | agree(axis))
}

/// The lexicographic circle or sphere test, if the points are distinct corners of a box, and not all flat.
#[cfg_attr(optimized, inline(always))]
pub fn on_box<const D: usize, const K: usize>(points: &[[f64; D]; K]) -> Option<Sign> {
    let value = are_corners(points.as_flattened(), D)
        .then(|| tie_breaker::<f64, D, K>(points.as_flattened()))?;
    (value != 0.0).then(|| Sign::nonzero(value > 0.0))
}

/// A number with the sign of [`raise_lifts`](crate::perturbed::raise_lifts), for `K = D + 2` corners of a box.
///
/// Shifting and stretching each axis keeps order and orientation, and makes the coordinates zeros and ones.
/// So each cofactor is at most 2 in size. Each lift is raised by 4 to the power of its corner's place in
/// lexicographic order. The last cofactor that is not zero then outweighs all before it, and nothing
/// rounds. Equal points give zero.
#[cfg_attr(optimized, inline(always))]
pub fn tie_breaker<L: Lanes<Float = f64>, const D: usize, const K: usize>(inputs: &[L]) -> L {
    let (one, huge) = (inputs[0].splat(1.0), inputs[0].splat(power_of_two(600)));
    let (mut rows, mut lifts) = ([[one; 3]; 5], [one; 5]);
    for axis in 0..D {
        let ([low, _], growth) = (ends(inputs, D, axis), [4.0, 16.0, 256.0][D - 1 - axis]);
        for point in 0..K {
            // Even the least subnormal difference comes to over 1.
            rows[point][axis] = ((inputs[D * point + axis] - low) * huge * huge).smaller(one);
            lifts[point] =
                lifts[point] * rows[point][axis].times_plus(one.splat(growth - 1.0), one);
        }
    }
    // The determinant with those amounts for lifts is an orientation in one more dimension.
    let mut lifted = [one; 20];
    for (i, entry) in lifted[..K * (D + 1)].iter_mut().enumerate() {
        let (point, column) = (i / (D + 1), i % (D + 1));
        *entry = if column == D { lifts[point] } else { rows[point][column] };
    }
    #[inline(always)]
    fn value<E: Expr, L: Lanes>(_: Term<E>, inputs: &[L]) -> L {
        in_floats::<E, _>(&Plain(inputs))
    }
    if const { D == 2 } {
        value(crate::orient3d::formula(), &lifted)
    } else {
        value(crate::orient4d::formula(), &lifted)
    }
}
