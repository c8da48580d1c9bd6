//! Insertion in 3D.

use super::cells::{Cells, Facet, others};
use super::geometry::Geometry;
use super::{Insertion, room};
use crate::Error;
use rustc_hash::FxHashMap;
use std::hint::select_unpredictable;

/// Cavities with this many vertices at most, which is nearly all, are relinked through a table.
const TABLE_SIDE: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Untested,
    Stays,
    Conflicts,
}

pub struct Space {
    limit: usize,
    /// All `Untested` between insertions.
    marks: Vec<Mark>,
    wave: Vec<u32>,
    /// The cells dug out, and then the new ones in their places.
    cavity: Vec<u32>,
    /// The cavity's boundary, as the cells outside see it.
    rim: Vec<Facet>,
    /// Cells left over from cavities that shrank. They count as ghosts, but are on no hull.
    spare: Vec<u32>,
    /// For each vertex of the current rim, `base` plus its row in the table. `base` grows with each
    /// cavity, so entries left from earlier ones are below it, and nothing needs clearing.
    rows: Vec<u64>,
    base: u64,
    /// The new facet on each directed edge of the rim. Entries are written before they are read.
    table: Box<[[Facet; TABLE_SIDE]; TABLE_SIDE]>,
}

/// A new cell's corner, and the rim edge in the facet opposite it.
const SIDES: [(usize, usize, usize); 3] = [(0, 1, 2), (1, 2, 0), (2, 0, 1)];

impl Space {
    /// Spreads in waves: first the untested neighbours of the newest conflicts are gathered, and then
    /// they are all tested. Each step stores its candidate and only counts it in or not, since
    /// branching on these coin tosses would cost more than the tests do.
    ///
    /// Returns the number of cells in the cavity, and of facets on its rim.
    #[inline(always)]
    fn dig(
        &mut self,
        cells: &Cells<4>,
        seed: u32,
        point: u32,
        geometry: &mut impl Geometry<4>,
    ) -> (usize, usize) {
        self.marks.resize(cells.corners.len(), Mark::Untested);
        let marks = &mut self.marks[..];
        marks[seed as usize] = Mark::Conflicts;
        let (mut spread, mut dug) = (0, 1);
        room(&mut self.cavity, 1)[0] = seed;
        while spread < dug {
            let (wave, mut len) = (room(&mut self.wave, 4 * (dug - spread)), 0);
            for &cell in &self.cavity[spread..dug] {
                for facet in &cells.twins[cell as usize] {
                    let mark = &mut marks[facet.cell() as usize];
                    wave[len] = facet.cell();
                    len += usize::from(*mark == Mark::Untested);
                    *mark = Mark::Stays.max(*mark);
                }
            }
            spread = dug;
            let cavity = room(&mut self.cavity, dug + len);
            for &cell in &wave[..len] {
                let conflicts = cells.conflicts(cell, point, geometry);
                marks[cell as usize] =
                    select_unpredictable(conflicts, Mark::Conflicts, Mark::Stays);
                cavity[dug] = cell;
                dug += usize::from(conflicts);
            }
        }
        let (rim, mut facets) = (room(&mut self.rim, 4 * dug), 0);
        for &cell in &self.cavity[..dug] {
            for &facet in &cells.twins[cell as usize] {
                rim[facets] = facet;
                facets += usize::from(marks[facet.cell() as usize] == Mark::Stays);
            }
        }
        (dug, facets)
    }

    #[inline(always)]
    fn fill(&mut self, cells: &mut Cells<4>, point: u32, dug: usize, facets: usize) {
        self.cavity[..dug].iter().for_each(|&cell| self.marks[cell as usize] = Mark::Untested);
        for &cell in &self.cavity[facets.min(dug)..dug] {
            cells.corners[cell as usize] = [u32::MAX; 4];
            self.spare.push(cell);
        }
        for cell in &mut room(&mut self.cavity, facets)[dug.min(facets)..] {
            *cell = self.spare.pop().unwrap_or_else(|| cells.add());
        }
        for (&cell, &facet) in self.cavity[..facets].iter().zip(&self.rim) {
            let ([a, b, c], outer) =
                (others::<4>(facet.corner()), &cells.corners[facet.cell() as usize]);
            cells.corners[cell as usize] = [outer[b], outer[a], outer[c], point];
            cells.join(Facet::new(cell, 3), facet);
            self.marks[facet.cell() as usize] = Mark::Untested;
        }
    }

    /// Each edge of the rim is in two new cells, once in each direction.
    #[inline(always)]
    fn relink(&mut self, cells: &mut Cells<4>, facets: usize) {
        let mut next = self.base;
        for &cell in &self.cavity[..facets] {
            let mut rows = [0; 3];
            for (row, &vertex) in rows.iter_mut().zip(&cells.corners[cell as usize]) {
                let known = &mut self.rows[vertex as usize];
                let is_new = *known < self.base;
                *known = select_unpredictable(is_new, next, *known);
                next += u64::from(is_new);
                *row = *known as usize % TABLE_SIDE;
            }
            for (corner, from, to) in SIDES {
                self.table[rows[from]][rows[to]] = Facet::new(cell, corner);
                // The facet is not linked yet, so its place can hold the row until then.
                cells.twins[cell as usize][corner] = Facet::new(rows[corner] as u32, 0);
            }
        }
        for &cell in &self.cavity[..facets] {
            let twins = &mut cells.twins[cell as usize];
            let rows = twins.map(|held| held.cell() as usize % TABLE_SIDE);
            for (corner, from, to) in SIDES {
                twins[corner] = self.table[rows[to]][rows[from]];
            }
        }
        self.base = next;
    }

    #[cold]
    fn relink_large(&self, cells: &mut Cells<4>, facets: usize) {
        let mut waiting = FxHashMap::with_capacity_and_hasher(facets, rustc_hash::FxBuildHasher);
        for &cell in &self.cavity[..facets] {
            let corners = cells.corners[cell as usize];
            for (corner, from, to) in SIDES {
                match waiting.remove(&(corners[to], corners[from])) {
                    Some(twin) => cells.join(Facet::new(cell, corner), twin),
                    None => {
                        _ = waiting.insert((corners[from], corners[to]), Facet::new(cell, corner))
                    }
                }
            }
        }
    }
}

impl Insertion<4> for Space {
    fn new(points: usize, limit: usize) -> Self {
        Self {
            limit,
            marks: Vec::new(),
            cavity: Vec::new(),
            rim: Vec::new(),
            wave: Vec::new(),
            spare: Vec::new(),
            rows: vec![0; points + 1],
            base: 1,
            table: Box::new([[Facet::default(); TABLE_SIDE]; TABLE_SIDE]),
        }
    }

    #[inline(always)]
    fn insert(
        &mut self,
        cells: &mut Cells<4>,
        seed: u32,
        point: u32,
        geometry: &mut impl Geometry<4>,
    ) -> Result<u32, Error> {
        let (dug, facets) = self.dig(cells, seed, point, geometry);
        // A hull has fewer than two facets a point, so beyond that many the excess is real cells.
        if cells.corners.len() > self.limit + 2 * cells.ghost as usize {
            return Err(Error::TooManyCells(self.limit));
        }
        self.fill(cells, point, dug, facets);
        // The rim is a triangulated sphere, so by Euler's formula it has `facets / 2 + 2` vertices.
        if facets / 2 + 2 <= TABLE_SIDE {
            self.relink(cells, facets)
        } else {
            self.relink_large(cells, facets)
        }
        Ok(seed)
    }
}
