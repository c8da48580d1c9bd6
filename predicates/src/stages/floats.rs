//! The rungs for a formula on floats, whether its sign is wanted or its value.

#![allow(missing_docs)]

use super::filter::{self, Estimate};
use super::range::{self, Range};
use super::residues::Effort;
use super::{Decision, Rungs, Stage, climb};
use super::{
    corners, double_word, expansion, fixed_width, lattice, products, residues, wide, wide_filter,
};
use crate::Sign;
use crate::arithmetic::hardware::scalars::reloaded;
use crate::formula::expr::{Expr, Term};
use crate::formula::program::Program;
use core::marker::PhantomData;

/// What is wanted of a formula.
pub trait Answer: Sized {
    /// Whether a sign is enough. Stages that find no more are skipped otherwise.
    const IS_SIGN: bool = false;
    /// Whether a value will do that is off by less than its own size.
    const TAKES_ESTIMATES: bool = true;
    const NOT_FINITE: Self;

    /// Only zero is given, unless [`IS_SIGN`](Self::IS_SIGN).
    fn of_sign(stage: Stage, sign: Sign) -> Self;
    /// From a filter that is sure of `value · 2^exponent`.
    fn of_estimate(stage: Stage, value: f64, exponent: i32) -> Self;
    fn of_integer(exact: fixed_width::Exact) -> Self;
    fn in_wide_integers(program: Program, inputs: &[f64]) -> Self;
}

/// `None` means that an input is not finite.
impl Answer for Option<Decision> {
    const IS_SIGN: bool = true;
    const NOT_FINITE: Self = None;

    #[inline]
    fn of_sign(stage: Stage, sign: Sign) -> Self {
        Some(Decision { sign, stage })
    }

    #[inline]
    fn of_estimate(stage: Stage, value: f64, _: i32) -> Self {
        Self::of_sign(stage, Sign::nonzero(value.is_sign_positive()))
    }

    #[cfg_attr(optimized, inline(always))]
    fn of_integer(exact: fixed_width::Exact) -> Self {
        Self::of_sign(Stage::Integer, exact.sign())
    }

    #[inline]
    fn in_wide_integers(program: Program, inputs: &[f64]) -> Self {
        Self::of_sign(Stage::Wide, wide::sign(program, inputs))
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
    // An input that is not finite fails the filter by spoiling the value, but only if the formula reads it.
    if const { E::NODE.inputs.count_ones() as usize != N } && !inputs.iter().all(|x| x.is_finite())
    {
        return Estimate::BLANK;
    }
    filter::single::<E, N>(inputs)
}

/// The only stage that is inlined into the caller. If it is unsure, it gives its estimate.
#[cfg_attr(optimized, inline(always))]
pub fn first_stage<E: Expr, const N: usize>(
    formula: Term<E>,
    inputs: &[f64; N],
) -> Result<Decision, Estimate<f64>> {
    let estimate = estimate(formula, inputs);
    Stage::Filter.decides(estimate.sign_bit()).ok_or(estimate)
}

/// Every stage in turn. `None` means that an input is not finite.
#[inline]
pub fn decide<E: Expr, const N: usize>(formula: Term<E>, inputs: &[f64; N]) -> Option<Decision> {
    first_stage(formula, inputs).map_or_else(|unsure| close_call(formula, inputs, unsure), Some)
}

#[inline]
pub fn sign_of_finite<E: Expr, const N: usize>(formula: Term<E>, inputs: &[f64; N]) -> Sign {
    decide(formula, inputs).expect("the inputs are finite").sign
}

/// Everything after a filter that was unsure. Being generic, it is compiled only for the predicates that
/// a program calls.
#[inline(never)]
pub fn close_call<E: Expr, A: Answer, const N: usize>(
    _: Term<E>,
    inputs: &[f64; N],
    unsure: Estimate<f64>,
) -> A {
    climb(CloseCall::<E, A, N> {
        inputs,
        copy: reloaded(inputs),
        unsure,
        shift: None,
        top: None,
        kinds: PhantomData,
    })
}

struct CloseCall<'a, E, A, const N: usize> {
    inputs: &'a [f64; N],
    /// The inputs again, for the rungs that keep them in registers.
    copy: [f64; N],
    unsure: Estimate<f64>,
    /// Times two to this power, the inputs keep the formula in the range of floats.
    shift: Option<i32>,
    /// The value is under two to this power in size.
    top: Option<i32>,
    kinds: PhantomData<(E, A)>,
}

impl<E: Expr, A: Answer, const N: usize> CloseCall<'_, E, A, N> {
    /// A build for size skips the rungs that take code for each formula. A value could then have other
    /// bits, so this is only for signs.
    const IS_BRIEF: bool = cfg!(small) && A::IS_SIGN;

    /// A tie that a few residues show, given a filter that was unsure of the inputs times `2^shift`. For any
    /// other value, the finer filters are quicker than a sign from residues.
    #[inline]
    fn short_tie(&mut self, unsure: Estimate<f64>, shift: i32) -> Option<A> {
        self.top = Some(unsure.top()? - shift * E::NODE.degree as i32);
        residues::sign::<E, N>(self.inputs, self.top?, Effort::ShortTies)
            .map(|zero| A::of_sign(Stage::Integer, zero))
    }
}

impl<E: Expr, A: Answer, const N: usize> Rungs for CloseCall<'_, E, A, N> {
    type Answer = A;

    #[cfg_attr(optimized, inline(always))]
    fn shortcuts(&mut self) -> Option<A> {
        let (inputs, unsure) = (&self.copy, self.unsure);
        if const { !E::NODE.homogeneous } {
            return None;
        }
        if lattice::proves_zero::<E, N>(inputs, unsure)
            || const { !Self::IS_BRIEF } && corners::prove_zero::<E, N>(inputs)
        {
            return Some(A::of_sign(Stage::Lattice, Sign::Zero));
        }
        if const { !A::IS_SIGN || Self::IS_BRIEF } {
            return None;
        }
        products::sign::<E, N>(inputs, unsure).map(|sign| A::of_sign(Stage::DoubleWord, sign))
    }

    #[cfg_attr(optimized, inline(always))]
    fn fixed_width(&mut self) -> Option<A> {
        if const { Self::IS_BRIEF } {
            return None;
        }
        if const { !E::NODE.homogeneous } {
            return self.short_tie(self.unsure, 0);
        }
        let largest = range::largest(&self.copy);
        if range::is_moderate::<E>(largest) {
            return match fixed_width::short::<E, N>(&self.copy, largest) {
                Some(exact) => Some(A::of_integer(exact)),
                None => self.short_tie(self.unsure, 0),
            };
        }
        if const { !A::TAKES_ESTIMATES } {
            return None;
        }
        // Very large or small input is usually an easy case, which only needs its exponents moved.
        let (scaled, shift) = range::normalized::<E, N>(&self.copy, largest)?;
        let estimate = estimate(Term::<E>::default(), &scaled);
        if estimate.sign_bit().is_some() {
            return Some(A::of_estimate(
                Stage::Rescaled,
                estimate.value,
                -shift * E::NODE.degree as i32,
            ));
        }
        self.short_tie(estimate, shift)
    }

    #[cfg_attr(optimized, inline(always))]
    fn finer_filters(&mut self) -> Option<A> {
        if const { Self::IS_BRIEF } {
            return (!self.inputs.iter().all(|x| x.is_finite())).then_some(A::NOT_FINITE);
        }
        finer_filters::<E, A, N>(self.inputs).map_err(|shift| self.shift = shift).ok()
    }

    #[inline]
    fn any_width(&mut self) -> A {
        let by_residues =
            self.top.and_then(|top| residues::sign::<E, N>(self.inputs, top, Effort::OneGroup));
        if let Some(sign) = by_residues.filter(|&sign| A::IS_SIGN || sign == Sign::Zero) {
            return A::of_sign(Stage::Integer, sign);
        }
        let in_range = self.shift.filter(|_| A::IS_SIGN);
        match in_range.and_then(|shift| expansion::sign(E::PROGRAM, self.inputs, shift)) {
            Some(sign) => A::of_sign(Stage::Expansion, sign),
            None => A::in_wide_integers(E::PROGRAM, self.inputs),
        }
    }
}

/// If they are unsure, the shift that brings the inputs into range, if one does.
#[inline(never)]
fn finer_filters<E: Expr, A: Answer, const N: usize>(inputs: &[f64; N]) -> Result<A, Option<i32>> {
    let Some(range) = Range::of(inputs) else { return Ok(A::NOT_FINITE) };
    if const { !A::TAKES_ESTIMATES } {
        return Err(None);
    }
    let Some((scaled, shift)) = range.rescale::<E, N>(inputs) else {
        let sign = if const { A::IS_SIGN } { wide_filter::sign::<E, N>(inputs) } else { None };
        return sign.map(|sign| A::of_sign(Stage::WideFilter, sign)).ok_or(None);
    };
    let (running, exponent) =
        (filter::running::<E, f64, N>(&scaled), -shift * E::NODE.degree as i32);
    if running.sign().is_some() {
        return Ok(A::of_estimate(Stage::Rescaled, running.value, exponent));
    }
    let pair = double_word::estimate::<E, f64, N>(&scaled);
    pair.sign()
        .map(|_| A::of_estimate(Stage::DoubleWord, pair.high + pair.low, exponent))
        .ok_or(Some(shift))
}
