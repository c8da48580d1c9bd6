//! The topology of a mesh under construction.
//!
//! A *ghost* vertex outside everything is joined to each facet of the hull. So every facet has two
//! cells, and a point outside the hull is inserted like any other.

use super::geometry::Geometry;
use crate::NO_NEIGHBOUR;
use exact_predicates::{__internal::Verdicts, Sign};
use std::array::from_fn;
use std::hint::select_unpredictable;

/// With its ghosts, a mesh of this size still has cell numbers that fit a [`Facet`].
pub const MAX_CELLS: usize = 1 << 29;

/// A cell and one of its corners, which stands for the facet opposite that corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Facet(u32);

impl Facet {
    /// Beyond a facet whose neighbour was dropped.
    const NONE: Self = Self(u32::MAX);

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

pub struct Cells<const K: usize> {
    /// Positively oriented, as if the ghost were a point beyond the hull.
    pub corners: Vec<[u32; K]>,
    /// The same facets, as the neighbours see them.
    pub twins: Vec<[Facet; K]>,
    /// The number after the last point's.
    pub ghost: u32,
}

impl<const K: usize> Cells<K> {
    /// The cells of this many points: exact in 2D, and a little more than uniform points need in 3D.
    pub fn expected(points: usize) -> usize {
        if K == 3 { 2 * points } else { 7 * points }
    }

    pub fn new(points: usize) -> Self {
        let expected = Self::expected(points);
        Self {
            corners: Vec::with_capacity(expected),
            twins: Vec::with_capacity(expected),
            ghost: points as u32,
        }
    }

    pub fn len(&self) -> u32 {
        self.corners.len() as u32
    }

    /// Adds a cell, to be filled in.
    #[inline]
    pub fn add(&mut self) -> u32 {
        self.corners.push([0; K]);
        self.twins.push([Facet::default(); K]);
        self.len() - 1
    }

    #[inline]
    pub fn twin(&self, facet: Facet) -> Facet {
        self.twins[facet.cell() as usize][facet.corner()]
    }

    #[inline]
    pub fn join(&mut self, a: Facet, b: Facet) {
        self.twins[a.cell() as usize][a.corner()] = b;
        self.twins[b.cell() as usize][b.corner()] = a;
    }

    #[inline(always)]
    pub fn is_ghost(&self, cell: u32) -> bool {
        self.corners[cell as usize].iter().any(|&vertex| vertex >= self.ghost)
    }

    /// The facet that a ghost cell has on the hull.
    pub fn hull_facet(&self, cell: u32) -> Option<Facet> {
        let corner = self.corners[cell as usize].iter().position(|&vertex| vertex == self.ghost);
        corner.map(|corner| Facet::new(cell, corner))
    }

    /// One positive cell, and a ghost on each of its facets.
    pub fn start_with(&mut self, first: [u32; K]) {
        (0..=K).for_each(|_| _ = self.add());
        self.corners[0] = first;
        for corner in 0..K {
            self.corners[corner + 1] = facing(first, corner, self.ghost);
            self.corners[corner + 1].swap(0, 1);
        }
        for (a, b) in (0..=K).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let apart = |own: usize, other: usize| {
                let corner = self.corners[own]
                    .iter()
                    .position(|vertex| !self.corners[other].contains(vertex));
                Facet::new(own as u32, corner.expect("two cells differ in one corner"))
            };
            self.join(apart(a, b), apart(b, a));
        }
    }

    /// A cell in conflict with a new point: one that holds it, or a ghost that it sees. Stepping
    /// over any facet that the point is beyond never loops in a Delaunay mesh (Edelsbrunner, 1990).
    #[inline(always)]
    pub fn locate<G: Geometry<K>>(&self, start: u32, point: u32, geometry: &mut G) -> u32 {
        let mut cell = start;
        if self.is_ghost(cell) {
            cell = self.hull_facet(cell).map_or(cell, |facet| self.twin(facet).cell());
        }
        while geometry.is_real(self.corners[cell as usize]) {
            let corners = self.corners[cell as usize];
            // Testing all facets at once leaves one branch to mispredict.
            let beyond = |corner: usize| facing(corners, corner, point);
            let mut sides = Verdicts::default();
            if G::HAS_VECTORS {
                let facet = |corner: usize| from_fn(|i| beyond(corner)[i]);
                sides = geometry.four_orientations(&from_fn(facet), point);
            }
            // The first exit is taken, with or without vectors, since it decides the order of the cells.
            let mut exits = sides.negative;
            if (!sides.known).trailing_zeros() < exits.trailing_zeros().min(4) {
                exits = u32::from(geometry.orientation(beyond(0)) == Sign::Negative);
                exits |= u32::from(geometry.orientation(beyond(1)) == Sign::Negative) << 1;
                exits |= u32::from(geometry.orientation(beyond(2)) == Sign::Negative) << 2;
                if K == 4 {
                    exits |= u32::from(geometry.orientation(beyond(3)) == Sign::Negative) << 3;
                }
            }
            if exits == 0 {
                break;
            }
            cell = self.twins[cell as usize][exits.trailing_zeros() as usize].cell();
        }
        cell
    }

    #[inline(always)]
    pub fn conflicts(&self, cell: u32, point: u32, geometry: &mut impl Geometry<K>) -> bool {
        if !geometry.is_real(self.corners[cell as usize]) {
            return self.ghost_conflicts(cell, point, geometry);
        }
        geometry.encloses(self.corners[cell as usize], point)
    }

    /// A ghost's sphere is the open half-space beyond its facet. Within the facet's plane, it
    /// agrees with the sphere of the real cell behind it.
    #[cold]
    #[inline(never)]
    fn ghost_conflicts(&self, cell: u32, point: u32, geometry: &mut impl Geometry<K>) -> bool {
        let facet = self.hull_facet(cell).expect("the cell is a ghost");
        match geometry.orientation(facing(self.corners[cell as usize], facet.corner(), point)) {
            Sign::Zero => geometry.encloses(self.corners[self.twin(facet).cell() as usize], point),
            side => side == Sign::Positive,
        }
    }

    pub fn real_cells(&self) -> Vec<bool> {
        self.corners
            .iter()
            .map(|corners| corners.iter().all(|&vertex| vertex < self.ghost))
            .collect()
    }

    /// The cells that are not real, in increasing order.
    pub fn ghosts(&self) -> Vec<u32> {
        let mut ghosts = Vec::new();
        // They are few, so most blocks are passed over at a glance.
        for (block, first) in self.corners.chunks(16).zip((0..).step_by(16)) {
            if block.as_flattened().iter().fold(0, |most, &vertex| vertex.max(most)) >= self.ghost {
                ghosts.extend(
                    (first..first + block.len() as u32).filter(|&cell| self.is_ghost(cell)),
                );
            }
        }
        ghosts
    }

    /// The corners and neighbours of the cells that are not `dropped`, with vertices renamed. It works
    /// in place, since a second copy would double the peak memory. In space the first two corners swap,
    /// because VTK's orientation is the opposite of the predicates'.
    pub fn finish(self, dropped: &[u32], names: &[u32]) -> (Vec<[u32; K]>, Vec<[u32; K]>) {
        self.finish_tracking(dropped, names, &mut [])
    }

    /// [`finish`](Self::finish), which also gives these facets of kept cells their new numbers.
    pub fn finish_tracking(
        mut self,
        dropped: &[u32],
        names: &[u32],
        facets: &mut [Facet],
    ) -> (Vec<[u32; K]>, Vec<[u32; K]>) {
        let moved = self.remove(dropped);
        let turned = |corner: usize| if K == 4 && corner < 2 { 1 - corner } else { corner };
        for facet in facets {
            let cell =
                facet.cell().checked_sub(self.len()).map_or(facet.cell(), |i| moved[i as usize]);
            *facet = Facet::new(cell, turned(facet.corner()));
        }
        for cell in &mut self.corners {
            *cell = from_fn(|i| names[cell[turned(i)] as usize]);
        }
        let neighbour =
            |facet: Facet| if facet == Facet::NONE { NO_NEIGHBOUR } else { facet.cell() };
        (
            self.corners,
            self.twins.into_iter().map(|twins| from_fn(|i| neighbour(twins[turned(i)]))).collect(),
        )
    }

    /// Each kept cell past the new end moves into the place of a dropped one. Returns those places.
    fn remove(&mut self, dropped: &[u32]) -> Vec<u32> {
        let len = self.corners.len() - dropped.len();
        let mut moved = vec![0; dropped.len()];
        for &cell in dropped {
            for facet in (0..K).map(|corner| Facet::new(cell, corner)) {
                // A spare cell's twins are stale.
                let twin = self.twin(facet);
                if twin != Facet::NONE && self.twin(twin) == facet {
                    self.twins[twin.cell() as usize][twin.corner()] = Facet::NONE;
                }
            }
            if let Some(past) = (cell as usize).checked_sub(len) {
                moved[past] = NO_NEIGHBOUR;
            }
        }
        let gaps = dropped.iter().filter(|&&cell| (cell as usize) < len);
        let movers = (len..).zip(&mut moved).filter(|own| *own.1 != NO_NEIGHBOUR);
        for ((cell, place), &gap) in movers.zip(gaps) {
            (self.corners[gap as usize], self.twins[gap as usize], *place) =
                (self.corners[cell], self.twins[cell], gap);
            for (corner, twin) in self.twins[cell].into_iter().enumerate() {
                if twin != Facet::NONE {
                    self.twins[twin.cell() as usize][twin.corner()] = Facet::new(gap, corner);
                }
            }
        }
        self.corners.truncate(len);
        self.twins.truncate(len);
        moved
    }

    /// The renamed corners of the hull facets that these cells are ghosts of, as each orders them.
    /// The last place is not used.
    pub fn hull(&self, cells: &[u32], names: &[u32]) -> Vec<[u32; K]> {
        let facets = cells.iter().filter_map(|&cell| self.hull_facet(cell));
        let corners =
            facets.map(|facet| facing(self.corners[facet.cell() as usize], facet.corner(), 0));
        corners.map(|corners| corners.map(|vertex| names[vertex as usize])).collect()
    }
}

/// A facet's vertices in increasing order, and then `u32::MAX`.
pub fn sorted_facet(vertices: &[u32]) -> [u32; 3] {
    let at = |i: usize| vertices.get(i).copied().unwrap_or(u32::MAX);
    let (low, high) = (at(0).min(at(1)), at(0).max(at(1)));
    [low.min(at(2)), at(2).clamp(low, high), high.max(at(2))]
}
