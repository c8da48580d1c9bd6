//! Fills a cavity in 3D with a cell on each facet of its rim, and links them.
//!
//! Each edge of the rim is in two new cells, once in each direction, so a table by its ends pairs them.
//! Corner `c` of the `i`th new cell has the *slot* `3i + c`. A vertex is known by the last slot that it
//! is in, which takes no test and needs no clearing.

use super::cells::Cells;
use super::topology::{Facet, others};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The slots of so many cells fit a byte. Nearly every rim has fewer facets.
const FEW: usize = 85;

/// A new cell's corner, and the rim edge in the facet opposite it.
const SIDES: [(usize, usize, usize); 3] = [(0, 1, 2), (1, 2, 0), (2, 0, 1)];

/// Every entry is written before it is read.
pub struct Fan {
    /// For each vertex, and the ghost.
    slots: Vec<u8>,
    tables: Box<Tables>,
}

struct Tables {
    /// By the slots of its ends, the slot that is opposite a directed edge.
    opposite: [[u8; 256]; 256],
    /// The facet that is opposite each slot.
    facets: [Facet; 256],
    /// For each slot, the place in `opposite` of its edge's reverse.
    reverses: [[u16; 3]; FEW],
}

impl Fan {
    pub fn new(points: usize) -> Self {
        let tables = Tables {
            opposite: [[0; 256]; 256],
            facets: [Facet::default(); 256],
            reverses: [[0; 3]; FEW],
        };
        Self { slots: vec![0; points + 1], tables: Box::new(tables) }
    }

    /// The new cells go into `places`. Those outside the rim become unmet again.
    #[inline(never)]
    pub fn fill(
        &mut self,
        cells: &mut Cells<4>,
        places: &[u32],
        rim: &[Facet],
        point: u32,
        is_unmet: &mut [bool],
    ) {
        let (corners, slots) = (&mut cells.corners[..], &mut self.slots[..]);
        let twins = &mut cells.twins[..corners.len()];
        for (i, (&cell, &facet)) in places.iter().zip(rim).enumerate() {
            let ([b, a, c], outer) = (others::<4>(facet.corner()), &corners[facet.cell() as usize]);
            let own = [outer[a], outer[b], outer[c], point];
            twins[facet.cell() as usize][facet.corner()] = Facet::new(cell, 3);
            is_unmet[facet.cell() as usize] = true;
            corners[cell as usize] = own;
            (0..3).for_each(|corner| slots[own[corner] as usize] = (3 * i + corner) as u8);
        }
        if rim.len() > FEW {
            return link_many(cells, places, rim);
        }
        let Tables { opposite, facets, reverses } = &mut *self.tables;
        let entries = reverses.iter_mut().zip(facets.as_chunks_mut::<3>().0);
        for (i, (&cell, (reverses, facets))) in places.iter().zip(entries).enumerate() {
            let slot = |corner: usize| usize::from(slots[corners[cell as usize][corner] as usize]);
            let ends = [slot(0), slot(1), slot(2)];
            for (corner, from, to) in SIDES {
                opposite[ends[from]][ends[to]] = (3 * i + corner) as u8;
                facets[corner] = Facet::new(cell, corner);
                reverses[corner] = (ends[to] << 8 | ends[from]) as u16;
            }
        }
        for ((&cell, &facet), &[a, b, c]) in places.iter().zip(rim).zip(&*reverses) {
            let across =
                |edge: u16| facets[usize::from(opposite.as_flattened()[usize::from(edge)])];
            twins[cell as usize] = [across(a), across(b), across(c), facet];
        }
    }
}

#[cold]
fn link_many(cells: &mut Cells<4>, places: &[u32], rim: &[Facet]) {
    let mut waiting = FxHashMap::with_capacity_and_hasher(rim.len(), FxBuildHasher);
    for (&cell, &facet) in places.iter().zip(rim) {
        let corners = cells.corners[cell as usize];
        cells.twins[cell as usize][3] = facet;
        for (corner, from, to) in SIDES {
            match waiting.remove(&(corners[to], corners[from])) {
                Some(twin) => cells.join(Facet::new(cell, corner), twin),
                None => _ = waiting.insert((corners[from], corners[to]), Facet::new(cell, corner)),
            }
        }
    }
}
