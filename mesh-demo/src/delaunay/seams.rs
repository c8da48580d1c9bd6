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
use crate::workers::Workers;
use crate::{Error, Mesher, NO_NEIGHBOUR};
use exact_predicates::PointSet;
use rustc_hash::FxHashMap;

/// A facet's vertices in increasing order, and whether a cell is on the positive side of them. It is
/// the same in every mesh that has that facet.
type Side = ([u32; 3], bool);

fn side(cells: &Cells<4>, names: &[u32], facet: Facet) -> Side {
    let cell = cells.corners[facet.cell() as usize].map(|vertex| names[vertex as usize]);
    let facet = &facing(cell, facet.corner(), 0)[..3];
    let swaps = (1..3).map(|i| facet[..i].iter().filter(|&&earlier| earlier > facet[i]).count());
    (sorted_facet(facet), swaps.sum::<usize>() % 2 == 0)
}

/// The mesh of some of the points, of which only the kept cells belong to the mesh of all.
struct Piece {
    cells: Cells<4>,
    is_kept: Vec<bool>,
    /// Each vertex's place in the input.
    names: Vec<u32>,
    merged: Vec<[u32; 2]>,
    /// The facets of kept cells that are to be linked to another piece.
    border: Vec<Facet>,
}

impl Piece {
    fn finish(mut self) -> (Finished, Vec<Facet>) {
        let (corners, neighbours) =
            self.cells.finish_tracking(&self.is_kept, &self.names, &mut self.border);
        (Finished { corners, neighbours, merged: self.merged, ..Finished::default() }, self.border)
    }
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
    /// Adds the cells of a piece, and returns its border as it is numbered here.
    fn append(&mut self, (piece, border): (Self, Vec<Facet>)) -> Vec<Facet> {
        let end = (self.corners.len() + piece.corners.len()) as u32;
        let number = |cell: u32| if cell == NO_NEIGHBOUR { cell } else { end - 1 - cell };
        move_cells(piece.corners, &mut self.corners, |vertex| vertex);
        move_cells(piece.neighbours, &mut self.neighbours, number);
        self.merged.extend(piece.merged);
        border.into_iter().map(|facet| Facet::new(number(facet.cell()), facet.corner())).collect()
    }
}

pub fn mesh_in_parts(
    mesher: Mesher<'_>,
    points: &[[f64; 3]],
    parts: &Parts,
    limit: usize,
) -> Result<Finished, Error> {
    let workers = &mesher.workers();
    let places = parts.places(points, workers);
    let job = |part: usize| -> Result<_, Error> {
        let ordered = Ordered::of_part(points, &places[part].concat());
        let cells = Space::build(Mesher::new(), PointSet::new(&ordered.points)?, limit)?.0;
        let Settled { is_final, seam, border } = parts.settle(part, &cells, &ordered.points);
        let seam: Vec<u32> = seam.into_iter().map(|vertex| ordered.origin(vertex)).collect();
        let (names, merged) = (ordered.origins, ordered.merged);
        let sides: Vec<Side> = border.iter().map(|&facet| side(&cells, &names, facet)).collect();
        let count = is_final.iter().filter(|&&is_final| is_final).count();
        Ok((Piece { cells, is_kept: is_final, names, merged, border }, count, seam, sides))
    };
    let (mut pieces, mut count, mut seam, mut sides) = (Vec::new(), 0, Vec::new(), Vec::new());
    workers.in_order(parts.len(), job, |part, meshed| {
        let own = meshed?;
        pieces.push(own.0);
        count += own.1;
        seam.extend(own.2);
        sides.extend(own.3);
        mesher.reporter()(points.len() / parts.len() * (part + 1), points.len());
        if count > limit { Err(Error::TooManyCells(limit)) } else { Ok(()) }
    })?;
    // The gaps are one thread's work, so the others finish the parts meanwhile. Alone, a thread
    // finishes them first, which gives memory back.
    let capacity = count + Cells::<4>::expected(seam.len());
    let ((mut mesh, inner), gaps) = workers.join(
        || joined(pieces, capacity, workers),
        || Gaps::between(Ordered::of_part(points, &seam), sides, limit),
    );
    let Gaps { piece, hull, partners } = gaps?;
    let outer = mesh.append(piece.finish());
    for (partner, beyond) in partners.into_iter().zip(outer) {
        let own = inner[partner as usize];
        debug_assert_eq!(mesh.neighbours[own.cell() as usize][own.corner()], NO_NEIGHBOUR);
        mesh.neighbours[own.cell() as usize][own.corner()] = beyond.cell();
        mesh.neighbours[beyond.cell() as usize][beyond.corner()] = own.cell();
    }
    Ok(Finished { hull, ..mesh })
}

/// The final cells of all parts, with room for `capacity`, and their borders one after another. The
/// first part stays where it is.
fn joined(pieces: Vec<Piece>, capacity: usize, workers: &Workers) -> (Finished, Vec<Facet>) {
    let mut finished = Vec::new();
    workers.share_out(pieces.into_iter(), Piece::finish, |piece| finished.push(piece));
    let (mut mesh, mut border) = finished.remove(0);
    mesh.corners.reserve_exact(capacity - mesh.corners.len());
    mesh.neighbours.reserve_exact(capacity - mesh.neighbours.len());
    finished.into_iter().for_each(|piece| border.extend(mesh.append(piece)));
    mesh.merged.sort_unstable();
    (mesh, border)
}

/// The cells of the seam's mesh that are outside the final ones.
struct Gaps {
    piece: Piece,
    /// That of all the points.
    hull: Vec<[u32; 4]>,
    /// For each facet of the piece's border, its place in the border of the final cells.
    partners: Vec<u32>,
}

impl Gaps {
    /// `sides` is the border of the final cells.
    fn between(seam: Ordered<3>, sides: Vec<Side>, limit: usize) -> Result<Self, Error> {
        let cells = Space::build(Mesher::new(), PointSet::new(&seam.points)?, limit)?.0;
        let places: FxHashMap<Side, u32> = sides.into_iter().zip(0..).collect();
        // Whatever is reached from the final side of a border facet is covered already. Beyond such a
        // facet is a gap or the outside: a final cell there would share its corners, and so its part.
        let (names, mut is_kept) = (seam.origins, cells.real_cells());
        let (mut fences, mut covered) = (vec![0u8; is_kept.len()], Vec::new());
        let (mut partners, mut border) = (Vec::new(), Vec::new());
        for cell in (0..cells.len()).filter(|&cell| is_kept[cell as usize]) {
            for facet in [0, 1, 2, 3].map(|corner| Facet::new(cell, corner)) {
                let Some(&place) = places.get(&side(&cells, &names, facet)) else { continue };
                fences[cell as usize] |= 1 << facet.corner();
                covered.push(cell);
                if !cells.is_ghost(cells.twin(facet).cell()) {
                    partners.push(place);
                    border.push(cells.twin(facet));
                }
            }
        }
        while let Some(cell) = covered.pop() {
            if std::mem::take(&mut is_kept[cell as usize]) {
                let open = (0..4).filter(|corner| fences[cell as usize] >> corner & 1 == 0);
                covered.extend(open.map(|corner| cells.twins[cell as usize][corner].cell()));
            }
        }
        let hull = cells.hull(&names);
        Ok(Self {
            piece: Piece { cells, is_kept, names, merged: Vec::new(), border },
            hull,
            partners,
        })
    }
}
