//! Exact evaluation modulo several primes, one to a lane of a vector of floats.
//!
//! In a unit that divides every input, the value is an integer. A filter that was unsure has bounded it, so
//! few residues fix it however large its terms are: all are zero for a tie, and otherwise [`modular`] finds
//! the sign. A term of lower degree is filled up with factors of 1, in that unit.
//!
//! **No step rounds.** A modulus `m` is just under 2^46. To reduce a whole `x` of size `k·m²`, with `k ≤ 8`,
//! take `q` nearest to the rounded `x · (1/m)`, which is within `1/2 + k/63` of `x/m`. Then `x − q·m` is whole
//! and small, so a fused step gives it exactly, as do the two words of `q·m` in turn. A product is its rounded
//! value, which is reduced, plus an error under `k·m/127`. So it is under `0.7m`, and sums of up to four such
//! can be multiplied as they are: `2.8² < 8`.

#![allow(missing_docs)]

use super::range::{Span, normal_power_of_two};
use crate::Sign;
use crate::arithmetic::float::{Float, power_of_two};
use crate::arithmetic::hardware::stack::Stack;
use crate::arithmetic::hardware::vectors::{Backend, Job, MAX_LANES, Vector};
use crate::arithmetic::integers::modular::{self, BITS, GROUP, PRIMES, moduli_for};
use crate::formula::algebra::{Algebra, Place};
use crate::formula::expr::{Expr, SMALL};
use crate::formula::node::MAX_INPUTS;
use crate::formula::program::Program;
use core::marker::PhantomData;

/// The values that are kept on the stack. A formula with more steps is walked by recursion.
pub const STEPS: usize = 128;

/// Arithmetic modulo one number in each lane.
#[derive(Clone, Copy)]
pub struct Moduli<V> {
    negated: V,
    inverse: V,
}

impl<V: Vector> Moduli<V> {
    #[cfg_attr(optimized, inline(always))]
    pub fn new(moduli: V) -> Self {
        Self { negated: moduli.splat(0.0) - moduli, inverse: moduli.splat(1.0) / moduli }
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn constant(self, n: i32) -> V {
        self.inverse.splat(n.into())
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn reduce(self, x: V) -> V {
        let shifter = x.splat(1.5 * power_of_two::<f64>(52));
        let quotient = x.times_plus(self.inverse, shifter) - shifter;
        if const { V::FUSES } {
            return quotient.times_plus(self.negated, x);
        }
        let (high, low) = quotient.two_product(self.negated);
        (x + high) + low
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn product(self, a: V, b: V) -> V {
        let (high, low) = a.two_product(b);
        self.reduce(high) + low
    }

    /// Turns whole numbers under `2^bits` into residues, by long division: each `x` is reduced modulo `2^s · m`
    /// for ever smaller `s`. Such a step does nothing unless `|x| > 2^(s + 44)`. So its result is a multiple of
    /// `2^(s − 7)`, or else of `2^(s − 8)` and under `2^(s + 45)`: it is a float.
    #[cfg_attr(optimized, inline(always))]
    pub fn divide(self, numbers: &mut [V], bits: i32) {
        let mut places = bits - 2 * BITS as i32;
        while places > 0 {
            let [up, down] = [normal_power_of_two(places), normal_power_of_two(-places)];
            let shifted = Self {
                negated: self.negated * self.negated.splat(up),
                inverse: self.inverse * self.inverse.splat(down),
            };
            for x in numbers.iter_mut() {
                *x = shifted.reduce(*x);
            }
            places -= BITS as i32;
        }
        for x in numbers {
            *x = self.reduce(*x);
        }
    }

    /// The residues of some floats, in the unit of a span that covers them.
    #[cfg_attr(optimized, inline(always))]
    pub fn load<const N: usize>(self, floats: &[f64], span: Span, residues: &mut Stack<V, N>) {
        residues.clear();
        if !fits_floats(span) {
            for &x in floats {
                residues.push(self.of_float(x, span));
            }
            return;
        }
        for &x in floats {
            residues.push(self.inverse.splat(x * normal_power_of_two(-span.unit)));
        }
        self.divide(residues, span.top - span.unit);
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn of_float(self, x: f64, span: Span) -> V {
        self.inverse.out_of_line(
            #[inline(always)]
            move || {
                // Only zeros are shifted out below.
                let (significand, last_place) = x.to_parts();
                let mut places = last_place - span.unit;
                let whole = (significand >> (-places).clamp(0, 63)) as f64;
                let mut residue = self.reduce(self.inverse.splat(whole));
                while places > 0 {
                    let step = places.min(BITS as i32);
                    residue = self.reduce(residue * residue.splat(normal_power_of_two(step)));
                    places -= step;
                }
                residue
            },
        )
    }
}

/// A formula's numbers. `one` is the residue of 1 in the inputs' unit, if the formula mixes degrees.
#[derive(Clone, Copy)]
pub struct Residues<'a, V> {
    pub moduli: Moduli<V>,
    pub inputs: &'a [V],
    pub one: Option<V>,
}

impl<V: Vector> Residues<'_, V> {
    #[cfg_attr(optimized, inline(always))]
    pub fn evaluate(self, program: Program, values: &mut Stack<V, STEPS>) -> V {
        if program.steps.len() <= STEPS {
            return program.evaluate_in_order(&self, values);
        }
        program.evaluate::<_, 32>(&OutOfLine(self))
    }
}

impl<V: Vector> Algebra for Residues<'_, V> {
    type Value = V;

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> V {
        self.inputs[i]
    }

    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> V {
        self.inputs[i] - self.inputs[j]
    }

    #[cfg_attr(optimized, inline(always))]
    fn constant(&self, n: i32) -> V {
        self.moduli.constant(n)
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(&self, at: impl Place, mut left: V, mut right: V, subtract: bool) -> V {
        if let (Some(one), Some((first, second))) = (self.one, at.node().operands()) {
            for _ in first.degree..second.degree {
                left = self.moduli.product(left, one);
            }
            for _ in second.degree..first.degree {
                right = self.moduli.product(right, one);
            }
        }
        let sum = if subtract { left - right } else { left + right };
        if at.node().unreduced_terms == 0 { self.moduli.reduce(sum) } else { sum }
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, _: impl Place, left: V, right: V) -> V {
        self.moduli.product(left, right)
    }
}

/// The same numbers for a recursive walk, which is not compiled for the vectors' instructions.
pub struct OutOfLine<'a, V>(pub Residues<'a, V>);

impl<V: Vector> Algebra for OutOfLine<'_, V> {
    type Value = V;

    fn input(&self, i: usize) -> V {
        self.0.input(i)
    }

    fn difference(&self, i: usize, j: usize) -> V {
        self.0.inputs[0].out_of_line(
            #[inline(always)]
            || self.0.difference(i, j),
        )
    }

    fn constant(&self, n: i32) -> V {
        self.0.constant(n)
    }

    fn sum(&self, at: impl Place, left: V, right: V, subtract: bool) -> V {
        left.out_of_line(
            #[inline(always)]
            || self.0.sum(at, left, right, subtract),
        )
    }

    fn product(&self, at: impl Place, left: V, right: V) -> V {
        left.out_of_line(
            #[inline(always)]
            || self.0.product(at, left, right),
        )
    }
}

/// An integer that can be worked out modulo anything.
pub trait Integer {
    /// Whether it holds so many values at once that the widest vectors would take too much stack.
    const IS_LARGE: bool = false;

    /// They need not be reduced. It must be inlined, to be compiled for the instruction set.
    fn residues<V: Vector>(&self, moduli: Moduli<V>) -> V;

    /// Finds at least the first `count` residues, and says whether those are all zero.
    #[inline]
    fn modulo(&self, count: usize, moduli: &[f64], residues: &mut [f64]) -> bool
    where
        Self: Sized,
    {
        let backend = if Self::IS_LARGE { Backend::narrow() } else { Backend::best() };
        backend.run(Passes { integer: self, count, moduli, residues })
    }

    /// The sign, if the size is under `2^bits`. `ROOM` is the most moduli that can be needed.
    #[inline]
    fn sign<const ROOM: usize>(&self, bits: i32) -> Sign
    where
        Self: Sized,
    {
        let (count, mut found) = (moduli_for(bits), [0.0; GROUP]);
        if count <= GROUP {
            let is_zero = count == 0 || self.modulo(count, &PRIMES, &mut found);
            return if is_zero { Sign::Zero } else { modular::sign_of(&found[..count]) };
        }
        let residues: modular::Residues =
            &|count, moduli, found| _ = self.modulo(count, moduli, found);
        // Clearing the room takes time and stack, so smaller ones are tried first.
        match count {
            ..=128 => modular::sign::<128>(count, residues),
            129..=4096 if ROOM > 4096 => modular::sign::<4096>(count, residues),
            4097..=8192 if ROOM > 8192 => modular::sign::<8192>(count, residues),
            _ => modular::sign::<ROOM>(count, residues),
        }
    }
}

struct Passes<'a, I> {
    integer: &'a I,
    count: usize,
    moduli: &'a [f64],
    residues: &'a mut [f64],
}

impl<I: Integer> Job for Passes<'_, I> {
    type Output = bool;

    #[cfg_attr(optimized, inline(always))]
    fn run<V: Vector>(self, zero: V) -> bool {
        let (mut start, mut sizes) = (0, zero);
        while start < self.count {
            let moduli = Moduli::new(zero.load(&self.moduli[start..]));
            let found = moduli.reduce(self.integer.residues(moduli));
            self.residues[start..][..V::LEN].copy_from_slice(found.to_array().as_ref());
            (start, sizes) = (start + V::LEN, sizes + found.magnitude());
        }
        sizes.zeros() == (1 << V::LEN) - 1
    }
}

/// A formula on floats, in the unit of their span. This form takes no code for each formula.
#[derive(Clone, Copy)]
struct Walked<'a> {
    program: &'a Program,
    inputs: &'a [f64],
    span: Span,
}

impl Integer for Walked<'_> {
    #[cfg_attr(optimized, inline(always))]
    fn residues<V: Vector>(&self, moduli: Moduli<V>) -> V {
        let mut inputs = Stack::<V, MAX_INPUTS>::new();
        moduli.load(self.inputs, self.span, &mut inputs);
        let one = if self.program.root().homogeneous {
            None
        } else {
            Some(moduli.of_float(1.0, self.span))
        };
        Residues { moduli, inputs: &inputs, one }.evaluate(*self.program, &mut Stack::new())
    }
}

/// The same in straight-line code, for a span that fits floats.
struct Unrolled<'a, E, const N: usize>(&'a Walked<'a>, PhantomData<E>);

impl<E: Expr, const N: usize> Integer for Unrolled<'_, E, N> {
    #[cfg_attr(optimized, inline(always))]
    fn residues<V: Vector>(&self, moduli: Moduli<V>) -> V {
        // Nearly every processor that has vectors can fuse, so the others are not worth the build time.
        if const { !V::FUSES } {
            return walk(moduli, self.0);
        }
        let (floats, span): (&[f64; N], _) =
            (self.0.inputs.first_chunk().expect("there are that many"), self.0.span);
        let (per_unit, mut inputs) = (normal_power_of_two(-span.unit), [moduli.constant(0); N]);
        for i in 0..N {
            inputs[i] = inputs[i].splat(floats[i] * per_unit);
        }
        let (bits, mut one) = (span.top - span.unit, [inputs[0].splat(per_unit)]);
        moduli.divide(&mut inputs, bits);
        if const { !E::NODE.homogeneous } {
            moduli.divide(&mut one, bits);
        }
        E::unrolled(&Residues {
            moduli,
            inputs: &inputs,
            one: (!E::NODE.homogeneous).then_some(one[0]),
        })
    }
}

#[inline(never)]
fn walk<V: Vector>(moduli: Moduli<V>, formula: &Walked) -> V {
    formula.residues(moduli)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// Only a zero is found, and only from as many primes as the widest vectors hold.
    ShortTies,
    OneGroup,
}

/// The sign of a formula whose value is under `2^top` in size, if that takes no more than this effort.
#[inline]
pub fn sign<E: Expr, const N: usize>(inputs: &[f64; N], top: i32, effort: Effort) -> Option<Sign> {
    let modulo: Modulo = if const { cfg!(optimized) && E::NODE.size as usize <= SMALL } {
        |formula, count, found| Unrolled::<E, N>(formula, PhantomData).modulo(count, &PRIMES, found)
    } else {
        |formula, count, found| formula.modulo(count, &PRIMES, found)
    };
    sign_by(modulo, &E::PROGRAM, inputs, top, effort)
}

type Modulo = fn(&Walked, usize, &mut [f64; GROUP]) -> bool;

/// The part that is the same for every formula.
#[inline(never)]
fn sign_by(
    modulo: Modulo,
    program: &Program,
    inputs: &[f64],
    top: i32,
    effort: Effort,
) -> Option<Sign> {
    let span = Span::of(inputs).fit_for(program.root().homogeneous);
    let (count, mut found) =
        (moduli_for(top - program.root().degree as i32 * span.unit), [0.0; GROUP]);
    if !fits_floats(span) || count > if effort == Effort::OneGroup { GROUP } else { MAX_LANES } {
        return None;
    }
    if count == 0 || modulo(&Walked { program, inputs, span }, count, &mut found) {
        return Some(Sign::Zero);
    }
    (effort == Effort::OneGroup).then(|| modular::sign_of(&found[..count]))
}

/// Whether the floats of a span, counted in its unit, are floats again, with room to divide them.
#[inline]
fn fits_floats(Span { unit, top }: Span) -> bool {
    top - unit <= 900 && unit.abs() <= 900 && top <= f64::MAX_EXP
}
