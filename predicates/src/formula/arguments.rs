//! How a formula's inputs are grouped into arguments.

#![allow(missing_docs)]

use super::expr::Expr;
use super::node::{Node, Op};
use super::symmetry::known_alternation;

/// One bit for each input that is the last of its argument. It is a plain number, so that it can be a
/// constant parameter.
pub type Layout = u64;

#[inline]
pub const fn layout(dimensions: &[usize]) -> Layout {
    let (mut layout, mut end, mut i) = (0, 0, 0);
    while i < dimensions.len() {
        end += dimensions[i];
        layout |= 1 << ((end - 1) % 64);
        i += 1;
    }
    layout
}

/// The inputs of each argument.
#[inline]
pub fn ranges(mut layout: Layout) -> impl Iterator<Item = core::ops::Range<usize>> + Clone {
    let mut start = 0;
    core::iter::from_fn(move || {
        let end = (layout != 0).then(|| layout.trailing_zeros() as usize + 1)?;
        layout &= layout - 1;
        Some(core::mem::replace(&mut start, end)..end)
    })
}

/// The same as the start and the length of each.
#[inline]
pub const fn places<const P: usize>(mut layout: Layout) -> [(usize, usize); P] {
    let (mut places, mut start, mut i) = ([(0, 0); P], 0, 0);
    while i < P {
        let end = layout.trailing_zeros() as usize + 1;
        places[i] = (start, end - start);
        (layout, start, i) = (layout & (layout - 1), end, i + 1);
    }
    places
}

/// Whether all `P` arguments are points of one dimension, and swapping two negates the formula.
#[inline]
pub const fn alternates<E: Expr, const N: usize, const P: usize>(own: Layout) -> bool {
    own == layout(&[N / P; P])
        && matches!(known_alternation::<E, N>(), Some(dimension) if dimension * P == N)
}

/// For each argument, at least the formula's degree in its coordinates. Where swapping them only changes
/// the sign, the least holds for all.
#[inline]
pub const fn degrees<E: Expr, const N: usize, const P: usize>(layout: Layout) -> [u32; P] {
    let (places, mut degrees, mut least, mut i) = (places::<P>(layout), [0; P], u32::MAX, 0);
    while i < P {
        degrees[i] = degree_in(E::NODE, u64::MAX >> (64 - places[i].1) << places[i].0);
        least = if degrees[i] < least { degrees[i] } else { least };
        i += 1;
    }
    if alternates::<E, N, P>(layout) { [least; P] } else { degrees }
}

#[inline]
const fn degree_in(node: &Node, inputs: u64) -> u32 {
    match node.op {
        _ if node.inputs & inputs == 0 => 0,
        Op::Leaf(_) => 1,
        Op::Mul(left, right) => degree_in(left, inputs) + degree_in(right, inputs),
        Op::Add(left, right) | Op::Sub(left, right) => {
            let (left, right) = (degree_in(left, inputs), degree_in(right, inputs));
            if left > right { left } else { right }
        }
    }
}
