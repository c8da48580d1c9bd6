//! What a formula takes in its form for unrounded points.

#![allow(missing_docs)]

use super::point::{Formulas, Unrounded};
use super::{Point2, Point3};
use crate::Point;
use crate::stages::input_errors::Approximation;
use core::array::from_fn;

/// An argument of a predicate's `implicit` form: a [`&Point2`](Point2), a [`&Point3`](Point3), or any plain [`Point`].
#[diagnostic::on_unimplemented(
    note = "give a reference to a `Point2` or `Point3`, or a plain point"
)]
pub trait Argument<const D: usize> {
    #[doc(hidden)]
    fn __parts(&self) -> Parts<'_, D>;
}

/// The coordinates, a bound on the error of each, and what they are exactly.
pub type Parts<'a, const D: usize> = ([Approximation; D], f64, Source<'a>);

/// An unrounded point comes with the axes that it is seen on.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    Plain,
    Flat(&'a Unrounded<2, 4>, &'a [usize]),
    Solid(&'a Unrounded<3, 9>, &'a [usize]),
}

impl<P: Point<D>, const D: usize> Argument<D> for P {
    #[inline]
    fn __parts(&self) -> Parts<'_, D> {
        (self.coordinates().map(Approximation::exact), 0.0, Source::Plain)
    }
}

/// A point, seen on some of its axes.
pub struct Seen<'a, T, const A: usize>(pub &'a T, pub &'a [usize; A]);

macro_rules! arguments {
    ($($point:ident $source:ident $dimension:literal $axes:tt;)+) => {$(
        impl<const A: usize> Argument<A> for Seen<'_, $point, A> {
            #[inline]
            fn __parts(&self) -> Parts<'_, A> {
                let Self($point(point), axes) = *self;
                (from_fn(|i| point.on(axes[i])), point.error, Source::$source(point, axes))
            }
        }

        impl Argument<$dimension> for &$point {
            #[inline]
            fn __parts(&self) -> Parts<'_, $dimension> {
                (from_fn(|axis| self.0.on(axis)), self.0.error, Source::$source(&self.0, &$axes))
            }
        }
    )+};
}

arguments! {
    Point2 Flat 2 [0, 1];
    Point3 Solid 3 [0, 1, 2];
}

/// A point that is no float: the first point of its inputs, plus dividends over a divisor.
#[derive(Clone, Copy)]
pub struct Quotient<'a> {
    pub inputs: &'a [f64],
    pub axes: &'a [usize],
    /// The degree of the divisor in the inputs, and a bound on its size.
    pub degree: u32,
    pub divisor: f64,
}

impl<'a> Source<'a> {
    #[inline]
    pub fn quotient(self) -> Option<Quotient<'a>> {
        #[inline]
        fn of<'a, const D: usize, const K: usize>(
            point: &'a Unrounded<D, K>,
            axes: &'a [usize],
        ) -> Option<Quotient<'a>> {
            let (inputs, degree) = (point.definition().as_flattened(), point.degree());
            (!point.is_float()).then_some(Quotient {
                inputs,
                axes,
                degree,
                divisor: point.divisor.into(),
            })
        }
        match self {
            Self::Plain => None,
            Self::Flat(point, axes) => of(point, axes),
            Self::Solid(point, axes) => of(point, axes),
        }
    }

    #[inline]
    pub fn formulas(self) -> Option<Formulas> {
        match self {
            Self::Plain => None,
            Self::Flat(point, _) => point.formulas(),
            Self::Solid(point, _) => point.formulas(),
        }
    }
}
