//! Insertion in 3D.

use super::Insertion;
use super::cells::{Cells, Facet, others};
use super::geometry::Geometry;
use crate::Error;
use std::collections::HashMap;

/// Cavities with this many vertices at most, which is nearly all, are relinked through a table.
const TABLE_SIDE: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Untested,
    Conflicts,
    Stays,
}

pub struct Space {
    limit: usize,
    /// All `Untested` between insertions.
    marks: Vec<Mark>,
    cavity: Vec<u32>,
    /// The cavity's boundary, as the cells outside see it.
    rim: Vec<Facet>,
    fan: Vec<u32>,
    /// Cells left over from cavities that shrank. They count as ghosts, but are on no hull.
    spare: Vec<u32>,
    /// For each vertex of the current rim, its row in the table plus `base`. Others are less.
    rows: Vec<u64>,
    base: u64,
    /// The new facet on each directed edge of the rim. Entries are written before they are read.
    table: Box<[[Facet; TABLE_SIDE]; TABLE_SIDE]>,
}

/// A new cell's corner, and the rim edge in the facet opposite it.
const SIDES: [(usize, usize, usize); 3] = [(0, 1, 2), (1, 2, 0), (2, 0, 1)];

impl Space {
    pub fn new(points: usize, limit: usize) -> Self {
        Self {
            limit,
            marks: Vec::new(),
            cavity: Vec::new(),
            rim: Vec::new(),
            fan: Vec::new(),
            spare: Vec::new(),
            rows: vec![0; points + 1],
            base: 1,
            table: Box::new([[Facet::default(); TABLE_SIDE]; TABLE_SIDE]),
        }
    }

    #[inline(always)]
    fn dig(&mut self, cells: &Cells<4>, seed: u32, point: u32, geometry: &mut impl Geometry<4>) {
        self.marks.resize(cells.corners.len(), Mark::Untested);
        self.marks[seed as usize] = Mark::Conflicts;
        self.cavity.clear();
        self.cavity.push(seed);
        self.rim.clear();
        let mut next = 0;
        while let Some(&cell) = self.cavity.get(next) {
            next += 1;
            for facet in cells.twins[cell as usize] {
                let mark = &mut self.marks[facet.cell() as usize];
                if *mark == Mark::Untested {
                    *mark = Mark::Stays;
                    if cells.conflicts(facet.cell(), point, geometry) {
                        *mark = Mark::Conflicts;
                        self.cavity.push(facet.cell());
                    }
                }
                if *mark == Mark::Stays {
                    self.rim.push(facet);
                }
            }
        }
    }

    #[inline(always)]
    fn fill(&mut self, cells: &mut Cells<4>, point: u32) {
        self.cavity.iter().for_each(|&cell| self.marks[cell as usize] = Mark::Untested);
        std::mem::swap(&mut self.fan, &mut self.cavity);
        for cell in self.fan.drain(self.rim.len().min(self.fan.len())..) {
            cells.corners[cell as usize] = [u32::MAX; 4];
            self.spare.push(cell);
        }
        self.fan.resize_with(self.rim.len(), || self.spare.pop().unwrap_or_else(|| cells.add()));
        for (&cell, &facet) in self.fan.iter().zip(&self.rim) {
            let ([a, b, c], outer) = (others::<4>(facet.corner()), &cells.corners[facet.cell() as usize]);
            cells.corners[cell as usize] = [outer[b], outer[a], outer[c], point];
            cells.join(Facet::new(cell, 3), facet);
            self.marks[facet.cell() as usize] = Mark::Untested;
        }
    }

    /// Each edge of the rim is in two new cells, once in each direction.
    #[inline(always)]
    fn relink(&mut self, cells: &mut Cells<4>) {
        let mut next = self.base;
        for &cell in &self.fan {
            let mut rows = [0; 3];
            for (row, &vertex) in rows.iter_mut().zip(&cells.corners[cell as usize]) {
                let known = &mut self.rows[vertex as usize];
                let is_new = *known < self.base;
                *known = std::hint::select_unpredictable(is_new, next, *known);
                next += u64::from(is_new);
                *row = *known as usize % TABLE_SIDE;
            }
            for (corner, from, to) in SIDES {
                self.table[rows[from]][rows[to]] = Facet::new(cell, corner);
                // The facet is not linked yet, so its place can hold the row until then.
                cells.twins[cell as usize][corner] = Facet::new(rows[corner] as u32, 0);
            }
        }
        for &cell in &self.fan {
            let twins = &mut cells.twins[cell as usize];
            let rows = twins.map(|held| held.cell() as usize % TABLE_SIDE);
            for (corner, from, to) in SIDES {
                twins[corner] = self.table[rows[to]][rows[from]];
            }
        }
        self.base = next;
    }

    #[cold]
    fn relink_large(&self, cells: &mut Cells<4>) {
        let mut waiting = HashMap::with_capacity(self.fan.len());
        for &cell in &self.fan {
            let corners = cells.corners[cell as usize];
            for (corner, from, to) in SIDES {
                match waiting.remove(&(corners[to], corners[from])) {
                    Some(twin) => cells.join(Facet::new(cell, corner), twin),
                    None => _ = waiting.insert((corners[from], corners[to]), Facet::new(cell, corner)),
                }
            }
        }
    }
}

impl Insertion<4> for Space {
    #[inline(always)]
    fn insert(&mut self, cells: &mut Cells<4>, seed: u32, point: u32, geometry: &mut impl Geometry<4>) -> Result<u32, Error> {
        self.dig(cells, seed, point, geometry);
        // A hull has fewer than two facets a point, so beyond that many the excess is real cells.
        if cells.corners.len() > self.limit + 2 * cells.ghost as usize {
            return Err(Error::TooManyCells(self.limit));
        }
        self.fill(cells, point);
        // The rim is a sphere, so it has two vertices more than half its facets.
        if self.rim.len() / 2 + 2 <= TABLE_SIDE { self.relink(cells) } else { self.relink_large(cells) }
        Ok(seed)
    }
}
