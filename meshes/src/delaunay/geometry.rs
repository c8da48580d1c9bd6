//! The two questions that insertion asks about points.

use crate::Statistics;
use exact_predicates::perturbed::{incircle_lexicographic, insphere_lexicographic};
use exact_predicates::{PointSet, Sign, Verdicts, incircle, insphere, orient2d, orient3d};

pub trait Geometry<const K: usize> {
    /// Whether the questions about four cells at once tell anything.
    const HAS_VECTORS: bool = false;

    /// Whether no corner is the ghost. It is the bounds check of the points, which is then not repeated.
    fn is_real(&self, cell: [u32; K]) -> bool;

    fn orientation(&mut self, cell: [u32; K]) -> Sign;

    /// Whether the sphere of a positive cell holds the point, with ties broken.
    fn encloses(&mut self, cell: [u32; K], point: u32) -> bool;

    /// As much as is quick to tell of the orientations that a point makes with four facets.
    #[inline]
    fn four_orientations(&self, _facets: &[[u32; 3]; 4], _point: u32) -> Verdicts {
        Verdicts::default()
    }

    /// Likewise, whether the spheres of four cells hold the point. Only these lanes are of interest.
    #[inline]
    fn four_spheres(&self, _cells: &[[u32; K]; 4], _point: u32, _lanes: u32) -> Verdicts {
        Verdicts::default()
    }
}

/// A set that [has vectors](PointSet::has_vectors).
pub struct OnVectors<'a>(pub PointSet<'a, 3>);

impl Geometry<4> for OnVectors<'_> {
    const HAS_VECTORS: bool = true;

    #[inline(always)]
    fn is_real(&self, cell: [u32; 4]) -> bool {
        self.0.is_real(cell)
    }

    #[inline(always)]
    fn orientation(&mut self, cell: [u32; 4]) -> Sign {
        self.0.orientation(cell)
    }

    /// The vectors have mostly failed on this query already, so the set's looser filter would fail too.
    #[inline(never)]
    fn encloses(&mut self, [a, b, c, d]: [u32; 4], point: u32) -> bool {
        let at = |vertex: u32| self.0.points()[vertex as usize];
        insphere_lexicographic(at(a), at(b), at(c), at(d), at(point)) == Sign::Positive
    }

    #[inline(always)]
    fn four_orientations(&self, facets: &[[u32; 3]; 4], point: u32) -> Verdicts {
        self.0.filter_orient3d(facets, point)
    }

    #[inline(always)]
    fn four_spheres(&self, cells: &[[u32; 4]; 4], point: u32, lanes: u32) -> Verdicts {
        self.0.filter_insphere_lexicographic(cells, point, lanes)
    }
}

/// Points in a plane that segments can be cut in between.
pub trait Planar: Geometry<3> + Copy {
    /// The nearest floats.
    fn position(self, vertex: u32) -> [f64; 2];

    /// The same geometry on some of the vertices, which are at `positions`, numbered from 0.
    fn renumbered<'a>(self, vertices: &'a [u32], positions: &'a [[f64; 2]]) -> impl Geometry<3>;
}

impl Planar for PointSet<'_, 2> {
    fn position(self, vertex: u32) -> [f64; 2] {
        self.points()[vertex as usize]
    }

    /// Side by side, the points stay in the cache, and get a tighter bound.
    fn renumbered<'a>(self, _: &'a [u32], positions: &'a [[f64; 2]]) -> impl Geometry<3> {
        PointSet::new(positions).expect("the points are finite")
    }
}

/// Finite points, with every call recorded.
pub struct Counting<'a, const D: usize> {
    pub points: &'a [[f64; D]],
    pub statistics: Statistics,
}

macro_rules! geometries {
    ($($d:literal, $k:literal: $orient:ident, $sphere:ident, $lexicographic:ident, [$($v:ident)+];)*) => {$(
        impl Geometry<$k> for PointSet<'_, $d> {
            #[inline(always)]
            fn is_real(&self, [$($v),+]: [u32; $k]) -> bool {
                $(($v as usize) < self.points().len())&&+
            }

            #[inline(always)]
            fn orientation(&mut self, cell: [u32; $k]) -> Sign {
                self.$orient(cell)
            }

            #[inline(always)]
            fn encloses(&mut self, [$($v),+]: [u32; $k], point: u32) -> bool {
                self.$lexicographic([$($v),+, point]) == Sign::Positive
            }
        }

        impl Geometry<$k> for Counting<'_, $d> {
            fn is_real(&self, cell: [u32; $k]) -> bool {
                cell.iter().all(|&vertex| (vertex as usize) < self.points.len())
            }

            fn orientation(&mut self, cell: [u32; $k]) -> Sign {
                let [$($v),+] = cell.map(|vertex| self.points[vertex as usize]);
                let decision = $orient::explain($($v),+).expect("the points are finite");
                self.statistics.orientation.record(decision, $orient::plain($($v),+))
            }

            fn encloses(&mut self, cell: [u32; $k], point: u32) -> bool {
                let [$($v),+] = cell.map(|vertex| self.points[vertex as usize]);
                let point = self.points[point as usize];
                let decision = $sphere::explain($($v),+, point).expect("the points are finite");
                self.statistics.sphere.record(decision, $sphere::plain($($v),+, point));
                $lexicographic($($v),+, point) == Sign::Positive
            }
        }
    )*};
}

geometries! {
    2, 3: orient2d, incircle, incircle_lexicographic, [a b c];
    3, 4: orient3d, insphere, insphere_lexicographic, [a b c d];
}
