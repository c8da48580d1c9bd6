//! Points where lines and planes cross, kept unrounded, and exact signs on them.
//!
//! A rounded crossing lies on neither of its lines, so exact predicates on it answer the wrong
//! question. These points remember the input points that define them.
//!
//! ```
//! use exact_predicates::implicit::{self, Point2};
//! use exact_predicates::{Sign, orient2d};
//!
//! let (a, b) = ([0.0, 0.0], [3.0, 1.0]);
//! let x = Point2::line_line(a, b, [1, 0], [1, 1]).unwrap();
//! assert_eq!(implicit::orient2d(&Point2::new(a), &Point2::new(b), &x), Sign::Zero);
//! assert_eq!(orient2d(a, b, x.round()), Sign::Negative);
//! ```
//!
//! Every answer is exact for all finite input, also where a crossing lies beyond `f64::MAX`. Nothing
//! allocates, and in a release build every call fits a 128 KiB stack, or 256 KiB for the circle
//! tests in space.

mod around;
mod crossing;
mod exact;
pub(crate) mod filters;
pub(crate) mod point;
#[cfg(test)]
mod shortcut_tests;
mod signs;
#[cfg(test)]
mod tests;
mod ties;

pub use around::cmp_around;

use crate::error::refuse;
use crate::point::flattened;
use crate::predicates::{constructions, projections::seen_on};
use crate::{NonFinite, Point, Sign};
use core::cmp::Ordering;
use core::fmt;
use crossing::crossing;
use point::{Kind, Unrounded};

/// A plain point, or the crossing of two lines. Points are equal if they are at the same place,
/// however they were defined, and are ordered by x and then y.
#[derive(Clone)]
pub struct Point2(pub(crate) Unrounded<2, 4>);

/// A plain point, or where two lines, a line and a plane, or three planes cross. Points are equal if
/// they are at the same place, however they were defined, and are ordered by x, then y, then z.
#[derive(Clone)]
pub struct Point3(pub(crate) Unrounded<3, 9>);

/// A direction to look along.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    /// The first coordinate.
    X,
    /// The second.
    Y,
    /// The third.
    Z,
}

/// The axes that are seen from the positive end of each.
const OTHER_AXES: [[usize; 2]; 3] = [[1, 2], [2, 0], [0, 1]];

/// Defines the plain form of each constructor from its `try_` form.
macro_rules! plain_forms {
    ($($(#[$doc:meta])* $name:ident, $fallible:ident($($argument:ident: $type:ty),+) -> $output:ty;)+) => {$(
        $(#[$doc])*
        ///
        /// # Panics
        #[doc = concat!("On NaN or infinity. [`", stringify!($fallible), "`](Self::", stringify!($fallible), ") returns an error instead.")]
        #[inline]
        #[track_caller]
        pub fn $name($($argument: $type),+) -> $output {
            match Self::$fallible($($argument),+) {
                Ok(point) => point,
                Err(error) => refuse(error, stringify!($name), stringify!($fallible)),
            }
        }
    )+};
}

macro_rules! points {
    ($($name:ident $dimension:literal: $($compare:ident $axis:literal),+;)+) => {$(
        impl $name {
            plain_forms! {
                /// A plain point.
                new, try_new(point: impl Point<$dimension>) -> Self;
            }

            /// [`new`](Self::new) for input that may not be finite.
            ///
            /// # Errors
            /// Names the first coordinate that is NaN or infinite.
            #[inline]
            pub fn try_new(point: impl Point<$dimension>) -> Result<Self, NonFinite> {
                finite([point.coordinates()]).map(|[point]| Self(Unrounded::float(point)))
            }

            /// The nearest floats, ties to even. Beyond their range, a coordinate is infinite.
            #[inline]
            pub fn round(&self) -> [f64; $dimension] {
                self.0.near
            }

            $(
                /// Compares the points by this coordinate alone.
                #[inline]
                pub fn $compare(&self, other: &Self) -> Ordering {
                    signs::compare(&self.0, &other.0, $axis)
                }
            )+
        }

        impl Ord for $name {
            #[inline]
            fn cmp(&self, other: &Self) -> Ordering {
                signs::compare_all(&self.0, &other.0)
            }
        }

        impl PartialOrd for $name {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.0.near == other.0.near && self.cmp(other).is_eq()
            }
        }

        impl Eq for $name {}

        /// The nearest floats, and the points that define a crossing.
        impl fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.0.near).field(&self.0.definition()).finish()
            }
        }
    )+};
}

points! {
    Point2 2: cmp_x 0, cmp_y 1;
    Point3 3: cmp_x 0, cmp_y 1, cmp_z 2;
}

#[inline]
fn finite<const D: usize, const K: usize>(
    points: [[f64; D]; K],
) -> Result<[[f64; D]; K], NonFinite> {
    if !points.as_flattened().iter().fold(true, |all, x| all & x.is_finite()) {
        NonFinite::check(points)?;
    }
    Ok(points)
}

impl Point2 {
    plain_forms! {
        /// Where the line through `a` and `b` crosses the line through `c` and `d`. `None` exactly
        /// when [`value::line_line`](crate::value::line_line) is.
        line_line, try_line_line(a: impl Point<2>, b: impl Point<2>, c: impl Point<2>, d: impl Point<2>) -> Option<Self>;
    }

    /// [`line_line`](Self::line_line) for input that may not be finite.
    ///
    /// # Errors
    /// Names the first coordinate that is NaN or infinite.
    #[inline]
    pub fn try_line_line(
        a: impl Point<2>,
        b: impl Point<2>,
        c: impl Point<2>,
        d: impl Point<2>,
    ) -> Result<Option<Self>, NonFinite> {
        let points = [a.coordinates(), b.coordinates(), c.coordinates(), d.coordinates()];
        let inputs: &[f64; 8] = flattened(&points);
        Ok(crossing(Kind::TwoLines, constructions::line_line(), inputs)?.map(Self))
    }
}

impl Point3 {
    plain_forms! {
        /// Where the line through `a` and `b` crosses the line through `c` and `d`. `None` unless they
        /// have exactly one point in common, or if equal points give no line.
        line_line, try_line_line(a: impl Point<3>, b: impl Point<3>, c: impl Point<3>, d: impl Point<3>) -> Option<Self>;

        /// Where the line through `p` and `q` crosses the plane through `a`, `b` and `c`. `None`
        /// exactly when [`value::line_plane`](crate::value::line_plane) is.
        line_plane, try_line_plane(p: impl Point<3>, q: impl Point<3>, a: impl Point<3>, b: impl Point<3>, c: impl Point<3>) -> Option<Self>;
        /// Where three planes cross, each given by three points. `None` unless they have exactly one
        /// point in common, or if collinear points give no plane.
        three_planes, try_three_planes(first: [impl Point<3>; 3], second: [impl Point<3>; 3], third: [impl Point<3>; 3]) -> Option<Self>;
    }

    /// [`line_line`](Self::line_line) for input that may not be finite.
    ///
    /// # Errors
    /// Names the first coordinate that is NaN or infinite.
    #[inline]
    pub fn try_line_line(
        a: impl Point<3>,
        b: impl Point<3>,
        c: impl Point<3>,
        d: impl Point<3>,
    ) -> Result<Option<Self>, NonFinite> {
        let ends @ [a, b, c, d] =
            finite([a.coordinates(), b.coordinates(), c.coordinates(), d.coordinates()])?;
        // Along an axis from which the lines look crossed, the second sweeps out a plane that the
        // first crosses once. Another of the coordinates keeps the third point on their lattice.
        let is_crossed = |&axis: &usize| {
            let [a, b, c, d] = seen_on(OTHER_AXES[axis], ends);
            crate::cross2d(a, b, c, d) != Sign::Zero
        };
        let axis = (0..3).find(is_crossed).filter(|_| crate::orient3d(a, b, c, d) == Sign::Zero);
        let other = |axis: usize| ends.as_flattened().iter().find(|&&x| x != c[axis]);
        let Some((axis, &other)) = axis.and_then(|axis| Some((axis, other(axis)?))) else {
            return Ok(None);
        };
        let mut points = [a, b, c, d, c];
        points[4][axis] = other;
        let inputs: &[f64; 15] = flattened(&points);
        Ok(crossing(Kind::TwoLines, constructions::line_plane(), inputs)?.map(Self))
    }

    /// [`line_plane`](Self::line_plane) for input that may not be finite.
    ///
    /// # Errors
    /// Names the first coordinate that is NaN or infinite.
    #[inline]
    pub fn try_line_plane(
        p: impl Point<3>,
        q: impl Point<3>,
        a: impl Point<3>,
        b: impl Point<3>,
        c: impl Point<3>,
    ) -> Result<Option<Self>, NonFinite> {
        let (p, q) = (p.coordinates(), q.coordinates());
        let points = [p, q, a.coordinates(), b.coordinates(), c.coordinates()];
        let inputs: &[f64; 15] = flattened(&points);
        Ok(crossing(Kind::LinePlane, constructions::line_plane(), inputs)?.map(Self))
    }

    /// [`three_planes`](Self::three_planes) for input that may not be finite.
    ///
    /// # Errors
    /// Names the first coordinate that is NaN or infinite, counting through all nine points.
    #[inline]
    pub fn try_three_planes(
        first: [impl Point<3>; 3],
        second: [impl Point<3>; 3],
        third: [impl Point<3>; 3],
    ) -> Result<Option<Self>, NonFinite> {
        let [a, b, c] = first.map(|point| point.coordinates());
        let [d, e, f] = second.map(|point| point.coordinates());
        let [g, h, i] = third.map(|point| point.coordinates());
        let points = [a, b, c, d, e, f, g, h, i];
        let inputs: &[f64; 27] = flattened(&points);
        Ok(crossing(Kind::ThreePlanes, constructions::three_planes(), inputs)?.map(Self))
    }
}

/// [`orient2d`](crate::orient2d()) of unrounded points.
#[inline]
pub fn orient2d(a: &Point2, b: &Point2, c: &Point2) -> Sign {
    signs::orient2d([&a.0, &b.0, &c.0], [0, 1]).0
}

/// [`orient2d`](crate::orient2d()) of points in space, seen from the positive end of an axis: in
/// (y, z), in (z, x) or in (x, y). It is the sign of that component of `(b − a) × (c − a)`.
#[inline]
pub fn orient2d_along(axis: Axis, a: &Point3, b: &Point3, c: &Point3) -> Sign {
    signs::orient2d([&a.0, &b.0, &c.0], OTHER_AXES[axis as usize]).0
}

/// [`orient3d`](crate::orient3d()) of unrounded points.
#[inline]
pub fn orient3d(a: &Point3, b: &Point3, c: &Point3, d: &Point3) -> Sign {
    signs::orient3d([&a.0, &b.0, &c.0, &d.0]).0
}

/// [`incircle`](crate::incircle()) of unrounded points.
#[inline]
pub fn incircle(a: &Point2, b: &Point2, c: &Point2, d: &Point2) -> Sign {
    signs::incircle([&a.0, &b.0, &c.0, &d.0], [0, 1]).0
}

/// [`perturbed::incircle_lexicographic`](crate::perturbed::incircle_lexicographic) of unrounded
/// points: never zero unless `a`, `b`, `c` are collinear.
#[inline]
pub fn incircle_lexicographic(a: &Point2, b: &Point2, c: &Point2, d: &Point2) -> Sign {
    let points = [a, b, c, d];
    incircle(a, b, c, d).or_else(|| {
        crate::perturbed::raise_lifts_by::<4>(
            |i, j| points[i] < points[j],
            |[i, j, k, _]| orient2d(points[i], points[j], points[k]),
        )
    })
}

/// [`incircle`](crate::incircle()) of points in space, seen as by [`orient2d_along`].
#[inline]
pub fn incircle_along(axis: Axis, a: &Point3, b: &Point3, c: &Point3, d: &Point3) -> Sign {
    signs::incircle([&a.0, &b.0, &c.0, &d.0], OTHER_AXES[axis as usize]).0
}

/// [`incircle_lexicographic`] of points in space, seen as by [`orient2d_along`]. Ties are broken by
/// the two coordinates that are seen, in that order.
#[inline]
pub fn incircle_lexicographic_along(
    axis: Axis,
    a: &Point3,
    b: &Point3,
    c: &Point3,
    d: &Point3,
) -> Sign {
    let (points, [x, y]) = ([a, b, c, d], OTHER_AXES[axis as usize]);
    let order = |i: usize, j: usize, axis| signs::compare(&points[i].0, &points[j].0, axis);
    incircle_along(axis, a, b, c, d).or_else(|| {
        crate::perturbed::raise_lifts_by::<4>(
            |i, j| order(i, j, x).then_with(|| order(i, j, y)).is_lt(),
            |[i, j, k, _]| orient2d_along(axis, points[i], points[j], points[k]),
        )
    })
}
