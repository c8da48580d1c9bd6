//! The faults that no two neighbours show: overlaps, hanging vertices and unused points.
//!
//! Positive cells that are properly joined cover both sides of an inner facet equally often. So the
//! number of cells over a point changes only at the boundary, and if any cells overlap, then some
//! cell overlaps the owner of a boundary facet, at that facet.

use super::boxes::{Bounds, Tree};
use super::shapes::{Shapes, Simplex};
use super::{Fault, Mesh, Report, sorted_facet};
use crate::delaunay::cells::Facet;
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
    let facets = boundary.iter().map(|&facet| {
        (Item::Facet(facet), Bounds::around(mesh.vertices(facet).into_iter().take(D).map(at)))
    });
    let vertices = vertices.iter().map(|&point| (Item::Vertex(point), Bounds::around([at(point)])));
    let unused = unused.iter().map(|&point| (Item::Unused(point), Bounds::around([at(point)])));
    search_cells(mesh, &Tree::new(facets.chain(vertices).chain(unused)), report);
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
    boundary.iter().all(faces_away)
        && (1..mesh.cells.len()).all(|cell| !mesh.simplex(0).overlaps(&mesh.simplex(cell)))
}

/// A star is convex if its boundary bends inward nowhere (Mehlhorn and others, 1999).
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
