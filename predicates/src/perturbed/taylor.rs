//! Breaks a tie of any formula by its Taylor series.
//!
//! Each coordinate moves up by an infinitesimal of its own, each smaller than any power of those before it.
//! The value then has the sign of the first coefficient that is not zero, and a coefficient is a positive
//! multiple of a derivative.

#![allow(missing_docs)]

use crate::arithmetic::float::{lanewise::Lanes, power_of_two};
use crate::arithmetic::hardware::{cold_path, stack::Stack, vectors::Vector};
use crate::error::{locate, refuse_in};
use crate::formula::arguments::{Layout, degrees, places};
use crate::formula::bounds::Bounds;
use crate::formula::derivative::{Direction, Dual, derivative};
use crate::formula::expr::{Expr, Term};
use crate::formula::leaves::Leaves;
use crate::formula::node::{MAX_DEGREE, MAX_INPUTS, Node};
use crate::stages::filter::{Estimate, Magnitude, Plain, in_floats, largest_leaf, times_power};
use crate::stages::floats::{close_call, first_stage};
use crate::stages::range::Span;
use crate::stages::residues::{Integer, Moduli, OutOfLine, Residues};
use crate::{Decision, Sign};

/// The most nodes of a formula whose first derivatives get code of their own.
const UNROLLED: u32 = 1024;

/// For the highest degree, on inputs that span all floats.
pub const MAX_MODULI: usize = 576;

/// The first sign that is not zero, among the products of these many infinitesimals, from the largest
/// product down. `coefficient` gets the numbers of the factors, the greatest first. It gives `None` if that
/// coefficient and those of all its multiples are zero.
pub fn leading_sign(count: usize, mut coefficient: impl FnMut(&[usize]) -> Option<Sign>) -> Sign {
    let (mut factors, mut len) = ([0; MAX_DEGREE as usize], 1);
    loop {
        match coefficient(&factors[..len]) {
            Some(Sign::Zero) if len < factors.len() => (factors[len], len) = (0, len + 1),
            Some(sign) if sign != Sign::Zero => return sign,
            _ => {
                let can_grow =
                    |&i: &usize| factors[i] < if i == 0 { count - 1 } else { factors[i - 1] };
                let Some(last) = (0..len).rev().find(can_grow) else { return Sign::Zero };
                (factors[last], len) = (factors[last] + 1, last + 1);
            }
        }
    }
}

/// The infinitesimals, from the largest down. They are found as they are needed, since the first mostly decides.
struct Moves<const P: usize, const LAYOUT: Layout> {
    indices: [usize; P],
    /// What each moves, and the formula's degree in the arguments that it belongs to.
    found: Stack<(Direction, usize, u32), MAX_INPUTS>,
}

impl<const P: usize, const LAYOUT: Layout> Moves<P, LAYOUT> {
    /// Adds those of the next index, if there is one.
    #[cfg_attr(optimized, inline(always))]
    fn extend(&mut self, degrees: [u32; P]) -> Option<()> {
        let last = self.found.last().map(|own| own.1);
        let index =
            self.indices.into_iter().filter(|&index| last.is_none_or(|last| index > last)).min()?;
        // The first input of each argument with this index.
        let (mut direction, mut degree, mut longest) = (0, 0, 0);
        for (argument, (start, len)) in const { places::<P>(LAYOUT) }.into_iter().enumerate() {
            if self.indices[argument] == index {
                direction |= 1 << start;
                (degree, longest) = (degree + degrees[argument], longest.max(len));
            }
        }
        let mut directions = Stack::<Direction, MAX_INPUTS>::new();
        for _ in 0..longest {
            directions.push(direction);
            direction = (direction & !LAYOUT) << 1;
        }
        directions.iter().rev().for_each(|&own| self.found.push((own, index, degree)));
        Some(())
    }
}

/// The form `perturbed` of the predicate with this name.
#[cfg_attr(optimized, inline(always))]
#[track_caller]
pub fn sign<E: Expr, const N: usize, const P: usize, const LAYOUT: Layout>(
    formula: Term<E>,
    inputs: [f64; N],
    indices: [usize; P],
    name: &str,
) -> Sign {
    let unsure = match first_stage(formula, &inputs) {
        Ok(decision) => return decision.sign,
        Err(unsure) => unsure,
    };
    cold_path();
    // A copy, so that only this path stores the coordinates.
    let inputs = &core::array::from_fn(|i| inputs[i]);
    match close_call(formula, inputs, unsure) {
        Some(Decision { sign, .. }) => {
            sign.or_else(|| break_tie::<E, N, P, LAYOUT>(formula, inputs, indices))
        }
        None => refuse_in(locate(inputs, LAYOUT), name, "perturbed"),
    }
}

/// For finite inputs on which the formula is zero.
#[inline(never)]
fn break_tie<E: Expr, const N: usize, const P: usize, const LAYOUT: Layout>(
    _: Term<E>,
    inputs: &[f64; N],
    indices: [usize; P],
) -> Sign {
    let (mut moves, mut span) = (Moves::<P, LAYOUT> { indices, found: Stack::new() }, None);
    let floats = || {
        (
            Plain(inputs),
            Magnitude { inputs, floor: const { Bounds::of::<f64>(E::NODE).floor }.get() },
        )
    };
    leading_sign(N, |factors| {
        if factors[0] >= moves.found.len() {
            moves.extend(const { degrees::<E, N, P>(LAYOUT) })?;
        }
        let (_, index, degree) = moves.found[factors[factors.len() - 1]];
        if factors.iter().filter(|&&factor| moves.found[factor].1 == index).count()
            > degree as usize
        {
            return None;
        }
        let mut directions = Stack::<Direction, { MAX_DEGREE as usize }>::new();
        factors.iter().for_each(|&factor| directions.push(moves.found[factor].0));
        let estimate = match *directions {
            [direction] if const { E::LEAVES.len <= Leaves::CAPACITY && E::NODE.size <= UNROLLED } => {
                slope::<E, N>(inputs, direction)
            }
            _ => {
                let (value, magnitude) =
                    derivative(&floats(), E::NODE, &directions, (1 << directions.len()) - 1)?;
                // Each of under 2^12 products becomes a sum of at most 2^12, so no term has 2^25 roundings.
                Estimate { value, bound: magnitude * power_of_two::<f64>(-27) }
            }
        };
        estimate.sign_bit().or_else(|| {
            let span = *span.get_or_insert_with(|| Span::of(inputs).fit_for(E::NODE.homogeneous));
            let bits = bits(
                E::NODE.weight,
                E::NODE.degree.saturating_sub(directions.len() as u32),
                span,
                estimate,
            );
            Some(
                Coefficient { node: E::NODE, inputs, span, directions: &directions }
                    .sign::<MAX_MODULI>(bits),
            )
        })
    })
}

/// A first derivative, in straight-line code. Each term of the formula gives at most `2 · degree` terms of one
/// degree less, with one more rounding for each level of nesting. So the norm filter's argument holds for it.
#[cfg_attr(optimized, inline(always))]
fn slope<E: Expr, const N: usize>(inputs: &[f64; N], direction: Direction) -> Estimate<f64> {
    let bounds = const {
        Bounds::of::<f64>(&Node::summary(
            E::NODE.degree - 1,
            2 * E::NODE.degree as u64 * E::NODE.weight,
            E::NODE.roundings + 40,
        ))
    };
    let floor = if const { E::NODE.homogeneous } {
        const { Bounds::of::<f64>(E::NODE).leaf_floor }.get()
    } else {
        1.0
    };
    let size = largest_leaf::<E>(&Plain(inputs)).larger(floor);
    let bound =
        times_power(bounds.headroom.get(), size, E::NODE.degree - 1) * bounds.norm.get::<f64>();
    let value = in_floats::<E, _>(&Dual(Plain(inputs), direction))[1];
    // The formula's own parts have one degree more, and so can overflow where the bound does not.
    if value.is_finite() { Estimate { value, bound } } else { Estimate::BLANK }
}

struct Coefficient<'a> {
    node: &'static Node,
    inputs: &'a [f64],
    span: Span,
    directions: &'a [Direction],
}

/// In the span's unit, a derivative of this degree is under two to this power. `weight` is the formula's,
/// which differentiating multiplies by less than 2^41.
#[inline]
pub fn bits(weight: u64, degree: u32, span: Span, unsure: Estimate<f64>) -> i32 {
    let most = weight.ilog2() as i32 + 42 + degree as i32 * span.leaf_bits();
    unsure.top().map_or(most, |top| most.min(top - degree as i32 * span.unit))
}

impl Integer for Coefficient<'_> {
    #[cfg_attr(optimized, inline(always))]
    fn residues<V: Vector>(&self, moduli: Moduli<V>) -> V {
        let mut inputs = Stack::<V, MAX_INPUTS>::new();
        moduli.load(self.inputs, self.span, &mut inputs);
        let one = if self.node.homogeneous { None } else { Some(moduli.of_float(1.0, self.span)) };
        let (residues, all) = (
            OutOfLine(Residues { moduli, inputs: &inputs, one }),
            (1 << self.directions.len()) - 1,
        );
        derivative(&residues, self.node, self.directions, all).unwrap_or(moduli.constant(0))
    }
}
