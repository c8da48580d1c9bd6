//! The float filter on vectors, for as long as it is sure.

use super::close::Verdicts;
use super::{
    Error, block,
    shapes::{Rows, Shape},
};
use crate::arithmetic::hardware::vectors::{Backend, Job, Vector};
use crate::formula::arguments::Layout;
use crate::formula::expr::{Expr, Term};
use crate::stages::filter;
use crate::{Point, Sign};
use core::mem::replace;

/// The form `batch` of any formula.
#[inline]
pub fn of_rows<E: Expr, const N: usize, const LAYOUT: Layout>(
    formula: Term<E>,
    queries: &[impl Point<N>],
    signs: &mut [Sign],
) -> Result<(), Error> {
    run::<E, _, N>(Backend::best(), formula, Rows::<_, N, LAYOUT>(queries), signs)
}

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
    // A coordinate that the formula does not read would pass the filter even if it is not finite.
    if const { E::NODE.inputs.count_ones() as usize != N } {
        return signs.iter_mut().enumerate().try_for_each(|(query, sign)| {
            block::alone::<E, N>(formula, shape, query).map(|own| *sign = own)
        });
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
        let (end, mut start, mut prediction) = (signs.len() - signs.len() % V::LEN, 0, None);

        while start < end {
            let resumed = start;
            // On x86, each vector is loaded a turn ahead, so that the arithmetic does not wait for it.
            // NEON has too few registers left for that, and would spend instructions on copies.
            let mut next = shape.vectors(zero, start);
            for chunk in signs[start..end].chunks_exact_mut(V::LEN) {
                let inputs = if cfg!(vectors = "x86") {
                    replace(&mut next, shape.vectors(zero, (start + V::LEN).min(end - V::LEN)))
                } else {
                    shape.vectors(zero, start)
                };
                let Some(verdicts) = Verdicts::of_all(filter::first::<E, V, N>(&inputs)) else {
                    break;
                };
                chunk.copy_from_slice(&verdicts.signs().as_flattened()[..V::LEN]);
                start += V::LEN;
            }
            if start < end {
                let signs = &mut signs[start..end.min(start + block::QUERIES)];
                let (len, usual) = (signs.len(), prediction.filter(|_| start == resumed));
                // Out of line, it takes no registers from the loop above.
                prediction = zero.out_of_line(
                    #[inline(always)]
                    move || block::run::<E, V, N>(zero, formula, shape, (start, signs), usual),
                )?;
                start += len;
            }
        }
        for (sign, query) in signs[end..].iter_mut().zip(end..) {
            *sign = block::alone::<E, N>(formula, shape, query)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::hardware::vectors::portable;
    use crate::batch::shapes::Listed;
    use crate::incircle;
    use oracle::{Class, Predicate};
    use std::{vec, vec::Vec};

    fn agree_with_the_oracle(zero: impl Vector) {
        let mut rng = oracle::rng(8);
        for len in (0..70).chain(600..624) {
            let class = |i: usize| match len % 3 {
                0 => Class::ALL[i / 4 % 5],
                1 => Class::ALL[i % 11 % 8],
                _ => Class::ALL[(len + i / 300) % 8],
            };
            let queries: Vec<_> = (0..len)
                .map(|i| oracle::points(&class(i).query(Predicate::Incircle, &mut rng)))
                .collect();
            let mut signs = vec![Sign::Zero; len];
            let (formula, shape) = (incircle::formula(), Listed::<[f64; 2], 2, 4>(&queries));
            Batch::<_, _, 8> { formula, shape, signs: &mut signs }.run(zero).unwrap();
            for (query, sign) in queries.iter().zip(signs) {
                assert_eq!(sign as i8, Predicate::Incircle.sign(query.as_flattened()));
            }
        }
    }

    /// What processors other than x86 run.
    #[test]
    fn portable_lanes_agree_with_the_oracle() {
        agree_with_the_oracle(portable::zero());
    }

    #[test]
    fn eight_lanes_agree_with_the_oracle() {
        agree_with_the_oracle(portable::eight_zeros());
    }
}
