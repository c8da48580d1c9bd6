//! The last stage: the formula's tree, walked with integers as wide as the exponents spread.
//!
//! Values live in one buffer that is used as a stack. [`Node`] works out how much of it the widest
//! input can need, so this stage decides every finite query.

use crate::Sign;
use crate::arithmetic::dyadic::Dyadic;
use crate::arithmetic::{Float, limbs};
use crate::formula::node::{Leaf, MAX_SCRATCH_LIMBS, Node, Op};

/// `±limbs · 2^(64 · offset)`, where the first and last limbs are not zero.
#[derive(Clone, Copy)]
struct Value {
    negative: bool,
    offset: i32,
    len: usize,
}

/// For finite inputs.
pub fn sign(node: &Node, inputs: &[f64]) -> Sign {
    with_value(node, inputs, |value, _| {
        if value.len == 0 { Sign::Zero } else { Sign::nonzero(!value.negative) }
    })
}

/// For finite inputs, and formulas up to degree 5.
pub fn exact(node: &Node, inputs: &[f64]) -> Dyadic {
    with_value(node, inputs, |value, limbs| {
        Dyadic::new(value.negative, &limbs[..value.len], 64 * value.offset)
    })
}

fn with_value<T>(node: &Node, inputs: &[f64], read: impl FnOnce(Value, &[u64]) -> T) -> T {
    #[inline(never)]
    fn in_buffer<T, const LIMBS: usize>(
        node: &Node,
        inputs: &[f64],
        read: impl FnOnce(Value, &[u64]) -> T,
    ) -> T {
        let mut buffer = [0; LIMBS];
        read(evaluate(node, inputs, &mut buffer[..node.scratch]), &buffer)
    }
    // Clearing the buffer takes time, so small formulas get small ones.
    match node.scratch {
        ..=256 => in_buffer::<T, 256>(node, inputs, read),
        257..=1024 => in_buffer::<T, 1024>(node, inputs, read),
        _ => in_buffer::<T, MAX_SCRATCH_LIMBS>(node, inputs, read),
    }
}

/// Leaves the result at the start of `buffer`.
fn evaluate(node: &Node, inputs: &[f64], buffer: &mut [u64]) -> Value {
    let (left, right);
    match node.op {
        Op::Leaf(Leaf::Input(i)) => return load(inputs[i], buffer),
        Op::Leaf(Leaf::Constant(n)) => return load(n.into(), buffer),
        Op::Leaf(Leaf::Difference(i, j)) => {
            left = load(inputs[i], buffer);
            right = load(inputs[j], &mut buffer[left.len..]);
        }
        Op::Add(a, b) | Op::Sub(a, b) | Op::Mul(a, b) => {
            left = evaluate(a, inputs, buffer);
            right = evaluate(b, inputs, &mut buffer[left.len..]);
        }
    }
    let (operands, free) = buffer.split_at_mut(left.len + right.len);
    let result = match node.op {
        Op::Mul(..) => product(left, right, operands, free),
        Op::Add(..) => sum(left, right, operands, free),
        _ => sum(left, Value { negative: !right.negative, ..right }, operands, free),
    };
    settle(result, buffer, left.len + right.len)
}

fn load(x: f64, buffer: &mut [u64]) -> Value {
    let (significand, exponent) = x.to_parts();
    let shifted = u128::from(significand.unsigned_abs()) << exponent.rem_euclid(64);
    let (low, high) = (shifted as u64, (shifted >> 64) as u64);
    buffer[..2].copy_from_slice(&if low == 0 { [high, 0] } else { [low, high] });
    Value {
        negative: significand < 0,
        offset: exponent.div_euclid(64) + i32::from(low == 0),
        len: usize::from(low != 0) + usize::from(high != 0),
    }
}

fn product(left: Value, right: Value, operands: &[u64], free: &mut [u64]) -> Value {
    let (a, b) = operands.split_at(left.len);
    limbs::multiply(&mut free[..operands.len()], a, b);
    Value {
        negative: left.negative != right.negative,
        offset: left.offset + right.offset,
        len: operands.len(),
    }
}

fn sum(left: Value, right: Value, operands: &[u64], free: &mut [u64]) -> Value {
    // The offset of a zero means nothing, and must not widen the result.
    if left.len == 0 || right.len == 0 {
        free[..operands.len()].copy_from_slice(operands);
        return if left.len == 0 { right } else { left };
    }
    let (a, b) = operands.split_at(left.len);
    let offset = left.offset.min(right.offset);
    let (a_start, b_start) = ((left.offset - offset) as usize, (right.offset - offset) as usize);
    let len = (a_start + a.len()).max(b_start + b.len()) + 1;
    let total = &mut free[..len];
    total.fill(0);
    total[a_start..][..a.len()].copy_from_slice(a);
    let mut negative = left.negative;
    if left.negative == right.negative {
        limbs::add(&mut total[b_start..], b);
    } else if limbs::subtract(&mut total[b_start..], b) {
        limbs::negate(total);
        negative = !negative;
    }
    Value { negative, offset, len }
}

/// Moves the limbs at `start` to the front, without the zeros at either end.
fn settle(value: Value, buffer: &mut [u64], start: usize) -> Value {
    let kept = limbs::trimmed(&buffer[start..][..value.len]);
    let (zeros, end) = (kept.iter().take_while(|&&limb| limb == 0).count(), kept.len());
    buffer.copy_within(start + zeros..start + end, 0);
    Value { negative: value.negative, offset: value.offset + zeros as i32, len: end - zeros }
}
