//! Meshes the parts alone, and then the gaps between them (after Funke and Sanders, 2017).
//!
//! A vertex that has only final cells has all its cells. So each missing cell has all its corners
//! on the seam, and as its sphere is empty, it is in the mesh of the seam's points. So is each facet
//! on the border of the final cells. Those facets fence off the seam mesh's cells that are not
//! needed. Ties are broken by coordinates, so all these meshes agree on them. Ghosts count as cells
//! in all this, with one vertex in common.

use super::cells::{Cells, Finished};
use super::insertion::Dimension;
use super::order::Ordered;
use super::parts::{Parts, Settled};
use super::space::Space;
use super::topology::{Facet, facing, sorted_facet};
use crate::workers::Workers;
use crate::{Error, Mesher, NO_NEIGHBOUR};
use exact_predicates::PointSet;
use rustc_hash::FxHashMap;
use std::array::from_fn;
use std::mem::replace;

/// A facet's vertices in increasing order, and whether a cell is on the positive side of them. It is
/// the same in every mesh that has that facet.
type Side = ([u32; 3], bool);

/// A facet on the border of the final cells, and whether its final cell is real.
type Fence = (Side, bool);

/// The ghost's name is the greatest number.
fn named(cells: &Cells<4>, names: &[u32], cell: u32) -> [u32; 4] {
    let (own, name) = (cells.corners[cell as usize], |vertex: u32| names.get(vertex as usize));
    from_fn(|corner| name(own[corner]).copied().unwrap_or(u32::MAX))
}

fn side(cell: [u32; 4], corner: usize) -> Side {
    let [a, b, c, _] = facing(cell, corner, 0);
    (sorted_facet(&[a, b, c]), (a > b) ^ (b > c) == (a > c))
}

/// The mesh of some of the points, and which of its cells go into the mesh of all.
struct Piece {
    cells: Cells<4>,
    /// Those that do not belong there.
    dropped: Vec<u32>,
    /// The ghosts that do, and the spare cells.
    ghosts: Vec<u32>,
    /// Each vertex's place in the input.
    names: Vec<u32>,
    merged: Vec<[u32; 2]>,
    /// The facets of real cells that may be linked to another piece.
    border: Vec<Facet>,
}

impl Piece {
    fn finish(self) -> (Finished, Vec<Facet>) {
        let Self { cells, mut dropped, ghosts, names, merged, mut border } = self;
        let hull = cells.hull(&ghosts, &names);
        dropped.extend(ghosts);
        // In order, they are read from memory in one sweep.
        dropped.sort_unstable();
        let (corners, neighbours) = cells.finish_tracking(&dropped, &names, &mut border);
        (Finished { corners, neighbours, hull, merged, statistics: None }, border)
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
        self.hull.extend(piece.hull);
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
        let cells =
            Space::build(Mesher::helper(workers), PointSet::new(&ordered.points)?, limit)?.0;
        let Settled { dropped, ghosts, seam, mut border } =
            parts.settle(part, &cells, &ordered.points);
        let seam: Vec<u32> = seam.into_iter().map(|vertex| ordered.origin(vertex)).collect();
        let (names, merged) = (ordered.origins, ordered.merged);
        let fence = |facet: &Facet| {
            let cell = named(&cells, &names, facet.cell());
            (side(cell, facet.corner()), !cell.contains(&u32::MAX))
        };
        let fences: Vec<Fence> = border.iter().map(fence).collect();
        border.retain(|facet| !cells.is_ghost(facet.cell()));
        Ok((Piece { cells, dropped, ghosts, names, merged, border }, seam, fences))
    };
    let (mut pieces, mut count, mut seam, mut fences) = (Vec::new(), 0, Vec::new(), Vec::new());
    workers.in_order(parts.len(), job, |part, meshed| {
        let (piece, own_seam, own_fences) = meshed?;
        count += piece.cells.corners.len() - piece.dropped.len() - piece.ghosts.len();
        pieces.push(piece);
        seam.extend(own_seam);
        fences.extend(own_fences);
        mesher.report(points.len() / parts.len() * (part + 1), points.len());
        if count > limit { Err(Error::TooManyCells(limit)) } else { Ok(()) }
    })?;
    // The gaps are one thread's work, so the others finish the parts meanwhile. Alone, a thread
    // finishes them first, which gives memory back.
    let capacity = count + Cells::<4>::expected(seam.len());
    let ((mut mesh, inner), gaps) = workers.join(
        || joined(pieces, capacity, workers),
        || Gaps::between(Mesher::helper(workers), Ordered::of_part(points, &seam), &fences, limit),
    );
    let Gaps { piece, partners } = gaps?;
    let outer = mesh.append(piece.finish());
    for (partner, beyond) in partners.into_iter().zip(outer) {
        let own = inner[partner as usize];
        debug_assert_eq!(mesh.neighbours[own.cell() as usize][own.corner()], NO_NEIGHBOUR);
        mesh.neighbours[own.cell() as usize][own.corner()] = beyond.cell();
        mesh.neighbours[beyond.cell() as usize][beyond.corner()] = own.cell();
    }
    Ok(mesh)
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
    /// For each facet of the piece's border, its place in the border of the final cells.
    partners: Vec<u32>,
}

impl Gaps {
    fn between(
        mesher: Mesher<'_>,
        seam: Ordered<3>,
        fences: &[Fence],
        limit: usize,
    ) -> Result<Self, Error> {
        let cells = Space::build(mesher, PointSet::new(&seam.points)?, limit)?.0;
        let (names, mut real) = (seam.origins, 0..);
        let places: FxHashMap<Side, Option<u32>> = fences
            .iter()
            .map(|&(side, is_real)| (side, is_real.then(|| real.next()).flatten()))
            .collect();
        // Few facets are fences, and a table by the sum of their vertices rules out most others.
        let mut sums = vec![false; (16 * fences.len()).next_power_of_two()];
        let (last, hash) =
            (sums.len() - 1, |name: u32| (name.wrapping_mul(0x9e37_79b9) >> 4) as usize);
        fences
            .iter()
            .for_each(|((own, _), _)| sums[own.map(hash).iter().sum::<usize>() & last] = true);

        // Whatever is reached from the final side of a fence is covered already. Beyond a fence is a
        // gap: a final cell there would share its corners, and so its part.
        let (mut fenced, mut covered) = (vec![0u8; cells.corners.len()], Vec::new());
        let (mut partners, mut border) = (Vec::new(), Vec::new());
        for cell in 0..cells.len() {
            let own = named(&cells, &names, cell);
            let sum: usize = own.iter().map(|&name| hash(name)).sum();
            for corner in (0..4).filter(|&corner| sums[(sum - hash(own[corner])) & last]) {
                let Some(&place) = places.get(&side(own, corner)) else { continue };
                fenced[cell as usize] |= 1 << corner;
                covered.push(cell);
                let beyond = cells.twin(Facet::new(cell, corner));
                if let Some(place) = place.filter(|_| !cells.is_ghost(beyond.cell())) {
                    partners.push(place);
                    border.push(beyond);
                }
            }
        }
        let mut is_covered = vec![false; fenced.len()];
        covered.retain(|&cell| !replace(&mut is_covered[cell as usize], true));
        let mut spread = 0;
        while let Some(&cell) = covered.get(spread) {
            let open = (0..4).filter(|corner| fenced[cell as usize] >> corner & 1 == 0);
            let next = open.map(|corner| cells.twins[cell as usize][corner].cell());
            covered.extend(next.filter(|&next| !replace(&mut is_covered[next as usize], true)));
            spread += 1;
        }
        let mut ghosts = cells.ghosts();
        ghosts.retain(|&cell| !is_covered[cell as usize]);
        let piece = Piece { cells, dropped: covered, ghosts, names, merged: Vec::new(), border };
        Ok(Self { piece, partners })
    }
}
