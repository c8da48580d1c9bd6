//! Proves at compile time that swapping two points negates a formula.
//!
//! If every leaf is a difference along one axis, the last point can be put at the origin. What is
//! left of `f(swapped) + f` is homogeneous in the other coordinates, and such a polynomial of degree
//! `d` is zero if it vanishes wherever they are natural numbers that sum to `d`. Swaps of the first
//! point with each other one generate all permutations.

use super::node::{Leaf, Node, Op};

/// Enough for a formula the size of `orient3d` or `incircle`, and little enough for the compiler's patience.
pub const BUDGET: u64 = 60_000;

/// The dimension of the points in which a formula of `N` inputs alternates, if that can be shown
/// by visiting at most `budget` nodes.
#[inline]
pub const fn alternation<const N: usize>(node: &Node, budget: u64) -> Option<usize> {
    let mut dimension = 2;
    while dimension <= 3 {
        let has_points = N > dimension && N % dimension == 0;
        if has_points
            && node.homogeneous
            && is_translation_invariant(node, dimension)
            && alternates::<N>(node, dimension, budget)
        {
            return Some(dimension);
        }
        dimension += 1;
    }
    None
}

#[inline]
const fn is_translation_invariant(node: &Node, dimension: usize) -> bool {
    match node.op {
        Op::Leaf(Leaf::Input(_)) => false,
        Op::Leaf(Leaf::Difference(i, j)) => i % dimension == j % dimension,
        Op::Leaf(Leaf::Constant(_)) => true,
        Op::Add(a, b) | Op::Sub(a, b) | Op::Mul(a, b) => {
            is_translation_invariant(a, dimension) && is_translation_invariant(b, dimension)
        }
    }
}

#[inline]
const fn alternates<const N: usize>(node: &Node, dimension: usize, mut budget: u64) -> bool {
    let (mut inputs, cost) = ([0; N], node.size as u64 * (N / dimension) as u64);
    inputs[0] = node.degree as i128;
    while budget >= cost {
        budget -= cost;
        let (negated, mut start) = (-value(node, &inputs), dimension);
        while start < N {
            let (mut swapped, mut axis) = (inputs, 0);
            while axis < dimension {
                swapped.swap(axis, start + axis);
                axis += 1;
            }
            if value(node, &swapped) != negated {
                return false;
            }
            start += dimension;
        }
        // The next list with the same sum: one moves up from the first nonzero place, the rest to the front.
        let mut first = 0;
        while inputs[first] == 0 {
            first += 1;
        }
        if first + 1 == N - dimension {
            return true;
        }
        inputs[first + 1] += 1;
        inputs[0] = core::mem::replace(&mut inputs[first], 0) - 1;
    }
    false
}

/// Under 2^48 · 12^12 in size.
#[inline]
const fn value(node: &Node, inputs: &[i128]) -> i128 {
    match node.op {
        Op::Leaf(Leaf::Input(i)) => inputs[i],
        Op::Leaf(Leaf::Difference(i, j)) => inputs[i] - inputs[j],
        Op::Leaf(Leaf::Constant(n)) => n as i128,
        Op::Add(a, b) => value(a, inputs) + value(b, inputs),
        Op::Sub(a, b) => value(a, inputs) - value(b, inputs),
        Op::Mul(a, b) => value(a, inputs) * value(b, inputs),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::*;

    crate::predicate! {
        /// Alternates in `a` and `b` only.
        fn partly, try_partly(a: [ax, ay], b: [bx, by], c: [cx, cy]) {
            ((ax - cx) * (by - cy) - (ay - cy) * (bx - cx)) * square(ax - bx)
        }
    }

    #[test]
    fn only_the_determinants_alternate() {
        assert_eq!(alternation::<6>(orient2d::analysis().0, BUDGET), Some(2));
        assert_eq!(alternation::<12>(orient3d::analysis().0, BUDGET), Some(3));
        assert_eq!(alternation::<8>(incircle::analysis().0, BUDGET), Some(2));
        assert_eq!(alternation::<15>(insphere::analysis().0, BUDGET), None);
        assert_eq!(alternation::<15>(insphere::analysis().0, u64::MAX), Some(3));
        assert_eq!(alternation::<12>(coplanar_incircle::analysis().0, u64::MAX), None);
        assert_eq!(alternation::<8>(cross2d::analysis().0, u64::MAX), None);
        for node in [partly::analysis().0, dot2d::analysis().0, closer2d::analysis().0] {
            assert_eq!(alternation::<6>(node, u64::MAX), None);
        }
    }
}
