//! The distinct leaves of a formula.

#![allow(missing_docs)]

use super::node::{Leaf, Node, Op};

/// Constants are left out. The others are in the order of their inputs, so that the compiler can
/// load neighbours as one vector.
#[derive(Clone, Copy)]
pub struct Leaves {
    pub list: [Leaf; Self::CAPACITY],
    /// Past the capacity, the list is incomplete.
    pub len: usize,
}

impl Leaves {
    pub const CAPACITY: usize = 32;
    const EMPTY: Self = Self { list: [Leaf::Constant(0); Self::CAPACITY], len: 0 };

    #[inline]
    pub const fn of(node: &Node) -> Self {
        Self::EMPTY.with(node, true)
    }

    /// Those that are squared in one of the formula's squared lengths.
    #[inline]
    pub const fn squared_in(node: &Node) -> Self {
        Self::EMPTY.with(node, false)
    }

    #[inline]
    const fn with(mut self, node: &Node, takes_all: bool) -> Self {
        self.collect(node, takes_all);
        self
    }

    #[inline]
    const fn collect(&mut self, node: &Node, takes_all: bool) {
        match node.op {
            _ if self.len > Self::CAPACITY || !takes_all && node.squared_lengths == 0 => {}
            Op::Leaf(Leaf::Constant(_)) => {}
            Op::Leaf(leaf) => self.insert(leaf),
            Op::Add(left, right) | Op::Sub(left, right) | Op::Mul(left, right) => {
                self.collect(left, takes_all || node.is_squared_length);
                self.collect(right, takes_all || node.is_squared_length);
            }
        }
    }

    #[inline]
    const fn insert(&mut self, leaf: Leaf) {
        let mut i = 0;
        while i < self.len && i < Self::CAPACITY {
            if self.list[i].is(leaf) {
                return;
            }
            i += 1;
        }
        if self.len < Self::CAPACITY {
            while i > 0 && self.list[i - 1].code() > leaf.code() {
                self.list[i] = self.list[i - 1];
                i -= 1;
            }
            self.list[i] = leaf;
        }
        self.len += 1;
    }
}
