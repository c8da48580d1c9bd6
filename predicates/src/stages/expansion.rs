//! The exact fallback: the formula's tree, walked with growing expansions.

use crate::Sign;
use crate::arithmetic::{ArithmeticError, Expansion};
use crate::formula::node::{Leaf, Node, Op};

/// `None` if a partial result leaves the range of floats. Each operation is exact or says so.
pub fn sign(node: &Node, inputs: &[f64]) -> Option<Sign> {
    let mut value = Expansion::zero();
    evaluate(node, inputs, &mut value).ok().map(|()| value.sign())
}

/// The result goes through `value`, so that each level of the recursion holds one expansion only.
fn evaluate(
    node: &Node,
    inputs: &[f64],
    value: &mut Expansion<f64>,
) -> Result<(), ArithmeticError> {
    let mut other = Expansion::zero();
    if let Op::Add(left, right) | Op::Sub(left, right) | Op::Mul(left, right) = node.op {
        evaluate(left, inputs, value)?;
        evaluate(right, inputs, &mut other)?;
    }
    apply(node.op, inputs, value, &other)
}

#[inline(never)]
fn apply(
    op: Op,
    inputs: &[f64],
    value: &mut Expansion<f64>,
    other: &Expansion<f64>,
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
    Ok(())
}
