//! What an unrounded point holds, in either dimension.

use super::exact;
use crate::formula::expr::{Expr, Term};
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
    /// Two lines (4), a line and a plane (5), or three planes (9). None for a point that is `near`.
    count: u8,
    points: [[f64; D]; K],
}

impl<const D: usize, const K: usize> Site<D, K> {
    #[inline]
    pub fn float(near: [f64; D]) -> Self {
        Self { near, low: [0.0; D], radius: [0.0; D], slack: 0.0, count: 0, points: [[0.0; D]; K] }
    }

    /// A construction on finite inputs, unless its divisor is zero.
    #[inline(never)]
    pub fn crossing<E: Expr, T: Dividends<D>, const N: usize>(
        formulas: (Term<E>, T),
        inputs: &[f64; N],
    ) -> Option<Self> {
        // A coordinate that may be a float is settled now. It is where ties are likely, and with a
        // radius of zero they need no further arithmetic.
        let axes = filtered_point(formulas, inputs, |axis| axis)
            .filter(|axes| axes.iter().all(|axis| axis.low.abs() > axis.radius))
            .or_else(|| exact::approximate(E::PROGRAM, T::PROGRAMS, inputs))?;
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

    /// The lines and planes that define a crossing, as two or three points each.
    #[inline]
    pub fn supports(&self) -> impl Iterator<Item = &[[f64; D]]> {
        let (line, rest) = self.definition().split_at(if self.count == 5 { 2 } else { 0 });
        line.chunks_exact(2).chain(rest.chunks_exact(D))
    }
}
