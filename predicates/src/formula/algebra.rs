//! What a stage supplies, to evaluate a formula in its own numbers.

#![allow(missing_docs)]

use super::node::{Leaf, Node};

/// A number type that a formula can be evaluated with. Each stage has one.
pub trait Algebra {
    type Value: Copy;

    fn input(&self, i: usize) -> Self::Value;

    fn difference(&self, i: usize, j: usize) -> Self::Value;

    fn constant(&self, n: i32) -> Self::Value;

    #[cfg_attr(optimized, inline(always))]
    fn leaf(&self, leaf: Leaf) -> Self::Value {
        match leaf {
            Leaf::Input(i) => self.input(i),
            Leaf::Difference(i, j) => self.difference(i, j),
            Leaf::Constant(n) => self.constant(n),
        }
    }

    /// Unrolled, `subtract` is a constant after inlining.
    fn sum(
        &self,
        at: impl Place,
        left: Self::Value,
        right: Self::Value,
        subtract: bool,
    ) -> Self::Value;

    fn product(&self, at: impl Place, left: Self::Value, right: Self::Value) -> Self::Value;
}

/// The node whose value an operation gives: a constant in unrolled code, and else a variable.
pub trait Place: Copy {
    fn node(self) -> &'static Node;
}

impl Place for &'static Node {
    #[inline]
    fn node(self) -> &'static Node {
        self
    }
}
