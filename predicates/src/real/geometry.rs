//! Predicates and constructions on points of [`Real`]s, from the library's own formulas.

use super::Real;
use super::estimate::Estimate;
use crate::Sign;
use crate::formula::expr::{Expr, Term};
use crate::formula::node::{Leaf, Op};
use crate::formula::program::Program;
use crate::implicit::{Point2, Point3, point::Unrounded};
use crate::predicates::constructions;
use crate::stages::{self, moved};
use crate::value::rounding::{Dividends, U};
use alloc::vec::Vec;
use core::array::from_fn;

/// The values of formulas on the same inputs. Parts that they have in common are made once.
fn evaluate<const N: usize>(programs: [Program; N], input: impl Fn(usize) -> Real) -> [Real; N] {
    let mut made: Vec<(&crate::formula::node::Node, Real)> = Vec::with_capacity(64);
    let mut places: Vec<usize> = Vec::with_capacity(64);
    programs.map(|program| {
        let earlier = made.len();
        places.clear();
        for step in program.steps {
            let known = made[..earlier].iter().position(|(node, _)| node.is(step.node));
            places.push(known.unwrap_or(made.len()));
            if known.is_none() {
                let operand = |i: usize| &made[places[usize::from(step.operands[i])]].1;
                let value = match step.node.op {
                    Op::Leaf(Leaf::Input(i)) => input(i),
                    Op::Leaf(Leaf::Difference(i, j)) => input(i) - input(j),
                    Op::Leaf(Leaf::Constant(n)) => n.into(),
                    Op::Add(..) => operand(0) + operand(1),
                    Op::Sub(..) => operand(0) - operand(1),
                    Op::Mul(..) => operand(0) * operand(1),
                };
                made.push((step.node, value));
            }
        }
        made[places[places.len() - 1]].1.clone()
    })
}

/// The filter of unrounded points, which builds no record. Each offset from the last point errs by
/// two radii at most, and by its own rounding.
#[inline]
#[track_caller]
fn sign<E: Expr, const D: usize, const N: usize>(formula: Term<E>, points: &[&[Real; D]]) -> Sign {
    let at = |i: usize| points[i / D][i % D].estimate;
    let offsets: [f64; N] =
        from_fn(|i| if i < N - D { at(i).value - at(N - D + i % D).value } else { 0.0 });
    let radii: f64 = (0..N).map(|i| at(i).radius).sum();
    moved::estimate(formula, &offsets, D, U, &[radii])
        .sign()
        .unwrap_or_else(|| close_call::<E, D, N>(formula, points))
}

#[cold]
#[inline(never)]
fn close_call<E: Expr, const D: usize, const N: usize>(
    formula: Term<E>,
    points: &[&[Real; D]],
) -> Sign {
    let at = |i: usize| &points[i / D][i % D];
    if (0..N).all(|i| at(i).record.is_none()) {
        return stages::decide::<E, N>(formula, &from_fn(|i| at(i).estimate.value))
            .expect("the floats are finite")
            .sign;
    }
    evaluate([E::PROGRAM], |i| at(i).clone())[0].sign()
}

macro_rules! predicates {
    ($($name:ident($($point:ident)+): $dimension:literal, $inputs:literal;)+) => {$(
        #[doc = concat!("[`", stringify!($name), "`](crate::", stringify!($name), "()) of points with exact coordinates.")]
        #[inline]
        pub fn $name($($point: &[Real; $dimension]),+) -> Sign {
            sign::<_, $dimension, $inputs>(crate::$name::formula(), &[$($point),+])
        }
    )+};
}
predicates! {
    orient2d(a b c): 2, 6;
    orient3d(a b c d): 3, 12;
    incircle(a b c d): 2, 8;
    insphere(a b c d e): 3, 15;
}

/// The first point plus the dividends over the divisor, unless that is zero.
fn quotients<const D: usize>(
    divisor: Program,
    dividends: &[Program],
    input: impl Fn(usize) -> Real,
) -> Option<[Real; D]> {
    // In 2D the last one is a repeat, which costs no arithmetic.
    let [divisor, dividends @ ..] =
        evaluate([divisor, dividends[0], dividends[1], dividends[D - 1]], &input);
    let (sign, divisor) = super::within_limit(divisor.sharpened());
    (sign != Sign::Zero)
        .then(|| from_fn(|axis| input(axis) + dividends[axis].clone().over(divisor.clone(), sign)))
}

fn construct<E: Expr, T: Dividends<D>, const D: usize>(
    _: (Term<E>, T),
    points: &[&[Real; D]],
) -> Option<[Real; D]> {
    quotients(E::PROGRAM, &T::PROGRAMS, |i| points[i / D][i % D].clone())
}

macro_rules! constructions {
    ($($name:ident($($point:ident)+): $dimension:literal;)+) => {$(
        #[doc = concat!("[`value::", stringify!($name), "`](crate::value::", stringify!($name), "), without rounding.")]
        pub fn $name($($point: &[Real; $dimension]),+) -> Option<[Real; $dimension]> {
            construct(constructions::$name(), &[$($point),+])
        }
    )+};
}
constructions! {
    line_line(a b c d): 2;
    line_plane(p q a b c): 3;
    circumcenter2d(a b c): 2;
    circumcenter3d(a b c d): 3;
}

fn of_unrounded<const D: usize, const K: usize>(point: &Unrounded<D, K>) -> [Real; D] {
    let Some((divisor, dividends)) = point.programs() else { return point.near.map(Real::float) };
    let inputs = point.definition().as_flattened();
    let mut exact = quotients(divisor, dividends, |i| Real::float(inputs[i]))
        .expect("a crossing has a divisor");
    // The point's own floats are correctly rounded, and so the best.
    for (axis, own) in exact.iter_mut().enumerate().filter(|(_, own)| own.record.is_some()) {
        match point.is_float_on(axis) {
            true => *own = Real::float(point.near[axis]),
            false => own.estimate = Estimate::rounded(point.near[axis], 0.0),
        }
    }
    exact
}

macro_rules! conversions {
    ($($point:ty: $dimension:literal),+) => {$(
        impl From<$point> for [Real; $dimension] {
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
fn chord(middle: [Real; 2], direction: [Real; 2], discriminant: &Real, divisor: &Real) -> Contact {
    match discriminant.checked_sqrt() {
        None => Contact::Missing,
        Some(root) if root.is_float(0.0) => Contact::Touching(middle),
        Some(root) => {
            let factor = root / divisor;
            let half = direction.map(|x| x * &factor);
            Contact::Crossing([
                from_fn(|i| &middle[i] - &half[i]),
                from_fn(|i| &middle[i] + &half[i]),
            ])
        }
    }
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
pub fn line_circle(a: &[Real; 2], b: &[Real; 2], circle: &Circle) -> Option<Contact> {
    // With `v = b − a` and `w = centre − a`, the foot is at `t = v·w / v·v`, and `|v × w| / |v|` away.
    let (v, w) = (offset(b, a), offset(&circle.centre, a));
    let (squared_length, across) = (dot(&v, &v), &v[0] * &w[1] - &v[1] * &w[0]);
    let t = dot(&v, &w).checked_div(&squared_length)?;
    let discriminant = &circle.squared_radius * &squared_length - &across * &across;
    Some(chord(from_fn(|i| &a[i] + &t * &v[i]), v, &discriminant, &squared_length))
}

/// Where two circles meet. Seen from the first centre towards the second, the point on the right
/// comes first. `None` if they are one circle, with a positive radius.
pub fn circle_circle(first: &Circle, second: &Circle) -> Option<Contact> {
    // With `v` between the centres, the common chord crosses it at `k / 2v·v` of its length.
    let v = offset(&second.centre, &first.centre);
    let squared_length = dot(&v, &v);
    let (k, twice) = (
        &squared_length + &first.squared_radius - &second.squared_radius,
        &squared_length + &squared_length,
    );
    let Some(t) = k.checked_div(&twice) else {
        return match (k.sign(), first.squared_radius.sign()) {
            (Sign::Zero, Sign::Positive) => None,
            (Sign::Zero, Sign::Zero) => Some(Contact::Touching(first.centre.clone())),
            _ => Some(Contact::Missing),
        };
    };
    let discriminant = (&twice + &twice) * &first.squared_radius - &k * &k;
    Some(chord(
        from_fn(|i| &first.centre[i] + &t * &v[i]),
        [-&v[1], v[0].clone()],
        &discriminant,
        &twice,
    ))
}
