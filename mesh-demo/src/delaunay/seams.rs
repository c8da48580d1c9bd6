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
use super::space::Space;
use crate::{Error, Mesher, NO_NEIGHBOUR};
use exact_predicates::PointSet;
use rustc_hash::FxHashMap;

/// The vertices of the facet opposite a corner, and whether the cell is on the positive side of
/// them in that order.
fn side(cell: [u32; 4], corner: usize) -> ([u32; 3], bool) {
    let facet = &facing(cell, corner, 0)[..3];
    let swaps = (1..3).map(|i| facet[..i].iter().filter(|&&earlier| earlier > facet[i]).count());
    (sorted_facet(facet), swaps.sum::<usize>() % 2 == 0)
}

/// The final cells of a part, the facets on their border, and the points on the seam.
type Meshed = (Finished, Vec<Facet>, Vec<u32>);

fn mesh_part(
    ordered: Ordered<3>,
    settle: impl FnOnce(&Cells<4>, &[[f64; 3]]) -> Settled,
    limit: usize,
) -> Result<Meshed, Error> {
    let cells = Space::build(Mesher::new(), PointSet::new(&ordered.points)?, limit)?.0;
    let Settled { is_final, seam, mut border } = settle(&cells, &ordered.points);
    let (corners, neighbours) = cells.finish_tracking(&is_final, &ordered.origins, &mut border);
    let seam = seam.into_iter().map(|vertex| ordered.origin(vertex)).collect();
    Ok((
        Finished { corners, neighbours, merged: ordered.merged, ..Finished::default() },
        border,
        seam,
    ))
}

/// Moves cells from the end, last first, and gives their memory back as it goes. So no part is ever
/// held twice.
fn move_cells(mut from: Vec<[u32; 4]>, to: &mut Vec<[u32; 4]>, change: impl Fn(u32) -> u32) {
    while !from.is_empty() {
        let rest = from.len().saturating_sub(1 << 16);
        to.extend(from.drain(rest..).rev().map(|cell| cell.map(&change)));
        from.shrink_to_fit();
    }
}

impl Finished {
    /// Returns what gives each new cell's number here.
    fn append(
        &mut self,
        corners: Vec<[u32; 4]>,
        neighbours: Vec<[u32; 4]>,
    ) -> impl Fn(u32) -> u32 + use<> {
        let end = (self.corners.len() + corners.len()) as u32;
        let number = move |cell: u32| if cell == NO_NEIGHBOUR { cell } else { end - 1 - cell };
        move_cells(corners, &mut self.corners, |vertex| vertex);
        move_cells(neighbours, &mut self.neighbours, number);
        number
    }
}

pub fn mesh_in_parts(
    mesher: Mesher<'_>,
    points: &[[f64; 3]],
    parts: &Parts,
    limit: usize,
) -> Result<Finished, Error> {
    let workers = mesher.workers();
    let places = parts.places(points, &workers);
    let job = |part: usize| {
        let ordered = Ordered::of_part(points, &places[part].concat());
        mesh_part(ordered, |cells, own| parts.settle(part, cells, own), limit)
    };
    let (mut meshes, mut seam, mut count) = (Vec::new(), Vec::new(), 0);
    workers.in_order(parts.len(), job, |part, meshed| {
        let (own, facets, on_seam) = meshed?;
        count += own.corners.len();
        meshes.push((own, facets));
        seam.extend(on_seam);
        mesher.reporter()(points.len() / parts.len() * (part + 1), points.len());
        if count > limit { Err(Error::TooManyCells(limit)) } else { Ok(()) }
    })?;
    let ordered = Ordered::of_part(points, &seam);
    let ((mut mesh, border), built) = workers.join(
        || joined(meshes, count + Cells::<4>::expected(seam.len())),
        || Space::build(Mesher::new(), PointSet::new(&ordered.points)?, limit),
    );
    fill_gaps(&mut mesh, built?.0, &ordered.origins, &border);
    Ok(mesh)
}

/// The facets on the border of the final cells, by their [`side`].
type Border = FxHashMap<([u32; 3], bool), Facet>;

/// The final cells of all parts, with room for `capacity`.
fn joined(parts: Vec<(Finished, Vec<Facet>)>, capacity: usize) -> (Finished, Border) {
    let (corners, neighbours) = (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
    let (mut mesh, mut border) =
        (Finished { corners, neighbours, ..Finished::default() }, Border::default());
    for (own, facets) in parts {
        let number = mesh.append(own.corners, own.neighbours);
        for facet in facets {
            let (cell, corner) = (number(facet.cell()), facet.corner());
            border.insert(side(mesh.corners[cell as usize], corner), Facet::new(cell, corner));
        }
        mesh.merged.extend(own.merged);
    }
    mesh.merged.sort_unstable();
    (mesh, border)
}

/// Adds the cells of the seam's mesh that are outside the final ones, whose facets are `border`.
fn fill_gaps(mesh: &mut Finished, cells: Cells<4>, names: &[u32], border: &Border) {
    // Whatever is reached from the final side of a border facet is covered already. Beyond such a
    // facet is a gap or the outside: a final cell there would share its corners, and so its part.
    let mut is_kept = cells.real_cells();
    let (mut fences, mut covered) = (vec![0u8; is_kept.len()], Vec::new());
    let (mut inner, mut outer) = (Vec::new(), Vec::new());
    for cell in (0..cells.len()).filter(|&cell| is_kept[cell as usize]) {
        let corners = cells.corners[cell as usize].map(|vertex| names[vertex as usize]);
        for corner in 0..4 {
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
            let open = (0..4).filter(|corner| fences[cell as usize] >> corner & 1 == 0);
            covered.extend(open.map(|corner| cells.twins[cell as usize][corner].cell()));
        }
    }
    mesh.hull = cells.hull(names);
    let (corners, neighbours) = cells.finish_tracking(&is_kept, names, &mut outer);
    let number = mesh.append(corners, neighbours);
    for (own, beyond) in inner.into_iter().zip(outer) {
        debug_assert_eq!(mesh.neighbours[own.cell() as usize][own.corner()], NO_NEIGHBOUR);
        mesh.neighbours[own.cell() as usize][own.corner()] = number(beyond.cell());
        mesh.neighbours[number(beyond.cell()) as usize][beyond.corner()] = own.cell();
    }
}
