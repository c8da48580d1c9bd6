//! The first filter and the rungs for a determinant.

use super::matrix::{MAX_ORDER, Matrix};
use crate::arithmetic::float::{lanewise::Lanes, power_of_two};
use crate::arithmetic::hardware::{scalars::truncated, stack::Stack, vectors::Vector};
use crate::arithmetic::integers::{modular::moduli_for, natural::RANGE_BITS};
use crate::formula::algebra::{Algebra, Place};
use crate::stages::filter::{Estimate, Plain};
use crate::stages::range::{self, Span, normal_power_of_two};
use crate::stages::residues::{Integer, Moduli, Residues};
use crate::stages::wide_filter::{Scaled, WithExponents};
use crate::stages::{Rungs, climb, lattice};
use crate::{Decision, Sign, Stage};

/// Inputs whose bits span more places than this are unequal enough for the wide filter to pay.
const UNEQUAL: i32 = 80;

pub const MAX_INPUTS: usize = MAX_ORDER * MAX_ORDER;

/// For a determinant of the highest degree, whose inputs span all floats.
const MAX_MODULI: usize = moduli_for(((MAX_ORDER + 1) * (RANGE_BITS + 1) + 64) as i32);

impl<const D: usize, const LIFTED: bool, const HAS_ORIGIN: bool> Matrix<D, LIFTED, HAS_ORIGIN> {
    const INPUTS: usize = (Self::ORDER + HAS_ORIGIN as usize) * D;

    /// Each term has one entry from each column, so the magnitude is at most the weight times the
    /// product of the columns' largest entries.
    ///
    /// Those are taken as 2^-80 at least, and may be 2^80 at most. So nothing overflows, and a product that
    /// underflows errs by less than 2^-200 of the bound on its own size. Doubling covers that, and the
    /// roundings of the bound. A NaN reaches the value, which then shows nothing.
    #[inline]
    fn filter(inputs: &[f64]) -> Estimate<f64> {
        let (floats, mut sizes) = (&Plain(&inputs[..Self::INPUTS]), [power_of_two::<f64>(-80); D]);
        for row in 0..Self::ORDER {
            for (axis, size) in sizes.iter_mut().enumerate() {
                *size = Self::leaf(floats, row, axis).abs().larger(*size);
            }
        }
        let largest = sizes.iter().fold(0.0, |largest, &size| size.larger(largest));
        if largest > power_of_two(80) {
            return Estimate::BLANK;
        }
        let magnitude =
            sizes.iter().product::<f64>() * if LIFTED { largest * largest } else { 1.0 };
        let factor = 2.0 * Self::WEIGHT as f64 * Self::BOUNDS.running.get::<f64>();
        Estimate { value: Self::determinant::<_, true>(floats), bound: magnitude * factor }
    }

    /// `None` if an input is not finite.
    #[inline]
    pub fn decide(inputs: &[f64]) -> Option<Decision> {
        let estimate = Self::filter(inputs);
        Stage::Filter.decides(estimate.sign()).or_else(|| Self::close_call(inputs, estimate.bound))
    }

    #[inline(never)]
    fn close_call(inputs: &[f64], bound: f64) -> Option<Decision> {
        climb(CloseCall::<D, LIFTED, HAS_ORIGIN> {
            inputs: &inputs[..Self::INPUTS],
            bound,
            span: Span { unit: 0, top: 0 },
            bits: 0,
        })
    }
}

struct CloseCall<'a, const D: usize, const LIFTED: bool, const HAS_ORIGIN: bool> {
    inputs: &'a [f64],
    bound: f64,
    /// From the second rung on: in the unit of this span, the determinant is under `2^bits` in size.
    span: Span,
    bits: i32,
}

impl<const D: usize, const L: bool, const O: bool> Rungs for CloseCall<'_, D, L, O> {
    type Answer = Option<Decision>;

    #[inline]
    fn shortcuts(&mut self) -> Option<Self::Answer> {
        let degree = Matrix::<D, L, O>::DEGREE;
        if lattice::is_coarse(degree, self.inputs, self.bound) {
            return Some(Stage::Lattice.decides(Some(Sign::Zero)));
        }
        self.span = Span::of(self.inputs).fit_for(true);
        // It is under `weight · (largest leaf)^degree`, and under twice the bound of a filter that was unsure.
        self.bits =
            Matrix::<D, L, O>::WEIGHT.ilog2() as i32 + 1 + degree as i32 * self.span.leaf_bits();
        if self.bound.is_finite() {
            self.bits = self.bits.min(range::top(self.bound) + 1 - degree as i32 * self.span.unit);
        }
        (self.span.top > f64::MAX_EXP).then_some(None)
    }

    #[inline]
    fn fixed_width(&mut self) -> Option<Self::Answer> {
        (self.bits < 64 && self.span.leaf_bits() < 64 && self.span.unit.abs() < 900).then(|| {
            let integers =
                Wrapping { inputs: self.inputs, per_unit: normal_power_of_two(-self.span.unit) };
            Stage::Integer
                .decides(Some(Sign::of(Matrix::<D, L, O>::determinant::<_, true>(&integers), 0)))
        })
    }

    /// The wide filter's argument needs `weight · 2^degree < 2^60`, and here that is under 2^32. Inlined, its
    /// table would stay on the stack during the next rung.
    #[inline(never)]
    fn finer_filters(&mut self) -> Option<Self::Answer> {
        let Span { unit, top } = self.span;
        // Under 2^1023, no difference overflows.
        if top - unit <= UNEQUAL && top.abs() <= 40 || top >= f64::MAX_EXP {
            return None;
        }
        let Scaled { value, magnitude, .. } =
            Matrix::<D, L, O>::determinant::<_, false>(&WithExponents(self.inputs));
        let bound = magnitude * (2.0 * Matrix::<D, L, O>::BOUNDS.running.get::<f64>());
        Stage::WideFilter.decides(Estimate { value, bound }.sign()).map(Some)
    }

    /// Residues need one word for each modulus, where the minors themselves could take half a megabyte.
    #[inline]
    fn any_width(&mut self) -> Self::Answer {
        Stage::Wide.decides(Some(self.sign::<MAX_MODULI>(self.bits)))
    }
}

impl<const D: usize, const L: bool, const O: bool> Integer for CloseCall<'_, D, L, O> {
    const IS_LARGE: bool = Matrix::<D, L, O>::ORDER > 7;

    #[cfg_attr(optimized, inline(always))]
    fn residues<V: Vector>(&self, moduli: Moduli<V>) -> V {
        let mut inputs = Stack::<V, MAX_INPUTS>::new();
        moduli.load(self.inputs, self.span, &mut inputs);
        Matrix::<D, L, O>::determinant::<_, false>(&Residues { moduli, inputs: &inputs, one: None })
    }
}

/// Integers modulo 2^64, which give a determinant under 2^63 in size whatever its minors are.
struct Wrapping<'a> {
    inputs: &'a [f64],
    per_unit: f64,
}

impl Algebra for Wrapping<'_> {
    type Value = i64;

    #[inline]
    fn input(&self, i: usize) -> i64 {
        truncated(self.inputs[i] * self.per_unit)
    }

    #[inline]
    fn difference(&self, i: usize, j: usize) -> i64 {
        self.input(i) - self.input(j)
    }

    #[inline]
    fn constant(&self, n: i32) -> i64 {
        n.into()
    }

    #[inline]
    fn sum(&self, _: impl Place, left: i64, right: i64, subtract: bool) -> i64 {
        if subtract { left.wrapping_sub(right) } else { left.wrapping_add(right) }
    }

    #[inline]
    fn product(&self, _: impl Place, left: i64, right: i64) -> i64 {
        left.wrapping_mul(right)
    }
}
