//! The [fused] filter on four queries of a point set at once, for a mesher's inner loop. On a vector a
//! bound for each query costs little, and unlike the set's it is tight within clusters too. Ties on the
//! corners of a box are broken there as well.

#![allow(missing_docs)]

use super::PointSet;
use crate::arithmetic::float::power_of_two;
use crate::arithmetic::hardware::cold_path;
use crate::arithmetic::hardware::vectors::{Vector, avx2};
use crate::batch::{close::Verdicts, fused, shapes::transposed};
use crate::formula::expr::{Expr, Term};
use crate::point::flattened;
use crate::stages::{corners, filter::Estimate};
use crate::{insphere, orient3d};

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
        Verdicts::of(estimate::<_, V, 12>(orient3d::formula(), &self.inputs(queries, last)))
    }

    /// As [`PointSet::insphere_lexicographic`]. Ties are looked for only in these `lanes`.
    #[cfg_attr(optimized, inline(always))]
    pub fn insphere(&self, queries: &[[u32; 4]; 4], last: u32, lanes: u32) -> Verdicts {
        let sure =
            Verdicts::of(estimate::<_, V, 15>(insphere::formula(), &self.inputs(queries, last)));
        if lanes & !sure.known == 0 {
            return sure;
        }
        cold_path();
        self.zero.out_of_line(
            #[inline(always)]
            move || {
                let inputs = self.inputs(queries, last);
                let ties = corners::depth(&inputs, 3).zeros() & lanes;
                if ties == 0 {
                    return sure;
                }
                let broken =
                    Verdicts::of(Estimate { value: tie_breaker(&inputs), bound: self.zero });
                let (positive, negative) = (
                    sure.positive | broken.positive & ties,
                    sure.negative | broken.negative & ties,
                );
                Verdicts { known: positive | negative, positive, negative }
            },
        )
    }

    #[cfg_attr(optimized, inline(always))]
    fn inputs<const K: usize, const N: usize>(&self, queries: &[[u32; K]; 4], last: u32) -> [V; N] {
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
        inputs
    }
}

#[cfg_attr(optimized, inline(always))]
fn estimate<E: Expr, V: Vector, const N: usize>(_: Term<E>, inputs: &[V; N]) -> Estimate<V> {
    fused::estimate::<E, V, N>(inputs)
}

/// A number with the sign of [`raise_lifts`](crate::perturbed::raise_lifts), for five corners of a box.
///
/// As in [`raster`](super::raster), they become zeros and ones, so each cofactor is at most 2 in size.
/// Each lift is raised by 4 to the power of its corner's place in lexicographic order. The last
/// cofactor that is not zero then outweighs all before it, and nothing rounds. Equal points give zero.
#[cfg_attr(optimized, inline(always))]
fn tie_breaker<V: Vector>(inputs: &[V; 15]) -> V {
    let (one, huge) = (inputs[0].splat(1.0), inputs[0].splat(power_of_two(600)));
    let (mut bits, mut lifts) = ([[one; 3]; 5], [one; 5]);
    for (axis, growth) in [(0, 256.0), (1, 16.0), (2, 4.0)] {
        let [low, _] = corners::ends(inputs, 3, axis);
        for point in 0..5 {
            // Even the least subnormal difference comes to over 1.
            bits[point][axis] = ((inputs[3 * point + axis] - low) * huge * huge).smaller(one);
            lifts[point] = lifts[point] * bits[point][axis].mul_add(one.splat(growth - 1.0), one);
        }
    }
    // The cofactors sum to zero, so the fifth lift is taken from the others.
    let [a, b, c, d, e] = bits;
    macro_rules! term {
        ($row:literal, $others:expr) => {
            (lifts[$row] - lifts[4])
                * estimate::<_, V, 12>(orient3d::formula(), flattened(&$others)).value
        };
    }
    (term!(1, [a, c, d, e]) - term!(0, [b, c, d, e]))
        + (term!(3, [a, b, c, e]) - term!(2, [a, b, d, e]))
}
