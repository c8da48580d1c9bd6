//! The way from a quick filter to exact arithmetic. Each stage is certain or returns `None`.

pub(crate) mod corners;
pub(crate) mod double_word;
pub(crate) mod expansion;
pub(crate) mod filter;
pub(crate) mod integer;
pub(crate) mod lattice;
pub(crate) mod moved;
pub(crate) mod products;
pub(crate) mod range;
pub(crate) mod spread;
#[cfg(test)]
mod tests;
pub(crate) mod whole;
pub(crate) mod wide;

use crate::Sign;
use crate::arithmetic::hardware::scalars::reloaded;
use crate::formula::expr::{Expr, Term};
use filter::Estimate;
use range::Range;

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
    /// Exact integers of fixed width, for coordinates of similar size.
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

/// The formula in plain floats.
#[cfg_attr(optimized, inline(always))]
pub fn plain<E: Expr, const N: usize>(_: Term<E>, inputs: &[f64; N]) -> f64 {
    filter::in_floats::<E, _>(&filter::Plain(inputs))
}

/// The formula in plain floats, with the first filter's bound.
#[cfg_attr(optimized, inline(always))]
pub fn estimate<E: Expr, const N: usize>(_: Term<E>, inputs: &[f64; N]) -> Estimate<f64> {
    filter::single::<E, N>(inputs)
}

/// The last stage alone, for finite inputs.
pub fn wide_sign<E: Expr>(_: Term<E>, inputs: &[f64]) -> Sign {
    wide::sign(E::PROGRAM, inputs)
}

/// The float filter was unsure, and this was its estimate.
#[derive(Clone, Copy, Debug)]
pub struct Unsure(pub(crate) Estimate<f64>);

/// The only stage that is inlined into the caller.
#[cfg_attr(optimized, inline(always))]
pub fn first_stage<E: Expr, const N: usize>(
    _: Term<E>,
    inputs: &[f64; N],
) -> Result<Decision, Unsure> {
    // A non-finite input fails the filter by spoiling the result, if the formula reads it.
    if const { E::NODE.inputs.count_ones() as usize != N } && !inputs.iter().all(|x| x.is_finite())
    {
        return Err(Unsure(Estimate::BLANK));
    }
    let estimate = filter::single::<E, N>(inputs);
    Stage::Filter.decides(estimate.sign_bit()).ok_or(Unsure(estimate))
}

/// Every stage in turn. `None` means that an input is not finite.
#[inline]
pub fn decide<E: Expr, const N: usize>(formula: Term<E>, inputs: &[f64; N]) -> Option<Decision> {
    first_stage(formula, inputs).map_or_else(|unsure| later_stages(formula, inputs, unsure), Some)
}

/// Everything after [`first_stage`]. `None` means that an input is not finite. Being generic, it
/// is compiled only for the predicates that a program calls.
#[inline(never)]
pub fn later_stages<E: Expr, const N: usize>(
    formula: Term<E>,
    inputs: &[f64; N],
    Unsure(estimate): Unsure,
) -> Option<Decision> {
    if const { cfg!(small) } {
        return briefly::<E, N>(inputs, estimate);
    }
    if const { !E::NODE.homogeneous } {
        return thorough::<E, N>(inputs);
    }
    quick(formula, &reloaded(inputs), estimate).or_else(|| thorough::<E, N>(inputs))
}

/// In a build for size, only the stages that need next to no code for each formula.
fn briefly<E: Expr, const N: usize>(
    inputs: &[f64; N],
    estimate: Estimate<f64>,
) -> Option<Decision> {
    if E::NODE.homogeneous && lattice::proves_zero::<E, N>(inputs, estimate) {
        return Stage::Lattice.decides(Some(Sign::Zero));
    }
    Stage::Wide
        .decides(inputs.iter().all(|x| x.is_finite()).then(|| wide::sign(E::PROGRAM, inputs)))
}

#[cfg_attr(optimized, inline(always))]
fn quick<E: Expr, const N: usize>(
    formula: Term<E>,
    inputs: &[f64; N],
    estimate: Estimate<f64>,
) -> Option<Decision> {
    if !products::replaces_lattice::<E, N>(inputs) && lattice::proves_zero::<E, N>(inputs, estimate)
        || corners::prove_zero::<E, N>(inputs)
    {
        return Stage::Lattice.decides(Some(Sign::Zero));
    }
    if let sign @ Some(_) = products::sign::<E, N>(inputs, estimate) {
        return Stage::DoubleWord.decides(sign);
    }
    let largest = range::largest(inputs);
    if range::is_moderate::<E>(largest) {
        return Stage::Integer.decides(Some(integer::short::<E, N>(inputs, largest)?.sign()));
    }
    // Very large or small input is usually an easy case.
    let scaled = range::normalized::<E, N>(inputs, largest)?;
    Stage::Rescaled.decides(Some(first_stage(formula, &scaled).ok()?.sign))
}

#[inline(never)]
fn thorough<E: Expr, const N: usize>(inputs: &[f64; N]) -> Option<Decision> {
    Range::of(inputs)?
        .rescale::<E, N>(inputs)
        .and_then(|(scaled, _)| within_range::<E, N>(&scaled))
        .or_else(|| Stage::WideFilter.decides(spread::sign::<E, N>(inputs)))
        .or_else(|| Stage::Wide.decides(Some(wide::sign(E::PROGRAM, inputs))))
}

#[cfg_attr(optimized, inline(always))]
fn within_range<E: Expr, const N: usize>(inputs: &[f64; N]) -> Option<Decision> {
    Stage::Rescaled
        .decides(filter::running::<E, f64, N>(inputs).sign())
        .or_else(|| Stage::DoubleWord.decides(double_word::estimate::<E, f64, N>(inputs).sign()))
        .or_else(|| Stage::Integer.decides(integer::long::<E, N>(inputs)))
        .or_else(|| Stage::Expansion.decides(expansion::sign(E::PROGRAM, inputs)))
}
