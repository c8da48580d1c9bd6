//! Constructed points, such as where lines and planes cross, kept unrounded, and exact signs on them.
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
//! Every [`predicate!`](crate::predicate) takes them in its form `implicit`, mixed with plain points:
//!
//! ```
//! use exact_predicates::{Sign, along2d, closer2d, implicit::Point2};
//!
//! let centre = Point2::circumcenter([0.1, 0.0], [1.0, 0.3], [0.2, 0.9]).unwrap();
//! assert_eq!(closer2d::implicit(&centre, [0.1, 0.0], [0.2, 0.9]), Sign::Zero);
//! assert_eq!(along2d::implicit([1, 1], &Point2::on_segment([0, 0], [3, 1], 0.1), &centre), Sign::Positive);
//! ```
//!
//! Every answer is exact for all finite input, also where a point lies beyond `f64::MAX`. Nothing
//! allocates, and in a release build the functions here fit a 128 KiB stack. Other formulas do too, unless
//! both they and the spread of their inputs' exponents are very large: the most is 1 MiB.

pub(crate) mod argument;
mod around;
mod construction;
mod constructors;
mod exact;
mod order;
pub(crate) mod point;
pub(crate) mod rungs;
#[cfg(test)]
mod shortcut_tests;
#[cfg(test)]
mod tests;
mod ties;

pub use argument::Argument;
pub use around::cmp_around;

use crate::Sign;
use argument::Seen;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use order::Ordered;
use point::Unrounded;

/// A plain point, a point on a segment, the crossing of two lines, or the centre of a circle. Points are equal
/// if they are at the same place, however they were defined, and are ordered by x and then y.
#[derive(Clone)]
pub struct Point2(pub(crate) Unrounded<2, 4>);

/// A plain point, a point on a segment or a triangle, the centre of a sphere, or where two lines, a line and a
/// plane, or three planes cross. Points are equal if they are at the same place, however they were
/// defined, and are ordered by x, then y, then z.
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
static OTHER_AXES: [[usize; 2]; 3] = [[1, 2], [2, 0], [0, 1]];

macro_rules! points {
    ($($name:ident $dimension:literal $inputs:literal: $($compare:ident $axis:literal),+;)+) => {$(
        impl $name {
            /// The nearest floats, ties to even. Beyond their range, a coordinate is infinite.
            #[inline]
            pub fn round(&self) -> [f64; $dimension] {
                self.0.near
            }

            $(
                /// Compares the points by this coordinate alone.
                #[inline]
                pub fn $compare(&self, other: &Self) -> Ordering {
                    self.compare(other, $axis)
                }
            )+
        }

        impl Ord for $name {
            #[inline]
            fn cmp(&self, other: &Self) -> Ordering {
                self.compare_all(other)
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

        /// Equal points round alike. Adding zero turns −0 into +0.
        impl Hash for $name {
            #[inline]
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.0.near.map(|x| (x + 0.0).to_bits()).hash(state);
            }
        }

        impl Ordered<$dimension, $inputs> for $name {
            #[inline]
            fn unrounded(&self) -> &Unrounded<$dimension, $inputs> {
                &self.0
            }
        }

        /// The nearest floats, and the points that define it.
        impl fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.0.near).field(&self.0.definition()).finish()
            }
        }
    )+};
}

points! {
    Point2 2 4: cmp_x 0, cmp_y 1;
    Point3 3 9: cmp_x 0, cmp_y 1, cmp_z 2;
}

/// [`orient2d`](crate::orient2d()) of unrounded points.
#[inline]
pub fn orient2d(a: &Point2, b: &Point2, c: &Point2) -> Sign {
    crate::orient2d::implicit(a, b, c)
}

/// [`orient2d`](crate::orient2d()) of points in space, seen from the positive end of an axis: in
/// (y, z), in (z, x) or in (x, y). It is the sign of that component of `(b − a) × (c − a)`.
#[inline]
pub fn orient2d_along(axis: Axis, a: &Point3, b: &Point3, c: &Point3) -> Sign {
    let seen = |point| Seen(point, &OTHER_AXES[axis as usize]);
    crate::orient2d::implicit(seen(a), seen(b), seen(c))
}

/// [`orient3d`](crate::orient3d()) of unrounded points.
#[inline]
pub fn orient3d(a: &Point3, b: &Point3, c: &Point3, d: &Point3) -> Sign {
    crate::orient3d::implicit(a, b, c, d)
}

/// [`insphere`](crate::insphere()) of unrounded points.
#[inline]
pub fn insphere(a: &Point3, b: &Point3, c: &Point3, d: &Point3, e: &Point3) -> Sign {
    crate::insphere::implicit(a, b, c, d, e)
}

/// [`incircle`](crate::incircle()) of unrounded points.
#[inline]
pub fn incircle(a: &Point2, b: &Point2, c: &Point2, d: &Point2) -> Sign {
    crate::incircle::implicit(a, b, c, d)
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
    let seen = |point| Seen(point, &OTHER_AXES[axis as usize]);
    crate::incircle::implicit(seen(a), seen(b), seen(c), seen(d))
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
    let order = |i: usize, j: usize, axis| points[i].compare(points[j], axis);
    incircle_along(axis, a, b, c, d).or_else(|| {
        crate::perturbed::raise_lifts_by::<4>(
            |i, j| order(i, j, x).then_with(|| order(i, j, y)).is_lt(),
            |[i, j, k, _]| orient2d_along(axis, points[i], points[j], points[k]),
        )
    })
}
