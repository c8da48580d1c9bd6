//! Several orientations among the few points of one query, under one error bound.
//!
//! As in [`PointSet`](crate::PointSet), no difference exceeds the points' bounding box, so the bound
//! at that size holds for each. They are found side by side, with one branch for all.

use super::meeting::Face;
use crate::arithmetic::float::lanewise::Lanes;
use crate::formula::expr::{Expr, Term};
use crate::point::flattened;
use crate::point_set::bound_at;
use crate::predicates::projections::orient;
use crate::stages::{floats::plain, lattice};
use crate::{__formula, Sign, orient2d};

/// `orient3d`, written so that cells which differ only in their third point share a cross product.
#[inline]
fn volume() -> Term<impl Expr> {
    __formula!([ax, ay, az, bx, by, bz, cx, cy, cz, dx, dy, dz] {
        let normal = cross((ax - dx, ay - dy, az - dz), (bx - dx, by - dy, bz - dz));
        dot(normal, (cx - dx, cy - dy, cz - dz))
    })
}

/// The signs of some orientations, one bit each. One that is in neither set is zero, or not yet known.
#[derive(Clone, Copy)]
pub struct Signs {
    pub positive: u32,
    pub negative: u32,
}

impl Signs {
    #[inline]
    pub fn nonzero(self) -> u32 {
        self.positive | self.negative
    }

    /// `len` of them, from `start` on.
    #[inline]
    pub fn part(self, start: u32, len: u32) -> Self {
        let cut = |bits: u32| bits >> start & ((1 << len) - 1);
        Self { positive: cut(self.positive), negative: cut(self.negative) }
    }

    #[inline]
    pub fn get(self, i: u32) -> Sign {
        Sign::of(self.positive >> i & 1, self.negative >> i & 1)
    }

    #[inline]
    pub fn negated_at(self, places: u32) -> Self {
        let change = self.nonzero() & places;
        Self { positive: self.positive ^ change, negative: self.negative ^ change }
    }

    /// Whether the first `len`, and no more, are all positive or all negative.
    #[inline]
    pub fn are_alike(self, len: u32) -> bool {
        self.positive.max(self.negative) == (1 << len) - 1
    }

    #[inline]
    pub fn are_mixed(self) -> bool {
        self.positive.min(self.negative) != 0
    }

    /// As barycentric coordinates, up to one factor: the face that holds the point, if any does.
    #[inline]
    pub fn face(self) -> Face {
        Face(self.nonzero() as u8 * u8::from(!self.are_mixed()))
    }
}

/// `P` finite points.
pub struct Query<const D: usize, const P: usize> {
    pub points: [[f64; D]; P],
    /// The sides of their bounding box.
    pub sides: [f64; D],
    bound: f64,
}

/// The places of `D + 1` points. In 2D, the last entry is not read.
pub type Cell = [usize; 4];

impl<const D: usize, const P: usize> Query<D, P> {
    #[cfg_attr(optimized, inline(always))]
    pub fn new(points: [[f64; D]; P]) -> Self {
        let (mut low, mut high, mut sides, mut size) = (points[0], points[0], [0.0; D], 0.0);
        for point in &points[1..] {
            for axis in 0..D {
                low[axis] = if low[axis] < point[axis] { low[axis] } else { point[axis] };
                high[axis] = high[axis].larger(point[axis]);
            }
        }
        for axis in 0..D {
            sides[axis] = high[axis] - low[axis];
            size = sides[axis].larger(size);
        }
        let bound =
            if D == 2 { bound_at(orient2d::formula(), size) } else { bound_at(volume(), size) };
        Self { points, sides, bound }
    }

    /// Adds the orientation of a cell at a place, if floats are sure of it.
    #[cfg_attr(optimized, inline(always))]
    pub fn add_sure(&self, signs: &mut Signs, place: usize, [a, b, c, d]: Cell) {
        let at = |i: usize, axis: usize| self.points[i][axis % D];
        let value = if const { D == 2 } {
            plain(
                orient2d::formula(),
                &[at(a, 0), at(a, 1), at(b, 0), at(b, 1), at(c, 0), at(c, 1)],
            )
        } else {
            let solid = |i: usize| [at(i, 0), at(i, 1), at(i, 2)];
            plain::<_, 12>(volume(), flattened(&[solid(a), solid(b), solid(c), solid(d)]))
        };
        signs.positive |= u32::from(value > self.bound) << place;
        signs.negative |= u32::from(value < -self.bound) << place;
    }

    /// All the signs of `cells`, given the sure ones.
    #[inline]
    pub fn settled(&self, signs: Signs, cells: &[Cell]) -> Signs {
        let unsure = !signs.nonzero() & ((1 << cells.len()) - 1);
        if unsure == 0 {
            signs
        } else {
            Self::settle(self.points, self.bound, signs, unsure, cells)
        }
    }

    /// On a coarse lattice, all that is unsure is zero. So is a cell with a repeated point.
    #[inline(never)]
    fn settle(
        points: [[f64; D]; P],
        bound: f64,
        mut signs: Signs,
        mut unsure: u32,
        cells: &[Cell],
    ) -> Signs {
        if lattice::is_coarse(D as u32, points.as_flattened(), bound) {
            return signs;
        }
        while unsure != 0 {
            let place = unsure.trailing_zeros();
            let [a, b, c, d] = cells[place as usize];
            let cell @ [a, b, c, d] = [points[a], points[b], points[c], points[d]];
            let has_repeat = same(a, c)
                | same(b, c)
                | same(a, b)
                | (D == 3 && same(a, d) | same(b, d) | same(c, d));
            if !has_repeat {
                let sign = orient(cell);
                signs.positive |= u32::from(sign == Sign::Positive) << place;
                signs.negative |= u32::from(sign == Sign::Negative) << place;
            }
            unsure &= unsure - 1;
        }
        signs
    }
}

/// Equality without branches.
#[inline]
pub fn same<const D: usize>(a: [f64; D], b: [f64; D]) -> bool {
    (a[0] == b[0]) & (a[1] == b[1]) & (a[D - 1] == b[D - 1])
}

/// The sure signs of a constant array of cells. It is written out, so that they share their
/// differences and minors.
macro_rules! sure {
    ($query:ident, $cells:ident) => { sure!($query, $cells, 0 1 2 3 4 5 6 7 8) };
    ($query:ident, $cells:ident, $($place:literal)+) => {{
        const { assert!($cells.len() <= [$($place),+].len()) };
        let mut signs = $crate::classify::query::Signs { positive: 0, negative: 0 };
        $(if const { $place < $cells.len() } {
            $query.add_sure(&mut signs, $place, const { $cells[$place % $cells.len()] });
        })+
        signs
    }};
}

pub(super) use sure;
