//! Proves at compile time that swapping two points negates a formula, or that it is zero on boxes.
//!
//! Each claim is that some homogeneous polynomial of degree `d` is zero. Such a polynomial is zero if
//! it vanishes wherever its variables are natural numbers that sum to `d`, and those lists are tried.

use super::expr::Expr;
use super::node::{Leaf, Node, Op};

/// Enough for a formula the size of `orient3d` or `incircle`, and little enough for the compiler's patience.
pub const BUDGET: u64 = 60_000;

/// The dimension of the points, if swapping two of them is stated or found to negate the formula.
#[inline]
pub const fn known_alternation<E: Expr, const N: usize>() -> Option<usize> {
    if E::DETERMINANT.is_some() { E::DETERMINANT } else { alternation::<N>(E::NODE, BUDGET) }
}

/// The dimension of the points in which a formula of `N` inputs alternates, if that can be shown
/// by visiting at most `budget` nodes.
///
/// If every leaf is a difference along one axis, the last point can be put at the origin. The
/// polynomial is then `f(swapped) + f`, in the other coordinates. Swaps of the first point with each
/// other one generate all permutations.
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
        let (negated, mut start) = (-value(node, &inputs, false), dimension);
        while start < N {
            let (mut swapped, mut axis) = (inputs, 0);
            while axis < dimension {
                swapped.swap(axis, start + axis);
                axis += 1;
            }
            if value(node, &swapped, false) != negated {
                return false;
            }
            start += dimension;
        }
        if !advance(&mut inputs, N - dimension) {
            return true;
        }
    }
    false
}

/// The dimension of the points, if the formula can be shown to be zero wherever they have at most
/// two values on each axis.
///
/// Let every leaf be a point's offset from the last. On an axis with two values, each offset `x` is
/// zero or one number `s`, so `x² = s·x`. The polynomial is the formula with its squares replaced in
/// that way. Its variables are the offsets, and each axis's `s` in the place of the last point.
#[inline]
pub const fn zero_on_boxes<const N: usize>(node: &Node, mut budget: u64) -> Option<usize> {
    let dimension = if is_from_last_point(node, N, 2) { 2 } else { 3 };
    if !(node.homogeneous && is_from_last_point(node, N, dimension)) {
        return None;
    }
    let mut inputs = [0; N];
    inputs[0] = node.degree as i128;
    while budget >= node.size as u64 && value(node, &inputs, true) == 0 {
        budget -= node.size as u64;
        if !advance(&mut inputs, N) {
            return Some(dimension);
        }
    }
    None
}

/// Whether there are three points or more, and every leaf is a constant or an offset from the last.
#[inline]
const fn is_from_last_point(node: &Node, inputs: usize, dimension: usize) -> bool {
    match node.op {
        _ if inputs < 3 * dimension || inputs % dimension != 0 => false,
        Op::Leaf(Leaf::Input(_)) => false,
        Op::Leaf(Leaf::Difference(i, j)) => i != j && j == inputs - dimension + i % dimension,
        Op::Leaf(Leaf::Constant(_)) => true,
        Op::Add(a, b) | Op::Sub(a, b) | Op::Mul(a, b) => {
            is_from_last_point(a, inputs, dimension) && is_from_last_point(b, inputs, dimension)
        }
    }
}

/// Goes to the next list of `len` numbers with the same sum, if there is one: 1 moves up from the
/// first nonzero place, and the rest of that place to the front.
#[inline]
const fn advance(list: &mut [i128], len: usize) -> bool {
    let mut first = 0;
    while list[first] == 0 {
        first += 1;
    }
    if first + 1 < len {
        list[first + 1] += 1;
        list[0] = core::mem::replace(&mut list[first], 0) - 1;
    }
    first + 1 < len
}

/// The formula, or the polynomial of [`zero_on_boxes`]. It is under 2^48 · 12^12 in size.
#[inline]
const fn value(node: &Node, inputs: &[i128], on_box: bool) -> i128 {
    match node.op {
        Op::Leaf(Leaf::Input(i)) => inputs[i],
        Op::Leaf(Leaf::Difference(i, j)) => inputs[i] - if on_box { 0 } else { inputs[j] },
        Op::Leaf(Leaf::Constant(n)) => n as i128,
        Op::Mul(&Node { op: Op::Leaf(Leaf::Difference(i, j)), .. }, _)
            if on_box && node.is_squared_length =>
        {
            inputs[i] * inputs[j]
        }
        Op::Add(a, b) => value(a, inputs, on_box) + value(b, inputs, on_box),
        Op::Sub(a, b) => value(a, inputs, on_box) - value(b, inputs, on_box),
        Op::Mul(a, b) => value(a, inputs, on_box) * value(b, inputs, on_box),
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

        /// `incircle` with the last length stretched in y.
        fn stretched, try_stretched(a: [ax, ay], b: [bx, by], c: [cx, cy], d: [dx, dy]) {
            let (a, b, c) = ((ax - dx, ay - dy), (bx - dx, by - dy), (cx - dx, cy - dy));
            det3((a.0, a.1, dot(a, a)), (b.0, b.1, dot(b, b)), (c.0, c.1, dot(c, c) + square(c.1)))
        }

        /// It would be zero on boxes if the axes had the same `s`.
        fn across_axes, try_across_axes(a: [ax, ay], b: [bx, by], c: [cx, cy]) {
            square(ax - cx) * (by - cy) - square(by - cy) * (ax - cx)
        }

        fn along_one_axis, try_along_one_axis(a: [ax, ay], b: [bx, by], c: [cx, cy]) {
            square(ax - cx) * (bx - cx) - square(bx - cx) * (ax - cx)
        }

        /// The same form, but it takes a difference of two axes for an offset.
        fn askew, try_askew(a: [ax, ay], b: [bx, by], c: [cx, cy]) {
            square(ax - cx) * (by - cx) - square(by - cx) * (ax - cx)
        }
    }

    #[test]
    fn only_some_formulas_are_zero_on_boxes() {
        assert_eq!(zero_on_boxes::<8>(incircle::analysis().0, BUDGET), Some(2));
        assert_eq!(zero_on_boxes::<15>(insphere::analysis().0, BUDGET), None);
        assert_eq!(zero_on_boxes::<15>(insphere::analysis().0, u64::MAX), Some(3));
        assert_eq!(zero_on_boxes::<6>(along_one_axis::analysis().0, BUDGET), Some(2));
        assert_eq!(zero_on_boxes::<8>(stretched::analysis().0, u64::MAX), None);
        assert_eq!(zero_on_boxes::<12>(coplanar_incircle::analysis().0, u64::MAX), None);
        for analysis in [across_axes::analysis(), askew::analysis(), orient2d::analysis()] {
            assert_eq!(zero_on_boxes::<6>(analysis.0, u64::MAX), None);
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
