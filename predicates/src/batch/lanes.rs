//! The float filter on vectors.

use super::close::{self, Verdicts};
use super::{Error, shapes::Shape};
use crate::Sign;
use crate::arithmetic::hardware::cold_path;
use crate::arithmetic::hardware::vectors::{Backend, Job, Vector};
use crate::formula::expr::{Expr, Term};
use crate::stages::filter::{self, Estimate};
use crate::stages::{Unsure, decide, later_stages};
use core::hint::black_box;

#[inline]
pub fn run<E: Expr, S: Shape, const N: usize>(
    backend: Backend,
    formula: Term<E>,
    shape: S,
    signs: &mut [Sign],
) -> Result<(), Error> {
    if shape.len() != signs.len() {
        return Err(Error::Length { queries: shape.len(), signs: signs.len() });
    }
    backend.run(Batch::<E, S, N> { formula, shape, signs })
}

struct Batch<'a, E, S, const N: usize> {
    formula: Term<E>,
    shape: S,
    signs: &'a mut [Sign],
}

impl<E: Expr, S: Shape, const N: usize> Job for Batch<'_, E, S, N> {
    type Output = Result<(), Error>;

    #[cfg_attr(optimized, inline(always))]
    fn run<V: Vector>(self, zero: V) -> Self::Output {
        let Self { formula, shape, signs } = self;
        let (mut start, mut resting) = (0, 0);
        let mut chunks = signs.chunks_exact_mut(V::LEN);
        for chunk in &mut chunks {
            let inputs = transposed(zero, shape.window(start, V::LEN));
            let Estimate { value, bound } = filter::first::<E, V, N>(&inputs);
            let positive = value.exceeds(zero);
            let mut verdicts =
                Verdicts { known: value.magnitude().exceeds(bound), positive, negative: !positive };
            if verdicts.known != (1 << V::LEN) - 1 {
                cold_path();
                // Loading them again keeps them from holding registers in the usual case.
                let inputs = transposed(zero, shape.window(black_box(start), V::LEN));
                verdicts =
                    close::decide::<E, V, N>(&inputs, Estimate { value, bound }, &mut resting);
                if verdicts.known != (1 << V::LEN) - 1 {
                    finish::<E, N>(
                        formula,
                        shape,
                        start,
                        verdicts,
                        bound.to_array().as_ref(),
                        chunk,
                    )?;
                    start += V::LEN;
                    continue;
                }
            }
            chunk.copy_from_slice(&verdicts.signs().as_flattened()[..V::LEN]);
            start += V::LEN;
        }
        for (sign, query) in chunks.into_remainder().iter_mut().zip(start..) {
            let inputs = gathered::<N>(shape, query);
            *sign = decide(formula, &inputs).ok_or_else(|| shape.fault(query, &inputs))?.sign;
        }
        Ok(())
    }
}

/// Stores the signs of the queries from `start` on, and finds the unknown ones one at a time. Out of
/// line, it takes no registers from the vector loop.
#[inline(never)]
fn finish<E: Expr, const N: usize>(
    formula: Term<E>,
    shape: impl Shape,
    start: usize,
    verdicts: Verdicts,
    bounds: &[f64],
    signs: &mut [Sign],
) -> Result<(), Error> {
    let known = verdicts.signs();
    for (lane, (sign, &bound)) in signs.iter_mut().zip(bounds).enumerate() {
        *sign = if verdicts.known >> lane & 1 == 1 {
            known.as_flattened()[lane]
        } else {
            let inputs = gathered::<N>(shape, start + lane);
            let decision = later_stages(formula, &inputs, Unsure(bound));
            decision.ok_or_else(|| shape.fault(start + lane, &inputs))?.sign
        };
    }
    Ok(())
}

#[cfg_attr(optimized, inline(always))]
fn gathered<const N: usize>(shape: impl Shape, query: usize) -> [f64; N] {
    let mut inputs = [0.0; N];
    for (i, input) in inputs.iter_mut().enumerate() {
        *input = shape.input(query, i);
    }
    inputs
}

/// One vector for each coordinate, with one query in each lane.
#[cfg_attr(optimized, inline(always))]
fn transposed<V: Vector, const N: usize>(zero: V, window: impl Shape) -> [V; N] {
    let mut inputs = [zero; N];
    // Written out, because the optimizer will not unroll a loop this large.
    macro_rules! load {
        ($($pair:literal)*) => {
            const { assert!(N <= 2 * [$($pair),*].len()) };
            $(if $pair < N.div_ceil(2) {
                // With an odd number, the last pair overlaps the one before.
                let i = usize::min($pair + $pair, N - 2);
                [inputs[i], inputs[i + 1]] = zero.transpose(
                    #[inline(always)]
                    |lane| [window.input(lane, i), window.input(lane, i + 1)],
                );
            })*
        };
    }
    load!(0 1 2 3 4 5 6 7);
    inputs
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::hardware::vectors::portable;
    use crate::batch::shapes::Listed;
    use crate::incircle;
    use oracle::{Class, Predicate};
    use std::{vec, vec::Vec};

    /// What processors other than x86 run.
    #[test]
    fn portable_lanes_agree_with_the_oracle() {
        let mut rng = oracle::rng(8);
        for len in 0..70 {
            let class = |i: usize| {
                if len % 2 == 0 { Class::ALL[i / 4 % 5] } else { Class::ALL[i % 11 % 8] }
            };
            let queries: Vec<_> = (0..len)
                .map(|i| oracle::points(&class(i).query(Predicate::Incircle, &mut rng)))
                .collect();
            let mut signs = vec![Sign::Zero; len];
            let (formula, shape) = (incircle::formula(), Listed::<[f64; 2], 2, 4>(&queries));
            Batch::<_, _, 8> { formula, shape, signs: &mut signs }.run(portable::zero()).unwrap();
            for (query, sign) in queries.iter().zip(signs) {
                assert_eq!(sign as i8, Predicate::Incircle.sign(query.as_flattened()));
            }
        }
    }
}
