//! Ties broken by symbolic perturbation, so that an algorithm never meets a zero.
//!
//! A sign that is not zero is never changed. A tie gets the sign that it has after an infinitely
//! small move of the input, the same move in every query, so the answers never contradict each other.
//!
//! **Any formula** has the form `perturbed`, which takes an index for each argument. Every coordinate moves
//! up by its own infinitesimal, each smaller than any power of those before it: a lower index moves more, and
//! within an argument the last coordinate moves most. Arguments with one index move alike, so a point and
//! its weight take two. The answer is zero only if the formula vanishes under every such move.
//!
//! ```
//! use exact_predicates::{Sign, closer2d};
//!
//! assert_eq!(closer2d::perturbed([0, 0], [3, 4], [5, 0], [2, 0, 1]), Sign::Negative);
//! assert_eq!(closer2d::perturbed([0, 0], [3, 4], [3, 4], [2, 0, 0]), Sign::Zero);
//! ```
//!
//! **The four functions** here are Edelsbrunner and Mücke's Simulation of Simplicity. Give each point an
//! index, and keep it across queries. A point with a lower index moves infinitely more than one with
//! a higher. Within a point the lift `x² + y² (+ z²)` moves most, as a coordinate of its own, then
//! z, y and x, all upward. Equal points are fine; equal indices in one query are a panic. So the two
//! orientations agree with the forms `perturbed`, and the circle and sphere tests, whose lifts move, do not.
//!
//! ```
//! use exact_predicates::{Sign, perturbed};
//!
//! let (a, b, c) = ([0, 0], [1, 1], [2, 2]);
//! assert_eq!(perturbed::orient2d(a, b, c, [0, 1, 2]), Sign::Positive);
//! assert_eq!(perturbed::orient2d(b, a, c, [1, 0, 2]), Sign::Negative);
//! ```

pub(crate) mod taylor;

use crate::error::{refuse, with_finite_points};
use crate::point::flattened;
use crate::predicates::projections::orient;
use crate::stages::floats::sign_of_finite;
use crate::{__formula, NonFinite, Point, Sign, closer3d};
use core::array::from_fn;

with_finite_points! {
    /// [`orient2d`](crate::orient2d()), never zero. It panics if two indices are equal.
    pub fn orient2d, try_orient2d(a: 2, b: 2, c: 2; indices: [usize; 3]) -> Sign {
        simulate(crate::orient2d(a, b, c), [a, b, c], indices)
    }

    /// [`orient3d`](crate::orient3d()), never zero. It panics if two indices are equal.
    pub fn orient3d, try_orient3d(a: 3, b: 3, c: 3, d: 3; indices: [usize; 4]) -> Sign {
        simulate(crate::orient3d(a, b, c, d), [a, b, c, d], indices)
    }

    /// [`incircle`](crate::incircle()), never zero. It panics if two indices are equal.
    pub fn incircle, try_incircle(a: 2, b: 2, c: 2, d: 2; indices: [usize; 4]) -> Sign {
        simulate(crate::incircle(a, b, c, d), [a, b, c, d], indices)
    }

    /// [`insphere`](crate::insphere()), never zero. It panics if two indices are equal.
    pub fn insphere, try_insphere(a: 3, b: 3, c: 3, d: 3, e: 3; indices: [usize; 5]) -> Sign {
        simulate(crate::insphere(a, b, c, d, e), [a, b, c, d, e], indices)
    }

    /// [`incircle`](crate::incircle()) with only the lifts raised, the more the later a point comes
    /// in lexicographic order (Devillers and Teillaud). It is never zero unless `a`, `b`, `c` are
    /// collinear, and a `d` equal to one of them is outside.
    ///
    /// No point moves, so a Delaunay triangulation built on it has no flat cell, and does not
    /// depend on the order of its input.
    pub fn incircle_lexicographic, try_incircle_lexicographic(a: 2, b: 2, c: 2, d: 2) -> Sign {
        crate::incircle(a, b, c, d).or_else(|| raise_lifts([a, b, c, d]))
    }

    /// [`incircle_lexicographic`] in 3D: never zero unless `a`, `b`, `c`, `d` are coplanar.
    pub fn insphere_lexicographic, try_insphere_lexicographic(a: 3, b: 3, c: 3, d: 3, e: 3) -> Sign {
        crate::insphere(a, b, c, d, e).or_else(|| raise_lifts([a, b, c, d, e]))
    }
}

macro_rules! power_tests {
    ($($name:ident, $fallible:ident, $plain:ident, $try_plain:ident: $dimension:literal, $flat:literal, $($point:ident $weight:ident),+;)+) => {$(
        #[doc = concat!("[`", stringify!($plain), "`](crate::", stringify!($plain), "()) with only the weights lowered, the more the later a point")]
        #[doc = concat!("comes in lexicographic order. It is never zero unless all the points are ", $flat, ".")]
        ///
        /// No point moves, so a weighted Delaunay triangulation built on it has no flat cell.
        ///
        /// # Panics
        #[doc = concat!("On NaN or infinity. [`", stringify!($fallible), "`] returns an error instead.")]
        #[inline]
        #[track_caller]
        #[allow(clippy::too_many_arguments)]
        pub fn $name($($point: impl Point<$dimension>, $weight: impl Point<1>),+) -> Sign {
            match $fallible($($point, $weight),+) {
                Ok(sign) => sign,
                Err(error) => refuse(error, stringify!($name), stringify!($fallible)),
            }
        }

        #[doc = concat!("[`", stringify!($name), "`] for input that may not be finite.")]
        ///
        /// # Errors
        /// Names the first coordinate that is NaN or infinite.
        #[inline]
        #[allow(clippy::too_many_arguments)]
        pub fn $fallible($($point: impl Point<$dimension>, $weight: impl Point<1>),+) -> Result<Sign, NonFinite> {
            $(let $point = $point.coordinates();)+
            Ok(crate::$try_plain($($point, $weight),+)?.or_else(|| raise_lifts([$($point),+])))
        }
    )+};
}

power_tests! {
    power_test2d_lexicographic, try_power_test2d_lexicographic, power_test2d, try_power_test2d:
        2, "collinear", a a_weight, b b_weight, c c_weight, d d_weight;
    power_test3d_lexicographic, try_power_test3d_lexicographic, power_test3d, try_power_test3d:
        3, "coplanar", a a_weight, b b_weight, c c_weight, d d_weight, e e_weight;
}

/// Breaks a tie. Raising one point's lift adds its cofactor: the orientation of the other points,
/// with alternating signs.
#[inline(never)]
pub(crate) fn raise_lifts<const D: usize, const K: usize>(points: [[f64; D]; K]) -> Sign {
    // Which point is larger is a coin toss, so it is found without branches: the keys of two points
    // are subtracted as long numbers, and the last borrow tells.
    let mut keys = [[0; D]; K];
    for (key, x) in keys.as_flattened_mut().iter_mut().zip(points.as_flattened()) {
        *key = ordered_key(*x);
    }
    let is_less =
        |a: &[u64; D], b: &[u64; D]| (0..D).rfold(false, |less, i| a[i] < b[i] + u64::from(less));
    raise_lifts_by::<K>(
        |i, j| is_less(&keys[i], &keys[j]),
        |rows| orient([points[rows[0]], points[rows[1]], points[rows[2]], points[rows[3]]]),
    )
}

/// Finite floats compare as their keys do, and no key is the greatest integer.
#[inline]
fn ordered_key(x: f64) -> u64 {
    let size = x.abs().to_bits();
    (if x.is_sign_negative() { size.wrapping_neg() } else { size }) ^ 1 << 63
}

/// [`raise_lifts`] for `K` points that are known by their places. `orient` reads the first `K − 1`.
#[inline]
pub(crate) fn raise_lifts_by<const K: usize>(
    is_less: impl Fn(usize, usize) -> bool,
    orient: impl Fn([usize; 4]) -> Sign,
) -> Sign {
    let mut ranks = [0; K];
    for later in 1..K {
        for earlier in 0..later {
            let swapped = is_less(later, earlier);
            ranks[earlier] += usize::from(swapped);
            ranks[later] += usize::from(!swapped);
        }
    }
    let mut order = [0; K];
    (0..K).for_each(|row| order[K - 1 - ranks[row]] = row);
    for row in order {
        let others = from_fn(|i| (i + usize::from(i >= row)).min(K - 1));
        let cofactor = orient(others) * Sign::nonzero((row + K) % 2 == 0);
        if cofactor != Sign::Zero {
            return cofactor;
        }
    }
    Sign::Zero
}

/// The determinant is linear in each row, so it is a sum over the ways to pick at most one moved
/// entry from each. Counting through those picks, with the lowest index as the fastest digit, meets
/// them from the largest down. A pick from every column leaves the minor 1, so the search ends.
fn simulate<const D: usize, const K: usize>(
    exact: Sign,
    points: [[f64; D]; K],
    indices: [usize; K],
) -> Sign {
    let distinct = (1..K).all(|i| !indices[..i].contains(&indices[i]));
    assert!(distinct, "tie-breaking needs distinct indices, but got {indices:?}");
    let (mut sign, mut count) = (exact, 0);
    while sign == Sign::Zero {
        count += 1;
        let picks = indices.map(|index| {
            let rank = indices.iter().filter(|&&other| other < index).count();
            let digit = count / K.pow(rank as u32) % K;
            (digit > 0).then(|| K - 1 - digit)
        });
        if (1..K).all(|i| picks[i].is_none() || !picks[..i].contains(&picks[i])) {
            sign = coefficient(&points, picks);
        }
    }
    sign
}

/// The sign of the determinant when each row with a pick is replaced by that column's unit vector.
/// The columns are the `D` coordinates, then the lift if `K = D + 2`, then ones.
fn coefficient<const D: usize, const K: usize>(
    points: &[[f64; D]; K],
    picks: [Option<usize>; K],
) -> Sign {
    let free = |column: &usize| !picks.contains(&Some(*column));
    let mut free_columns = (0..K).filter(free);
    let columns = picks.map(|pick| pick.or_else(|| free_columns.next()));
    let inversions = (0..K).map(|i| columns[..i].iter().filter(|&&c| c > columns[i]).count());
    let parity = Sign::nonzero(inversions.sum::<usize>() % 2 == 0);

    // The remaining rows, with the remaining axes first. A lift does not depend on their order.
    let (mut rows, mut len) = ([[0.0; 3]; K], 0);
    for (point, _) in points.iter().zip(picks).filter(|(_, pick)| pick.is_none()) {
        let axes = (0..D).filter(free).chain((0..D).filter(|axis| !free(axis)));
        rows[len].iter_mut().zip(axes).for_each(|(entry, axis)| *entry = point[axis]);
        len += 1;
    }
    let lifted = K == D + 2 && free(&D);
    parity
        * match (lifted, &rows[..len]) {
            (false, [a, b]) => Sign::of(a[0], b[0]),
            (false, [a, b, c]) => crate::orient2d([a[0], a[1]], [b[0], b[1]], [c[0], c[1]]),
            (false, [a, b, c, d]) => crate::orient3d(a, b, c, d),
            (true, [a, b]) => closer3d([0.0; 3], b, a),
            (true, [a, b, c]) => x_and_lift([*a, *b, *c]),
            (true, [a, b, c, d]) => xy_and_lift([*a, *b, *c, *d]),
            _ => Sign::Positive,
        }
}

/// The minor of the columns x, lift and ones.
#[inline]
fn x_and_lift(points: [[f64; 3]; 3]) -> Sign {
    let formula = __formula!([ax, ay, az, bx, by, bz, cx, cy, cz] {
        let (a, b, c) = ((ax, ay, az), (bx, by, bz), (cx, cy, cz));
        det2((ax - cx, dot(a, a) - dot(c, c)), (bx - cx, dot(b, b) - dot(c, c)))
    });
    sign_of_finite::<_, 9>(formula, flattened(&points))
}

/// The minor of the columns x, y, lift and ones.
#[inline]
fn xy_and_lift(points: [[f64; 3]; 4]) -> Sign {
    let formula = __formula!([ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz] {
        let (a, b, c, d) = ((ax, ay, az), (bx, by, bz), (cx, cy, cz), (dx, dy, dz));
        det3(
            (ax - dx, ay - dy, dot(a, a) - dot(d, d)),
            (bx - dx, by - dy, dot(b, b) - dot(d, d)),
            (cx - dx, cy - dy, dot(c, c) - dot(d, d)),
        )
    });
    sign_of_finite::<_, 12>(formula, flattened(&points))
}
