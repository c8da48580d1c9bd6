//! How often a closed surface winds around a point, and which way it faces as a whole.

use super::location::in_triangle3d;
use super::meeting::Face;
use crate::arithmetic::integers::dyadic::Dyadic;
use crate::error::refuse;
use crate::point::flattened;
use crate::predicates::projections::seen_on;
use crate::stages::filter::running;
use crate::stages::input_errors::U;
use crate::{NonFinite, Point, Sign, orient2d, orient3d};

type Triangle = [[f64; 3]; 3];

/// The finite corners of each triangle. Errors count `before` points, and then three a triangle.
fn checked<P: Point<3>>(
    before: usize,
    triangles: impl IntoIterator<Item = [P; 3]>,
) -> impl Iterator<Item = Result<Triangle, NonFinite>> {
    triangles.into_iter().enumerate().map(move |(triangle, corners)| {
        let corners = corners.map(|corner| corner.coordinates());
        let placed = |own: NonFinite| NonFinite { point: before + 3 * triangle + own.point, ..own };
        NonFinite::check(corners).map(|()| corners).map_err(placed)
    })
}

#[inline]
fn spans([a, b, c]: Triangle, p: [f64; 3], axis: usize) -> bool {
    (a[axis].min(b[axis]).min(c[axis]) <= p[axis]) & (p[axis] <= a[axis].max(b[axis]).max(c[axis]))
}

/// What a triangle adds to the winding number of a point that is next to `near[0]`: ±1 if the ray up
/// from it passes through.
///
/// The point is moved towards each further one of `near`, and then along x, y and z in the direction
/// `way`, each time infinitely less. Every test here is linear in it, so the first of those moves
/// that changes the test's value gives its sign. The moved point is on no edge's plane and no
/// triangle's, so the count is that of a point in general position.
#[inline]
fn passage(near: &[[f64; 3]], way: Sign, triangle @ [a, b, c]: Triangle) -> i64 {
    if !(spans(triangle, near[0], 0) & spans(triangle, near[0], 1)) {
        return 0;
    }
    let first = |test: &dyn Fn([f64; 3]) -> Sign| {
        near.iter().map(|&p| test(p)).find(|&sign| sign != Sign::Zero)
    };
    let side = |u: [f64; 3], v: [f64; 3]| {
        let moved = || way * Sign::of(u[1], v[1]).or_else(|| Sign::of(v[0], u[0]));
        first(&|p| orient2d([u[0], u[1]], [v[0], v[1]], [p[0], p[1]])).unwrap_or_else(moved)
    };
    let turn = side(a, b);
    if turn == Sign::Zero || side(b, c) != turn || side(c, a) != turn {
        return 0;
    }
    let behind = first(&|p| orient3d(a, b, c, p)).unwrap_or_else(|| -way * facing(triangle));
    if behind == turn { turn as i64 } else { 0 }
}

/// The sign of the first component of the triangle's normal that is not zero.
#[inline]
fn facing(triangle: Triangle) -> Sign {
    let components = [[1, 2], [2, 0], [0, 1]].into_iter().map(|axes| seen_on(axes, triangle));
    components
        .map(|[a, b, c]| orient2d(a, b, c))
        .find(|&sign| sign != Sign::Zero)
        .unwrap_or(Sign::Zero)
}

/// Defines the plain form of each function from its `try_` form.
macro_rules! plain_forms {
    ($($(#[$doc:meta])* $name:ident, $fallible:ident($($argument:ident: $type:ty),+) -> $output:ty;)+) => {$(
        $(#[$doc])*
        ///
        /// # Panics
        #[doc = concat!("On NaN or infinity. [`", stringify!($fallible), "`] returns an error instead.")]
        #[track_caller]
        pub fn $name<P: Point<3>>($($argument: $type),+) -> $output {
            match $fallible($($argument),+) {
                Ok(output) => output,
                Err(error) => refuse(error, stringify!($name), stringify!($fallible)),
            }
        }
    )+};
}

plain_forms! {
    /// How often a closed surface winds around `p`: 1 inside a shell whose triangles look
    /// counterclockwise from outside, −1 inside one that is inside out, and the sum where shells
    /// overlap. `None` if `p` is on the surface.
    ///
    /// It is a sum over the triangles, in which only those straight above `p` count. So an index may
    /// leave out all whose boxes miss that ray.
    ///
    /// ```
    /// use exact_predicates::classify::winding_number;
    ///
    /// let corners = [[0, 0, 0], [4, 0, 0], [0, 4, 0], [1, 1, 4]];
    /// let shell = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]].map(|face| face.map(|i: usize| corners[i]));
    /// assert_eq!(winding_number([1, 1, 1], [shell, shell].concat()), Some(2));
    /// assert_eq!(winding_number([1, 1, 0], shell), None);
    /// ```
    winding_number, try_winding_number(p: impl Point<3>, triangles: impl IntoIterator<Item = [P; 3]>) -> Option<i64>;

    /// The [`winding_number`] just in front of a triangle, which may be part of the surface: on the
    /// side from which it looks counterclockwise, infinitely near its first corner and along its
    /// first edge. Only triangles straight above that corner, or at it, count. `None` if it is flat.
    winding_number_in_front, try_winding_number_in_front(triangle: [impl Point<3>; 3], triangles: impl IntoIterator<Item = [P; 3]>) -> Option<i64>;

    /// The sign of the volume within a closed surface, each part counted with its winding number:
    /// negative for one that is inside out. The triangles are gone through twice at most.
    mesh_orientation, try_mesh_orientation(triangles: impl IntoIterator<Item = [P; 3]> + Clone) -> Sign;
}

/// [`winding_number`] for input that may not be finite.
///
/// # Errors
/// Names the first coordinate that is NaN or infinite, counting `p` and then three points a triangle.
pub fn try_winding_number<P: Point<3>>(
    p: impl Point<3>,
    triangles: impl IntoIterator<Item = [P; 3]>,
) -> Result<Option<i64>, NonFinite> {
    let p = p.coordinates();
    NonFinite::check([p])?;
    checked(1, triangles).try_fold(Some(0), |sum, triangle| {
        let triangle = triangle?;
        let is_on =
            (0..3).all(|axis| spans(triangle, p, axis)) && in_triangle3d(p, triangle) != Face::NONE;
        Ok(sum.filter(|_| !is_on).map(|sum| sum + passage(&[p], Sign::Positive, triangle)))
    })
}

/// [`winding_number_in_front`] for input that may not be finite.
///
/// # Errors
/// Names the first coordinate that is NaN or infinite, counting three points a triangle from `triangle` on.
pub fn try_winding_number_in_front<P: Point<3>>(
    triangle: [impl Point<3>; 3],
    triangles: impl IntoIterator<Item = [P; 3]>,
) -> Result<Option<i64>, NonFinite> {
    let near = triangle.map(|corner| corner.coordinates());
    NonFinite::check(near)?;
    let way = facing(near);
    let sum = checked(3, triangles)
        .try_fold(0, |sum, triangle| Ok(sum + passage(&near, way, triangle?)))?;
    Ok((way != Sign::Zero).then_some(sum))
}

/// [`mesh_orientation`] for input that may not be finite.
///
/// # Errors
/// Names the first coordinate that is NaN or infinite, counting three points a triangle.
pub fn try_mesh_orientation<P: Point<3>>(
    triangles: impl IntoIterator<Item = [P; 3]> + Clone,
) -> Result<Sign, NonFinite> {
    fn estimate<E: crate::formula::expr::Expr>(
        _: crate::formula::expr::Term<E>,
        points: &[[f64; 3]; 4],
    ) -> (f64, f64) {
        let found = running::<E, f64, 12>(flattened(points));
        (found.value, found.bound)
    }
    // Six times the volume is the sum of `orient3d` with any one point. Each term errs by its filter's
    // bound, and each addition by `u` of its result. Doubling covers the roundings of that sum.
    let (mut sum, mut error, mut origin) = (0.0, 0.0, None);
    for triangle in checked(0, triangles.clone()) {
        let [a, b, c] = triangle?;
        let (term, bound) = estimate(orient3d::formula(), &[a, b, c, *origin.get_or_insert(a)]);
        sum += term;
        error += bound + U * f64::abs(sum);
    }
    let Some(origin) = origin else { return Ok(Sign::Zero) };
    if sum.abs() > 2.0 * error {
        return Ok(Sign::of(sum, 0.0));
    }
    let mut total = Dyadic::from_float(0.0);
    for triangle in checked(0, triangles) {
        let [a, b, c] = triangle?;
        for [p, q, r] in [[a, b, c], [b, a, origin], [c, b, origin], [a, c, origin]] {
            for (i, j, k) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
                total.add(Dyadic::from_float(p[i]).times(q[j]).times(r[k]));
                total.add(Dyadic::from_float(-p[i]).times(q[k]).times(r[j]));
            }
        }
    }
    Ok(if total.is_zero() { Sign::Zero } else { Sign::nonzero(!total.negative) })
}

/// Whether the ray up from a point that is off the surface passes through a triangle.
#[inline]
pub(super) fn is_under(p: [f64; 3], triangle: Triangle) -> bool {
    passage(&[p], Sign::Positive, triangle) != 0
}
