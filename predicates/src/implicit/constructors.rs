//! The ways to define an unrounded point.

use super::construction::construct;
use super::point::{Kind, Unrounded};
use super::{OTHER_AXES, Point2, Point3};
use crate::error::refuse;
use crate::point::flattened;
use crate::predicates::{constructions, projections::seen_on};
use crate::{NonFinite, Point, Sign};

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

macro_rules! in_both_dimensions {
    ($($name:ident $dimension:literal: $on_segment:ident, $circumcenter:ident($($corner:ident)+);)+) => {$(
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

            plain_forms! {
                /// `a + t·(b − a)`, for any `t`. It is exactly on the line through `a` and `b`.
                on_segment, try_on_segment(a: impl Point<$dimension>, b: impl Point<$dimension>, t: f64) -> Self;

                /// The point that is equally far from these, which is a vertex of their Voronoi diagram. `None`
                /// if their orientation is zero.
                circumcenter, try_circumcenter($($corner: impl Point<$dimension>),+) -> Option<Self>;
            }

            /// [`on_segment`](Self::on_segment) for input that may not be finite.
            ///
            /// # Errors
            /// Names the first coordinate that is NaN or infinite. `t` counts as a third point.
            #[inline]
            pub fn try_on_segment(a: impl Point<$dimension>, b: impl Point<$dimension>, t: f64) -> Result<Self, NonFinite> {
                let mut points = [a.coordinates(), b.coordinates(), [1.0; $dimension]];
                points[2][0] = t;
                let inputs: &[f64; 3 * $dimension] = flattened(&points);
                finite(points)?;
                Ok(Self(construct(Kind::OnSegment, constructions::$on_segment(), inputs)?.expect("the divisor is 1")))
            }

            /// [`circumcenter`](Self::circumcenter) for input that may not be finite.
            ///
            /// # Errors
            /// Names the first coordinate that is NaN or infinite.
            #[inline]
            pub fn try_circumcenter($($corner: impl Point<$dimension>),+) -> Result<Option<Self>, NonFinite> {
                let points = [$($corner.coordinates()),+];
                let inputs: &[f64; ($dimension + 1) * $dimension] = flattened(&points);
                Ok(construct(Kind::Circumcenter, constructions::$circumcenter(), inputs)?.map(Self))
            }
        }
    )+};
}

in_both_dimensions! {
    Point2 2: on_segment2d, circumcenter2d(a b c);
    Point3 3: on_segment3d, circumcenter3d(a b c d);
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
        Ok(construct(Kind::TwoLines, constructions::line_line(), inputs)?.map(Self))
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
        Ok(construct(Kind::TwoLines, constructions::line_plane(), inputs)?.map(Self))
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
        Ok(construct(Kind::LinePlane, constructions::line_plane(), inputs)?.map(Self))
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
        Ok(construct(Kind::ThreePlanes, constructions::three_planes(), inputs)?.map(Self))
    }
}

impl Point3 {
    plain_forms! {
        /// `a + u·(b − a) + v·(c − a)`, for any `u` and `v`. It is exactly in the plane of `a`, `b` and `c`.
        on_triangle, try_on_triangle(a: impl Point<3>, b: impl Point<3>, c: impl Point<3>, u: f64, v: f64) -> Self;
    }

    /// [`on_triangle`](Self::on_triangle) for input that may not be finite.
    ///
    /// # Errors
    /// Names the first coordinate that is NaN or infinite. `u` and `v` count as two more points.
    #[inline]
    pub fn try_on_triangle(
        a: impl Point<3>,
        b: impl Point<3>,
        c: impl Point<3>,
        u: f64,
        v: f64,
    ) -> Result<Self, NonFinite> {
        let [a, b, c, ..] =
            finite([a.coordinates(), b.coordinates(), c.coordinates(), [u; 3], [v; 3]])?;
        let points = [a, b, c, [u, v, 1.0]];
        let inputs: &[f64; 12] = flattened(&points);
        Ok(Self(
            construct(Kind::OnTriangle, constructions::on_triangle(), inputs)?
                .expect("the divisor is 1"),
        ))
    }
}
