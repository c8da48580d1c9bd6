//! The exact fallback within the range of floats: the formula's steps, in growing expansions.
//!
//! Each step grows one expansion by the terms of its operands, or by their exact products, and
//! compresses it. The terms of all steps lie side by side, so nothing is copied or cleared.

use crate::Sign;
use crate::arithmetic::expansion::growing::{Growing, MAX_TERMS};
use crate::arithmetic::float::power_of_two;
use crate::arithmetic::hardware::stack::Stack;
use crate::arithmetic::two_product;
use crate::formula::node::{Leaf, Op};
use crate::formula::program::Program;

/// The steps that fit the stack. A formula with more goes on to the wide stage.
pub const STEPS: usize = 128;

/// The sign on the inputs times `2^shift`, which must be exact.
#[inline(never)]
pub fn sign(program: Program, inputs: &[f64], shift: i32) -> Option<Sign> {
    with_terms(program, inputs, shift, |terms| Sign::of(terms.first().copied().unwrap_or(0.0), 0.0))
}

/// `read` gets the value's canonical terms, largest first. `None` if a step leaves the range of floats.
#[inline]
pub fn with_terms<T>(
    program: Program,
    inputs: &[f64],
    shift: i32,
    read: impl FnOnce(&[f64]) -> T,
) -> Option<T> {
    if program.steps.len() > STEPS {
        return None;
    }
    let (mut terms, mut ends) = (Stack::<f64, { STEPS * MAX_TERMS }>::new(), [0u16; STEPS + 1]);
    let (mut sum, mut canonical) = (Growing::new(&[]), [0.0; MAX_TERMS]);
    let (input, mut len) = (|i: usize| inputs[i] * power_of_two::<f64>(shift), 0);
    for (place, step) in program.steps.iter().enumerate() {
        let of =
            |step: u16| &terms[ends[usize::from(step)].into()..ends[usize::from(step) + 1].into()];
        let [left, right] = if place == 0 { [&[][..]; 2] } else { step.operands.map(of) };
        sum.restart(if matches!(step.node.op, Op::Add(..) | Op::Sub(..)) { left } else { &[] });
        match step.node.op {
            Op::Leaf(Leaf::Input(i)) => sum.grow(input(i)),
            Op::Leaf(Leaf::Difference(i, j)) => {
                sum.grow(input(i)).and_then(|()| sum.grow(-input(j)))
            }
            Op::Leaf(Leaf::Constant(n)) => sum.grow(n.into()),
            Op::Add(..) => right.iter().rev().try_for_each(|&term| sum.grow(term)),
            Op::Sub(..) => right.iter().rev().try_for_each(|&term| sum.grow(-term)),
            Op::Mul(..) => right.iter().try_for_each(|&factor| {
                left.iter().try_for_each(|&term| grow_by_product(&mut sum, term, factor))
            }),
        }?;
        len = sum.compress(&mut canonical)?;
        canonical[..len].iter().for_each(|&term| terms.push(term));
        ends[place + 1] = terms.len() as u16;
    }
    Some(read(&canonical[..len]))
}

/// The error of a product is a float unless something overflows, or the product is under 2^-968.
#[inline]
fn grow_by_product(sum: &mut Growing<f64>, a: f64, b: f64) -> Option<()> {
    let (product, error) = two_product(a, b);
    (error.is_finite() && product.abs() >= power_of_two(-968)).then_some(())?;
    sum.grow(error)?;
    sum.grow(product)
}
