//! The float filter on vectors, and the choice of instruction set.

#![allow(missing_docs)]

use super::{Error, shapes::Shape};
use crate::formula::expr::{Expr, Term};
use crate::stages::Unsure;
use crate::stages::filter::{self, Estimate, Lanes};
use crate::{Decision, Sign};
use core::ops::{Add, Mul, Sub};
use fearless_simd::{Level, dispatch, prelude::*};

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Backend(Level);

impl Backend {
    #[inline]
    pub fn best() -> Self {
        Self(Level::try_detect().unwrap_or(Level::baseline()))
    }

    /// Every instruction set that this processor has, for tests and benchmarks.
    pub fn all() -> impl Iterator<Item = Self> {
        let best = Self::best().0;
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let levels = [
            best.as_sse2().map(Level::Sse2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_avx2().map(Level::Avx2),
            best.as_avx512().map(Level::Avx512),
        ];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let levels = [Some(best)];
        levels.into_iter().flatten().map(Self)
    }

    pub(super) fn run<E: Expr, const N: usize>(
        self,
        _: Term<E>,
        later_stages: LaterStages<N>,
        shape: impl Shape,
        signs: &mut [Sign],
    ) -> Result<(), Error> {
        if shape.len() != signs.len() {
            return Err(Error::Length { queries: shape.len(), signs: signs.len() });
        }
        dispatch!(self.0, simd => native::<_, E, N>(simd, later_stages, shape, signs))
    }
}

type LaterStages<const N: usize> = fn(&[f64; N], Unsure) -> Option<Decision>;

#[inline(always)]
fn native<S: Simd, E: Expr, const N: usize>(
    simd: S,
    later_stages: LaterStages<N>,
    shape: impl Shape,
    signs: &mut [Sign],
) -> Result<(), Error> {
    evaluate::<S, S::f64s, E, N>(simd, later_stages, shape, signs)
}

#[inline(always)]
fn evaluate<S: Simd, V: SimdFloat<S, Element = f64>, E: Expr, const N: usize>(
    simd: S,
    later_stages: LaterStages<N>,
    shape: impl Shape,
    signs: &mut [Sign],
) -> Result<(), Error> {
    let mut start = 0;
    let mut chunks = signs.chunks_exact_mut(V::LEN);
    for chunk in &mut chunks {
        let window = shape.window(start, V::LEN);
        let estimate = filter::first::<E, Vector<S, V>, N>(&transposed(simd, window));
        let (value, bound) = (estimate.value.lanes, estimate.bound.lanes);
        if value.abs().simd_gt(bound).to_bitmask() == (1 << V::LEN) - 1 {
            let positive = value.simd_gt(0.0).to_bitmask() as usize;
            chunk.copy_from_slice(&SIGNS_OF_MASK[positive % 256][..V::LEN]);
        } else {
            core::hint::cold_path();
            finish(later_stages, shape, start, value.as_slice(), bound.as_slice(), chunk)?;
        }
        start += V::LEN;
    }
    for (sign, query) in chunks.into_remainder().chunks_mut(1).zip(start..) {
        let Estimate { value, bound } = filter::first::<E, f64, N>(&gathered(shape, query));
        finish(later_stages, shape, query, &[value], &[bound], sign)?;
    }
    Ok(())
}

/// Turns the filter's results for the queries from `start` on into signs, one at a time. Out of
/// line, it takes no registers from the vector loop.
#[inline(never)]
fn finish<const N: usize>(
    later_stages: LaterStages<N>,
    shape: impl Shape,
    start: usize,
    values: &[f64],
    bounds: &[f64],
    signs: &mut [Sign],
) -> Result<(), Error> {
    for (query, ((sign, &value), &bound)) in (start..).zip(signs.iter_mut().zip(values).zip(bounds))
    {
        let decided = Estimate { value, bound }
            .sign()
            .or_else(|| Some(later_stages(&gathered(shape, query), Unsure(bound))?.sign));
        *sign = decided.ok_or_else(|| shape.fault(query, &gathered::<N>(shape, query)))?;
    }
    Ok(())
}

#[inline(always)]
fn gathered<const N: usize>(shape: impl Shape, query: usize) -> [f64; N] {
    let mut inputs = [0.0; N];
    for (i, input) in inputs.iter_mut().enumerate() {
        *input = shape.input(query, i);
    }
    inputs
}

/// One vector for each coordinate, with one query in each lane.
#[inline(always)]
fn transposed<S: Simd, V: SimdFloat<S, Element = f64>, const N: usize>(
    simd: S,
    window: impl Shape,
) -> [Vector<S, V>; N] {
    let mut inputs = [Vector { simd, lanes: V::splat(simd, 0.0) }; N];
    // Written out, because the optimizer will not unroll a loop this large.
    macro_rules! load {
        ($($i:literal)*) => {
            const { assert!(N <= [$($i),*].len()) };
            $(if let Some(input) = inputs.get_mut($i) {
                input.lanes = V::from_fn(simd, #[inline(always)] |lane| window.input(lane, $i));
            })*
        };
    }
    load!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14);
    inputs
}

/// For each mask of eight lanes, `Positive` where a bit is set and `Negative` elsewhere.
static SIGNS_OF_MASK: [[Sign; 8]; 256] = {
    let mut table = [[Sign::Negative; 8]; 256];
    let mut i = 0;
    while i < 256 * 8 {
        if (i / 8) >> (i % 8) & 1 == 1 {
            table[i / 8][i % 8] = Sign::Positive;
        }
        i += 1;
    }
    table
};

#[derive(Clone, Copy)]
struct Vector<S, V> {
    simd: S,
    lanes: V,
}

macro_rules! lanewise {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd, V: SimdFloat<S, Element = f64>> $operator for Vector<S, V> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self { lanes: $operator::$method(self.lanes, other.lanes), ..self }
            }
        }
    )*};
}

lanewise!(Add add, Sub sub, Mul mul);

impl<S: Simd, V: SimdFloat<S, Element = f64>> Lanes for Vector<S, V> {
    type Float = f64;

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        Self { lanes: V::splat(self.simd, value), ..self }
    }

    #[inline(always)]
    fn magnitude(self) -> Self {
        Self { lanes: self.lanes.abs(), ..self }
    }

    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        Self { lanes: self.lanes.max(other.lanes), ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::batch::shapes::Listed;
    use crate::incircle;
    use oracle::{Class, Predicate};
    use std::{vec, vec::Vec};

    /// The width of AVX-512, on whatever this processor has.
    #[test]
    fn eight_lanes_agree_with_the_oracle() {
        fn eight<S: Simd, E: Expr>(
            simd: S,
            _: Term<E>,
            queries: &[[[f64; 2]; 4]],
            signs: &mut [Sign],
        ) -> Result<(), Error> {
            let later_stages = incircle::__later_stages;
            evaluate::<S, fearless_simd::f64x8<S>, E, 8>(simd, later_stages, Listed(queries), signs)
        }
        let mut rng = oracle::rng(8);
        for len in 0..70 {
            let class = |i: usize| if i % 11 == 3 { Class::Decimal } else { Class::Uniform };
            let queries: Vec<_> = (0..len)
                .map(|i| oracle::points(&class(i).query(Predicate::Incircle, &mut rng)))
                .collect();
            let mut signs = vec![Sign::Zero; len];
            dispatch!(Backend::best().0, simd => eight(simd, incircle::formula(), &queries, &mut signs)).unwrap();
            for (query, sign) in queries.iter().zip(signs) {
                assert_eq!(sign as i8, Predicate::Incircle.sign(query.as_flattened()));
            }
        }
    }
}
