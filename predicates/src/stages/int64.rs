//! The filter and the rungs for 64-bit integers. Nothing underflows on those, and nothing overflows: within the
//! limits of a formula, every value is under `2^(12 · 64 + 48)`.
//!
//! A difference of two integers rounds once on its way to a float, as a difference of floats does.
//! So the running filter carries over, with no floor. A lone input now rounds too.

use super::filter::{Estimate, in_floats};
use super::{Rungs, climb, fixed_width, wide};
use crate::Sign;
use crate::arithmetic::hardware::cold_path;
use crate::formula::algebra::{Algebra, Place};
use crate::formula::bounds::Bounds;
use crate::formula::expr::{Expr, Term};

/// The exact sign.
#[cfg_attr(optimized, inline(always))]
pub fn sign<E: Expr, const N: usize>(formula: Term<E>, inputs: &[i64; N]) -> Sign {
    let estimate = estimate(formula, inputs);
    estimate.sign_bit().unwrap_or_else(|| {
        cold_path();
        close_call(CloseCall { _formula: formula, inputs, bound: estimate.bound })
    })
}

/// The first filter.
#[cfg_attr(optimized, inline(always))]
pub fn estimate<E: Expr, const N: usize>(_: Term<E>, inputs: &[i64; N]) -> Estimate<f64> {
    let (value, magnitude) = in_floats::<E, _>(&Converted(inputs));
    let factor = const { Bounds::of::<f64>(&E::NODE.with_rounded_inputs()).running };
    Estimate { value, bound: magnitude * factor.get::<f64>() }
}

#[inline(never)]
fn close_call<E: Expr, const N: usize>(query: CloseCall<'_, E, N>) -> Sign {
    climb(query)
}

struct CloseCall<'a, E, const N: usize> {
    _formula: Term<E>,
    inputs: &'a [i64; N],
    bound: f64,
}

impl<E: Expr, const N: usize> Rungs for CloseCall<'_, E, N> {
    type Answer = Sign;

    /// The filter was unsure, so the value is at most twice the bound in size, and it is whole.
    #[inline]
    fn shortcuts(&mut self) -> Option<Sign> {
        (self.bound < 0.5).then_some(Sign::Zero)
    }

    #[cfg_attr(optimized, inline(always))]
    fn fixed_width(&mut self) -> Option<Sign> {
        fixed_width::of_i64::<E, N>(self.inputs)
    }

    #[inline]
    fn any_width(&mut self) -> Sign {
        wide::sign_of_i64(E::PROGRAM, self.inputs)
    }
}

/// Each value beside its magnitude.
struct Converted<'a, const N: usize>(&'a [i64; N]);

impl<const N: usize> Algebra for Converted<'_, N> {
    type Value = (f64, f64);

    #[cfg_attr(optimized, inline(always))]
    fn input(&self, i: usize) -> (f64, f64) {
        (self.0[i] as f64, (self.0[i] as f64).abs())
    }

    /// The difference may not fit an `i64`. Those of the upper 53 bits and of the lower 11 do, and
    /// are floats, so only their sum rounds.
    #[cfg_attr(optimized, inline(always))]
    fn difference(&self, i: usize, j: usize) -> (f64, f64) {
        let (a, b) = (self.0[i], self.0[j]);
        let value = ((a >> 11) - (b >> 11)) as f64 * 2048.0 + ((a & 2047) - (b & 2047)) as f64;
        (value, value.abs())
    }

    #[cfg_attr(optimized, inline(always))]
    fn constant(&self, n: i32) -> (f64, f64) {
        (n.into(), f64::from(n).abs())
    }

    #[cfg_attr(optimized, inline(always))]
    fn sum(
        &self,
        _: impl Place,
        left: (f64, f64),
        right: (f64, f64),
        subtract: bool,
    ) -> (f64, f64) {
        (if subtract { left.0 - right.0 } else { left.0 + right.0 }, left.1 + right.1)
    }

    #[cfg_attr(optimized, inline(always))]
    fn product(&self, _: impl Place, left: (f64, f64), right: (f64, f64)) -> (f64, f64) {
        (left.0 * right.0, left.1 * right.1)
    }
}
