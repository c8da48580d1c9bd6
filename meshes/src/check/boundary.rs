//! The faults that no two neighbours show: overlaps, hanging vertices and unused points.
//!
//! Positive cells that are properly joined cover both sides of an inner facet equally often. So the
//! number of cells over a point changes only at the boundary, and if any cells overlap, then some
//! cell overlaps the owner of a boundary facet, at that facet.

use super::shapes::{Shapes, Simplex};
use super::{Fault, Mesh, Report, sorted_facet};
use crate::boxes::{Bounds, Tree};
use crate::delaunay::topology::Facet;
use crate::outline::sweep::{Segment, sweep};
use crate::workers::GRAIN;
use exact_predicates::Sign;
use std::collections::HashSet;

#[derive(Clone, Copy)]
enum Item {
    Facet(Facet),
    Vertex(u32),
    Unused(u32),
}

pub(super) fn inspect<const D: usize, const K: usize>(
    mesh: &Mesh<'_, D, K>,
    boundary: &[Facet],
    unused: &[u32],
    whole_hull: bool,
    report: &mut Report,
) where
    Simplex<D, K>: Shapes<D, K>,
{
    if unused.is_empty()
        && is_star(mesh, boundary)
        && (!whole_hull || has_convex_ridges(mesh, boundary))
    {
        return;
    }
    let at = |point: u32| mesh.points[point as usize];
    let mut vertices: Vec<u32> =
        boundary.iter().flat_map(|&facet| mesh.vertices(facet).into_iter().take(D)).collect();
    vertices.sort_unstable();
    vertices.dedup();
    let outermost =
        Tree::new(vertices.iter().chain(unused).map(|&point| (point, Bounds::around([at(point)]))));
    let off_hull = boundary.iter().filter(|_| whole_hull).find(|facet| {
        let simplex = mesh.simplex(facet.cell() as usize);
        let is_beyond = |point| simplex.side(facet.corner(), point) == Sign::Negative;
        outermost.any(|bounds| bounds.corners().any(is_beyond), |point| is_beyond(at(point)))
    });
    let is_clean = D == 2 && has_clean_outline(mesh, boundary, unused);
    let facets = boundary.iter().map(|&facet| {
        (Item::Facet(facet), Bounds::around(mesh.vertices(facet).into_iter().take(D).map(at)))
    });
    let vertices = vertices.iter().map(|&point| (Item::Vertex(point), Bounds::around([at(point)])));
    let unused = unused.iter().map(|&point| (Item::Unused(point), Bounds::around([at(point)])));
    if !is_clean {
        search_cells(mesh, &Tree::new(facets.chain(vertices).chain(unused)), report);
    }
    if let Some(facet) = off_hull {
        report.add(Fault::InsideHull(facet.cell() as usize));
    }
}

/// Whether every boundary facet faces away from the first cell, and that cell overlaps no other.
/// A ray from within it then only ever leaves cells behind, so no point is covered twice, and no
/// crack can hide a hanging vertex.
fn is_star<const D: usize, const K: usize>(mesh: &Mesh<'_, D, K>, boundary: &[Facet]) -> bool
where
    Simplex<D, K>: Shapes<D, K>,
{
    let faces_away = |facet: &Facet| {
        let simplex = mesh.simplex(facet.cell() as usize);
        mesh.simplex(0).0.iter().all(|&point| simplex.side(facet.corner(), point) != Sign::Negative)
    };
    let overlaps_first = |mut cells: std::ops::Range<usize>| {
        cells.any(|cell| cell > 0 && mesh.simplex(0).overlaps(&mesh.simplex(cell)))
    };
    boundary.iter().all(faces_away)
        && !mesh.workers.chunks(mesh.cells.len(), GRAIN, overlaps_first).contains(&true)
}

/// In 2D: whether boundary edges meet only at their ends, each point is covered once at most, and
/// the unused ones not at all. That holds if, from the bottom up, the edges lead in and out in turn.
/// A hanging vertex would then lie within a boundary edge.
fn has_clean_outline<const D: usize, const K: usize>(
    mesh: &Mesh<'_, D, K>,
    boundary: &[Facet],
    unused: &[u32],
) -> bool
where
    Simplex<D, K>: Shapes<D, K>,
{
    let at = |point: u32| [0, 1].map(|axis| mesh.points[point as usize][axis]);
    let edges = boundary.iter().map(|&facet| [0, 1].map(|end| at(mesh.vertices(facet)[end])));
    let (leads_in, segments): (Vec<bool>, Vec<Segment>) =
        edges.map(|[a, b]| if a < b { (true, [a, b]) } else { (false, [b, a]) }).unzip();
    let probes: Vec<[f64; 2]> = unused.iter().map(|&point| at(point)).collect();
    let swept = sweep(&segments, &probes, |stop| {
        let is_inside = stop.below.is_some_and(|edge| leads_in[edge as usize]);
        // From the bottom up, edges must lead into the mesh and out of it in turn. As many start at
        // a vertex as end there, so it is enough to check those that start: the edges above them
        // still alternate.
        let mut turns = stop.leaving.iter().zip([!is_inside, is_inside].into_iter().cycle());
        let is_clean = !stop.is_crossing
            && stop.arriving.iter().all(|&edge| segments[edge as usize][1] == stop.at)
            && turns.all(|(&edge, expected)| leads_in[edge as usize] == expected)
            && (stop.probes.is_empty() || !is_inside);
        if is_clean { Ok(()) } else { Err(()) }
    });
    swept.is_ok()
}

/// A boundary that one inner point sees all of is convex if it bends inward at no ridge (Mehlhorn
/// and others, 1999).
fn has_convex_ridges<const D: usize, const K: usize>(
    mesh: &Mesh<'_, D, K>,
    boundary: &[Facet],
) -> bool
where
    Simplex<D, K>: Shapes<D, K>,
{
    let mut ridges = Vec::with_capacity(D * boundary.len());
    for &facet in boundary {
        let mut vertices = mesh.vertices(facet);
        for _ in 0..D {
            vertices[..D].rotate_left(1);
            ridges.push((sorted_facet(&vertices[1..D]), facet, vertices[0]));
        }
    }
    ridges.sort_unstable_by_key(|&(ridge, ..)| ridge);
    ridges.chunk_by(|a, b| a.0 == b.0).all(|shared| {
        let &[(_, facet, _), (_, _, far)] = shared else { return false };
        mesh.simplex(facet.cell() as usize).side(facet.corner(), mesh.points[far as usize])
            != Sign::Negative
    })
}

/// Reports at most one fault for each cell, which keeps a badly tangled mesh quick to judge.
fn search_cells<const D: usize, const K: usize>(
    mesh: &Mesh<'_, D, K>,
    items: &Tree<Item, D>,
    report: &mut Report,
) where
    Simplex<D, K>: Shapes<D, K>,
{
    let (mut overlaps, mut lesser) = (HashSet::new(), Vec::new());
    for cell in 0..mesh.cells.len() {
        let simplex = mesh.simplex(cell);
        let own = Bounds::around(simplex.0);
        // A long slanted cell has a box that is mostly empty, so small boxes are tested against its facets.
        let is_beyond = |bounds: &Bounds<D>, corner| {
            bounds.corners().all(|point| simplex.side(corner, point) == Sign::Negative)
        };
        let may_touch = |bounds: &Bounds<D>| {
            own.meets(bounds)
                && (bounds.size().0 > own.size().0
                    || !(0..K).any(|corner| is_beyond(bounds, corner)))
        };
        let mut stray = None;
        let overlapping = items.any(may_touch, |item| {
            let holds = |point: u32| simplex.holds(mesh.points[point as usize]);
            match item {
                Item::Facet(facet) => {
                    let other = facet.cell() as usize;
                    let (pair, found) = (
                        [cell.min(other), cell.max(other)],
                        other != cell && simplex.overlaps(&mesh.simplex(other)),
                    );
                    if found && overlaps.insert(pair) {
                        report.add(Fault::Overlap(pair));
                    }
                    return found;
                }
                Item::Vertex(point) if holds(point) => stray = Some(Fault::Hanging { point, cell }),
                Item::Unused(point) if holds(point) => {
                    stray = stray.or(Some(Fault::Unused { point, cell }))
                }
                _ => {}
            }
            false
        });
        lesser.extend(stray.filter(|_| !overlapping));
    }
    lesser.into_iter().for_each(|fault| report.add(fault));
}
