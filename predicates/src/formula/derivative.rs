//! Derivatives of a formula, in any number type.

use super::algebra::{Algebra, Place};
use super::node::{Leaf, Node, Op};

/// The inputs that move together, one bit each.
pub type Direction = u64;

/// The place of a sum whose operands have one degree.
const EVEN: &Node = &Node::summary(1, 1, 1);

#[cfg_attr(optimized, inline(always))]
fn slope(leaf: Leaf, direction: Direction) -> i32 {
    let moves = |i: usize| (direction >> i & 1) as i32;
    match leaf {
        Leaf::Input(i) => moves(i),
        Leaf::Difference(i, j) => moves(i) - moves(j),
        Leaf::Constant(_) => 0,
    }
}

/// Each value beside its derivative in one direction.
pub struct Dual<A>(pub A, pub Direction);

impl<A: Algebra> Algebra for Dual<A> {
    type Value = [A::Value; 2];

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> Self::Value {
        [self.0.input(i), self.0.constant(slope(Leaf::Input(i), self.1))]
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> Self::Value {
        [self.0.difference(i, j), self.0.constant(slope(Leaf::Difference(i, j), self.1))]
    }

    #[cfg_attr(optimized, inline(always))]
    fn constant(&self, n: i32) -> Self::Value {
        [self.0.constant(n), self.0.constant(0)]
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(
        &self,
        at: impl Place,
        [a, da]: Self::Value,
        [b, db]: Self::Value,
        subtract: bool,
    ) -> Self::Value {
        [self.0.sum(at, a, b, subtract), self.0.sum(at, da, db, subtract)]
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, at: impl Place, [a, da]: Self::Value, [b, db]: Self::Value) -> Self::Value {
        [
            self.0.product(at, a, b),
            self.0.sum(EVEN, self.0.product(at, da, b), self.0.product(at, a, db), false),
        ]
    }
}

/// The derivative in each of the directions that `chosen` has a bit for, one after the other. `None` if it
/// is zero as the formula is written, and then so are all further ones.
pub fn derivative<A: Algebra>(
    algebra: &A,
    node: &'static Node,
    directions: &[Direction],
    chosen: u32,
) -> Option<A::Value> {
    let misses =
        |(i, direction): (usize, &Direction)| chosen >> i & 1 == 1 && direction & node.inputs == 0;
    if chosen.count_ones() > node.degree || directions.iter().enumerate().any(misses) {
        return None;
    }
    let of = |operand, chosen| derivative(algebra, operand, directions, chosen);
    match node.op {
        Op::Leaf(leaf) if chosen == 0 => Some(algebra.leaf(leaf)),
        Op::Leaf(leaf) => Some(slope(leaf, directions[chosen.ilog2() as usize]))
            .filter(|&n| n != 0)
            .map(|n| algebra.constant(n)),
        Op::Add(left, right) | Op::Sub(left, right) => {
            let ((left, right), zero) =
                ((of(left, chosen), of(right, chosen)), algebra.constant(0));
            left.or(right).map(|_| {
                algebra.sum(
                    node,
                    left.unwrap_or(zero),
                    right.unwrap_or(zero),
                    matches!(node.op, Op::Sub(..)),
                )
            })
        }
        // By Leibniz's rule, a sum over all ways to share the directions between the factors.
        Op::Mul(left, right) => {
            let shares =
                core::iter::successors(Some(chosen), |&share| Some(share.checked_sub(1)? & chosen));
            let possible = shares.filter(|share| (chosen ^ share).count_ones() <= right.degree);
            let terms = possible.filter_map(|share| {
                Some(algebra.product(node, of(left, share)?, of(right, chosen ^ share)?))
            });
            terms.reduce(|sum, term| algebra.sum(EVEN, sum, term, false))
        }
    }
}
