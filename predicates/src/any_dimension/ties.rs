//! Breaks a tie of a determinant, in the order of [`taylor`].
//!
//! With a column of ones appended, each point has a row of its own, and the determinant is linear in that. So
//! a derivative is the determinant in which some rows are replaced by their derivatives. Those have a zero
//! in the last column, and the first row that is not replaced serves as the origin of the others.

use super::matrix::{ANY_NODE, MAX_ORDER, Matrix, Row};
use super::rungs::MAX_INPUTS;
use crate::Sign;
use crate::arithmetic::hardware::{stack::Stack, vectors::Vector};
use crate::formula::algebra::Algebra;
use crate::perturbed::taylor;
use crate::stages::filter::{Estimate, Magnitude, Plain};
use crate::stages::range::Span;
use crate::stages::residues::{Integer, Moduli, Residues};

/// The derivatives of a point's row that are not zero. Only the lift has a second one.
#[derive(Clone, Copy, PartialEq)]
enum Taken {
    Never,
    Once { axis: usize },
    Twice,
}

/// The origin has been swapped into the last place.
struct Derivative<const D: usize, const LIFTED: bool> {
    points: [[f64; D]; MAX_ORDER + 1],
    taken: [Taken; MAX_ORDER + 1],
    span: Span,
}

impl<const D: usize, const LIFTED: bool> Derivative<D, LIFTED> {
    const POINTS: usize = Matrix::<D, LIFTED, true>::ORDER + 1;

    fn inputs(&self) -> &[f64] {
        self.points[..Self::POINTS].as_flattened()
    }

    #[cfg_attr(optimized, inline(always))]
    fn determinant<A: Algebra>(&self, algebra: &A) -> A::Value {
        Matrix::<D, LIFTED, true>::of_rows::<A, false>(
            algebra,
            #[inline(always)]
            |row, entries: &mut Row<A>| match self.taken[row] {
                Taken::Never => Matrix::<D, LIFTED, true>::row(algebra, row, entries),
                Taken::Once { axis } => {
                    entries[axis] = algebra.constant(1);
                    let offset = Matrix::<D, LIFTED, true>::leaf(algebra, row, axis);
                    entries[D] = algebra.sum(ANY_NODE, offset, offset, false);
                }
                Taken::Twice => entries[D] = algebra.constant(2),
            },
        )
    }
}

impl<const D: usize, const LIFTED: bool> Integer for Derivative<D, LIFTED> {
    #[cfg_attr(optimized, inline(always))]
    fn residues<V: Vector>(&self, moduli: Moduli<V>) -> V {
        let mut inputs = Stack::<V, MAX_INPUTS>::new();
        moduli.load(self.inputs(), self.span, &mut inputs);
        self.determinant(&Residues { moduli, inputs: &inputs, one: None })
    }
}

/// For finite points with distinct indices, whose determinant is zero.
#[inline(never)]
pub fn break_tie<const D: usize, const LIFTED: bool>(
    points: &[[f64; D]],
    indices: &[usize],
) -> Sign {
    let (last, span) = (points.len() - 1, Span::of(points.as_flattened()).fit_for(true));
    let mut by_rank = [0; MAX_ORDER + 1];
    for (point, index) in indices.iter().enumerate() {
        by_rank[indices.iter().filter(|&other| other < index).count()] = point;
    }
    taylor::leading_sign(points.len() * D, |factors| {
        let mut own = Derivative::<D, LIFTED> {
            points: [[0.0; D]; MAX_ORDER + 1],
            taken: [Taken::Never; MAX_ORDER + 1],
            span,
        };
        own.points[..=last].copy_from_slice(points);
        for factor in factors {
            let (taken, axis) = (&mut own.taken[by_rank[factor / D]], D - 1 - factor % D);
            *taken = match *taken {
                Taken::Never => Taken::Once { axis },
                once if LIFTED && once == (Taken::Once { axis }) => Taken::Twice,
                _ => return None,
            };
        }
        // Two equal rows stay equal in every further derivative, or become zero.
        let taken = &own.taken[..=last];
        let is_constant = |row: Taken| row == Taken::Twice || !LIFTED && row != Taken::Never;
        if (1..=last).any(|row| is_constant(taken[row]) && taken[..row].contains(&taken[row])) {
            return None;
        }
        let origin = taken.iter().rposition(|&row| row == Taken::Never)?;
        own.points.swap(origin, last);
        own.taken.swap(origin, last);

        let (inputs, bounds) = (own.inputs(), Matrix::<D, LIFTED, true>::BOUNDS);
        let (value, magnitude) =
            own.determinant(&(Plain(inputs), Magnitude { inputs, floor: bounds.floor.get() }));
        let estimate = Estimate { value, bound: magnitude * bounds.running.get::<f64>() };
        let degree = Matrix::<D, LIFTED, true>::DEGREE.checked_sub(factors.len() as u32)?;
        let bits = || taylor::bits(Matrix::<D, LIFTED, true>::WEIGHT, degree, span, estimate);
        Some(
            estimate.sign().unwrap_or_else(|| own.sign::<{ taylor::MAX_MODULI }>(bits()))
                * Sign::nonzero(origin == last),
        )
    })
}
