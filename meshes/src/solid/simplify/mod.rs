//! Step 5: makes the result as simple as its shape, and removes what is thinner than the resolution.
//!
//! The triangles in one plane are replaced by their boundary, in which opposite edges cancel. So do the two
//! sides of a film or a crack, and the long edges of a sliver once they are snapped together. Each boundary
//! is then filled anew. Distances only choose what to try here: the next step judges the result exactly.

mod planes;
mod regions;

use super::Job;
use super::draft::{Draft, Origin, Piece, Pieces};
use super::snapping::{Edge, Resolution, Snapping, distinct, sides, undirected};
use crate::surface::oriented::largest;
use planes::Plane;
use regions::cancelled;

/// Simplifying fails where a feature is just about as thin as the resolution, so these shares of it are tried.
const SHARES: [f64; 4] = [1.0, 0.25, 1.0 / 32.0, 1.0 / 512.0];

/// The simplest form first.
pub fn simple_forms(
    pieces: &Pieces,
    resolution: Resolution,
    job: &Job<'_>,
) -> impl Iterator<Item = Draft> {
    SHARES.into_iter().filter_map(move |share| simplified(pieces, resolution.times(share), job))
}

/// The boundary of each operand's part of a plane, one after another.
fn rims(plane: &Plane, pieces: &Pieces, job: &Job<'_>) -> Vec<Edge> {
    let owned =
        |&i: &u32| (job.mesh_of(pieces.list[i as usize].origin.source), &pieces.list[i as usize]);
    let mut members: Vec<_> = plane.members.iter().map(owned).collect();
    members.sort_by_key(|own| own.0);
    let rim =
        |own: &[(usize, &Piece)]| cancelled(own.iter().flat_map(|own| pieces.rim(own.1)).collect());
    members.chunk_by(|a, b| a.0 == b.0).flat_map(rim).collect()
}

fn snapped(edges: &[Edge], snapping: &Snapping) -> Vec<Edge> {
    let mut path = Vec::with_capacity(edges.len());
    edges.iter().for_each(|&edge| snapping.path(edge, &mut path));
    cancelled(path)
}

/// `None` if some boundary cannot be filled, as when a feature is just about as thin as the resolution. The
/// vertices of the input come first among the points, and so are the ones that stay.
fn simplified(all: &Pieces, resolution: Resolution, job: &Job<'_>) -> Option<Draft> {
    let (points, pieces, workers) = (&all.draft.points, &all.list[..], job.workers);
    let sized = pieces.iter().flat_map(|piece| {
        let size = largest(crate::surface::corners(points, piece.face).as_flattened());
        all.corners(piece).iter().map(move |&corner| (corner, size))
    });
    let snapping = &mut Snapping::new(points, sized, resolution)?;
    let mut planes = planes::planes(all, snapping, job);
    let mut rims: Vec<_> = planes.iter().map(|plane| self::rims(plane, all, job)).collect();
    let boundaries =
        |snapping: &Snapping| -> Vec<_> { rims.iter().map(|own| snapped(own, snapping)).collect() };
    let edges = |boundaries: &[Vec<Edge>]| {
        distinct(boundaries.iter().flatten().map(|&edge| undirected(edge)))
    };
    let ends = |edges: &[Edge]| distinct(edges.as_flattened().iter().copied());

    let on_rims = ends(&rims.concat());
    snapping.weld(&on_rims, 0);
    let welded = edges(&boundaries(snapping));
    snapping.split(&welded, &ends(&welded));
    let split = boundaries(snapping);
    for (plane, boundary) in planes.iter().zip(&split).filter(|own| own.0.is_two_sided) {
        regions::add_crossings(boundary, plane.axis, snapping);
    }
    if snapping.points.len() > points.len() {
        let (all, added) = (edges(&split), points.len() as u32..snapping.points.len() as u32);
        let vertices: Vec<u32> = ends(&all).into_iter().chain(added.clone()).collect();
        snapping.weld(&vertices, added.start);
        snapping.split(&all, &distinct(added.map(|vertex| snapping.welded(vertex))));
    }

    // A plane that nothing has touched keeps its triangles.
    let is_touched = |(plane, rims): &(Plane, Vec<Edge>)| {
        plane.has_film
            || plane.members.iter().any(|&i| !pieces[i as usize].is_whole())
            || distinct(snapped(rims, snapping)) != distinct(rims.clone())
    };
    (planes, rims) = planes.into_iter().zip(rims).filter(is_touched).unzip();
    let (mut is_replaced, mut is_pinned, mut is_on_rim) =
        (vec![false; pieces.len()], vec![false; snapping.points.len()], vec![false; points.len()]);
    planes.iter().flat_map(|plane| &plane.members).for_each(|&i| is_replaced[i as usize] = true);
    on_rims.iter().for_each(|&vertex| is_on_rim[vertex as usize] = true);
    let (mut triangles, mut origins, mut changed) =
        (Vec::with_capacity(pieces.len()), Vec::with_capacity(pieces.len()), Vec::new());
    for (i, piece) in pieces.iter().enumerate().filter(|own| !is_replaced[own.0]) {
        let mut corners = piece.face;
        if corners.iter().any(|&corner| is_on_rim[corner as usize]) {
            corners = corners.map(|corner| snapping.welded(corner));
            if distinct(snapped(&sides(corners), snapping)) != distinct(sides(corners)) {
                planes.push(Plane::of_one(i as u32, pieces, snapping));
                rims.push(sides(corners).into());
                continue;
            }
            changed.extend(corners.into_iter().filter(|_| corners != piece.face));
        }
        corners.iter().for_each(|&corner| is_pinned[corner as usize] = true);
        triangles.push(corners);
        origins.push(piece.origin);
    }

    let mut boundaries: Vec<_> = rims.iter().map(|own| snapped(own, snapping)).collect();
    regions::straighten(&mut boundaries, &is_pinned, snapping);
    let added =
        snapping.points[points.len()..].iter().map(|point| point.map(|x| x * snapping.unit));
    let points: Vec<_> = points.iter().copied().chain(added).collect();
    for (plane, boundary) in planes.iter().zip(&boundaries) {
        workers.checkpoint();
        let own = regions::filled(boundary, plane.axis, &points, workers)?;
        changed.extend(own.as_flattened());
        triangles.extend(own);
        origins
            .resize(triangles.len(), Origin { is_cut: true, ..pieces[plane.seed as usize].origin });
    }
    // The old triangles and the new ones may lie on opposite sides of their plane.
    let thickness = 2.0 * planes.iter().fold(0.0, |most, plane| plane.thickness.max(most));
    let mut is_suspect = all.draft.is_suspect.clone();
    is_suspect.resize(points.len(), true);
    let mut draft = Draft { points, is_suspect, triangles, origins, ..all.draft };
    draft.suspect(changed);
    let moved = (snapping.moved + thickness) * snapping.unit;
    Some(draft.after((moved, 0)).after_rounding(&all.is_rounded).compacted())
}
