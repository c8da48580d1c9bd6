//! The ways in which queries are laid out.

use super::Error;
use crate::arithmetic::hardware::vectors::{MAX_LANES, Vector};
use crate::error::locate;
use crate::formula::arguments::{Layout, layout};
use crate::{NonFinite, Point};

/// A list of queries, each of which is a run of coordinates.
pub trait Shape: Copy {
    const LAYOUT: Layout;

    fn len(self) -> usize;

    /// The `count` queries from `start` on, so that indexing them needs no further bounds check.
    fn window(self, start: usize, count: usize) -> Self;

    /// Coordinate `i` of a query, or NaN for a vertex that does not exist. NaN fails every stage,
    /// and [`fault`](Self::fault) then names the cause.
    fn input(self, query: usize, i: usize) -> f64;

    /// The queries from `start` on, one in each lane.
    #[cfg_attr(optimized, inline(always))]
    fn vectors<V: Vector, const N: usize>(self, any: V, start: usize) -> [V; N] {
        let window = self.window(start, V::LEN);
        transposed(
            any,
            #[inline(always)]
            |lane, i| window.input(lane, i),
        )
    }

    /// The queries at these places, one in each lane.
    #[cfg_attr(optimized, inline(always))]
    fn gathered<V: Vector, const N: usize>(self, any: V, places: [u8; MAX_LANES]) -> [V; N] {
        let mut windows = [self; MAX_LANES];
        for lane in 0..V::LEN {
            windows[lane] = self.window(places[lane].into(), 1);
        }
        transposed(
            any,
            #[inline(always)]
            |lane, i| windows[lane].input(0, i),
        )
    }

    /// Why a query with these inputs has no sign.
    #[cold]
    fn fault(self, query: usize, inputs: &[f64]) -> Error {
        Error::NonFinite { query, place: locate(inputs, Self::LAYOUT) }
    }
}

/// One vector for each coordinate, from coordinate `i` of the query in each lane.
#[cfg_attr(optimized, inline(always))]
pub fn transposed<V: Vector, const N: usize>(
    any: V,
    input: impl Fn(usize, usize) -> f64,
) -> [V; N] {
    let mut inputs = [any; N];
    // Written out, because the optimizer will not unroll a loop this large.
    macro_rules! load {
        ($($pair:literal)*) => {
            const { assert!(N <= 2 * [$($pair),*].len()) };
            $(if const { $pair < N.div_ceil(2) } {
                // With an odd number, the last pair overlaps the one before.
                let i = usize::min($pair + $pair, N.max(2) - 2);
                let next = (i + 1) % N;
                [inputs[i], inputs[next]] = any.transpose(
                    #[inline(always)]
                    |lane| [input(lane, i), input(lane, next)],
                );
            })*
        };
    }
    load!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);
    inputs
}

/// Each query has all its coordinates in a row.
pub struct Rows<'a, P, const N: usize, const LAYOUT: Layout>(pub &'a [P]);

impl<P: Point<N>, const N: usize, const LAYOUT: Layout> Shape for Rows<'_, P, N, LAYOUT> {
    const LAYOUT: Layout = LAYOUT;

    #[inline]
    fn len(self) -> usize {
        self.0.len()
    }

    #[inline]
    fn window(self, start: usize, count: usize) -> Self {
        Self(&self.0[start..][..count])
    }

    #[cfg_attr(optimized, inline(always))]
    fn input(self, query: usize, i: usize) -> f64 {
        self.0[query].coordinates()[i]
    }
}

pub struct Listed<'a, P, const D: usize, const K: usize>(pub &'a [[P; K]]);

impl<P: Point<D>, const D: usize, const K: usize> Shape for Listed<'_, P, D, K> {
    const LAYOUT: Layout = layout(&[D; K]);

    #[inline]
    fn len(self) -> usize {
        self.0.len()
    }

    #[inline]
    fn window(self, start: usize, count: usize) -> Self {
        Self(&self.0[start..][..count])
    }

    #[cfg_attr(optimized, inline(always))]
    fn input(self, query: usize, i: usize) -> f64 {
        self.0[query][i / D].coordinates()[i % D]
    }
}

pub struct Indexed<'a, P, const D: usize, const K: usize> {
    pub vertices: &'a [P],
    pub cells: &'a [[u32; K]],
}

impl<P: Point<D>, const D: usize, const K: usize> Shape for Indexed<'_, P, D, K> {
    const LAYOUT: Layout = layout(&[D; K]);

    #[inline]
    fn len(self) -> usize {
        self.cells.len()
    }

    #[inline]
    fn window(self, start: usize, count: usize) -> Self {
        Self { cells: &self.cells[start..][..count], ..self }
    }

    #[cfg_attr(optimized, inline(always))]
    fn input(self, query: usize, i: usize) -> f64 {
        let vertex = self.vertices.get(self.cells[query][i / D] as usize);
        vertex.map_or(f64::NAN, |vertex| vertex.coordinates()[i % D])
    }

    #[cold]
    fn fault(self, query: usize, inputs: &[f64]) -> Error {
        let vertices = self.vertices.len();
        let missing = self.cells[query].iter().find(|&&index| index as usize >= vertices);
        missing.map_or_else(
            || Error::NonFinite { query, place: locate(inputs, Self::LAYOUT) },
            |&index| Error::Index { query, index, vertices },
        )
    }
}

/// `K` fixed points, then one of many.
pub struct Against<'a, P, const D: usize, const K: usize> {
    fixed: [[f64; D]; K],
    points: &'a [P],
}

impl<'a, P, const D: usize, const K: usize> Against<'a, P, D, K> {
    pub fn new(fixed: [[f64; D]; K], points: &'a [P]) -> Result<Self, Error> {
        NonFinite::check(fixed).map_err(Error::NonFiniteFixed)?;
        Ok(Self { fixed, points })
    }
}

impl<P: Point<D>, const D: usize, const K: usize> Shape for Against<'_, P, D, K> {
    const LAYOUT: Layout = layout(&[D; K]) | 1 << (K * D + D - 1);

    #[inline]
    fn len(self) -> usize {
        self.points.len()
    }

    #[inline]
    fn window(self, start: usize, count: usize) -> Self {
        Self { points: &self.points[start..][..count], ..self }
    }

    #[cfg_attr(optimized, inline(always))]
    fn input(self, query: usize, i: usize) -> f64 {
        self.fixed.get(i / D).copied().unwrap_or_else(|| self.points[query].coordinates())[i % D]
    }
}

// Deriving these would ask for `P: Copy`.
macro_rules! copyable {
    ($($shape:ident $last:ty),*) => {$(
        impl<P, const D: usize, const K: $last> Copy for $shape<'_, P, D, K> {}
        impl<P, const D: usize, const K: $last> Clone for $shape<'_, P, D, K> {
            fn clone(&self) -> Self {
                *self
            }
        }
    )*};
}

copyable!(Rows Layout, Listed usize, Indexed usize, Against usize);
