//! The propagated bounds of a formula, for people to read.

use super::bounds::Bounds;
use super::node::{Leaf, Node, Op};
use core::fmt;

/// What the error analysis found for a formula or for one of its parts, in `f64`.
///
/// Errors are relative to the *magnitude*: the formula with every minus turned into a plus, on the
/// absolute values of its leaves. A leaf is an input, a constant, or the difference of two inputs.
/// Printing gives the whole tree, with the bound at each step.
///
/// ```
/// let analysis = exact_predicates::incircle::analysis();
/// assert_eq!((analysis.degree(), analysis.weight(), analysis.roundings()), (4, 12, 11));
/// assert!(analysis.absolute_error(1.0) < 1.5e-14);
/// println!("{analysis}");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Analysis(pub(crate) &'static Node);

/// What `predicate!` gives as a predicate's `analysis`.
#[inline]
pub const fn analysis_of(node: &'static Node) -> Analysis {
    Analysis(node)
}

impl Analysis {
    /// The highest degree of any term.
    #[inline]
    pub const fn degree(self) -> u32 {
        self.0.degree
    }

    /// Whether all terms, as written, have the same degree.
    #[inline]
    pub const fn is_homogeneous(self) -> bool {
        self.0.homogeneous
    }

    /// The magnitude when every leaf but the constants is 1.
    #[inline]
    pub const fn weight(self) -> u64 {
        self.0.weight
    }

    /// How many roundings add up along the worst term.
    #[inline]
    pub const fn roundings(self) -> u32 {
        self.0.roundings
    }

    /// The float filter's constant: the error of plain floats over the magnitude, at most.
    #[inline]
    pub fn relative_error(self) -> f64 {
        Bounds::of::<f64>(self.0).running.get()
    }

    /// The same constant for the double-word filter.
    #[inline]
    pub fn double_word_relative_error(self) -> f64 {
        Bounds::of::<f64>(self.0).pair.get()
    }

    /// A bound on the error of plain floats, underflow included, when no leaf exceeds
    /// `largest_leaf` in size. It is infinite if they could overflow.
    #[inline]
    pub fn absolute_error(self, largest_leaf: f64) -> f64 {
        let bounds = Bounds::of::<f64>(self.0);
        let least = if self.is_homogeneous() { bounds.leaf_floor.get() } else { 1.0 };
        let leaf = if largest_leaf.abs() < least { least } else { largest_leaf.abs() };
        (0..self.degree()).fold(bounds.headroom.get::<f64>(), |power, _| power * leaf)
            * bounds.norm.get::<f64>()
    }

    /// The analyses of the two operands, or `None` for a leaf.
    #[inline]
    pub const fn operands(self) -> Option<(Self, Self)> {
        match self.0.operands() {
            Some((left, right)) => Some((Self(left), Self(right))),
            None => None,
        }
    }

    #[inline]
    fn write(self, f: &mut fmt::Formatter<'_>, indent: usize) -> fmt::Result {
        write!(f, "{:indent$}", "")?;
        match self.0.op {
            Op::Leaf(Leaf::Input(i)) => write!(f, "x{i}"),
            Op::Leaf(Leaf::Difference(i, j)) => write!(f, "x{i} - x{j}"),
            Op::Leaf(Leaf::Constant(n)) => write!(f, "{n}"),
            Op::Add(..) => write!(f, "+"),
            Op::Sub(..) => write!(f, "-"),
            Op::Mul(..) => write!(f, "*"),
        }?;
        writeln!(
            f,
            ": degree {}, weight {}, error {}u",
            self.degree(),
            self.weight(),
            self.roundings()
        )?;
        self.operands()
            .map_or(Ok(()), |(a, b)| a.write(f, indent + 2).and_then(|()| b.write(f, indent + 2)))
    }
}

impl fmt::Display for Analysis {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}
