//! Predicates on the points of one set, with a bound computed once from its bounding box.

use crate::formula::bounds::Bounds;
use crate::formula::expr::{Expr, Term};
use crate::point::flattened;
use crate::stages::filter::{Estimate, norm_bound};
use crate::stages::plain;
use crate::{NonFinite, Sign, incircle, insphere, orient2d, orient3d};

/// Finite points in 2D or 3D, queried by index.
///
/// No difference of two coordinates is larger than the bounding box, so one error bound serves
/// every query, and most cost only the plain determinant and a comparison. The others go on to the
/// usual stages. The signs are those of the single calls.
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
}

impl<'a, const D: usize> PointSet<'a, D> {
    /// Measures the points, in one pass for each axis.
    ///
    /// # Errors
    /// Names the first coordinate that is NaN or infinite.
    pub fn new(points: &'a [[f64; D]]) -> Result<Self, NonFinite> {
        const { assert!(D == 2 || D == 3, "a point set is 2D or 3D") };
        NonFinite::check(points)?;
        // Rounding is monotonic, so no rounded difference exceeds the rounded extent.
        let extent = |axis: usize| {
            let widen =
                |(low, high): (f64, f64), p: &[f64; D]| (low.min(p[axis]), high.max(p[axis]));
            let (low, high) = points.iter().fold((f64::MAX, f64::MIN), widen);
            high - low
        };
        let size = (0..D).map(extent).fold(0.0, f64::max);
        let (orientation_bound, sphere_bound) = match D {
            2 => (bound(orient2d::formula(), size), bound(incircle::formula(), size)),
            _ => (bound(orient3d::formula(), size), bound(insphere::formula(), size)),
        };
        Ok(Self { points, orientation_bound, sphere_bound })
    }

    /// The points.
    #[inline]
    pub fn points(&self) -> &'a [[f64; D]] {
        self.points
    }
}

/// For a homogeneous formula whose leaves are all differences along one axis.
fn bound<E: Expr>(_: Term<E>, size: f64) -> f64 {
    norm_bound::<E, f64>(size.max(Bounds::of::<f64>(E::NODE).leaf_floor.get()))
}

#[inline(always)]
fn filter<E: Expr, const N: usize>(formula: Term<E>, inputs: &[f64; N], bound: f64) -> Option<Sign> {
    Estimate { value: plain(formula, inputs), bound }.sign()
}

macro_rules! queries {
    ($($name:ident($($point:ident)+): $count:literal in $dimension:literal, $bound:ident;)*) => {$(
        impl PointSet<'_, $dimension> {
            #[doc = concat!("[`", stringify!($name), "()`] of the points at these indices.")]
            ///
            /// # Panics
            /// If an index is out of range.
            #[inline(always)]
            pub fn $name(&self, indices: [u32; $count]) -> Sign {
                let [$($point),+] = indices;
                $(let $point = self.points[$point as usize];)+
                match filter::<_, { $count * $dimension }>($name::formula(), flattened(&[$($point),+]), self.$bound) {
                    Some(sign) => sign,
                    None => {
                        core::hint::cold_path();
                        $name($($point),+)
                    }
                }
            }
        }
    )*};
}

queries! {
    orient2d(a b c): 3 in 2, orientation_bound;
    incircle(a b c d): 4 in 2, sphere_bound;
    orient3d(a b c d): 4 in 3, orientation_bound;
    insphere(a b c d e): 5 in 3, sphere_bound;
}
