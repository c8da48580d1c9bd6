//! Points on a sphere, as for maps. A point is a direction from the centre, of any length.
//!
//! ```
//! use exact_predicates::classify::{Intersection, Location};
//! use exact_predicates::{Sign, sphere};
//!
//! let (x, y, z) = ([1, 0, 0], [0, 7, 0], [0, 0, 2]);
//! assert_eq!(sphere::orient(x, y, z), Sign::Positive);
//! assert_eq!(sphere::closer([3, 3, 1], x, y), Sign::Zero);
//! let foot = Intersection::Point { first: Location::Inside, second: Location::Vertex(1) };
//! assert_eq!(sphere::arc_arc(x, y, z, [5, 5, 0]), foot);
//! ```
//!
//! Vectors that are positive multiples of each other are one point. An arc is the shorter way along a
//! great circle, so **antipodal ends are an error**. So is **the zero vector**, which is no point. Only the
//! orientations take both, as the determinants that they are.

mod arcs;
mod polygon;

pub use polygon::{point_polygon, try_point_polygon};

use crate::arithmetic::float::{lanewise::Lanes, power_of_two};
use crate::classify::Intersection;
use crate::error::with_finite_points;
use crate::formula::bounds::Bounds;
use crate::formula::expr::{Expr, Term, node_of};
use crate::point::flattened;
use crate::stages::floats::{plain, sign_of_finite};
use crate::{__formula, NonFinite, Point, Sign};
use core::fmt;

/// Why a question on the sphere has no answer. Points count from 0, in the order given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A coordinate is NaN or infinite.
    NonFinite(NonFinite),
    /// This vector is zero, and so has no direction.
    ZeroVector(usize),
    /// These two ends of an arc are opposite each other, so no arc between them is the shortest.
    Antipodal([usize; 2]),
}

impl fmt::Display for Error {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NonFinite(place) => place.fmt(f),
            Self::ZeroVector(point) => {
                write!(f, "point {point} is the zero vector, which has no direction")
            }
            Self::Antipodal([a, b]) => write!(
                f,
                "points {a} and {b} are antipodal, so put a third on the arc between them"
            ),
        }
    }
}

impl core::error::Error for Error {}

#[cold]
#[inline]
#[track_caller]
fn refuse(error: Error, function: &str) -> ! {
    panic!("{function}: {error}; call try_{function} to get this as an error")
}

/// Names the first vector that is not finite, or is zero.
#[inline]
fn check(points: impl IntoIterator<Item = [f64; 3]>) -> Result<(), Error> {
    points.into_iter().enumerate().try_for_each(|(point, own)| {
        match own.iter().position(|x| !x.is_finite()) {
            Some(axis) => Err(Error::NonFinite(NonFinite { point, axis })),
            None if own == [0.0; 3] => Err(Error::ZeroVector(point)),
            None => Ok(()),
        }
    })
}

crate::predicate! {
    /// Which way `a`, `b`, `c` turn, seen from outside: positive counterclockwise, negative clockwise, and zero
    /// if they lie on one great circle. It is zero too if two are antipodal, or one is the zero vector.
    ///
    /// Swapping two points flips the sign.
    pub fn orient, try_orient(a: [ax, ay, az], b: [bx, by, bz], c: [cx, cy, cz]) {
        // In this form, calls with the same first two points share their cross product.
        dot(cross((ax, ay, az), (bx, by, bz)), (cx, cy, cz))
    }
}

#[inline]
fn inner_product() -> Term<impl Expr> {
    __formula!([ax, ay, az, bx, by, bz] { dot((ax, ay, az), (bx, by, bz)) })
}

/// The squared cosines of the angles from `p` to `a` and to `b`, compared.
#[inline]
fn squared_cosines() -> Term<impl Expr> {
    __formula!([px, py, pz, ax, ay, az, bx, by, bz] {
        let (p, a, b) = ((px, py, pz), (ax, ay, az), (bx, by, bz));
        square(dot(p, a)) * dot(b, b) - square(dot(p, b)) * dot(a, a)
    })
}

with_finite_points! {
    /// [`orient()`] with ties broken, so that it is zero only if two vectors are equal. The vectors move as in
    /// [`orient::perturbed`], the more the earlier they come in lexicographic order. S2 has the same rule.
    pub fn orient_lexicographic, try_orient_lexicographic(a: 3, b: 3, c: 3) -> Sign {
        orient(a, b, c).or_else(|| break_tie([a, b, c]))
    }
}

#[cold]
#[inline]
fn break_tie(points @ [a, b, c]: [[f64; 3]; 3]) -> Sign {
    if a == b || b == c || c == a {
        return Sign::Zero;
    }
    // The first vector's three coordinates move most, and their coefficients are the cross product of the others.
    let ranks = points.map(|own| points.iter().filter(|&&other| other < own).count());
    let first = usize::from(ranks[1] == 0) + 2 * usize::from(ranks[2] == 0);
    let (u, v) = (points[(first + 1) % 3], points[(first + 2) % 3]);
    let mut coefficients = [2, 1, 0].into_iter().map(|axis| arcs::cross(u, v, axis));
    coefficients
        .find(|&sign| sign != Sign::Zero)
        .unwrap_or_else(|| orient::perturbed(a, b, c, ranks))
}

/// Which of `a` and `b` is closer to `p` along the sphere: positive for `a`, negative for `b`, zero for a tie.
///
/// # Panics
/// On NaN, infinity or a zero vector. [`try_closer`] returns an error instead.
#[inline]
#[track_caller]
pub fn closer(p: impl Point<3>, a: impl Point<3>, b: impl Point<3>) -> Sign {
    match try_closer(p, a, b) {
        Ok(sign) => sign,
        Err(error) => refuse(error, "closer"),
    }
}

/// [`closer`] for input that may be faulty.
///
/// # Errors
/// Names the first vector that is not finite, or is zero.
#[cfg_attr(optimized, inline(always))]
#[cfg_attr(not(optimized), inline)]
pub fn try_closer(p: impl Point<3>, a: impl Point<3>, b: impl Point<3>) -> Result<Sign, Error> {
    let (p, a, b) = (p.coordinates(), a.coordinates(), b.coordinates());
    // A square that keeps its sign orders the cosines themselves, and errs no more than a plain one. By the
    // Cauchy–Schwarz inequality, each of the two terms has a magnitude of at most the product of the
    // squared lengths. Doubling covers the roundings of that, and with lengths near 1 any underflow.
    let dot =
        |[x, y, z]: [f64; 3], [u, v, w]: [f64; 3]| plain(inner_product(), &[x, y, z, u, v, w]);
    let (pa, pb) = (dot(p, a), dot(p, b));
    let (pp, aa, bb) = (dot(p, p), dot(a, a), dot(b, b));
    let value = pa * pa.abs() * bb - pb * pb.abs() * aa;
    let bound = pp
        * aa
        * bb
        * (4.0 * const { Bounds::of::<f64>(node_of(&squared_cosines)).running }.get::<f64>());
    // A NaN may be passed over here, but it spoils the bound.
    let is_moderate = (pp.smaller(aa).smaller(bb) > power_of_two(-250))
        & (pp.larger(aa).larger(bb) < power_of_two(250));
    if (value.abs() > bound) & is_moderate {
        return Ok(Sign::nonzero(value.is_sign_positive()));
    }
    close_call(squared_cosines(), [p, a, b])
}

/// Being generic, it is compiled only if it is called.
#[cold]
#[inline(never)]
fn close_call<E: Expr>(squares: Term<E>, points @ [p, a, b]: [[f64; 3]; 3]) -> Result<Sign, Error> {
    check(points)?;
    let [first, second] =
        [a, b].map(|own| sign_of_finite::<_, 6>(inner_product(), flattened(&[p, own])));
    Ok(Sign::of(first, second)
        .or_else(|| first * sign_of_finite::<_, 9>(squares, flattened(&points))))
}

/// How the arcs `ab` and `cd` meet, in the terms of [`segment_segment2d`](crate::classify::segment_segment2d).
///
/// # Panics
/// On NaN, infinity, a zero vector or antipodal ends. [`try_arc_arc`] returns an error instead.
#[inline]
#[track_caller]
pub fn arc_arc(
    a: impl Point<3>,
    b: impl Point<3>,
    c: impl Point<3>,
    d: impl Point<3>,
) -> Intersection {
    match try_arc_arc(a, b, c, d) {
        Ok(found) => found,
        Err(error) => refuse(error, "arc_arc"),
    }
}

/// [`arc_arc`] for input that may be faulty.
///
/// # Errors
/// Names the first vector that is not finite or is zero, or else the first arc with antipodal ends.
#[inline]
pub fn try_arc_arc(
    a: impl Point<3>,
    b: impl Point<3>,
    c: impl Point<3>,
    d: impl Point<3>,
) -> Result<Intersection, Error> {
    arcs::meeting([a.coordinates(), b.coordinates(), c.coordinates(), d.coordinates()])
}
