//! Meshes the parts alone, and then the gaps between them (after Funke and Sanders, 2017).
//!
//! A vertex that has only final cells has all its cells. So each missing cell has all its corners
//! on the seam, and as its sphere is empty, it is in the mesh of the seam's points. So is each facet
//! on the border of the final cells. Those facets fence off the seam mesh's cells that are not
//! needed. Ties are broken by coordinates, so all these meshes agree on them.

use super::cells::{Cells, Facet, facing, sorted_facet};
use super::order::Ordered;
use super::parts::{Parts, Settled};
use super::pipeline::{Dimension, Finished};
use crate::{Error, Mesher, NO_NEIGHBOUR};
use exact_predicates::PointSet;
use rustc_hash::FxHashMap;

/// The vertices of the facet opposite a corner, and whether the cell is on the positive side of
/// them in that order.
fn side<const K: usize>(cell: [u32; K], corner: usize) -> ([u32; 3], bool) {
    let facet = &facing(cell, corner, 0)[..K - 1];
    let swaps =
        (1..K - 1).map(|i| facet[..i].iter().filter(|&&earlier| earlier > facet[i]).count());
    (sorted_facet(facet), swaps.sum::<usize>() % 2 == 0)
}

/// The final cells of a part, the facets on their border, and the points on the seam.
type Meshed<const K: usize> = (Finished<K>, Vec<Facet>, Vec<u32>);

fn mesh_part<I: Dimension<D, K>, const D: usize, const K: usize>(
    ordered: Ordered<D>,
    settle: impl FnOnce(&Cells<K>, &[[f64; D]]) -> Settled,
    limit: usize,
) -> Result<Meshed<K>, Error> {
    let cells = I::build(Mesher::new(), PointSet::new(&ordered.points)?, limit)?.0;
    let Settled { is_final, seam, mut border } = settle(&cells, &ordered.points);
    let (corners, neighbours) = cells.finish_tracking(&is_final, &ordered.origins, &mut border);
    let seam = seam.into_iter().map(|vertex| ordered.origin(vertex)).collect();
    Ok((
        Finished { corners, neighbours, merged: ordered.merged, ..Finished::default() },
        border,
        seam,
    ))
}

impl<const K: usize> Finished<K> {
    /// Returns the number of the first new cell.
    fn append(&mut self, corners: &[[u32; K]], neighbours: &[[u32; K]]) -> u32 {
        let first = self.corners.len() as u32;
        self.corners.extend(corners);
        // `NO_NEIGHBOUR` is the greatest number, and so stays what it is.
        self.neighbours
            .extend(neighbours.iter().map(|own| own.map(|cell| cell.saturating_add(first))));
        first
    }
}

pub fn mesh_in_parts<I: Dimension<D, K>, const D: usize, const K: usize>(
    mesher: Mesher<'_>,
    points: &[[f64; D]],
    parts: &Parts<D>,
    limit: usize,
) -> Result<Finished<K>, Error> {
    let workers = mesher.workers();
    let (places, expected) = (parts.places(points, &workers), Cells::<K>::expected(points.len()));
    let mut mesh = Finished {
        corners: Vec::with_capacity(expected),
        neighbours: Vec::with_capacity(expected),
        ..Finished::default()
    };
    let (mut border, mut seam) = (FxHashMap::default(), Vec::new());
    let job = |part: usize| {
        let ordered = Ordered::of_part(points, &places[part].concat());
        mesh_part::<I, D, K>(ordered, |cells, own| parts.settle(part, cells, own), limit)
    };
    workers.in_order(parts.len(), job, |part, meshed| {
        let (own, facets, on_seam) = meshed?;
        let first = mesh.append(&own.corners, &own.neighbours);
        for facet in facets {
            let (vertices, is_positive) = side(own.corners[facet.cell() as usize], facet.corner());
            border
                .insert((vertices, is_positive), Facet::new(first + facet.cell(), facet.corner()));
        }
        mesh.merged.extend(own.merged);
        seam.extend(on_seam);
        mesher.reporter()(points.len() / parts.len() * (part + 1), points.len());
        if mesh.corners.len() > limit { Err(Error::TooManyCells(limit)) } else { Ok(()) }
    })?;
    mesh.merged.sort_unstable();
    let ordered = Ordered::of_part(points, &seam);
    let cells = I::build(Mesher::new(), PointSet::new(&ordered.points)?, limit)?.0;
    fill_gaps(&mut mesh, cells, &ordered.origins, &border);
    Ok(mesh)
}

/// Adds the cells of the seam's mesh that are outside the final ones, whose facets are `border`.
fn fill_gaps<const K: usize>(
    mesh: &mut Finished<K>,
    cells: Cells<K>,
    names: &[u32],
    border: &FxHashMap<([u32; 3], bool), Facet>,
) {
    // Whatever is reached from the final side of a border facet is covered already. Beyond such a
    // facet is a gap or the outside: a final cell there would share its corners, and so its part.
    let mut is_kept = cells.real_cells();
    let (mut fences, mut covered) = (vec![0u8; is_kept.len()], Vec::new());
    let (mut inner, mut outer) = (Vec::new(), Vec::new());
    for cell in (0..cells.len()).filter(|&cell| is_kept[cell as usize]) {
        let corners = cells.corners[cell as usize].map(|vertex| names[vertex as usize]);
        for corner in 0..K {
            let Some(&own) = border.get(&side(corners, corner)) else { continue };
            fences[cell as usize] |= 1 << corner;
            covered.push(cell);
            let beyond = cells.twin(Facet::new(cell, corner));
            if !cells.is_ghost(beyond.cell()) {
                inner.push(own);
                outer.push(beyond);
            }
        }
    }
    while let Some(cell) = covered.pop() {
        if std::mem::take(&mut is_kept[cell as usize]) {
            let open = (0..K).filter(|corner| fences[cell as usize] >> corner & 1 == 0);
            covered.extend(open.map(|corner| cells.twins[cell as usize][corner].cell()));
        }
    }
    mesh.hull = cells.hull(names);
    let (corners, neighbours) = cells.finish_tracking(&is_kept, names, &mut outer);
    let first = mesh.append(&corners, &neighbours);
    for (own, beyond) in inner.into_iter().zip(outer) {
        debug_assert_eq!(mesh.neighbours[own.cell() as usize][own.corner()], NO_NEIGHBOUR);
        mesh.neighbours[own.cell() as usize][own.corner()] = first + beyond.cell();
        mesh.neighbours[(first + beyond.cell()) as usize][beyond.corner()] = own.cell();
    }
}
