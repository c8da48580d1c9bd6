//! The last stage: homogeneous coordinates, as exact integers of any width.

use super::crossing::of_short;
use super::filters::View;
use super::point::{Kind, Unrounded};
use crate::Sign;
use crate::arithmetic::integers::arena::{Arena, Value};
use crate::formula::expr::{Expr, Term};
use crate::formula::node::value_limbs;
use crate::formula::program::Program;
use crate::predicates::constructions;
use crate::stages::{integer, range, wide};
use crate::value::rounding::{Dividends, homogeneous};

/// The second holds every query, and the first all but circles in space: see [`limbs_needed`].
const LIMBS: [usize; 2] = [11 * 1024, 24 * 1024];

/// The most inputs of a construction, and of a formula on homogeneous coordinates.
const MAX_INPUTS: usize = 27;
const MAX_COORDINATES: usize = 16;

/// The sign of a formula whose inputs are, for each point, its coordinates times a positive divisor
/// and then that divisor. Scaling all points alike must keep that sign.
#[inline(never)]
pub fn sign<E: Expr, const D: usize, const K: usize, const P: usize, const A: usize>(
    _: Term<E>,
    View { points, axes }: View<'_, D, K, P, A>,
) -> Sign {
    let is_large = const {
        let needed = limbs_needed(E::PROGRAM, P * (A + 1), if D == 2 { 3 } else { 7 });
        assert!(needed <= LIMBS[(D == 3 && A == 2 && P == 4) as usize]);
        needed > LIMBS[0]
    };
    decide(E::PROGRAM, &points, &axes, is_large)
}

type Load<'a, const D: usize, const K: usize> =
    &'a dyn Fn(&Unrounded<D, K>, &mut [Value], &mut Arena) -> Option<()>;

fn decide<const D: usize, const K: usize>(
    program: Program,
    points: &[&Unrounded<D, K>],
    axes: &[usize],
    is_large: bool,
) -> Sign {
    let evaluate = |load: Load<'_, D, K>, arena: &mut Arena| {
        let mut coordinates = [Value::ZERO; MAX_COORDINATES];
        for (point, row) in points.iter().zip(coordinates.chunks_exact_mut(axes.len() + 1)) {
            load(point, row, arena)?;
            if row[axes.len()].sign() == Sign::Negative {
                row.iter_mut().for_each(|value| *value = value.negated());
            }
        }
        Some(wide::evaluate_in_order(program, &coordinates, arena)?.sign())
    };
    let inputs = points.iter().map(|point| point.exact_inputs());
    let largest = inputs.map(range::largest).fold(0.0, f64::max);
    let short = &mut |arena: &mut Arena| {
        evaluate(&|point, row, arena| load_short(point, axes, largest, row, arena), arena)
    };
    let any = &mut |arena: &mut Arena| {
        evaluate(&|point, row, arena| load(point, axes, row, arena), arena)
    };
    // `shortened` needs a size within 2^±900.
    (range::top(largest).abs() < 800)
        .then(|| Arena::with::<{ 3 * wide::SMALL_LIMBS / 2 }, _>(short))
        .flatten()
        .or_else(|| Arena::with::<{ 4 * wide::SMALL_LIMBS }, _>(any))
        .or_else(|| {
            if is_large {
                Arena::with::<{ LIMBS[1] }, _>(any)
            } else {
                Arena::with::<{ LIMBS[0] }, _>(any)
            }
        })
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

/// In the unit of the short integer stage for `largest`, which scales all points alike. `None` if an
/// input has bits below that.
fn load_short<const D: usize, const K: usize>(
    point: &Unrounded<D, K>,
    axes: &[usize],
    largest: f64,
    row: &mut [Value],
    arena: &mut Arena,
) -> Option<()> {
    fn of<E: Expr, T: Dividends<D>, const D: usize, const N: usize>(
        _: (Term<E>, T),
        (inputs, axes, largest): (&[f64], &[usize], f64),
        row: &mut [Value],
        arena: &mut Arena,
    ) -> Option<()> {
        let (integers, _) = integer::shortened::<N>(inputs.first_chunk()?, largest)?;
        let (divisor, dividends) = of_short::<E, T, D, N>(&integers, 0);
        for (value, &axis) in row.iter_mut().zip(axes) {
            *value =
                arena.integer(dividends[axis].plus_multiple(integers[axis], &divisor).limbs())?;
        }
        row[axes.len()] = arena.integer(divisor.limbs())?;
        Some(())
    }
    let query = (point.definition().as_flattened(), axes, largest);
    match point.kind {
        Kind::Float => {
            let (integers, _) = integer::shortened(&point.near, largest)?;
            for (i, value) in row.iter_mut().enumerate() {
                *value = arena.integer(&[axes.get(i).map_or(1, |&axis| integers[axis] as u64)])?;
            }
            Some(())
        }
        _ if const { D == 2 } => of::<_, _, 2, 8>(constructions::line_line(), query, row, arena),
        Kind::ThreePlanes => of::<_, _, 3, 27>(constructions::three_planes(), query, row, arena),
        _ => of::<_, _, 3, 15>(constructions::line_plane(), query, row, arena),
    }
}

fn load<const D: usize, const K: usize>(
    point: &Unrounded<D, K>,
    axes: &[usize],
    row: &mut [Value],
    arena: &mut Arena,
) -> Option<()> {
    let Some((divisor, dividends)) = point.programs() else {
        for (i, value) in row.iter_mut().enumerate() {
            *value = arena.float(axes.get(i).map_or(1.0, |&axis| point.near[axis]))?;
        }
        return Some(());
    };
    let mut inputs = [Value::ZERO; MAX_INPUTS];
    for (value, &x) in inputs.iter_mut().zip(point.definition().as_flattened()) {
        *value = arena.float(x)?;
    }
    let divisor = wide::evaluate_in_order(divisor, &inputs, arena)?;
    for (value, &axis) in row.iter_mut().zip(axes) {
        *value = homogeneous(dividends[axis], divisor, axis, &inputs, arena)?;
    }
    row[axes.len()] = divisor;
    Some(())
}
