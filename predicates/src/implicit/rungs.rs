//! The first filter and the rungs for any formula on unrounded points.

#![allow(missing_docs)]

use super::argument::Source;
use super::exact::Exact;
use super::point::Unrounded;
use super::ties;
use crate::arithmetic::float::lanewise::Lanes;
use crate::arithmetic::hardware::{cold_path, stack::Stack};
use crate::error::refuse_in;
use crate::formula::arguments::{Layout, alternates, degrees, ranges};
use crate::formula::expr::{Expr, Term};
use crate::stages::filter::Estimate;
use crate::stages::input_errors::{self, Approximation};
use crate::stages::{Rungs, climb, floats, lattice};
use crate::{Decision, NonFinite, Sign, Stage};
use core::array::from_fn;

/// The form `implicit` of the predicate with this name.
#[cfg_attr(optimized, inline(always))]
#[track_caller]
pub fn sign<E: Expr, const N: usize, const P: usize, const LAYOUT: Layout>(
    formula: Term<E>,
    inputs: [Approximation; N],
    errors: [f64; P],
    sources: [Source; P],
    name: &str,
) -> Sign {
    match decide::<E, N, P, LAYOUT>(formula, inputs, errors, sources) {
        Ok(decision) => decision.sign,
        Err(error) => refuse_in(error, name, "implicit"),
    }
}

/// `errors` has a bound for each argument.
#[cfg_attr(optimized, inline(always))]
pub fn decide<E: Expr, const N: usize, const P: usize, const LAYOUT: Layout>(
    formula: Term<E>,
    inputs: [Approximation; N],
    errors: [f64; P],
    sources: [Source; P],
) -> Result<Decision, NonFinite> {
    match first_stage::<E, N, P, LAYOUT>(&inputs, errors) {
        Ok(decision) => Ok(decision),
        Err(unsure) => {
            cold_path();
            // Copies, so that only this path stores them.
            close_call::<E, N, P, LAYOUT>(
                formula,
                &from_fn(|i| inputs[i]),
                &from_fn(|i| sources[i]),
                unsure,
            )
        }
    }
}

#[cfg_attr(optimized, inline(always))]
fn first_stage<E: Expr, const N: usize, const P: usize, const LAYOUT: Layout>(
    inputs: &[Approximation; N],
    mut errors: [f64; P],
) -> Result<Decision, Estimate<f64>> {
    if const { E::NODE.inputs.count_ones() as usize != N }
        && !inputs.iter().all(|input| input.near.is_finite())
    {
        return Err(Estimate::BLANK);
    }
    // In other formulas, a leaf may be the difference of two coordinates of one point.
    if const { !alternates::<E, N, P>(LAYOUT) } {
        errors.iter_mut().for_each(|error| *error *= 2.0);
    }
    let estimate = input_errors::estimate::<E>(inputs, &errors);
    Stage::Filter.decides(estimate.sign_bit()).ok_or(estimate)
}

#[inline(never)]
fn close_call<E: Expr, const N: usize, const P: usize, const LAYOUT: Layout>(
    formula: Term<E>,
    inputs: &[Approximation; N],
    sources: &[Source; P],
    unsure: Estimate<f64>,
) -> Result<Decision, NonFinite> {
    if !inputs.iter().fold(0.0, |sum, input| sum + input.near).is_finite() {
        check_plain(inputs, sources, LAYOUT)?;
    }
    Ok(climb(CloseCall::<E, N, P, LAYOUT> { formula, inputs, sources, unsure }))
}

/// An unrounded point may be beyond the range of floats, but a plain one must be finite.
#[cold]
#[inline]
fn check_plain(
    inputs: &[Approximation],
    sources: &[Source],
    layout: Layout,
) -> Result<(), NonFinite> {
    let fault = |(point, range): (usize, core::ops::Range<usize>)| {
        let axis = inputs[range].iter().position(|input| !input.near.is_finite())?;
        matches!(sources[point], Source::Plain).then_some(NonFinite { point, axis })
    };
    ranges(layout).enumerate().find_map(fault).map_or(Ok(()), Err)
}

struct CloseCall<'a, E, const N: usize, const P: usize, const LAYOUT: Layout> {
    formula: Term<E>,
    inputs: &'a [Approximation; N],
    sources: &'a [Source<'a>; P],
    /// From the last filter.
    unsure: Estimate<f64>,
}

const TIE: Decision = Decision { sign: Sign::Zero, stage: Stage::Lattice };

impl<E: Expr, const N: usize, const P: usize, const LAYOUT: Layout> CloseCall<'_, E, N, P, LAYOUT> {
    const DEGREES: [u32; P] = degrees::<E, N, P>(LAYOUT);
    const ALTERNATES: bool = alternates::<E, N, P>(LAYOUT);
    /// An alternating polynomial of so low a degree is zero on points that lie in one line of the plane, or
    /// one plane of space: there it would need a higher degree to alternate.
    const IS_ZERO_IF_FLAT: bool = Self::ALTERNATES
        && matches!((N / P, P, E::NODE.degree), (2, 3, 2) | (3, 4, 3) | (2, 4, 4) | (3, 5, 5));

    /// The value is at most twice this in size.
    #[inline]
    fn bound(&self) -> f64 {
        if self.unsure.value.is_finite() { self.unsure.bound } else { f64::INFINITY }
    }

    /// Times each divisor to the formula's degree in that point, the value is a homogeneous polynomial in the
    /// inputs, and on a coarse lattice that has no small values.
    #[inline]
    fn is_tie_on_lattice(&self) -> bool {
        if const { !E::NODE.homogeneous } {
            return false;
        }
        // Each divisor is at least 2^-100, so the bound is raised after each to keep it from underflow.
        let (mut bound, mut degree) = (self.bound(), E::NODE.degree);
        for (source, power) in self.sources.iter().zip(Self::DEGREES) {
            if let Some(quotient) = source.quotient() {
                bound = (0..power)
                    .fold(bound, |bound, _| f64::MIN_POSITIVE.larger(bound * quotient.divisor));
                degree += power * quotient.degree;
            }
        }
        self.sources.iter().zip(ranges(LAYOUT)).all(|(source, range)| match source.quotient() {
            Some(quotient) => lattice::is_coarse(degree, quotient.inputs, bound),
            None => self.inputs[range]
                .iter()
                .all(|input| lattice::is_coarse(degree, &[input.near], bound)),
        })
    }

    /// Whether the points have one coordinate in common.
    #[inline]
    fn are_level(&self) -> bool {
        let is_level = |axis: usize| {
            let own = |point: usize| self.inputs[point * (N / P) + axis];
            (0..P).all(|point| {
                (own(point).near, own(point).low, own(point).radius)
                    == (own(0).near, own(0).low, 0.0)
            })
        };
        (0..N / P).any(is_level)
    }

    /// Whether the definitions show that two points coincide, or that all are flat.
    #[inline]
    fn is_tie_by_definition(&self, is_early: bool) -> bool {
        if const { !Self::ALTERNATES } {
            return false;
        }
        let flat = |source| if let Source::Flat(point, _) = source { Some(point) } else { None };
        let solid = |source| if let Source::Solid(point, _) = source { Some(point) } else { None };
        (const { N == 2 * P }) && self.test_definitions(flat, is_early)
            || self.test_definitions(solid, is_early)
    }

    /// Placing a float on a support takes a predicate, so with one among the points that waits for the
    /// finer filter.
    #[inline]
    fn test_definitions<'a, const D: usize, const K: usize>(
        &'a self,
        unrounded: impl Fn(Source<'a>) -> Option<&'a Unrounded<D, K>>,
        is_early: bool,
    ) -> bool {
        let mut floats = Stack::<Unrounded<D, K>, P>::new();
        for (point, &source) in self.sources.iter().enumerate() {
            match source {
                Source::Plain if N == D * P => floats
                    .push(Unrounded::float(from_fn(|axis| self.inputs[point * D + axis].near))),
                _ if unrounded(source).is_none() => return false,
                _ => {}
            }
        }
        let mut floats = floats.iter();
        let points: [_; P] =
            from_fn(|i| unrounded(self.sources[i]).or_else(|| floats.next()).expect("it was made"));
        let has_float = points.iter().any(|point| point.is_float());
        is_early && ties::any_coincide(&points)
            || const { Self::IS_ZERO_IF_FLAT && P <= 4 }
                && is_early != has_float
                && ties::are_flat(&points, N / P)
    }
}

impl<E: Expr, const N: usize, const P: usize, const LAYOUT: Layout> Rungs
    for CloseCall<'_, E, N, P, LAYOUT>
{
    type Answer = Decision;

    #[inline]
    fn shortcuts(&mut self) -> Option<Decision> {
        if self.inputs.iter().all(|input| input.is_float()) {
            let inputs = &from_fn(|i| self.inputs[i].near);
            // The estimate is of these very floats, so a tie on a lattice needs no second filter.
            let is_tie = E::NODE.homogeneous && lattice::proves_zero::<E, N>(inputs, self.unsure);
            return if is_tie { Some(TIE) } else { floats::decide(self.formula, inputs) };
        }
        (self.is_tie_on_lattice()
            || Self::IS_ZERO_IF_FLAT && self.are_level()
            || self.is_tie_by_definition(true))
        .then_some(TIE)
    }

    #[inline]
    fn finer_filters(&mut self) -> Option<Decision> {
        let pair = input_errors::in_pairs::<E>(self.inputs);
        self.unsure = Estimate { value: pair.high + pair.low, bound: pair.bound };
        Stage::DoubleWord.decides(pair.sign()).or_else(|| {
            (self.is_tie_on_lattice() || self.is_tie_by_definition(false)).then_some(TIE)
        })
    }

    #[inline]
    fn any_width(&mut self) -> Decision {
        let exact = Exact::new(E::PROGRAM, LAYOUT, self.inputs, self.sources);
        match exact.is_zero(self.bound(), &Self::DEGREES) {
            true => Decision { sign: Sign::Zero, stage: Stage::Integer },
            false => Decision { sign: exact.sign(self.bound()), stage: Stage::Wide },
        }
    }
}
