//! The last stage: homogeneous coordinates, as exact integers of any width.

use super::filters::View;
use super::site::Site;
use crate::Sign;
use crate::arithmetic::integers::arena::{Arena, Value};
use crate::formula::expr::{Expr, Term};
use crate::formula::node::value_limbs;
use crate::formula::program::Program;
use crate::predicates::constructions;
use crate::stages::wide;
use crate::value::rounding::{Approximation, Dividends, U, homogeneous};

/// It holds every query: see [`limbs_needed`].
const LIMBS: usize = 11 * 1024;

/// The most inputs of a construction, and of a formula on homogeneous coordinates.
const MAX_INPUTS: usize = 27;
const MAX_COORDINATES: usize = 16;

/// Each coordinate of a construction, correctly rounded, and twice the size of its divisor, unless
/// that is zero.
#[inline(never)]
pub fn approximate<const D: usize>(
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

/// The sign of a formula whose inputs are, for each point, its coordinates times a positive divisor
/// and then that divisor.
#[inline(never)]
pub fn sign<E: Expr, const D: usize, const K: usize, const P: usize, const A: usize>(
    _: Term<E>,
    View { sites, axes }: View<'_, D, K, P, A>,
) -> Sign {
    const { assert!(limbs_needed(E::PROGRAM, P * (A + 1), if D == 2 { 3 } else { 7 }) <= LIMBS) };
    let mut job = |arena: &mut Arena| {
        let mut coordinates = [Value::ZERO; MAX_COORDINATES];
        for (site, row) in sites.iter().zip(coordinates.chunks_exact_mut(A + 1)) {
            load(site, &axes, row, arena)?;
        }
        Some(wide::evaluate(E::PROGRAM, &coordinates, arena)?.sign())
    };
    Arena::with::<{ wide::SMALL_LIMBS }, _>(&mut job)
        .or_else(|| Arena::with::<LIMBS, _>(&mut job))
        .expect("the arena holds the widest query")
}

/// With coordinates of this degree in the input, every value is at most that many times as wide as
/// with floats. The arena holds the coordinates, their inputs, all shared values and the scratch.
/// Finding one coordinate takes less than the formula does.
#[inline]
const fn limbs_needed(program: Program, coordinates: usize, degree: u32) -> usize {
    let (mut limbs, mut step) = (program.steps[program.steps.len() - 1].node.scratch, 0);
    while step < program.steps.len() {
        let node = program.steps[step].node;
        if program.steps[step].slot.is_some() && node.operands().is_some() {
            limbs += value_limbs(node.degree);
        }
        step += 1;
    }
    limbs * degree as usize + coordinates * value_limbs(degree) + 4 * 2 * MAX_INPUTS
}

fn load<const D: usize, const K: usize>(
    site: &Site<D, K>,
    axes: &[usize],
    row: &mut [Value],
    arena: &mut Arena,
) -> Option<()> {
    if site.is_float() {
        for (i, value) in row.iter_mut().enumerate() {
            *value = arena.float(axes.get(i).map_or(1.0, |&axis| site.near[axis]))?;
        }
        return Some(());
    }
    let mut inputs = [Value::ZERO; MAX_INPUTS];
    for (value, &x) in inputs.iter_mut().zip(site.definition().as_flattened()) {
        *value = arena.float(x)?;
    }
    let (divisor, dividends) = match site.definition().len() {
        _ if const { D == 2 } => programs(constructions::line_line()),
        5 => programs(constructions::line_plane()),
        _ => programs(constructions::three_planes()),
    };
    let divisor = wide::evaluate(divisor, &inputs, arena)?;
    for (value, &axis) in row.iter_mut().zip(axes) {
        *value = homogeneous(dividends[axis], divisor, axis, &inputs, arena)?;
    }
    row[axes.len()] = divisor;
    if divisor.sign() == Sign::Negative {
        row.iter_mut().for_each(|value| *value = value.negated());
    }
    Some(())
}

#[inline]
fn programs<E: Expr, T: Dividends<D>, const D: usize>(
    _: (Term<E>, T),
) -> (Program, &'static [Program]) {
    (E::PROGRAM, &T::PROGRAMS)
}
