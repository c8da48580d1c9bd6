//! The exact fallback: the formula's steps, walked with growing expansions.

use crate::Sign;
use crate::arithmetic::{ArithmeticError, Expansion};
use crate::formula::node::{Leaf, Op};
use crate::formula::program::{Program, Step};

/// Shared values that fit the stack. A formula with more goes on to the wide stage.
pub const SLOTS: usize = 32;

type Kept = [Option<Expansion<f64>>; SLOTS];

#[inline(never)]
pub fn sign(program: Program, inputs: &[f64]) -> Option<Sign> {
    value(program, inputs).map(|value| value.sign())
}

/// `None` if a partial result leaves the range of floats. Each operation is exact or says so.
#[inline]
pub fn value(program: Program, inputs: &[f64]) -> Option<Expansion<f64>> {
    if program.slots > SLOTS {
        return None;
    }
    let (mut value, mut kept) = (Expansion::zero(), [const { None }; SLOTS]);
    evaluate(program, program.last(), inputs, &mut value, &mut kept).ok().map(|()| value)
}

/// The result goes through `value`, so that each level of the recursion holds one expansion only.
fn evaluate(
    program: Program,
    step: u16,
    inputs: &[f64],
    value: &mut Expansion<f64>,
    kept: &mut Kept,
) -> Result<(), ArithmeticError> {
    let Step { node, operands: [left, right], slot } = program.steps[usize::from(step)];
    if let Some(known) = slot.and_then(|slot| kept[usize::from(slot)].as_ref()) {
        value.clone_from(known);
        return Ok(());
    }
    let mut other = Expansion::zero();
    if node.operands().is_some() {
        evaluate(program, left, inputs, value, kept)?;
        evaluate(program, right, inputs, &mut other, kept)?;
    }
    apply(node.op, inputs, value, &other, slot.map(|slot| &mut kept[usize::from(slot)]))
}

#[inline(never)]
fn apply(
    op: Op,
    inputs: &[f64],
    value: &mut Expansion<f64>,
    other: &Expansion<f64>,
    copy: Option<&mut Option<Expansion<f64>>>,
) -> Result<(), ArithmeticError> {
    *value = match op {
        Op::Leaf(Leaf::Input(i)) => Expansion::try_from_float(inputs[i]),
        Op::Leaf(Leaf::Difference(i, j)) => {
            Expansion::try_from_float(inputs[i])?.try_grow(-inputs[j])
        }
        Op::Leaf(Leaf::Constant(n)) => Expansion::try_from_float(n.into()),
        Op::Add(..) => value.try_add(other),
        Op::Sub(..) => value.try_sub(other),
        Op::Mul(..) => value.try_mul(other),
    }?;
    if let Some(copy) = copy {
        *copy = Some(*value);
    }
    Ok(())
}
