//! What an unrounded point holds, in either dimension.

use crate::formula::expr::{Expr, Term};
use crate::formula::program::Program;
use crate::predicates::constructions;
use crate::stages::input_errors::Approximation;
use crate::value::rounding::Dividends;

/// How a point is defined.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Float,
    /// In space, the second line is kept as a plane through it, and so has a third point.
    TwoLines,
    LinePlane,
    ThreePlanes,
    /// These two have one more input point, with their parameters and then ones.
    OnSegment,
    OnTriangle,
    Circumcenter,
}

impl Kind {
    /// Where each line or plane of such a point starts and ends among its input points.
    #[inline]
    pub fn spans<const D: usize>(self) -> &'static [[usize; 2]] {
        match self {
            Self::Float | Self::Circumcenter => &[],
            Self::OnSegment => &[[0, 2]],
            Self::OnTriangle => &[[0, 3]],
            Self::LinePlane if D == 3 => &[[0, 2], [2, 5]],
            Self::ThreePlanes if D == 3 => &[[0, 3], [3, 6], [6, 9]],
            _ => &[[0, 2], [2, 4]],
        }
    }
}

/// A point in `D` dimensions, defined by up to `K` input points.
#[derive(Clone, Copy)]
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
    pub fn on(&self, axis: usize) -> Approximation {
        Approximation { near: self.near[axis], low: self.low[axis], radius: self.radius[axis] }
    }

    /// The inputs of its construction.
    #[inline]
    pub fn definition(&self) -> &[[f64; D]] {
        &self.inputs[..[0, D + 2, 5, 9, 3, 4, D + 1][self.kind as usize]]
    }

    /// The floats that it is a quotient of polynomials in: its own, if it is one.
    #[inline]
    pub fn exact_inputs(&self) -> &[f64] {
        if self.is_float() { &self.near } else { self.definition().as_flattened() }
    }

    /// The degree of `W` in the inputs.
    #[inline]
    pub fn degree(&self) -> u32 {
        [0, D as u32, 3, 6, 1, 1, D as u32][self.kind as usize]
    }

    /// Whether its supports have just this point in common.
    #[inline]
    pub fn is_crossing(&self) -> bool {
        matches!(self.kind, Kind::TwoLines | Kind::LinePlane | Kind::ThreePlanes)
    }

    /// The lines and planes of its definition, as two or three points each.
    #[inline]
    pub fn supports(&self) -> impl Iterator<Item = &[[f64; D]]> + Clone {
        self.kind.spans::<D>().iter().map(|&[start, end]| &self.inputs[start..end])
    }

    /// Its formulas, unless it is a float.
    #[inline]
    pub fn formulas(&self) -> Option<Formulas> {
        Some(match self.kind {
            Kind::Float => return None,
            Kind::OnSegment if const { D == 2 } => Formulas::of(constructions::on_segment2d()),
            Kind::Circumcenter if const { D == 2 } => Formulas::of(constructions::circumcenter2d()),
            _ if const { D == 2 } => Formulas::of(constructions::line_line()),
            Kind::TwoLines | Kind::LinePlane => Formulas::of(constructions::line_plane()),
            Kind::ThreePlanes => Formulas::of(constructions::three_planes()),
            Kind::OnSegment => Formulas::of(constructions::on_segment3d()),
            Kind::OnTriangle => Formulas::of(constructions::on_triangle()),
            Kind::Circumcenter => Formulas::of(constructions::circumcenter3d()),
        })
    }
}

/// The divisor and the dividends of a construction as one program, so that they share their parts.
#[derive(Clone, Copy)]
pub struct Formulas {
    pub program: Program,
    /// The steps that give them.
    pub divisor: usize,
    pub dividends: [usize; 3],
}

impl Formulas {
    /// Times its divisor, a coordinate has a weight under two to this power.
    pub const WEIGHT_BITS: i32 = 10;

    #[inline]
    pub fn of<E: Expr, T: Dividends<D>, const D: usize>(_: (Term<E>, T)) -> Self {
        const {
            assert!(E::NODE.weight + T::WEIGHT < 1 << Self::WEIGHT_BITS);
            let steps = T::SumWith::<E>::PROGRAM.steps;
            let (mut sum, mut dividends, mut axis) = (steps.len() - 1, [0; 3], D);
            while axis > 0 {
                axis -= 1;
                (sum, dividends[axis]) =
                    (steps[sum].operands[0] as usize, steps[sum].operands[1] as usize);
            }
            let program =
                Program { steps: steps.split_at(steps.len() - 1).0, ..T::SumWith::<E>::PROGRAM };
            Self { program, divisor: sum, dividends }
        }
    }
}
