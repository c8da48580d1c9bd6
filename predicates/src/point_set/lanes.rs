//! The first filter on four queries of a point set at once, for a mesher's inner loop. On a vector a
//! bound for each query costs little, and unlike the set's it is tight within clusters too. Ties on the
//! corners of a box are broken there as well.

use super::PointSet;
use crate::arithmetic::hardware::cold_path;
use crate::arithmetic::hardware::vectors::{Vector, with_avx2};
use crate::batch::{close::Verdicts, shapes::transposed};
use crate::formula::expr::{Expr, Term};
use crate::stages::{
    corners,
    filter::{self, Estimate},
};
use crate::{insphere, orient3d};

impl<const D: usize> PointSet<'_, D> {
    /// Runs a mesher's main loop, compiled for AVX2 and FMA if the processor has them. Only what is
    /// inlined into `job` gains, so mark it and its hot functions `#[inline(always)]`.
    ///
    /// ```
    /// use exact_predicates::{PointSet, Sign};
    ///
    /// let points = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.], [0.2, 0.2, 0.2]];
    /// let facets = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];
    /// let is_inside = PointSet::new(&points)?.vectorized(#[inline(always)] |set| {
    ///     let sides = set.filter_orient3d(&facets, 4);
    ///     facets.iter().enumerate().all(|(i, &[a, b, c])| match sides.known >> i & 1 {
    ///         1 => sides.positive >> i & 1 == 1,
    ///         _ => set.orient3d([a, b, c, 4]) == Sign::Positive,
    ///     })
    /// });
    /// assert!(is_inside);
    /// # Ok::<(), exact_predicates::NonFinite>(())
    /// ```
    #[inline(always)]
    pub fn vectorized<T>(self, job: impl FnOnce(Self) -> T) -> T {
        with_avx2(
            #[inline(always)]
            move |avx2| job(Self { avx2, ..self }),
        )
    }

    /// Whether the filters on four queries decide anything. They do for the set that
    /// [`vectorized`](Self::vectorized) hands to its job, on a processor with AVX2.
    #[inline(always)]
    pub fn has_vectors(&self) -> bool {
        self.avx2.is_some()
    }
}

impl PointSet<'_, 3> {
    /// The signs that are quick to tell, of [`orient3d`](Self::orient3d) on each of four facets followed
    /// by `point`. A query with an index out of range stays unknown.
    #[cfg_attr(optimized, inline(always))]
    #[cfg_attr(not(optimized), inline)]
    pub fn filter_orient3d(&self, facets: &[[u32; 3]; 4], point: u32) -> Verdicts {
        let Some(avx2) = self.avx2 else { return Verdicts::default() };
        let inputs = self.inputs(avx2.zero(), facets, point);
        Verdicts::of(estimate::<_, _, 12>(orient3d::formula(), &inputs))
    }

    /// Likewise, of [`insphere_lexicographic`](Self::insphere_lexicographic) on each of four cells followed
    /// by `point`. No effort is spent on the ties of cells whose bit is not in `wanted`.
    #[cfg_attr(optimized, inline(always))]
    #[cfg_attr(not(optimized), inline)]
    pub fn filter_insphere_lexicographic(
        &self,
        cells: &[[u32; 4]; 4],
        point: u32,
        wanted: u32,
    ) -> Verdicts {
        let Some(avx2) = self.avx2 else { return Verdicts::default() };
        let zero = avx2.zero();
        let sure = Verdicts::of(estimate::<_, _, 15>(
            insphere::formula(),
            &self.inputs(zero, cells, point),
        ));
        if wanted & !sure.known == 0 {
            return sure;
        }
        cold_path();
        zero.out_of_line(
            #[inline(always)]
            move || {
                let inputs: [_; 15] = self.inputs(zero, cells, point);
                let ties = corners::depth(&inputs, 3).zeros() & wanted;
                if ties == 0 {
                    return sure;
                }
                let broken = Verdicts::of(Estimate {
                    value: super::raster::tie_breaker::<_, 3, 5>(&inputs),
                    bound: zero,
                });
                let positive = sure.positive | broken.positive & ties;
                let negative = sure.negative | broken.negative & ties;
                Verdicts { known: positive | negative, positive, negative }
            },
        )
    }

    #[cfg_attr(optimized, inline(always))]
    fn inputs<V: Vector, const K: usize, const N: usize>(
        &self,
        zero: V,
        queries: &[[u32; K]; 4],
        last: u32,
    ) -> [V; N] {
        let point = |index: u32| self.points.get(index as usize).unwrap_or(&[f64::NAN; 3]);
        let mut inputs = [zero; N];
        for place in 0..K {
            let own = |lane: usize| point(queries[lane][place]);
            let points = [own(0), own(1), own(2), own(3)];
            let coordinates: [V; 3] = transposed(zero, |lane, axis| points[lane][axis]);
            inputs[3 * place..][..3].copy_from_slice(&coordinates);
        }
        for (input, &coordinate) in inputs[3 * K..].iter_mut().zip(point(last)) {
            *input = zero.splat(coordinate);
        }
        inputs
    }
}

#[cfg_attr(optimized, inline(always))]
fn estimate<E: Expr, V: Vector, const N: usize>(_: Term<E>, inputs: &[V; N]) -> Estimate<V> {
    filter::first::<E, V, N>(inputs)
}
