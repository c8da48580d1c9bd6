//! Insertion in 3D.

use super::cells::Cells;
use super::fan::Fan;
use super::geometry::Geometry;
use super::topology::Facet;
use super::{Insertion, room};
use crate::Error;
use std::mem::replace;

pub struct Space {
    limit: usize,
    /// For each cell. All are true between insertions.
    is_unmet: Vec<bool>,
    /// The cells to be tested next, and their corners.
    wave: (Vec<u32>, Vec<[u32; 4]>),
    /// The cells dug out, and then the new ones in their places.
    cavity: Vec<u32>,
    /// The cavity's boundary, as the cells outside see it.
    rim: Vec<Facet>,
    /// Cells left over from cavities that shrank. They count as ghosts, but are on no hull.
    spare: Vec<u32>,
    fan: Fan,
}

/// Puts the unmet neighbours of some cells into `wave`, and returns their number. Their corners go
/// into `shapes`: fetched here, many are on their way from memory at once.
#[inline(never)]
fn meet(
    cells: &Cells<4>,
    newest: &[u32],
    is_unmet: &mut [bool],
    wave: &mut [u32],
    shapes: &mut [[u32; 4]],
) -> usize {
    let (corners, shapes) = (&cells.corners[..is_unmet.len()], &mut shapes[..wave.len()]);
    let mut len = 0;
    for &cell in newest {
        let (wave, shapes, mut count) = (&mut wave[len..len + 4], &mut shapes[len..len + 4], 0);
        for next in cells.twins[cell as usize].iter().map(|facet| facet.cell()) {
            wave[count] = next;
            shapes[count] = corners[next as usize];
            count += usize::from(replace(&mut is_unmet[next as usize], false));
        }
        len += count;
    }
    len
}

impl Space {
    /// Spreads in waves: first the unmet neighbours of the newest conflicts are gathered, and then
    /// they are tested, if possible four at a time. Each step stores its candidate and only counts
    /// it in or not, since branching on these coin tosses would cost more than the tests do.
    ///
    /// Returns the number of cells in the cavity.
    #[inline(always)]
    fn dig<G: Geometry<4>>(
        &mut self,
        cells: &Cells<4>,
        seed: u32,
        point: u32,
        geometry: &mut G,
    ) -> usize {
        self.is_unmet.resize(cells.corners.len(), true);
        let is_unmet = &mut self.is_unmet[..];
        is_unmet[seed as usize] = false;
        let (mut spread, mut dug) = (0, 1);
        room(&mut self.cavity, 1)[0] = seed;
        while spread < dug {
            let most = 4 * (dug - spread);
            let (wave, shapes) = (room(&mut self.wave.0, most), room(&mut self.wave.1, most));
            let len = meet(cells, &self.cavity[spread..dug], is_unmet, wave, shapes);
            spread = dug;
            let cavity = room(&mut self.cavity, dug + most);
            if !G::HAS_VECTORS {
                for &cell in &wave[..len] {
                    cavity[dug] = cell;
                    dug += usize::from(cells.conflicts(cell, point, geometry));
                }
                continue;
            }
            let fours = wave.as_chunks::<4>().0.iter().zip(shapes.as_chunks().0);
            for ((four, shapes), first) in fours.zip((0..len).step_by(4)) {
                // The last four are filled up with whatever earlier waves left there.
                let lanes = (1 << (len - first).min(4)) - 1;
                let spheres = geometry.four_spheres(shapes, point, lanes);
                let (mut conflicts, mut open) = (spheres.positive & lanes, !spheres.known & lanes);
                while open != 0 {
                    let lane = open.trailing_zeros();
                    let conflict = cells.conflicts(four[lane as usize % 4], point, geometry);
                    conflicts |= u32::from(conflict) << lane;
                    open &= open - 1;
                }
                for (lane, &cell) in four.iter().enumerate() {
                    cavity[dug] = cell;
                    dug += (conflicts >> lane & 1) as usize;
                }
            }
        }
        dug
    }
}

/// Fills `rim`, and returns its length. Its cells are those that were met and not dug out.
#[inline(never)]
fn find_rim(
    twins: &[[Facet; 4]],
    cavity: &[u32],
    is_unmet: &mut [bool],
    rim: &mut [Facet],
) -> usize {
    cavity.iter().for_each(|&cell| is_unmet[cell as usize] = true);
    let mut len = 0;
    for &cell in cavity {
        let (rim, mut count) = (&mut rim[len..len + 4], 0);
        for &facet in &twins[cell as usize] {
            rim[count] = facet;
            count += usize::from(!is_unmet[facet.cell() as usize]);
        }
        len += count;
    }
    len
}

impl Insertion<4> for Space {
    fn new(points: usize, limit: usize) -> Self {
        Self {
            limit,
            is_unmet: Vec::new(),
            wave: Default::default(),
            cavity: Vec::new(),
            rim: Vec::new(),
            spare: Vec::new(),
            fan: Fan::new(points),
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
        let dug = self.dig(cells, seed, point, geometry);
        // A hull has fewer than two facets a point, so beyond that many the excess is real cells.
        if cells.corners.len() > self.limit + 2 * cells.ghost as usize {
            return Err(Error::TooManyCells(self.limit));
        }
        let rim = room(&mut self.rim, 4 * dug);
        let facets = find_rim(&cells.twins, &self.cavity[..dug], &mut self.is_unmet, rim);
        for &cell in &self.cavity[facets.min(dug)..dug] {
            cells.corners[cell as usize] = [u32::MAX; 4];
            self.spare.push(cell);
        }
        let places = room(&mut self.cavity, facets);
        for cell in &mut places[dug.min(facets)..] {
            *cell = self.spare.pop().unwrap_or_else(|| cells.add());
        }
        self.fan.fill(cells, places, &rim[..facets], point, &mut self.is_unmet);
        Ok(seed)
    }
}
