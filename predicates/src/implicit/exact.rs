//! A formula on unrounded points, as an integer that is known by its [residues](crate::stages::residues).
//!
//! In a unit that divides every input of every point, a point's coordinates are integers over an integer
//! divisor. Times the product `W` of all divisors every coordinate is whole, and the formula's value `f`
//! becomes the integer `f · W^degree`.
//!
//! A tie takes fewer primes. With each divisor to the formula's degree in that point, `f` is whole already.
//! That smaller integer is a multiple of every prime that divides the larger one and not `W`.

use super::argument::{Quotient, Source};
use super::point::Formulas;
use crate::Sign;
use crate::arithmetic::hardware::{stack::Stack, vectors::Vector};
use crate::arithmetic::integers::modular::{PRIMES, moduli_for};
use crate::formula::arguments::{Layout, ranges};
use crate::formula::node::MAX_INPUTS;
use crate::formula::program::Program;
use crate::stages::input_errors::Approximation;
use crate::stages::range::{self, Span};
use crate::stages::residues::{Integer, Moduli, Residues};
use crate::stages::wide;

/// For degree 12, on 21 crossings of three planes whose inputs span all floats.
const MAX_MODULI: usize = 72_000;

#[derive(Clone, Copy)]
pub struct Exact<'a> {
    program: Program,
    layout: Layout,
    inputs: &'a [Approximation],
    sources: &'a [Source<'a>],
    span: Span,
    /// If set, a lane in which `W` is zero gives a residue that is not.
    guards_divisors: bool,
}

impl<'a> Exact<'a> {
    #[inline]
    pub fn new(
        program: Program,
        layout: Layout,
        inputs: &'a [Approximation],
        sources: &'a [Source<'a>],
    ) -> Self {
        let mut span = Span::of(&[]);
        for (source, range) in sources.iter().zip(ranges(layout)) {
            span = match source.quotient() {
                Some(quotient) => span.union(Span::of(quotient.inputs)),
                None => inputs[range]
                    .iter()
                    .fold(span, |span, input| span.union(Span::of(&[input.near]))),
            };
        }
        let span = span.fit_for(program.root().homogeneous);
        Self { program, layout, inputs, sources, span, guards_divisors: false }
    }

    /// In the unit, a divisor is under two to this power, as the width of its inputs shows.
    #[inline]
    fn widest(&self, quotient: Quotient) -> i32 {
        Formulas::WEIGHT_BITS + quotient.degree as i32 * self.span.leaf_bits()
    }

    /// The bits of the value times each divisor to a power, given a bound that the value is at most twice.
    #[inline]
    fn bits(&self, bound: f64, power: impl Fn(usize) -> u32) -> Option<i32> {
        let mut bits = range::top(bound) + 1 - self.program.root().degree as i32 * self.span.unit;
        for (argument, source) in self.sources.iter().enumerate() {
            if let Some(quotient) = source.quotient() {
                let known = range::top(quotient.divisor) - quotient.degree as i32 * self.span.unit;
                let own = if quotient.divisor.is_finite() {
                    known.min(self.widest(quotient))
                } else {
                    self.widest(quotient)
                };
                bits += power(argument) as i32 * own;
            }
        }
        bound.is_finite().then_some(bits)
    }

    /// It may miss a tie, but never invents one. `degrees` are the formula's in each argument.
    #[inline]
    pub fn is_zero(self, bound: f64, degrees: &[u32]) -> bool {
        let count = self.bits(bound, |argument| degrees[argument]).map_or(usize::MAX, moduli_for);
        let guarded = Self { guards_divisors: true, ..self };
        count <= PRIMES.len() && guarded.modulo(count, &PRIMES, &mut [0.0; PRIMES.len()])
    }

    #[inline]
    pub fn sign(self, bound: f64) -> Sign {
        let (root, quotients) =
            (self.program.root(), self.sources.iter().filter_map(|source| source.quotient()));
        let coordinate_bits =
            self.span.leaf_bits() + quotients.map(|quotient| self.widest(quotient)).sum::<i32>();
        let most = root.weight.ilog2() as i32 + 1 + root.degree as i32 * (coordinate_bits + 1);
        let sign = Integer::sign::<MAX_MODULI>(
            &self,
            self.bits(bound, |_| root.degree).map_or(most, |bits| bits.min(most)),
        );
        if sign == Sign::Zero || root.degree % 2 == 0 {
            return sign;
        }
        let divisor = |source: &Source| {
            let Formulas { program, divisor, .. } = source.formulas()?;
            Some(wide::sign(
                Program { steps: &program.steps[..=divisor], ..program },
                source.quotient()?.inputs,
            ))
        };
        self.sources.iter().filter_map(divisor).fold(sign, |all, own| all * own)
    }
}

impl Integer for Exact<'_> {
    #[cfg_attr(optimized, inline(always))]
    fn residues<V: Vector>(&self, moduli: Moduli<V>) -> V {
        let (mut coordinates, mut own, mut values) =
            (Stack::<V, MAX_INPUTS>::new(), Stack::<V, MAX_INPUTS>::new(), Stack::new());
        // The product of the divisors so far, which the coordinates so far are multiplied by.
        let mut product = moduli.constant(1);
        for (source, range) in self.sources.iter().zip(ranges(self.layout)) {
            let (Some(Quotient { inputs, axes, .. }), Some(formulas)) =
                (source.quotient(), source.formulas())
            else {
                for input in &self.inputs[range] {
                    coordinates
                        .push(moduli.product(moduli.of_float(input.near, self.span), product));
                }
                continue;
            };
            moduli.load(inputs, self.span, &mut own);
            formulas
                .program
                .evaluate_in_order(&Residues { moduli, inputs: &own, one: None }, &mut values);
            let divisor = values[formulas.divisor];
            for earlier in coordinates.iter_mut() {
                *earlier = moduli.product(*earlier, divisor);
            }
            for &axis in axes {
                let whole = moduli
                    .reduce(moduli.product(own[axis], divisor) + values[formulas.dividends[axis]]);
                coordinates.push(moduli.product(whole, product));
            }
            product = moduli.product(product, divisor);
        }
        let is_homogeneous = self.program.root().homogeneous;
        let one = if is_homogeneous {
            None
        } else {
            Some(moduli.product(moduli.of_float(1.0, self.span), product))
        };
        let value =
            Residues { moduli, inputs: &coordinates, one }.evaluate(self.program, &mut values);
        if self.guards_divisors {
            moduli.reduce(value).magnitude().larger(moduli.constant(1) - product.magnitude())
        } else {
            value
        }
    }
}
