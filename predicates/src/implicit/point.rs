//! What an unrounded point holds, in either dimension.

use crate::formula::expr::{Expr, Term};
use crate::formula::program::Program;
use crate::predicates::constructions;
use crate::value::rounding::Dividends;

/// How a point is defined.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Float,
    /// In space, the second line is kept as a plane through it, and so has a third point.
    TwoLines,
    LinePlane,
    ThreePlanes,
}

impl Kind {
    /// Where each line or plane of such a point starts and ends among its input points.
    #[inline]
    pub fn spans<const D: usize>(self) -> &'static [[usize; 2]] {
        match self {
            Self::Float => &[],
            Self::LinePlane if D == 3 => &[[0, 2], [2, 5]],
            Self::ThreePlanes if D == 3 => &[[0, 3], [3, 6], [6, 9]],
            _ => &[[0, 2], [2, 4]],
        }
    }
}

/// A point in `D` dimensions, defined by up to `K` input points.
#[derive(Clone)]
#[doc(hidden)]
pub struct Unrounded<const D: usize, const K: usize> {
    /// Correctly rounded.
    pub near: [f64; D],
    /// On each axis, `|x − (near + low)| ≤ radius`.
    pub low: [f64; D],
    pub radius: [f64; D],
    /// On each axis, `radius + 4u·|low| ≤ error`. The second term is for sums that round a low word.
    pub error: f64,
    /// The point is a quotient of polynomials in its inputs. With `W` the one that divides,
    /// `1.2·|W| ≤ divisor`, so that a rounded product of a few of these still bounds that of their
    /// `W`s. It is at least 2^-100, so that such a product does not underflow.
    /// Its few bits keep a point in the plane at 128 bytes, which compilers copy without a call.
    pub divisor: f32,
    pub kind: Kind,
    pub inputs: [[f64; D]; K],
}

impl<const D: usize, const K: usize> Unrounded<D, K> {
    #[inline]
    pub fn float(near: [f64; D]) -> Self {
        Self {
            near,
            low: [0.0; D],
            radius: [0.0; D],
            error: 0.0,
            divisor: 1.0,
            kind: Kind::Float,
            inputs: [[0.0; D]; K],
        }
    }

    #[inline]
    pub fn is_float(&self) -> bool {
        self.kind == Kind::Float
    }

    #[inline]
    pub fn is_float_on(&self, axis: usize) -> bool {
        self.low[axis].abs() + self.radius[axis] == 0.0
    }

    /// The inputs of its construction.
    #[inline]
    pub fn definition(&self) -> &[[f64; D]] {
        &self.inputs[..[0, D + 2, 5, 9][self.kind as usize]]
    }

    /// The floats that it is a quotient of polynomials in: its own, if it is one.
    #[inline]
    pub fn exact_inputs(&self) -> &[f64] {
        if self.is_float() { &self.near } else { self.definition().as_flattened() }
    }

    /// The degree of `W` in the inputs.
    #[inline]
    pub fn degree(&self) -> u32 {
        [0, D as u32, 3, 6][self.kind as usize]
    }

    /// The lines and planes that have just this point in common, as two or three points each.
    #[inline]
    pub fn supports(&self) -> impl Iterator<Item = &[[f64; D]]> + Clone {
        self.kind.spans::<D>().iter().map(|&[start, end]| &self.inputs[start..end])
    }

    /// The formulas of its divisor and its dividends, unless it is a float.
    #[inline]
    pub fn programs(&self) -> Option<(Program, &'static [Program])> {
        fn of<E: Expr, T: Dividends<D>, const D: usize>(
            _: (Term<E>, T),
        ) -> (Program, &'static [Program]) {
            (E::PROGRAM, &T::PROGRAMS)
        }
        Some(match self.kind {
            Kind::Float => return None,
            _ if const { D == 2 } => of(constructions::line_line()),
            Kind::ThreePlanes => of(constructions::three_planes()),
            _ => of(constructions::line_plane()),
        })
    }
}
