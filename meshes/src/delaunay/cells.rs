//! A mesh that points are inserted into.
//!
//! A *ghost* vertex outside everything is joined to each facet of the hull. So every facet has two
//! cells, and a point outside the hull is inserted like any other.

use super::geometry::Geometry;
use super::topology::{Facet, facing, link, remove};
use crate::{NO_NEIGHBOUR, Statistics};
use exact_predicates::{Sign, Verdicts};
use std::array::from_fn;

/// With its ghosts, a mesh of this size still has cell numbers that fit a [`Facet`].
pub const MAX_CELLS: usize = 1 << 29;

/// A mesh in space, whose vertices are named by their places in the input.
#[derive(Default)]
pub struct Finished {
    pub corners: Vec<[u32; 4]>,
    pub neighbours: Vec<[u32; 4]>,
    /// The corners of each hull facet, as its ghost orders them.
    pub hull: Vec<[u32; 4]>,
    pub merged: Vec<[u32; 2]>,
    pub statistics: Option<Statistics>,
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
        link(&mut self.twins, a, b);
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
        let moved = remove(&mut self.corners, &mut self.twins, dropped);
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

    /// The renamed corners of the hull facets that these cells are ghosts of, as each orders them.
    /// The last place is not used.
    pub fn hull(&self, cells: &[u32], names: &[u32]) -> Vec<[u32; K]> {
        let facets = cells.iter().filter_map(|&cell| self.hull_facet(cell));
        let corners =
            facets.map(|facet| facing(self.corners[facet.cell() as usize], facet.corner(), 0));
        corners.map(|corners| corners.map(|vertex| names[vertex as usize])).collect()
    }
}
