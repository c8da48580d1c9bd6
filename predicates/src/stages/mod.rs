//! The ladder from a quick filter to exact arithmetic.
//!
//! Every entry inlines a first [`filter`]. What that leaves, [`climb`] takes up the [`Rungs`], whose order
//! is stated there and nowhere else. Each kind of query says what a rung is for it. Each rung is certain
//! or abstains, and its argument is at the top of its file.

pub(crate) mod corners;
pub(crate) mod double_word;
pub(crate) mod expansion;
pub(crate) mod filter;
pub(crate) mod fixed_width;
pub(crate) mod floats;
pub(crate) mod input_errors;
pub(crate) mod int64;
pub(crate) mod lattice;
pub(crate) mod products;
pub(crate) mod range;
pub(crate) mod residues;
#[cfg(test)]
mod tests;
pub(crate) mod wide;
pub(crate) mod wide_filter;

use crate::Sign;

/// A query that its first filter could not decide. A rung that fails may keep what it has learnt for the
/// later ones. A kind of query lacks the rungs that it leaves out.
pub trait Rungs {
    type Answer;

    /// Answers that need no new evaluation, or hardly any: mostly ties that the coordinates show.
    #[cfg_attr(optimized, inline(always))]
    fn shortcuts(&mut self) -> Option<Self::Answer> {
        None
    }

    /// Exact integers of a few limbs, or a few residues. They come before the finer filters, since they
    /// take about as long and settle ties too.
    #[cfg_attr(optimized, inline(always))]
    fn fixed_width(&mut self) -> Option<Self::Answer> {
        None
    }

    /// Filters with more precision or more range, which settle nearly all but ties.
    #[cfg_attr(optimized, inline(always))]
    fn finer_filters(&mut self) -> Option<Self::Answer> {
        None
    }

    /// Exact numbers that grow as long as they must.
    fn any_width(&mut self) -> Self::Answer;
}

/// Closures would not be inlined into code for vectors, so each step is written out.
#[cfg_attr(optimized, inline(always))]
pub fn climb<Q: Rungs>(mut query: Q) -> Q::Answer {
    if let Some(answer) = query.shortcuts() {
        return answer;
    }
    if let Some(answer) = query.fixed_width() {
        return answer;
    }
    if let Some(answer) = query.finer_filters() {
        return answer;
    }
    query.any_width()
}

/// The stage that decided a query. Which one does may change between releases and processors; the
/// sign never does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Plain floats, with a bound on their error.
    Filter,
    /// That filter again, with very large or small input rescaled, and with a tighter bound.
    Rescaled,
    /// A tie on a coarse lattice, where the filter's bound leaves only zero, or on the corners of a box.
    Lattice,
    /// Exact integers of fixed width, or their residues modulo a few primes.
    Integer,
    /// Pairs of floats, which are exact or have a bound on their error.
    DoubleWord,
    /// Exact floating-point expansions.
    Expansion,
    /// Floats with a separate exponent, with a bound on their error.
    WideFilter,
    /// Exact integers as wide as the exponents spread.
    Wide,
}

/// A sign and the stage that found it.
///
/// ```
/// use exact_predicates::{Sign, Stage, orient2d};
///
/// let tie = orient2d::explain([0, 0], [1, 1], [2, 2])?;
/// assert_eq!((tie.sign, tie.stage), (Sign::Zero, Stage::Lattice));
/// # Ok::<(), exact_predicates::NonFinite>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// The exact sign.
    pub sign: Sign,
    /// The stage that decided.
    pub stage: Stage,
}

impl Stage {
    #[inline]
    pub(crate) fn decides(self, sign: Option<Sign>) -> Option<Decision> {
        sign.map(|sign| Decision { sign, stage: self })
    }
}
