//! Predicates on the points of one set, with a bound computed once from its bounding box.

mod lanes;
mod raster;

use crate::arithmetic::float::lanewise::Lanes;
use crate::arithmetic::hardware::vectors::Avx2;
use crate::formula::bounds::Bounds;
use crate::formula::expr::{Expr, Term};
use crate::point::flattened;
use crate::stages::filter::{Estimate, norm_bound};
use crate::stages::floats::plain;
use crate::{NonFinite, Point, Sign, incircle, insphere, orient2d, orient3d, perturbed};
use raster::{is_flat, on_box};

/// Finite points in 2D or 3D, queried by index.
///
/// No difference of two coordinates is larger than the bounding box, so one error bound serves
/// every query, and most cost only the plain determinant and a comparison. Ties on a raster show in
/// the coordinates, and the others go on to the usual stages. The signs are those of the single calls.
///
/// ```
/// use exact_predicates::{PointSet, Sign};
///
/// let set = PointSet::new(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]])?;
/// assert_eq!(set.orient2d([0, 1, 2]), Sign::Positive);
/// assert_eq!(set.incircle([0, 1, 2, 3]), Sign::Zero);
/// # Ok::<(), exact_predicates::NonFinite>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct PointSet<'a, const D: usize> {
    points: &'a [[f64; D]],
    orientation_bound: f64,
    sphere_bound: f64,
    avx2: Option<Avx2>,
}

impl<'a, const D: usize> PointSet<'a, D> {
    /// Measures the points, in one pass.
    ///
    /// # Errors
    /// Names the first coordinate that is NaN or infinite.
    pub fn new(points: &'a [[f64; D]]) -> Result<Self, NonFinite> {
        const { assert!(D == 2 || D == 3, "a point set is 2D or 3D") };
        let (mut low, mut high, mut finite) = ([f64::MAX; D], [f64::MIN; D], true);
        for point in points {
            for (axis, &x) in point.iter().enumerate() {
                low[axis] = if x < low[axis] { x } else { low[axis] };
                high[axis] = if x > high[axis] { x } else { high[axis] };
                finite &= x.is_finite();
            }
        }
        if !finite {
            NonFinite::check(points)?;
        }
        // Rounding is monotonic, so no rounded difference exceeds the rounded extent.
        let size = (0..D).map(|axis| high[axis] - low[axis]).fold(0.0, f64::max);
        let (orientation_bound, sphere_bound) = match D {
            2 => (bound_at(orient2d::formula(), size), bound_at(incircle::formula(), size)),
            _ => (bound_at(orient3d::formula(), size), bound_at(insphere::formula(), size)),
        };
        Ok(Self { points, orientation_bound, sphere_bound, avx2: None })
    }

    /// The points.
    #[inline]
    pub fn points(&self) -> &'a [[f64; D]] {
        self.points
    }
}

/// For a homogeneous formula whose leaves are all differences along one axis.
#[cfg_attr(optimized, inline(always))]
pub(crate) fn bound_at<E: Expr>(_: Term<E>, size: f64) -> f64 {
    norm_bound::<E, f64>(size.larger(const { Bounds::of::<f64>(E::NODE).leaf_floor }.get()))
}

#[cfg_attr(optimized, inline(always))]
fn filter<E: Expr, const N: usize>(
    formula: Term<E>,
    inputs: &[f64; N],
    bound: f64,
) -> Option<Sign> {
    Estimate { value: plain(formula, inputs), bound }.sign()
}

macro_rules! queries {
    ($(
        $(#[$doc:meta])*
        $name:ident($($point:ident)+): $count:literal in $dimension:literal,
        $predicate:ident, $bound:ident, |$points:ident| $close_call:expr;
    )*) => {$(
        impl PointSet<'_, $dimension> {
            $(#[$doc])*
            ///
            /// # Panics
            /// If an index is out of range.
            #[cfg_attr(optimized, inline(always))]
            #[cfg_attr(not(optimized), inline)]
            pub fn $name(&self, indices: [u32; $count]) -> Sign {
                // Out of line and from the indices, so that the filter keeps nothing for it.
                #[cold]
                #[inline(never)]
                fn close_call<const D: usize>(points: &[[f64; D]], indices: [u32; $count]) -> Sign
                where
                    [f64; D]: Point<$dimension>,
                {
                    let [$($point),+] = indices;
                    let $points @ [$($point),+] = [$(points[$point as usize]),+];
                    $close_call
                }
                let [$($point),+] = indices;
                let inputs = [$(self.points[$point as usize]),+];
                let formula = $predicate::formula();
                // A closure would be left out of line, and have its captures stored on every call.
                match filter::<_, { $count * $dimension }>(formula, flattened(&inputs), self.$bound) {
                    Some(sign) => sign,
                    None => close_call(self.points, [$($point),+]),
                }
            }
        }
    )*};
}

queries! {
    /// [`orient2d()`] of the points at these indices.
    orient2d(a b c): 3 in 2, orient2d, orientation_bound,
    |points| if is_flat(&points) { Sign::Zero } else { orient2d(a, b, c) };

    /// [`incircle()`] of the points at these indices.
    incircle(a b c d): 4 in 2, incircle, sphere_bound,
    |_points| incircle(a, b, c, d);

    /// [`perturbed::incircle_lexicographic`] of the points at these indices.
    incircle_lexicographic(a b c d): 4 in 2, incircle, sphere_bound,
    |points| on_box(&points).unwrap_or_else(|| perturbed::incircle_lexicographic(a, b, c, d));

    /// [`orient3d()`] of the points at these indices.
    orient3d(a b c d): 4 in 3, orient3d, orientation_bound,
    |points| if is_flat(&points) { Sign::Zero } else { orient3d(a, b, c, d) };

    /// [`insphere()`] of the points at these indices.
    insphere(a b c d e): 5 in 3, insphere, sphere_bound,
    |_points| insphere(a, b, c, d, e);

    /// [`perturbed::insphere_lexicographic`] of the points at these indices.
    insphere_lexicographic(a b c d e): 5 in 3, insphere, sphere_bound,
    |points| on_box(&points).unwrap_or_else(|| perturbed::insphere_lexicographic(a, b, c, d, e));
}
