//! How cells hang together, for insertion and for divide and conquer alike. It never sees a coordinate.
//!
//! Each cell has its corners, and for the facet opposite each corner its *twin*: the same facet as the
//! neighbour sees it.

use crate::NO_NEIGHBOUR;
use std::array::from_fn;
use std::hint::select_unpredictable;

/// A cell and one of its corners, which stands for the facet opposite that corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Facet(u32);

impl Facet {
    /// Beyond a facet whose neighbour was dropped.
    pub const NONE: Self = Self(u32::MAX);

    #[inline]
    pub fn new(cell: u32, corner: usize) -> Self {
        Self(cell << 2 | corner as u32)
    }

    #[inline]
    pub fn cell(self) -> u32 {
        self.0 >> 2
    }

    #[inline]
    pub fn corner(self) -> usize {
        self.0 as usize & 3
    }
}

/// The other corners, in the order that makes a positive cell when `corner` is put last.
#[inline(always)]
pub fn others<const K: usize>(corner: usize) -> [usize; 3] {
    if K == 3 {
        // In this form the compiler sees that both are corners.
        let [after, before] = [corner + 1, corner.wrapping_sub(1)];
        return [select_unpredictable(after < 3, after, 0), before.min(2), 0];
    }
    // One hex digit for each corner, from the right, so that no table is read.
    [0x0102 >> (4 * corner) & 3, 0x1021 >> (4 * corner) & 3, 0x2333 >> (4 * corner) & 3]
}

/// The cell that a point makes with the facet opposite `corner`: positive if the point is on the
/// same side as that corner.
#[inline]
pub fn facing<const K: usize, T: Copy>(cell: [T; K], corner: usize, point: T) -> [T; K] {
    let others = others::<K>(corner);
    from_fn(|i| if i < K - 1 { cell[others[i]] } else { point })
}

/// A facet's vertices in increasing order, and then `u32::MAX`.
pub fn sorted_facet(vertices: &[u32]) -> [u32; 3] {
    let at = |i: usize| vertices.get(i).copied().unwrap_or(u32::MAX);
    let (low, high) = (at(0).min(at(1)), at(0).max(at(1)));
    [low.min(at(2)), at(2).clamp(low, high), high.max(at(2))]
}

/// A facet as a table of twins holds it. A table of plain numbers becomes one of neighbours in place.
pub trait Twin: Copy {
    fn of(facet: Facet) -> Self;
    fn facet(self) -> Facet;
}

impl Twin for Facet {
    #[inline]
    fn of(facet: Facet) -> Self {
        facet
    }

    #[inline]
    fn facet(self) -> Facet {
        self
    }
}

impl Twin for u32 {
    #[inline]
    fn of(facet: Facet) -> Self {
        facet.0
    }

    #[inline]
    fn facet(self) -> Facet {
        Facet(self)
    }
}

/// The place of a facet in a table with one entry for each.
#[inline]
pub fn place<const K: usize>(facet: Facet) -> usize {
    (facet.0 - (4 - K as u32) * facet.cell()) as usize
}

#[inline]
pub fn link<T: Twin, const K: usize>(twins: &mut [[T; K]], a: T, b: T) {
    twins.as_flattened_mut()[place::<K>(a.facet())] = b;
    twins.as_flattened_mut()[place::<K>(b.facet())] = a;
}

/// Each kept cell past the new end moves into the place of a dropped one. Returns those places.
pub fn remove<T: Twin, const K: usize>(
    corners: &mut Vec<[u32; K]>,
    twins: &mut Vec<[T; K]>,
    dropped: &[u32],
) -> Vec<u32> {
    let (len, table) = (corners.len() - dropped.len(), twins.as_flattened_mut());
    let mut moved = vec![0; dropped.len()];
    for &cell in dropped {
        for facet in (0..K).map(|corner| Facet::new(cell, corner)) {
            // A cell that is not in use has stale twins, which do not point back.
            let twin = table[place::<K>(facet)].facet();
            if twin != Facet::NONE && table[place::<K>(twin)].facet() == facet {
                table[place::<K>(twin)] = T::of(Facet::NONE);
            }
        }
        if let Some(past) = (cell as usize).checked_sub(len) {
            moved[past] = NO_NEIGHBOUR;
        }
    }
    let gaps = dropped.iter().filter(|&&cell| (cell as usize) < len);
    let movers = (len..).zip(&mut moved).filter(|own| *own.1 != NO_NEIGHBOUR);
    for ((cell, new_place), &gap) in movers.zip(gaps) {
        (corners[gap as usize], twins[gap as usize], *new_place) =
            (corners[cell], twins[cell], gap);
        for (corner, twin) in twins[cell].into_iter().enumerate() {
            if twin.facet() != Facet::NONE {
                link(twins, twin, T::of(Facet::new(gap, corner)));
            }
        }
    }
    corners.truncate(len);
    twins.truncate(len);
    moved
}
