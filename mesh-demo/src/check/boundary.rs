//! The faults that no two neighbours show: overlaps, hanging vertices and unused points.
//!
//! Positive cells that are properly joined cover both sides of an inner facet equally often. So the
//! number of cells over a point changes only at the boundary, and if any cells overlap, then some
//! cell overlaps the owner of a boundary facet, at that facet.

use super::boxes::{Bounds, Tree};
use super::shapes::{Shapes, Simplex};
use super::{Fault, Mesh, Report};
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
    let at = |point: u32| mesh.points[point as usize];
    let mut vertices: Vec<u32> =
        boundary.iter().flat_map(|&facet| mesh.vertices(facet).into_iter().take(D)).collect();
    vertices.sort_unstable();
    vertices.dedup();
    let outermost =
        Tree::new(vertices.iter().chain(unused).map(|&point| (point, Bounds::around([at(point)]))));
    let off_hull = boundary.iter().find(|facet| {
        let simplex = mesh.simplex(facet.cell() as usize);
        let is_beyond = |point| simplex.side(facet.corner(), point) == Sign::Negative;
        outermost.any(|bounds| bounds.corners().any(is_beyond), |point| is_beyond(at(point)))
    });
    // With the whole boundary on the hull, every point is covered as often as those of one cell.
    let covers_hull_once =
        || (1..mesh.cells.len()).all(|cell| !mesh.simplex(0).overlaps(&mesh.simplex(cell)));
    if off_hull.is_none() && unused.is_empty() && covers_hull_once() {
        return;
    }
    let facets = boundary.iter().map(|&facet| {
        (Item::Facet(facet), Bounds::around(mesh.vertices(facet).into_iter().take(D).map(at)))
    });
    let vertices = vertices.iter().map(|&point| (Item::Vertex(point), Bounds::around([at(point)])));
    let unused = unused.iter().map(|&point| (Item::Unused(point), Bounds::around([at(point)])));
    search_cells(mesh, &Tree::new(facets.chain(vertices).chain(unused)), report);
    if let Some(facet) = off_hull.filter(|_| whole_hull) {
        report.add(Fault::InsideHull(facet.cell() as usize));
    }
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
