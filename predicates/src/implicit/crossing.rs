//! Makes an unrounded point: its nearest floats, and a low word with a radius.
//!
//! Double words give those, unless a coordinate may be a float, or halfway between two. That is
//! where ties are likely, so it is settled now, by the first of these that can: the definition, a
//! coarse lattice, integers of fixed width, or integers of any width.

use super::point::{Kind, Unrounded};
use crate::Sign;
use crate::arithmetic::float::power_of_two;
use crate::arithmetic::integers::arena::Value;
use crate::arithmetic::two_sum;
use crate::formula::expr::{Expr, Term};
use crate::formula::program::Program;
use crate::stages::integer::{self, Exact};
use crate::stages::{lattice, range, wide};
use crate::value::rounding::{
    Approximation, Dividends, Quotients, U, certain, filtered_point, homogeneous,
};
use core::array::from_fn;

/// A construction on finite inputs, unless its divisor is zero.
#[inline(never)]
pub fn crossing<E: Expr, T: Dividends<D>, const D: usize, const K: usize, const N: usize>(
    kind: Kind,
    formulas: (Term<E>, T),
    inputs: &[f64; N],
) -> Option<Unrounded<D, K>> {
    let mut point = Unrounded { kind, ..Unrounded::float([0.0; D]) };
    point.inputs.as_flattened_mut()[..N].copy_from_slice(inputs);
    let is_clear = |found: &Quotients<D>| (0..D).all(|axis| is_clear(found, axis));
    let (axes, divisor) = match filtered_point(formulas, inputs, Some) {
        Some(found) if is_clear(&found) => (found.axes, found.divisor),
        found => settled::<E, T, D, K, N>(found, &point, inputs)?,
    };
    point.near = from_fn(|i| axes[i].near);
    if axes.iter().all(|axis| axis.low == 0.0 && axis.radius == 0.0) {
        point.kind = Kind::Float;
        return Some(point);
    }
    // Doubling both terms, and the least normal number, cover the roundings here.
    let error = |axis: &Approximation| 2.0 * axis.radius + 8.0 * U * axis.low.abs();
    (point.low, point.radius) = (from_fn(|i| axes[i].low), from_fn(|i| axes[i].radius));
    point.error = axes.iter().map(error).fold(f64::MIN_POSITIVE, f64::max);
    point.divisor = divisor.max(power_of_two(-100));
    Some(point)
}

/// Whether a coordinate is correctly rounded, and no float.
#[inline]
fn is_clear<const D: usize>(found: &Quotients<D>, axis: usize) -> bool {
    found.is_rounded[axis] && found.axes[axis].low.abs() > found.axes[axis].radius
}

#[inline(never)]
fn settled<E: Expr, T: Dividends<D>, const D: usize, const K: usize, const N: usize>(
    found: Option<Quotients<D>>,
    point: &Unrounded<D, K>,
    inputs: &[f64; N],
) -> Option<([Approximation; D], f64)> {
    let quick = found.and_then(|found| {
        let (mut axes, mut integers) = (found.axes, None);
        for (axis, own) in axes.iter_mut().enumerate().filter(|&(axis, _)| !is_clear(&found, axis))
        {
            let float = on_level_support(point, axis)
                .or_else(|| on_lattice(*own, E::NODE.degree, found.divisor, inputs));
            *own = match float {
                Some(near) => Approximation { near, low: 0.0, radius: 0.0 },
                None => {
                    let (divisor, dividends) = integers
                        .get_or_insert_with(|| in_integers::<E, T, D, N>(inputs))
                        .as_ref()?;
                    corrected(*own, inputs[axis], divisor, &dividends[axis], E::NODE.degree)?
                }
            };
        }
        Some((axes, found.divisor))
    });
    quick.or_else(|| in_wide_integers(E::PROGRAM, T::PROGRAMS, inputs))
}

/// A line or plane whose points agree on an axis has that coordinate everywhere.
#[inline]
fn on_level_support<const D: usize, const K: usize>(
    point: &Unrounded<D, K>,
    axis: usize,
) -> Option<f64> {
    let level =
        point.supports().find(|support| support.iter().all(|own| own[axis] == support[0][axis]));
    level.map(|support| support[0][axis] + 0.0)
}

/// The float that a coordinate is, if a coarse lattice shows that. Their difference times the divisor
/// is a polynomial of one more degree, in the inputs and that float, and is too small for anything
/// but zero.
#[inline]
fn on_lattice(axis: Approximation, degree: u32, divisor: f64, inputs: &[f64]) -> Option<f64> {
    let near = if axis.near.abs() <= axis.radius { 0.0 } else { axis.near };
    let bound = divisor * (axis.radius + axis.low.abs() + (axis.near - near).abs());
    (lattice::is_coarse(degree + 1, &[near], bound)
        && lattice::is_coarse(degree + 1, inputs, bound))
    .then_some(near)
}

fn in_integers<E: Expr, T: Dividends<D>, const D: usize, const N: usize>(
    inputs: &[f64; N],
) -> Option<(Exact, [Exact; D])> {
    let largest = range::largest(inputs);
    let (integers, unit) =
        range::is_moderate::<E>(largest).then(|| integer::shortened(inputs, largest))??;
    Some(of_short::<E, T, D, N>(&integers, unit))
}

/// The divisor and the dividends. This is a lot of code, so there is one copy of it.
#[inline(never)]
pub fn of_short<E: Expr, T: Dividends<D>, const D: usize, const N: usize>(
    integers: &[i64; N],
    unit: i32,
) -> (Exact, [Exact; D]) {
    (integer::of_short::<E, N>(integers, unit), T::of_short(integers, unit))
}

/// Takes a guess `c` on the inputs' lattice, and finds the rest `t = (dividend − (c − origin)·divisor)
/// / divisor`, whose numerator is exact. If that is zero, the coordinate is `c`. Otherwise `t` is
/// within `64u` of itself, and `c + t` usually shows how the coordinate rounds.
fn corrected(
    guess: Approximation,
    origin: f64,
    divisor: &Exact,
    dividend: &Exact,
    degree: u32,
) -> Option<Approximation> {
    let unit = divisor.exponent / degree as i32;
    let (size, per_unit) = (range::normal_power_of_two(unit), range::normal_power_of_two(-unit));
    // Both words of the guess fit an integer, and with the origin they are under 2^63.
    if guess.near.abs() * per_unit >= power_of_two(62) {
        return None;
    }
    let (high, low) = (guess.near * per_unit, guess.low * per_unit);
    let (high, low) =
        (high as i64, (low + (high - high as i64 as f64) + 0.5f64.copysign(low)) as i64);
    let rest = dividend.plus_multiple((origin * per_unit) as i64 - (high + low), divisor);
    let (high, low) = (high as f64 * size, low as f64 * size);
    if rest.sign() == Sign::Zero {
        let (near, low) = two_sum(high, low);
        return Some(Approximation { near, low, radius: 0.0 });
    }
    // As whole numbers both are between 1 and 2^640, and so is their quotient or its inverse.
    let t = rest.whole() / divisor.whole() * size;
    let radius = 64.0 * U * t.abs() + 2.0 * U * (low + t).abs() + f64::MIN_POSITIVE;
    let (near, rounded_low) = two_sum(high, low + t);
    certain(high, low + t, radius).1.then_some(Approximation { near, low: rounded_low, radius })
}

/// Each coordinate of a construction, correctly rounded, and twice the size of its divisor, unless
/// that is zero.
#[inline(never)]
fn in_wide_integers<const D: usize>(
    divisor: Program,
    dividends: [Program; D],
    inputs: &[f64],
) -> Option<([Approximation; D], f64)> {
    wide::with_inputs(inputs, |arena, inputs| {
        let divisor = wide::evaluate(divisor, inputs, arena)?;
        if divisor.sign() == Sign::Zero {
            return Some(None);
        }
        let mut axes = [Approximation { near: 0.0, low: 0.0, radius: 0.0 }; D];
        for (axis, Approximation { near, low, radius }) in axes.iter_mut().enumerate() {
            let mark = arena.mark();
            let dividend = homogeneous(dividends[axis], divisor, axis, inputs, arena)?;
            let mut is_exact;
            (*near, is_exact) = arena.round_quotient(dividend, divisor)?;
            if !near.is_finite() {
                *radius = f64::INFINITY;
            } else if !is_exact {
                let taken = arena.float(-*near)?;
                let taken = arena.product(taken, divisor)?;
                let rest = arena.sum(dividend, taken)?;
                (*low, is_exact) = arena.round_quotient(rest, divisor)?;
                *radius = if is_exact { 0.0 } else { (2.0 * U * low.abs()).max(f64::MIN_POSITIVE) };
            }
            arena.release(mark, Value::ZERO);
        }
        Some(Some((axes, 2.0 * arena.round(divisor).abs())))
    })
}
