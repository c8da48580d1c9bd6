//! The [fused] filter on four queries of a point set at once, for a mesher's inner loop. On a vector a
//! bound for each query costs little, and unlike the set's it is tight within clusters too.

#![allow(missing_docs)]

use super::{PointSet, close_insphere};
use crate::arithmetic::hardware::vectors::{Vector, avx2};
use crate::batch::{close::Verdicts, fused, shapes::transposed};
use crate::formula::expr::{Expr, Term};
use crate::{Sign, insphere, orient3d};

/// The four queries have their last point in common. One with an index out of range stays unknown.
#[derive(Clone, Copy)]
pub struct FourAtOnce<'a, V> {
    pub set: PointSet<'a, 3>,
    zero: V,
}

/// `None` without AVX2. It is quick only within `with_avx2`.
#[inline]
pub fn four_at_once(set: PointSet<'_, 3>) -> Option<FourAtOnce<'_, impl Vector>> {
    avx2().map(|zero| FourAtOnce { set, zero })
}

impl<V: Vector> FourAtOnce<'_, V> {
    #[cfg_attr(optimized, inline(always))]
    pub fn orient3d(&self, queries: &[[u32; 3]; 4], last: u32) -> Verdicts {
        self.filter::<_, 3, 12>(orient3d::formula(), queries, last)
    }

    #[cfg_attr(optimized, inline(always))]
    pub fn insphere(&self, queries: &[[u32; 4]; 4], last: u32) -> Verdicts {
        self.filter::<_, 4, 15>(insphere::formula(), queries, last)
    }

    /// [`PointSet::insphere_lexicographic`] for a query that stayed unknown.
    #[inline(never)]
    pub fn close_insphere(&self, [a, b, c, d, e]: [u32; 5]) -> Sign {
        let point = |index: u32| self.set.points[index as usize];
        close_insphere([point(a), point(b), point(c), point(d), point(e)])
    }

    #[cfg_attr(optimized, inline(always))]
    fn filter<E: Expr, const K: usize, const N: usize>(
        &self,
        _: Term<E>,
        queries: &[[u32; K]; 4],
        last: u32,
    ) -> Verdicts {
        let point = |index: u32| self.set.points.get(index as usize).unwrap_or(&[f64::NAN; 3]);
        let mut inputs = [self.zero; N];
        for place in 0..K {
            let own = |lane: usize| point(queries[lane][place]);
            let points = [own(0), own(1), own(2), own(3)];
            let coordinates: [V; 3] = transposed(self.zero, |lane, axis| points[lane][axis]);
            inputs[3 * place..][..3].copy_from_slice(&coordinates);
        }
        for (input, &coordinate) in inputs[3 * K..].iter_mut().zip(point(last)) {
            *input = self.zero.splat(coordinate);
        }
        Verdicts::of(fused::estimate::<E, V, N>(&inputs))
    }
}
