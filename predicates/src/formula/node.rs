//! A formula as a constant tree, with what propagates from its leaves.

#![allow(missing_docs)]

use crate::arithmetic::Float;

pub const MAX_INPUTS: usize = 64;
pub const MAX_SIZE: usize = 4096;
pub const MAX_DEGREE: u32 = 12;

/// The longest sum of residues that can be a factor.
const MAX_UNREDUCED: u32 = 4;

/// The most limbs that the wide stage needs for a formula within the limits. Joining two values
/// takes room for three. Beyond that, a value is held only while an operand with at most half of
/// the leaves is found, or while something cheaper is.
pub const MAX_SCRATCH_LIMBS: usize =
    (2 + (MAX_SIZE / 2).ilog2() as usize) * value_limbs(MAX_DEGREE) + value_limbs(0);

#[derive(Clone, Copy, Debug)]
pub enum Op {
    Leaf(Leaf),
    Add(&'static Node, &'static Node),
    Sub(&'static Node, &'static Node),
    Mul(&'static Node, &'static Node),
}

/// A leaf is rounded at most once from exact values, so its error is relative to its own size. That
/// is why the difference of two inputs is a leaf: far from the origin, bounds stay small.
#[derive(Clone, Copy, Debug)]
pub enum Leaf {
    Input(usize),
    Difference(usize, usize),
    Constant(i32),
}

impl Leaf {
    #[inline]
    pub const fn is(self, other: Self) -> bool {
        self.code() == other.code()
    }

    #[inline]
    pub(super) const fn code(self) -> u64 {
        match self {
            Self::Input(i) => i as u64,
            Self::Difference(i, j) => 1 << 32 | (i * MAX_INPUTS + j) as u64,
            Self::Constant(n) => 2 << 32 | n as u32 as u64,
        }
    }
}

/// Errors are relative to the node's *magnitude* `P`: its formula with each leaf replaced by a
/// bound on its size and each minus by a plus. `P` may itself be rounded at each step.
/// `u` is the unit roundoff, and `g = (1 + u)^(2 · roundings)`.
#[derive(Debug)]
pub struct Node {
    pub op: Op,
    pub degree: u32,
    /// Whether all terms have the same degree, so that scaling the input keeps the sign.
    pub homogeneous: bool,
    /// Whether it is a square, or a sum of such.
    pub is_never_negative: bool,
    /// Whether it is the square of a leaf other than a constant, or a sum of such.
    pub is_squared_length: bool,
    /// How many of its parts are, not counting those within another.
    pub squared_lengths: u32,
    /// `P` when every leaf but the constants is 1.
    pub weight: u64,
    /// In floats, the value is at most `g·P` and its error at most `roundings · u · g · P`.
    pub roundings: u32,
    /// In pairs of floats, the error is at most `pair_error · u² · P`, to first order.
    pub pair_error: u32,
    /// How many terms have been summed since a residue was last reduced, or 0 if that happens here.
    pub unreduced_terms: u32,
    /// One bit for each input that the formula reads.
    pub inputs: u64,
    /// The number of nodes in the tree.
    pub size: u32,
    depth: u32,
    /// Limbs that the wide stage needs to evaluate this node.
    pub scratch: usize,
    /// Whether that takes finding the right operand first.
    pub is_right_first: bool,
    /// Equal for equal formulas.
    pub hash: u64,
}

impl Node {
    #[inline]
    pub const fn leaf(leaf: Leaf) -> Self {
        let (degree, weight, roundings, inputs) = match leaf {
            Leaf::Input(i) => (1, 1, 0, 1 << i),
            Leaf::Difference(i, j) => (1, 1, 1, 1 << i | 1 << j),
            Leaf::Constant(0) => (0, 1, 1, 0),
            Leaf::Constant(n) => (0, n.unsigned_abs() as u64, 1, 0),
        };
        let (homogeneous, pair_error, size, depth) = (true, 0, 1, 1);
        let (scratch, is_right_first, hash) = (value_limbs(1), false, mix(leaf.code() + 1));
        let op = Op::Leaf(leaf);
        Self {
            op,
            degree,
            homogeneous,
            is_never_negative: false,
            is_squared_length: false,
            squared_lengths: 0,
            weight,
            roundings,
            pair_error,
            unreduced_terms: if matches!(leaf, Leaf::Difference(..)) { 2 } else { 1 },
            inputs,
            size,
            depth,
            scratch,
            is_right_first,
            hash,
        }
    }

    /// Stands for a homogeneous formula that is not written out, so that it can have bounds.
    #[inline]
    pub const fn summary(degree: u32, weight: u64, roundings: u32) -> Self {
        Self { degree, weight, roundings, unreduced_terms: 0, ..Self::leaf(Leaf::Constant(1)) }
    }

    /// Stands for this formula on inputs that are rounded once, as differences are. With `k` roundings, `2k²`
    /// is at least what the rules below give for the error in pairs.
    #[inline]
    pub const fn with_rounded_inputs(&self) -> Self {
        let roundings = self.all_roundings();
        Self {
            pair_error: 2 * roundings * roundings,
            ..Self::summary(self.degree, self.weight, roundings)
        }
    }

    #[inline]
    const fn all_roundings(&self) -> u32 {
        match self.op {
            Op::Leaf(_) => 1,
            Op::Mul(left, right) => left.all_roundings() + right.all_roundings() + 1,
            Op::Add(left, right) | Op::Sub(left, right) => {
                max(left.all_roundings(), right.all_roundings()) + 1
            }
        }
    }

    /// Whether both are the same formula, as written.
    #[inline]
    pub const fn is(&self, other: &Self) -> bool {
        match (self.op, other.op) {
            _ if self.hash != other.hash => false,
            (Op::Leaf(a), Op::Leaf(b)) => a.is(b),
            (Op::Add(a, b), Op::Add(c, d))
            | (Op::Sub(a, b), Op::Sub(c, d))
            | (Op::Mul(a, b), Op::Mul(c, d)) => a.is(c) && b.is(d),
            _ => false,
        }
    }

    #[inline]
    pub const fn operands(&self) -> Option<(&'static Self, &'static Self)> {
        match self.op {
            Op::Leaf(_) => None,
            Op::Add(left, right) | Op::Sub(left, right) | Op::Mul(left, right) => {
                Some((left, right))
            }
        }
    }

    #[inline]
    pub const fn add(left: &'static Self, right: &'static Self) -> Self {
        Self::sum(Op::Add(left, right), left, right)
    }

    #[inline]
    pub const fn sub(left: &'static Self, right: &'static Self) -> Self {
        if let (Op::Leaf(Leaf::Input(i)), Op::Leaf(Leaf::Input(j))) = (left.op, right.op) {
            return Self::leaf(Leaf::Difference(i, j));
        }
        Self::sum(Op::Sub(left, right), left, right)
    }

    /// The operands' errors are each relative to their share of `P`, so the larger count covers
    /// both, and the sum rounds once. A low word is at most `roundings · u · P`: in pairs, adding
    /// the two low words and then the new error rounds twice at that size.
    #[inline]
    const fn sum(op: Op, left: &Self, right: &Self) -> Self {
        let degree = max(left.degree, right.degree);
        let roundings = max(left.roundings, right.roundings) + 1;
        let terms = max(left.unreduced_terms, 1) + max(right.unreduced_terms, 1);
        Self {
            unreduced_terms: if terms <= MAX_UNREDUCED { terms } else { 0 },
            homogeneous: left.homogeneous && right.homogeneous && left.degree == right.degree,
            is_never_negative: matches!(op, Op::Add(..))
                && left.is_never_negative
                && right.is_never_negative,
            weight: left.weight.saturating_add(right.weight),
            roundings,
            pair_error: max(left.pair_error, right.pair_error) + 2 * roundings,
            ..Self::join(op, degree, left, right)
        }
    }

    /// Relative errors add, and the product rounds once. In pairs, the product of the low words is
    /// dropped, the cross terms round three times at the size of a low word at most, and one more
    /// unit covers underflow.
    #[inline]
    pub const fn mul(left: &'static Self, right: &'static Self) -> Self {
        let roundings = left.roundings + right.roundings + 1;
        let dropped = left.roundings * right.roundings;
        Self {
            homogeneous: left.homogeneous && right.homogeneous,
            is_never_negative: left.size as usize <= MAX_SIZE && left.is(right),
            weight: left.weight.saturating_mul(right.weight),
            roundings,
            pair_error: left.pair_error + right.pair_error + dropped + 3 * roundings + 1,
            ..Self::join(
                Op::Mul(left, right),
                left.degree.saturating_add(right.degree),
                left,
                right,
            )
        }
    }

    #[inline]
    const fn join(op: Op, degree: u32, left: &Self, right: &Self) -> Self {
        // The first value is held while the second is found, and both while they are combined.
        let (left_held, right_held) = (value_limbs(left.degree), value_limbs(right.degree));
        let left_first = max(left.scratch as u32, (left_held + right.scratch) as u32);
        let right_first = max(right.scratch as u32, (right_held + left.scratch) as u32);
        let is_right_first = right_first < left_first;
        let combining = left_held + right_held + value_limbs(degree) + value_limbs(0);
        let scratch = max(if is_right_first { right_first } else { left_first }, combining as u32);
        let is_squared_length = match (op, left.op, right.op) {
            (Op::Mul(..), Op::Leaf(a), Op::Leaf(b)) => left.degree == 1 && a.is(b),
            (Op::Add(..), ..) => left.is_squared_length && right.is_squared_length,
            _ => false,
        };
        let squared_lengths = left.squared_lengths.saturating_add(right.squared_lengths);
        let kind = matches!(op, Op::Sub(..)) as u64 + 2 * matches!(op, Op::Mul(..)) as u64;
        Self {
            op,
            degree,
            is_squared_length,
            squared_lengths: if is_squared_length { 1 } else { squared_lengths },
            inputs: left.inputs | right.inputs,
            size: left.size.saturating_add(right.size).saturating_add(1),
            depth: max(left.depth, right.depth) + 1,
            scratch: scratch as usize,
            is_right_first,
            hash: mix(left.hash.rotate_left(23) ^ mix(right.hash ^ kind)),
            ..Self::leaf(Leaf::Constant(1))
        }
    }

    /// Stops the build if the stages could not handle this formula.
    #[inline]
    pub const fn check_limits(&self) {
        assert!(self.degree >= 1, "a predicate must read at least one input");
        assert!(self.degree <= MAX_DEGREE, "a predicate's degree must be 12 at most");
        assert!(
            self.weight < 1 << 48,
            "a predicate's expanded coefficients must sum to less than 2^48"
        );
        assert!(
            self.size as usize <= MAX_SIZE,
            "a predicate must have at most 4096 operations and operands, with its names written out"
        );
        assert!(
            self.depth <= 40,
            "this predicate nests too deeply, past 40 levels: group long sums with parentheses"
        );
    }
}

#[inline]
const fn mix(bits: u64) -> u64 {
    (bits ^ bits >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

#[inline]
const fn max(a: u32, b: u32) -> u32 {
    if a > b { a } else { b }
}

/// Limbs that hold a value of this degree: a leaf's span for each degree, one limb for the weight,
/// and one for a carry.
#[inline]
pub const fn value_limbs(degree: u32) -> usize {
    // Up to the bit above the largest float, since a difference can be twice as large.
    let leaf = (f64::GREATEST_EXPONENT + 1).div_euclid(64) - f64::LEAST_EXPONENT.div_euclid(64) + 1;
    degree as usize * leaf as usize + 2
}
