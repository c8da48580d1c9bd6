//! What an unrounded point holds, in either dimension.

use super::exact;
use crate::arithmetic::float::power_of_two;
use crate::formula::expr::{Expr, Term};
use crate::stages::lattice::is_coarse;
use crate::value::rounding::{Approximation, Dividends, U, filtered_point};
use core::array::from_fn;

/// A point in `D` dimensions, defined by up to `K` input points.
#[derive(Clone)]
pub struct Site<const D: usize, const K: usize> {
    /// Correctly rounded.
    pub near: [f64; D],
    /// Each coordinate is within its `radius` of `near + low`.
    pub low: [f64; D],
    pub radius: [f64; D],
    /// At least each `radius + 4u · |low|`, which also covers a rounded use of the low words.
    pub slack: f64,
    /// At least the size of the divisor, with room for some roundings, and far from underflow.
    pub divisor: f64,
    /// Two lines (4), a line and a plane (5), or three planes (9). None for a point that is `near`.
    count: u8,
    points: [[f64; D]; K],
}

impl<const D: usize, const K: usize> Site<D, K> {
    #[inline]
    pub fn float(near: [f64; D]) -> Self {
        Self {
            near,
            low: [0.0; D],
            radius: [0.0; D],
            slack: 0.0,
            divisor: 1.0,
            count: 0,
            points: [[0.0; D]; K],
        }
    }

    /// A construction on finite inputs, unless its divisor is zero.
    #[inline(never)]
    pub fn crossing<E: Expr, T: Dividends<D>, const N: usize>(
        formulas: (Term<E>, T),
        inputs: &[f64; N],
    ) -> Option<Self> {
        let filtered = filtered_point(formulas, inputs, Some).and_then(|found| {
            let mut axes = found.axes;
            for (axis, is_rounded) in axes.iter_mut().zip(found.is_rounded) {
                // A coordinate that may be a float is settled now. That is where ties are likely,
                // and with a radius of zero they need no further arithmetic.
                if !(is_rounded && axis.low.abs() > axis.radius) {
                    *axis = on_lattice(*axis, E::NODE.degree, found.divisor, inputs)?;
                }
            }
            Some((axes, found.divisor))
        });
        let (axes, divisor) =
            filtered.or_else(|| exact::approximate(E::PROGRAM, T::PROGRAMS, inputs))?;
        let (near, mut points) = (axes.map(|axis| axis.near), [[0.0; D]; K]);
        if axes.iter().all(|axis| axis.low == 0.0 && axis.radius == 0.0) {
            return Some(Self::float(near));
        }
        points.as_flattened_mut()[..N].copy_from_slice(inputs);
        // Twice the low word's share, and the least normal number, cover the roundings here.
        let slack = |axis: &Approximation| 2.0 * axis.radius + 8.0 * U * axis.low.abs();
        Some(Self {
            near,
            low: from_fn(|i| axes[i].low),
            radius: from_fn(|i| axes[i].radius),
            slack: axes.iter().map(slack).fold(f64::MIN_POSITIVE, f64::max),
            divisor: divisor.max(power_of_two(-100)),
            count: (N / D) as u8,
            points,
        })
    }

    #[inline]
    pub fn is_float(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub fn definition(&self) -> &[[f64; D]] {
        &self.points[..self.count.into()]
    }

    /// The degree of the divisor in the inputs: one for a line, and two for a plane.
    #[inline]
    pub fn degree(&self) -> u32 {
        self.supports().map(|support| support.len() as u32 - 1).sum()
    }

    /// The lines and planes that define a crossing, as two or three points each.
    #[inline]
    pub fn supports(&self) -> impl Iterator<Item = &[[f64; D]]> {
        let (line, rest) = self.definition().split_at(if self.count == 5 { 2 } else { 0 });
        line.chunks_exact(2).chain(rest.chunks_exact(D))
    }
}

/// The float that a coordinate is, if a coarse lattice shows that. Their difference times the divisor
/// is a polynomial of one more degree, in the inputs and that float, and is too small for anything
/// but zero.
#[inline]
fn on_lattice(
    axis: Approximation,
    degree: u32,
    divisor: f64,
    inputs: &[f64],
) -> Option<Approximation> {
    let near = if axis.near.abs() <= axis.radius { 0.0 } else { axis.near };
    let bound = divisor * (axis.radius + axis.low.abs() + (axis.near - near).abs());
    let is_exact = is_coarse(degree + 1, &[near], bound) && is_coarse(degree + 1, inputs, bound);
    is_exact.then_some(Approximation { near, low: 0.0, radius: 0.0 })
}
