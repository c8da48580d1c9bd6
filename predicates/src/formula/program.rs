//! A formula as data, in which equal parts are one step. Walking it needs no code of its own, so
//! large formulas and unoptimized builds compile quickly.

#![allow(missing_docs)]

use super::algebra::Algebra;
use super::node::{Leaf, MAX_SIZE, Node, Op};
use crate::arithmetic::hardware::stack::Stack;
use core::marker::PhantomData;

/// A type that stands for a formula, so that a constant can be worked out from it.
pub trait Tree {
    const NODE: &'static Node;
}

#[derive(Clone, Copy)]
pub struct Step {
    pub node: &'static Node,
    pub operands: [u16; 2],
    /// Where the value is kept, if it is used more than once.
    pub slot: Option<u16>,
}

/// Operands come before the steps that use them, and the last step is the whole formula.
#[derive(Clone, Copy)]
pub struct Program {
    pub steps: &'static [Step],
    pub slots: usize,
}

/// A shared step and the operation that takes it are both written out twice or more.
pub const MAX_SLOTS: usize = MAX_SIZE / 4;

impl Program {
    #[inline]
    pub(super) const fn of<T: Tree>() -> Self {
        match T::NODE.size {
            ..=32 => Tier::<T, 0, 32>::TABLE.program(),
            33..=256 => Tier::<T, 32, 256>::TABLE.program(),
            _ => Tier::<T, 256, MAX_SIZE>::TABLE.program(),
        }
    }

    #[inline]
    pub fn last(self) -> u16 {
        self.steps.len() as u16 - 1
    }

    #[inline]
    pub const fn root(self) -> &'static Node {
        self.steps[self.steps.len() - 1].node
    }

    /// Lists the value of every step. It has no recursion, and so can be inlined into code for vectors.
    #[cfg_attr(optimized, inline(always))]
    pub fn evaluate_in_order<A: Algebra, const STEPS: usize>(
        self,
        algebra: &A,
        values: &mut Stack<A::Value, STEPS>,
    ) -> A::Value {
        values.clear();
        for &Step { node, operands: [left, right], .. } in self.steps {
            let (left, right) = (usize::from(left), usize::from(right));
            values.push(match node.op {
                Op::Leaf(leaf) => algebra.leaf(leaf),
                Op::Add(..) => algebra.sum(node, values[left], values[right], false),
                Op::Sub(..) => algebra.sum(node, values[left], values[right], true),
                Op::Mul(..) => algebra.product(node, values[left], values[right]),
            });
        }
        values[self.steps.len() - 1]
    }

    /// Keeps the values of the first `SLOTS` shared steps, and repeats any others.
    pub fn evaluate<A: Algebra, const SLOTS: usize>(self, algebra: &A) -> A::Value {
        // Clearing the slots takes time, so small formulas get few.
        if self.slots <= 32 { self.with::<A, 32>(algebra) } else { self.with::<A, SLOTS>(algebra) }
    }

    #[inline(never)]
    fn with<A: Algebra, const SLOTS: usize>(self, algebra: &A) -> A::Value {
        self.value(self.last(), algebra, &mut [None; SLOTS])
    }

    fn value<A: Algebra>(self, step: u16, algebra: &A, kept: &mut [Option<A::Value>]) -> A::Value {
        let Step { node, operands: [left, right], slot } = self.steps[usize::from(step)];
        let slot = slot.map_or(usize::MAX, usize::from);
        if let Some(&Some(value)) = kept.get(slot) {
            return value;
        }
        let value = if let Op::Leaf(leaf) = node.op {
            algebra.leaf(leaf)
        } else {
            let (left, right) = (self.value(left, algebra, kept), self.value(right, algebra, kept));
            match node.op {
                Op::Mul(..) => algebra.product(node, left, right),
                op => algebra.sum(node, left, right, matches!(op, Op::Sub(..))),
            }
        };
        if let Some(place) = kept.get_mut(slot) {
            *place = Some(value);
        }
        value
    }
}

/// The table of a formula with more than `ABOVE` nodes and at most `CAPACITY`. An array's length
/// cannot depend on a type, so every formula has one for each tier, and the others stay empty.
struct Tier<T, const ABOVE: usize, const CAPACITY: usize>(PhantomData<T>);

impl<T: Tree, const ABOVE: usize, const CAPACITY: usize> Tier<T, ABOVE, CAPACITY> {
    const TABLE: &'static Table<CAPACITY> = &{
        // A leaf, because the compiler walks all that a constant points to.
        let unused =
            Step { node: &const { Node::leaf(Leaf::Constant(0)) }, operands: [0; 2], slot: None };
        let mut table = Table { steps: [unused; CAPACITY], len: 0, slots: 0 };
        if ABOVE < T::NODE.size as usize && T::NODE.size as usize <= CAPACITY {
            table.insert(T::NODE, &mut [[0; 2]; CAPACITY]);
        }
        table
    };
}

struct Table<const CAPACITY: usize> {
    steps: [Step; CAPACITY],
    len: usize,
    slots: usize,
}

impl<const CAPACITY: usize> Table<CAPACITY> {
    #[inline]
    const fn program(&'static self) -> Program {
        Program { steps: self.steps.split_at(self.len).0, slots: self.slots }
    }

    /// Returns the node's step. `index` is a hash table of steps, counted from 1, that never gets
    /// more than half full.
    #[inline]
    const fn insert(&mut self, node: &'static Node, index: &mut [[u16; 2]; CAPACITY]) -> u16 {
        let mut place = (node.hash >> 32) as usize % (2 * CAPACITY);
        while let Some(found) = index[place / 2][place % 2].checked_sub(1) {
            let step = &mut self.steps[found as usize];
            if step.node.is(node) {
                if step.slot.is_none() {
                    step.slot = Some(self.slots as u16);
                    self.slots += 1;
                }
                return found;
            }
            place = (place + 1) % (2 * CAPACITY);
        }
        let operands = match node.operands() {
            Some((left, right)) => [self.insert(left, index), self.insert(right, index)],
            None => [0; 2],
        };
        while index[place / 2][place % 2] != 0 {
            place = (place + 1) % (2 * CAPACITY);
        }
        self.steps[self.len] = Step { node, operands, slot: None };
        self.len += 1;
        index[place / 2][place % 2] = self.len as u16;
        self.len as u16 - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::algebra::Place;
    use crate::formula::expr::{Expr, Term};
    use core::cell::Cell;

    /// Counts the operations.
    struct Counting(Cell<usize>);

    impl Algebra for Counting {
        type Value = ();

        fn input(&self, _: usize) {}

        fn difference(&self, _: usize, _: usize) {
            self.0.set(self.0.get() + 1);
        }

        fn constant(&self, _: i32) {}

        fn sum(&self, _: impl Place, (): (), (): (), _: bool) {
            self.0.set(self.0.get() + 1);
        }

        fn product(&self, _: impl Place, (): (), (): ()) {
            self.0.set(self.0.get() + 1);
        }
    }

    #[test]
    fn a_named_part_is_evaluated_once() {
        fn operations<E: Expr>(_: Term<E>) -> usize {
            let counting = Counting(Cell::new(0));
            E::PROGRAM.evaluate::<_, MAX_SLOTS>(&counting);
            counting.0.get()
        }
        let doubling = crate::__formula!([x, y] {
            let s = (x - y) * y;
            let s = s + s;
            let s = s * s;
            s - s
        });
        assert_eq!(operations(doubling), 5);
        // 12 differences, 4 lifts, 6 minors of order 2, 4 of order 3, and the last expansion.
        assert_eq!(operations(crate::insphere::formula()), 12 + 4 * 5 + 6 * 3 + 4 * 5 + 7);
    }
}
