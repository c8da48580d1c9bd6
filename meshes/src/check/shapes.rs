//! Exact tests on one or two positive cells.

use crate::delaunay::topology::facing;
use exact_predicates::{Sign, incircle, insphere, orient2d, orient3d};

#[derive(Clone, Copy)]
pub struct Simplex<const D: usize, const K: usize>(pub [[f64; D]; K]);

pub trait Shapes<const D: usize, const K: usize> {
    fn orientation(&self) -> Sign;

    /// Strictly.
    fn sphere_holds(&self, point: [f64; D]) -> bool;

    /// Whether a plane along an edge of each, and so through no facet, parts the two cells.
    fn parted_by_edges(&self, other: &Self) -> bool;
}

impl<const D: usize, const K: usize> Simplex<D, K>
where
    Self: Shapes<D, K>,
{
    pub fn of(points: &[[f64; D]], cell: [u32; K]) -> Self {
        Self(cell.map(|point| points[point as usize]))
    }

    /// Positive on the cell's own side of the facet opposite `corner`.
    pub fn side(&self, corner: usize, point: [f64; D]) -> Sign {
        Self(facing(self.0, corner, point)).orientation()
    }

    /// Whether the point is in the closed cell, and not at a corner.
    pub fn holds(&self, point: [f64; D]) -> bool {
        !self.0.contains(&point) && (0..K).all(|corner| self.side(corner, point) != Sign::Negative)
    }

    /// Convex cells whose interiors do not meet have a plane between them, along a facet of one or
    /// an edge of each.
    pub fn overlaps(&self, other: &Self) -> bool {
        let parts = |a: &Self, b: &Self| {
            (0..K).any(|corner| b.0.iter().all(|&point| a.side(corner, point) != Sign::Positive))
        };
        !(parts(self, other) || parts(other, self) || self.parted_by_edges(other))
    }
}

impl Shapes<2, 3> for Simplex<2, 3> {
    fn orientation(&self) -> Sign {
        let [a, b, c] = self.0;
        orient2d(a, b, c)
    }

    fn sphere_holds(&self, point: [f64; 2]) -> bool {
        let [a, b, c] = self.0;
        incircle(a, b, c, point) == Sign::Positive
    }

    fn parted_by_edges(&self, _: &Self) -> bool {
        false
    }
}

exact_predicates::predicate! {
    /// The side that `p` is on, of the plane through `a` and `b` that is parallel to `cd`.
    fn side_along, try_side_along(a: [ax, ay, az], b: [bx, by, bz], c: [cx, cy, cz], d: [dx, dy, dz], p: [px, py, pz]) {
        let (u, v) = ((bx - ax, by - ay, bz - az), (dx - cx, dy - cy, dz - cz));
        (px - ax) * (u.1 * v.2 - u.2 * v.1) + (py - ay) * (u.2 * v.0 - u.0 * v.2) + (pz - az) * (u.0 * v.1 - u.1 * v.0)
    }
}

impl Shapes<3, 4> for Simplex<3, 4> {
    fn orientation(&self) -> Sign {
        let [a, b, c, d] = self.0;
        orient3d(a, b, c, d)
    }

    fn sphere_holds(&self, point: [f64; 3]) -> bool {
        let [a, b, c, d] = self.0;
        insphere(a, b, c, d, point) == Sign::Positive
    }

    fn parted_by_edges(&self, other: &Self) -> bool {
        const EDGES: [[usize; 4]; 6] =
            [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2], [1, 2, 0, 3], [1, 3, 0, 2], [2, 3, 0, 1]];
        let pairs = EDGES.iter().flat_map(|own| {
            EDGES.iter().map(|theirs| (own.map(|i| self.0[i]), theirs.map(|i| other.0[i])))
        });
        pairs.into_iter().any(|([a, b, p, q], [c, d, ..])| {
            let side = |point| side_along(a, b, c, d, point);
            // The plane must touch this cell without cutting it. Parallel edges give no plane.
            let own = Sign::from((side(p) as i8 + side(q) as i8).cmp(&0));
            own != Sign::Zero && other.0.iter().all(|&point| side(point) != own)
        })
    }
}
