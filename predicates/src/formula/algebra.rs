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

/// Two number types side by side.
impl<A: Algebra, B: Algebra> Algebra for (A, B) {
    type Value = (A::Value, B::Value);

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> Self::Value {
        (self.0.input(i), self.1.input(i))
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> Self::Value {
        (self.0.difference(i, j), self.1.difference(i, j))
    }

    #[cfg_attr(optimized, inline(always))]
    fn constant(&self, n: i32) -> Self::Value {
        (self.0.constant(n), self.1.constant(n))
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(
        &self,
        at: impl Place,
        left: Self::Value,
        right: Self::Value,
        subtract: bool,
    ) -> Self::Value {
        (self.0.sum(at, left.0, right.0, subtract), self.1.sum(at, left.1, right.1, subtract))
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, at: impl Place, left: Self::Value, right: Self::Value) -> Self::Value {
        (self.0.product(at, left.0, right.0), self.1.product(at, left.1, right.1))
    }
}

/// The operations of one number type, on leaves that a function gives.
pub struct WithLeaves<A, F>(pub A, pub F);

impl<A: Algebra, F: Fn(Leaf) -> A::Value> Algebra for WithLeaves<A, F> {
    type Value = A::Value;

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> A::Value {
        self.1(Leaf::Input(i))
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> A::Value {
        self.1(Leaf::Difference(i, j))
    }

    #[cfg_attr(optimized, inline(always))]
    fn constant(&self, n: i32) -> A::Value {
        self.0.constant(n)
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(&self, at: impl Place, left: A::Value, right: A::Value, subtract: bool) -> A::Value {
        self.0.sum(at, left, right, subtract)
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, at: impl Place, left: A::Value, right: A::Value) -> A::Value {
        self.0.product(at, left, right)
    }
}
