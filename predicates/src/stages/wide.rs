//! The last stage: the formula's steps, walked with integers as wide as the exponents spread.
//!
//! [`Node`](crate::formula::node::Node) works out how much of the arena the widest input can need,
//! so this stage decides every finite query.

use crate::Sign;
use crate::arithmetic::integers::arena::{Arena, Mark, Value};
use crate::formula::expr::{Expr, Term};
use crate::formula::node::{Leaf, MAX_INPUTS, MAX_SCRATCH_LIMBS, Op};
use crate::formula::program::{Program, Step};

/// Shared values that are kept, as far as the arena has room. Any others are found again.
const SLOTS: usize = 128;

/// Enough for inputs of similar size.
pub const SMALL_LIMBS: usize = 512;

/// For finite inputs.
pub fn sign(program: Program, inputs: &[f64]) -> Sign {
    with_inputs(inputs, |arena, inputs| Some(evaluate(program, inputs, arena)?.sign()))
}

/// The same for a formula by its type.
pub fn sign_of<E: Expr>(_: Term<E>, inputs: &[f64]) -> Sign {
    sign(E::PROGRAM, inputs)
}

/// An integer is no wider than a float can be.
#[inline]
pub fn sign_of_i64(program: Program, inputs: &[i64]) -> Sign {
    let load =
        |arena: &mut Arena, i: usize| arena.integer(inputs[i] < 0, &[inputs[i].unsigned_abs()]);
    with_loaded(inputs.len(), load, |arena, inputs| Some(evaluate(program, inputs, arena)?.sign()))
}

/// The nearest float and the sign, for finite inputs.
#[inline]
pub fn round(program: Program, inputs: &[f64]) -> (f64, Sign) {
    with_inputs(inputs, |arena, inputs| {
        let value = evaluate(program, inputs, arena)?;
        Some((arena.round(value), value.sign()))
    })
}

/// Runs `job` on the finite inputs, in an arena that holds the scratch of any formula. Clearing
/// that takes time, so a small one is tried first.
pub fn with_inputs<T>(inputs: &[f64], job: impl Fn(&mut Arena, &[Value]) -> Option<T>) -> T {
    with_loaded(inputs.len(), |arena, i| arena.float(inputs[i]), job)
}

fn with_loaded<T>(
    len: usize,
    load: impl Fn(&mut Arena, usize) -> Option<Value>,
    job: impl Fn(&mut Arena, &[Value]) -> Option<T>,
) -> T {
    let mut loaded = |arena: &mut Arena| {
        let mut values = [Value::ZERO; MAX_INPUTS];
        for (i, value) in values[..len].iter_mut().enumerate() {
            *value = load(arena, i)?;
        }
        job(arena, &values[..len])
    };
    Arena::with::<SMALL_LIMBS, T>(&mut loaded)
        .or_else(|| Arena::with::<{ MAX_SCRATCH_LIMBS + 2 * MAX_INPUTS }, T>(&mut loaded))
        .expect("the arena holds the widest value")
}

/// The most limbs that the stack holds at once, in an arena with just the formula's scratch. The
/// proofs compare that with their own count.
#[inline]
pub fn peak(program: Program, inputs: &[f64]) -> Option<usize> {
    const UNTOUCHED: u64 = 0x5e37_79b9_7f4a_7c15;
    let (mut buffer, mut values) =
        ([UNTOUCHED; MAX_SCRATCH_LIMBS + 2 * MAX_INPUTS], [Value::ZERO; MAX_INPUTS]);
    let mut load = |arena: &mut Arena| {
        values
            .iter_mut()
            .zip(inputs)
            .try_for_each(|(value, &x)| arena.float(x).map(|own| *value = own))
    };
    let mut spare = [0; 2 * MAX_INPUTS];
    let mut arena = Arena::on(&mut spare);
    load(&mut arena)?;
    let (base, scratch) = (2 * MAX_INPUTS - arena.room(), program.root().scratch);
    let mut arena = Arena::on(&mut buffer[..base + scratch]);
    load(&mut arena)?;
    // Loading may have written two limbs past what it kept.
    let mark = arena.mark();
    arena.integer(false, &[UNTOUCHED; 2])?;
    arena.release(mark, Value::ZERO);
    evaluate(program, &values[..inputs.len()], &mut arena)?;
    Some(buffer[base..].iter().rposition(|&limb| limb != UNTOUCHED).map_or(0, |last| last + 1))
}

/// Leaves the value on the arena's stack. `None` if there is no room.
pub fn evaluate(program: Program, inputs: &[Value], arena: &mut Arena) -> Option<Value> {
    let scratch = program.root().scratch;
    // An arena that is too small for the worst case may fail anyway, so it reserves less.
    let reserve = if scratch <= arena.room() { scratch } else { arena.room() / 2 };
    let base = arena.mark();
    let mut walk = Walk { program, inputs, arena, base, reserve, kept: [None; SLOTS] };
    let value = walk.value(program.last())?;
    Some(arena.take_back(base, value))
}

/// [`evaluate`], but it first tries the steps in their order, and frees nothing meanwhile. That spares
/// most of the copying, and takes more room.
#[inline]
pub fn evaluate_in_order(program: Program, inputs: &[Value], arena: &mut Arena) -> Option<Value> {
    let (base, mut values) = (arena.mark(), [Value::ZERO; SLOTS]);
    let in_order = program.steps.iter().enumerate().try_fold(Value::ZERO, |_, (place, step)| {
        let operand = |i: usize| values[usize::from(step.operands[i])];
        let value = match step.node.op {
            Op::Leaf(Leaf::Input(i)) => inputs[i],
            Op::Leaf(Leaf::Constant(n)) => arena.float(n.into())?,
            Op::Leaf(Leaf::Difference(i, j)) => arena.sum(inputs[i], inputs[j].negated())?,
            Op::Add(..) => arena.sum(operand(0), operand(1))?,
            Op::Sub(..) => arena.sum(operand(0), operand(1).negated())?,
            Op::Mul(..) => arena.product(operand(0), operand(1))?,
        };
        *values.get_mut(place)? = value;
        Some(value)
    });
    let value = arena.release(base, in_order.unwrap_or(Value::ZERO));
    if in_order.is_some() { Some(value) } else { evaluate(program, inputs, arena) }
}

struct Walk<'a, 'buffer> {
    program: Program,
    inputs: &'a [Value],
    arena: &'a mut Arena<'buffer>,
    base: Mark,
    reserve: usize,
    kept: [Option<Value>; SLOTS],
}

impl Walk<'_, '_> {
    fn value(&mut self, step: u16) -> Option<Value> {
        let Step { node, operands: [left, right], slot } = self.program.steps[usize::from(step)];
        let slot = slot.map_or(usize::MAX, usize::from);
        if let Some(&Some(value)) = self.kept.get(slot) {
            return Some(value);
        }
        let mark = self.arena.mark();
        let (left, right) = match node.op {
            Op::Leaf(Leaf::Input(i)) => return Some(self.inputs[i]),
            Op::Leaf(Leaf::Constant(n)) => return self.arena.float(n.into()),
            Op::Leaf(Leaf::Difference(i, j)) => (self.inputs[i], self.inputs[j]),
            _ if node.is_right_first => {
                let right = self.value(right)?;
                (self.value(left)?, right)
            }
            _ => (self.value(left)?, self.value(right)?),
        };
        let value = match node.op {
            Op::Mul(..) => self.arena.product(left, right),
            Op::Add(..) => self.arena.sum(left, right),
            _ => self.arena.sum(left, right.negated()),
        }?;
        if let Some(place) = self.kept.get_mut(slot) {
            *place = self.arena.set_aside(value, self.base, self.reserve);
            if let Some(kept) = *place {
                return Some(self.arena.release(mark, kept));
            }
        }
        Some(self.arena.release(mark, value))
    }
}
