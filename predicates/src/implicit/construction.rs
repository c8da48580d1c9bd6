//! Makes an unrounded point: its nearest floats, and a low word with a radius.
//!
//! On small whole numbers, plain floats give those. Otherwise double words do, unless a coordinate
//! may be a float, or halfway between two. That is where ties are likely, so it is settled now, by the
//! first of these that can: the definition, a coarse lattice, integers of fixed width, or integers of
//! any width.

use super::point::{Kind, Unrounded};
use crate::arithmetic::float::{lanewise::Lanes, power_of_two};
use crate::arithmetic::hardware::cold_path;
use crate::arithmetic::integers::arena::Value;
use crate::arithmetic::{two_product, two_sum};
use crate::formula::expr::{Expr, Term};
use crate::formula::program::Program;
use crate::stages::fixed_width::{self, Exact};
use crate::stages::input_errors::{Approximation, U};
use crate::stages::{filter, floats::plain, lattice, range, wide};
use crate::value::rounding::{Dividends, Quotients, certain, filtered_point, homogeneous};
use crate::{NonFinite, Sign};
use core::array::from_fn;
use core::cell::Cell;

/// The fields of [`Unrounded`] that have to be computed. The error of a float is zero.
struct Position<const D: usize> {
    near: [f64; D],
    low: [f64; D],
    radius: [f64; D],
    error: f64,
    divisor: f64,
}

impl<const D: usize> Position<D> {
    #[inline]
    fn float(near: [f64; D]) -> Self {
        Self { near, low: [0.0; D], radius: [0.0; D], error: 0.0, divisor: 1.0 }
    }

    #[cfg_attr(optimized, inline(always))]
    fn new(axes: [Approximation; D], divisor: f64) -> Self {
        let is_float = axes.iter().fold(0.0, |sum, axis| sum + axis.low.abs() + axis.radius) == 0.0;
        let own = Self::unrounded(axes, divisor);
        let (error, divisor) = if is_float { (0.0, 1.0) } else { (own.error, own.divisor) };
        Self { error, divisor, ..own }
    }

    #[cfg_attr(optimized, inline(always))]
    fn unrounded(axes: [Approximation; D], divisor: f64) -> Self {
        // The point needs `radius + 4u·|low| ≤ error`. Each term is doubled, which outweighs the
        // rounding of their sum, and the least normal number outweighs any underflow.
        let error = |axis: &Approximation| 2.0 * axis.radius + 8.0 * U * axis.low.abs();
        Self {
            near: from_fn(|i| axes[i].near),
            low: from_fn(|i| axes[i].low),
            radius: from_fn(|i| axes[i].radius),
            error: axes.iter().map(error).fold(f64::MIN_POSITIVE, |most, own| own.larger(most)),
            divisor: divisor.larger(power_of_two(-100)),
        }
    }
}

/// A construction, unless its divisor is zero. The point is large, so it is put together where the
/// caller wants it.
#[cfg_attr(optimized, inline(always))]
pub fn construct<E: Expr, T: Dividends<D>, const D: usize, const K: usize, const N: usize>(
    kind: Kind,
    formulas: (Term<E>, T),
    inputs: &[f64; N],
) -> Result<Option<Unrounded<D, K>>, NonFinite> {
    let mut position = Position::float([0.0; D]);
    if !find_quickly(kind, formulas, inputs, &mut position) {
        cold_path();
        NonFinite::check(inputs.chunks(D))?;
        let Some(found) = in_wide_integers(E::PROGRAM, T::PROGRAMS, inputs) else {
            return Ok(None);
        };
        position = found;
    }
    let Position { near, low, radius, error, divisor } = position;
    let kind = if error == 0.0 { Kind::Float } else { kind };
    let mut points = [[0.0; D]; K];
    points.as_flattened_mut()[..N].copy_from_slice(inputs);
    Ok(Some(Unrounded { near, low, radius, error, divisor: divisor as f32, kind, inputs: points }))
}

/// Every way but the last. Each needs a finite divisor, and so fails if an input that the divisor reads
/// is not finite. Any others must be.
#[inline(never)]
fn find_quickly<E: Expr, T: Dividends<D>, const D: usize, const N: usize>(
    kind: Kind,
    formulas: (Term<E>, T),
    inputs: &[f64; N],
    position: &mut Position<D>,
) -> bool {
    if is_exact_in_floats::<E, T, D, N>(inputs) {
        return in_floats::<E, T, D, N>(inputs).map(|found| *position = found).is_some();
    }
    if let Some(corner) = on_level_supports::<E, D, N>(kind, inputs) {
        *position = Position::float(corner);
        return true;
    }
    let position = Cell::from_mut(position);
    let found = filtered_point(
        formulas,
        inputs,
        #[cfg_attr(optimized, inline(always))]
        |found| {
            let is_clear = (0..D).fold(true, |all, axis| all & is_clear(&found, axis));
            if is_clear {
                position.set(Position::unrounded(found.axes, found.divisor));
                return Some(());
            }
            settled::<E, T, D, N>(found, kind, inputs).map(|found| position.set(found))
        },
    );
    found.is_some()
}

/// Whether the inputs are whole numbers under `2^b` in some unit near 1, with `b` so small that no
/// step of a homogeneous coordinate, `dividend + origin · divisor`, rounds. Its leaves are then under
/// `2^(b + 1)`, and each step is under the two weights times that to the dividend's degree.
#[cfg_attr(optimized, inline(always))]
pub fn is_exact_in_floats<E: Expr, T: Dividends<D>, const D: usize, const N: usize>(
    inputs: &[f64; N],
) -> bool {
    let bits = const {
        let weights = (E::NODE.weight + T::WEIGHT).next_power_of_two().ilog2();
        (53 - weights as i32) / (E::NODE.degree as i32 + 1) - 1
    };
    // Most input leaves here, by the low half of some significand.
    if inputs.iter().fold(0, |any, x| any | x.to_bits()) as u32 != 0 {
        return false;
    }
    let top = range::top(range::largest(inputs));
    top.abs() < 100 && {
        let rounder = range::normal_power_of_two(top - bits + 52);
        inputs.iter().fold(0, |any, &x| any | lattice::offset(x, rounder).to_bits()) == 0
    }
}

/// Both operands of the division are exact, so it rounds correctly, and its remainder is a float.
/// The low word rounds twice. All of these are zero or within 2^±800.
#[cfg_attr(optimized, inline(always))]
fn in_floats<E: Expr, T: Dividends<D>, const D: usize, const N: usize>(
    inputs: &[f64; N],
) -> Option<Position<D>> {
    let (divisor, dividends) = (plain(Term::<E>::default(), inputs), T::in_floats(inputs));
    if divisor == 0.0 {
        return None;
    }
    let mut axes = [Approximation::default(); D];
    for axis in 0..D {
        let dividend = dividends[axis] + inputs[axis] * divisor;
        // Adding zero turns −0 into +0.
        let near = dividend / divisor + 0.0;
        let (back, back_low) = two_product(near, divisor);
        let low = ((dividend - back) - back_low) * (1.0 / divisor);
        axes[axis] = Approximation { near, low, radius: 4.0 * U * low.abs() };
    }
    Some(Position::new(axes, 1.5 * divisor.abs()))
}

/// Whether a coordinate is correctly rounded, and no float.
#[inline]
fn is_clear<const D: usize>(found: &Quotients<D>, axis: usize) -> bool {
    found.is_rounded[axis] & (found.axes[axis].low.abs() > found.axes[axis].radius)
}

#[inline(never)]
fn settled<E: Expr, T: Dividends<D>, const D: usize, const N: usize>(
    found: Quotients<D>,
    kind: Kind,
    inputs: &[f64; N],
) -> Option<Position<D>> {
    let (mut axes, mut integers) = (found.axes, None);
    for (axis, own) in axes.iter_mut().enumerate().filter(|&(axis, _)| !is_clear(&found, axis)) {
        let float = on_level_support::<D>(kind, inputs, axis)
            .or_else(|| on_lattice(*own, E::NODE.degree, found.divisor, inputs));
        *own = match float {
            Some(near) => Approximation::exact(near),
            None => {
                if integers.is_none() {
                    integers = in_integers::<E, T, D, N>(inputs);
                }
                let (divisor, dividends) = integers.as_ref()?;
                corrected(*own, inputs[axis], divisor, &dividends[axis], E::NODE.degree)?
            }
        };
    }
    Some(Position::new(axes, found.divisor))
}

/// The crossing of lines or planes along the axes, if the float filter shows that there is one.
#[cfg_attr(optimized, inline(always))]
fn on_level_supports<E: Expr, const D: usize, const N: usize>(
    kind: Kind,
    inputs: &[f64; N],
) -> Option<[f64; D]> {
    let mut corner = [0.0; D];
    for (axis, own) in corner.iter_mut().enumerate() {
        *own = on_level_support::<D>(kind, inputs, axis)?;
    }
    filter::running::<E, f64, N>(inputs).sign().map(|_| corner)
}

/// A line or plane whose points agree on an axis has that coordinate everywhere.
#[cfg_attr(optimized, inline(always))]
fn on_level_support<const D: usize>(kind: Kind, inputs: &[f64], axis: usize) -> Option<f64> {
    let at = |point: usize| inputs[point * D + axis];
    for &[start, end] in kind.spans::<D>() {
        if at(start) == at(start + 1) && at(start) == at(end - 1) {
            return Some(at(start) + 0.0);
        }
    }
    None
}

/// The float that a coordinate is, if a coarse lattice shows that. Their difference times the divisor
/// is a polynomial of one more degree, in the inputs and that float, and is too small for anything
/// but zero.
#[inline]
pub fn on_lattice(axis: Approximation, degree: u32, divisor: f64, inputs: &[f64]) -> Option<f64> {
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
        range::is_moderate::<E>(largest).then(|| fixed_width::shortened(inputs, largest))??;
    Some(of_short::<E, T, D, N>(&integers, unit))
}

/// The divisor and the dividends. This is a lot of code, so there is one copy of it.
#[inline(never)]
pub fn of_short<E: Expr, T: Dividends<D>, const D: usize, const N: usize>(
    integers: &[i64; N],
    unit: i32,
) -> (Exact, [Exact; D]) {
    (fixed_width::of_short::<E, N>(integers, unit), T::of_short(integers, unit))
}

/// Takes a guess `c` on the inputs' lattice, and finds the rest `t = (dividend − (c − origin)·divisor)
/// / divisor`, whose numerator is exact. If that is zero, the coordinate is `c`. Otherwise `t` is
/// within `64u` of itself, and `c + t` usually shows how the coordinate rounds.
#[inline]
fn corrected(
    guess: Approximation,
    origin: f64,
    divisor: &Exact,
    dividend: &Exact,
    degree: u32,
) -> Option<Approximation> {
    let unit = divisor.exponent / degree as i32;
    let (size, per_unit) = (range::normal_power_of_two(unit), range::normal_power_of_two(-unit));
    // In units, the guess must be under 2^62. The origin is under 2^61, so their difference then
    // fits an `i64`.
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
    // Both are whole numbers between 1 and 2^640 in size, so their quotient neither overflows nor
    // underflows.
    let t = rest.whole() / divisor.whole() * size;
    let radius = 64.0 * U * t.abs() + 2.0 * U * (low + t).abs() + f64::MIN_POSITIVE;
    let (near, rounded_low) = two_sum(high, low + t);
    certain(high, low + t, radius).1.then_some(Approximation { near, low: rounded_low, radius })
}

/// `None` if the divisor is zero.
#[inline(never)]
fn in_wide_integers<const D: usize>(
    divisor: Program,
    dividends: [Program; D],
    inputs: &[f64],
) -> Option<Position<D>> {
    wide::with_inputs(inputs, |arena, inputs| {
        let divisor = wide::evaluate_in_order(divisor, inputs, arena)?;
        if divisor.sign() == Sign::Zero {
            return Some(None);
        }
        let mut axes = [Approximation::default(); D];
        for (axis, Approximation { near, low, radius }) in axes.iter_mut().enumerate() {
            let mark = arena.mark();
            let dividend = homogeneous(dividends[axis], divisor, axis, inputs, arena)?;
            let mut is_exact;
            (*near, is_exact) = arena.round_quotient(dividend, divisor, 0)?;
            if !near.is_finite() {
                *radius = f64::INFINITY;
            } else if !is_exact {
                let taken = arena.float(-*near)?;
                let taken = arena.product(taken, divisor)?;
                let rest = arena.sum(dividend, taken)?;
                (*low, is_exact) = arena.round_quotient(rest, divisor, 0)?;
                *radius = if is_exact { 0.0 } else { (2.0 * U * low.abs()).max(f64::MIN_POSITIVE) };
            }
            arena.release(mark, Value::ZERO);
        }
        Some(Some(Position::new(axes, 2.0 * arena.round(divisor).abs())))
    })
}
