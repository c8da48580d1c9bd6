//! Predicates and constructions on points of [`Real`]s, from the library's own formulas.

use super::estimate::Estimate;
use super::{Real, TooHard, within_limit};
use crate::Sign;
use crate::formula::expr::{Expr, Term};
use crate::formula::node::{Leaf, Op};
use crate::formula::program::Program;
use crate::implicit::point::{Formulas, Unrounded};
use crate::implicit::{Point2, Point3};
use crate::predicates::constructions;
use crate::stages::floats;
use crate::stages::input_errors::{self, Approximation};
use alloc::vec::Vec;
use core::array::from_fn;

/// A point with `D` coordinates of type [`Real`]: an array, a lone number, or with the feature `nalgebra` its
/// points and vectors.
pub trait Point<const D: usize> {
    /// The coordinates, x first.
    fn coordinates(&self) -> [&Real; D];
}

macro_rules! points {
    ($($(#[$condition:meta])? [$($parameters:tt)*] $point:ty, $dimension:tt, |$own:ident| $coordinates:expr;)+) => {$(
        $(#[$condition])?
        impl<$($parameters)*> Point<$dimension> for $point {
            #[inline]
            fn coordinates(&self) -> [&Real; $dimension] {
                let $own = self;
                $coordinates
            }
        }
    )+};
}
points! {
    [const D: usize] [Real; D], D, |point| point.each_ref();
    [P: Point<D>, const D: usize] &P, D, |point| (**point).coordinates();
    [] Real, 1, |point| [point];
    #[cfg(feature = "nalgebra")]
    [const D: usize] nalgebra::Point<Real, D>, D, |point| from_fn(|axis| &point[axis]);
    #[cfg(feature = "nalgebra")]
    [const D: usize] nalgebra::SVector<Real, D>, D, |point| from_fn(|axis| &point[axis]);
}

/// The value of each step.
fn evaluate(program: Program, inputs: &[&Real]) -> Vec<Real> {
    let mut values: Vec<Real> = Vec::with_capacity(program.steps.len());
    for step in program.steps {
        let operand = |i: usize| &values[usize::from(step.operands[i])];
        values.push(match step.node.op {
            Op::Leaf(Leaf::Input(i)) => inputs[i].clone(),
            Op::Leaf(Leaf::Difference(i, j)) => inputs[i] - inputs[j],
            Op::Leaf(Leaf::Constant(n)) => n.into(),
            Op::Add(..) => operand(0) + operand(1),
            Op::Sub(..) => operand(0) - operand(1),
            Op::Mul(..) => operand(0) * operand(1),
        });
    }
    values
}

/// The form `real` of any formula. Its filter is that of unrounded points, which builds no record.
#[inline]
pub fn sign<E: Expr, const N: usize>(
    formula: Term<E>,
    inputs: [&Real; N],
) -> Result<Sign, TooHard> {
    let floats =
        inputs.map(|own| Approximation { near: own.value, low: 0.0, radius: own.tail.abs() });
    let radii = floats.iter().map(|own| own.radius).sum();
    input_errors::estimate::<E>(&floats, &[radii])
        .sign()
        .map_or_else(|| close_call(formula, inputs), Ok)
}

#[cold]
#[inline(never)]
fn close_call<E: Expr, const N: usize>(
    formula: Term<E>,
    inputs: [&Real; N],
) -> Result<Sign, TooHard> {
    if inputs.iter().all(|own| own.is_exact()) {
        return Ok(floats::sign_of_finite(formula, &inputs.map(|own| own.value)));
    }
    evaluate(E::PROGRAM, &inputs).pop().expect("there is a step").try_sign()
}

macro_rules! predicates {
    ($($name:ident $fallible:ident($($point:ident)+): $dimension:literal;)+) => {$(
        #[doc = concat!("[`", stringify!($name), "`](crate::", stringify!($name), "()) of points with exact coordinates.")]
        ///
        /// # Panics
        /// Past [the limit](super#the-limit).
        #[inline]
        #[track_caller]
        pub fn $name($($point: &impl Point<$dimension>),+) -> Sign {
            within_limit($fallible($($point),+), stringify!($fallible))
        }

        #[doc = concat!("[`", stringify!($name), "`] for points that may be too hard.")]
        ///
        /// # Errors
        /// Past [the limit](super#the-limit).
        #[inline]
        pub fn $fallible($($point: &impl Point<$dimension>),+) -> Result<Sign, TooHard> {
            crate::$name::try_real($($point),+)
        }
    )+};
}
predicates! {
    orient2d try_orient2d(a b c): 2;
    orient3d try_orient3d(a b c d): 3;
    incircle try_incircle(a b c d): 2;
    insphere try_insphere(a b c d e): 3;
}

/// The first point plus the dividends over the divisor, unless that is zero.
fn construct<const D: usize>(
    formulas: Formulas,
    inputs: &[&Real],
) -> Result<Option<[Real; D]>, TooHard> {
    let values = evaluate(formulas.program, inputs);
    let mut divisor = values[formulas.divisor].clone();
    let sign = divisor.sharpen()?;
    let coordinate = |axis: usize| {
        inputs[axis] + values[formulas.dividends[axis]].clone().over(divisor.clone(), sign)
    };
    Ok((sign != Sign::Zero).then(|| from_fn(coordinate)))
}

macro_rules! constructions {
    ($($name:ident $fallible:ident($($point:ident)+): $dimension:literal;)+) => {$(
        #[doc = concat!("[`value::", stringify!($name), "`](crate::value::", stringify!($name), "), without rounding.")]
        ///
        /// # Panics
        /// Past [the limit](super#the-limit).
        #[track_caller]
        pub fn $name($($point: &impl Point<$dimension>),+) -> Option<[Real; $dimension]> {
            within_limit($fallible($($point),+), stringify!($fallible))
        }

        #[doc = concat!("[`", stringify!($name), "`] for points that may be too hard.")]
        ///
        /// # Errors
        /// Past [the limit](super#the-limit).
        pub fn $fallible($($point: &impl Point<$dimension>),+) -> Result<Option<[Real; $dimension]>, TooHard> {
            construct(Formulas::of(constructions::$name()), [$($point.coordinates()),+].as_flattened())
        }
    )+};
}
constructions! {
    line_line try_line_line(a b c d): 2;
    line_plane try_line_plane(p q a b c): 3;
    circumcenter2d try_circumcenter2d(a b c): 2;
    circumcenter3d try_circumcenter3d(a b c d): 3;
}

fn of_unrounded<const D: usize, const K: usize>(point: &Unrounded<D, K>) -> [Real; D] {
    let Some(formulas) = point.formulas() else { return point.near.map(Real::float) };
    let inputs: Vec<Real> =
        point.definition().as_flattened().iter().map(|&x| Real::float(x)).collect();
    let found = construct(formulas, &inputs.iter().collect::<Vec<_>>());
    let mut exact: [Real; D] =
        found.ok().flatten().expect("the point exists, and its divisor is easy");
    // The point's own floats are correctly rounded, and so the best.
    for (axis, own) in exact.iter_mut().enumerate().filter(|(_, own)| !own.is_exact()) {
        match point.on(axis).is_float() {
            true => *own = Real::float(point.near[axis]),
            false => own.set_estimate(Estimate::rounded(point.near[axis], 0.0)),
        }
    }
    exact
}

macro_rules! conversions {
    ($($point:ty: $dimension:literal),+) => {$(
        impl From<$point> for [Real; $dimension] {
            #[inline]
            fn from(point: $point) -> Self {
                of_unrounded(&point.0)
            }
        }
    )+};
}
conversions!(Point2: 2, &Point2: 2, Point3: 3, &Point3: 3);

/// A circle. With a negative squared radius it has no points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Circle {
    /// The centre.
    pub centre: [Real; 2],
    /// The radius times itself.
    pub squared_radius: Real,
}

/// What a circle has in common with a line or another circle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Contact {
    /// Nothing.
    Missing,
    /// One point.
    Touching([Real; 2]),
    /// Two points.
    Crossing([[Real; 2]; 2]),
}

fn offset(to: &[Real; 2], from: &[Real; 2]) -> [Real; 2] {
    from_fn(|i| &to[i] - &from[i])
}

fn dot(a: &[Real; 2], b: &[Real; 2]) -> Real {
    &a[0] * &b[0] + &a[1] * &b[1]
}

/// The points `middle ∓ direction · √discriminant / divisor`, for a positive divisor.
fn chord(
    middle: [Real; 2],
    direction: [Real; 2],
    discriminant: &Real,
    divisor: &Real,
) -> Result<Contact, TooHard> {
    Ok(match discriminant.try_sqrt()? {
        None => Contact::Missing,
        Some(root) if root.is_float(0.0) => Contact::Touching(middle),
        Some(root) => {
            let factor = root.try_div(divisor)?.expect("the divisor is positive");
            let half = direction.map(|x| x * &factor);
            Contact::Crossing([
                from_fn(|i| &middle[i] - &half[i]),
                from_fn(|i| &middle[i] + &half[i]),
            ])
        }
    })
}

/// Where the line through `a` and `b` meets a circle, in the order from `a` towards `b`. `None` if
/// the two points are equal.
///
/// ```
/// use exact_predicates::real::{Circle, Contact, Real, line_circle};
///
/// let point = |x: i32, y: i32| [x, y].map(Real::from);
/// let circle = Circle { centre: point(0, 0), squared_radius: 2.into() };
/// assert_eq!(line_circle(&point(2, 0), &point(0, 2), &circle), Some(Contact::Touching(point(1, 1))));
/// ```
///
/// # Panics
/// Past [the limit](super#the-limit).
#[track_caller]
pub fn line_circle(a: &[Real; 2], b: &[Real; 2], circle: &Circle) -> Option<Contact> {
    within_limit(try_line_circle(a, b, circle), "try_line_circle")
}

/// [`line_circle`] for shapes that may be too hard.
///
/// # Errors
/// Past [the limit](super#the-limit).
pub fn try_line_circle(
    a: &[Real; 2],
    b: &[Real; 2],
    circle: &Circle,
) -> Result<Option<Contact>, TooHard> {
    // With `v = b − a` and `w = centre − a`, the foot is at `t = v·w / v·v`, and `|v × w| / |v|` away.
    let (v, w) = (offset(b, a), offset(&circle.centre, a));
    let (squared_length, across) = (dot(&v, &v), &v[0] * &w[1] - &v[1] * &w[0]);
    let Some(t) = dot(&v, &w).try_div(&squared_length)? else { return Ok(None) };
    let discriminant = &circle.squared_radius * &squared_length - &across * &across;
    chord(from_fn(|i| &a[i] + &t * &v[i]), v, &discriminant, &squared_length).map(Some)
}

/// Where two circles meet. Seen from the first centre towards the second, the point on the right
/// comes first. `None` if they are one circle, with a positive radius.
///
/// # Panics
/// Past [the limit](super#the-limit).
#[track_caller]
pub fn circle_circle(first: &Circle, second: &Circle) -> Option<Contact> {
    within_limit(try_circle_circle(first, second), "try_circle_circle")
}

/// [`circle_circle`] for circles that may be too hard.
///
/// # Errors
/// Past [the limit](super#the-limit).
pub fn try_circle_circle(first: &Circle, second: &Circle) -> Result<Option<Contact>, TooHard> {
    // With `v` between the centres, the common chord crosses it at `k / 2v·v` of its length.
    let v = offset(&second.centre, &first.centre);
    let squared_length = dot(&v, &v);
    let (k, twice) = (
        &squared_length + &first.squared_radius - &second.squared_radius,
        &squared_length + &squared_length,
    );
    let Some(t) = k.try_div(&twice)? else {
        return Ok(match (k.try_sign()?, first.squared_radius.try_sign()?) {
            (Sign::Zero, Sign::Positive) => None,
            (Sign::Zero, Sign::Zero) => Some(Contact::Touching(first.centre.clone())),
            _ => Some(Contact::Missing),
        });
    };
    let discriminant = (&twice + &twice) * &first.squared_radius - &k * &k;
    let middle = from_fn(|i| &first.centre[i] + &t * &v[i]);
    chord(middle, [-&v[1], v[0].clone()], &discriminant, &twice).map(Some)
}
