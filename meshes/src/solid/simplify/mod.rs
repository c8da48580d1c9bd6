//! Step 5: makes the result as simple as its shape, and removes what is thinner than the resolution.
//!
//! The triangles in one plane are replaced by their boundary, in which opposite edges cancel. So do the two
//! sides of a film or a crack, and the long edges of a sliver once they are snapped together. Each boundary
//! is then filled anew. Distances only choose what to try here: the next step judges the result exactly.

mod planes;
mod regions;

use super::faces::Source;
use super::snapping::{Edge, Resolution, Snapping, distinct, sides, undirected};
use super::weights::Weight;
use crate::surface::oriented::largest;
use crate::workers::Workers;
use planes::Plane;
use regions::cancelled;

/// A triangle of the exact result.
pub struct Piece {
    pub corners: [u32; 3],
    /// The face that it is part of, wound as it is.
    pub face: [u32; 3],
    pub is_cut: bool,
    pub weight: Weight,
    pub source: Source,
}

/// A closed surface, on the points that were given and then some more.
pub struct Simplified {
    pub points: Vec<[f64; 3]>,
    pub triangles: Vec<[u32; 3]>,
    pub sources: Vec<Source>,
    /// The corners of the triangles that are new or have moved.
    pub changed: Vec<u32>,
    pub moved: f64,
}

/// The boundary of each operand's part of a plane, one after another.
fn rims(plane: &Plane, pieces: &[Piece]) -> Vec<Edge> {
    let mut members: Vec<&Piece> = plane.members.iter().map(|&i| &pieces[i as usize]).collect();
    members.sort_by_key(|piece| piece.weight);
    let rim =
        |own: &[&Piece]| cancelled(own.iter().flat_map(|piece| sides(piece.corners)).collect());
    members.chunk_by(|a, b| a.weight == b.weight).flat_map(rim).collect()
}

fn snapped(edges: &[Edge], snapping: &Snapping) -> Vec<Edge> {
    let mut path = Vec::with_capacity(edges.len());
    edges.iter().for_each(|&edge| snapping.path(edge, &mut path));
    cancelled(path)
}

/// `None` if some boundary cannot be filled, as when a feature is just about as thin as the resolution. The
/// vertices of the input come first among the points, and so are the ones that stay.
pub fn simplified(
    points: &[[f64; 3]],
    pieces: &[Piece],
    resolution: Resolution,
    workers: &Workers,
) -> Option<Simplified> {
    let size = |piece: &Piece| largest(crate::surface::corners(points, piece.face).as_flattened());
    let snapping = &mut Snapping::new(
        points,
        pieces.iter().map(|piece| (piece.corners, size(piece))),
        resolution,
    )?;
    let mut planes = planes::planes(pieces, snapping, workers);
    let mut rims: Vec<_> = planes.iter().map(|plane| self::rims(plane, pieces)).collect();
    let boundaries =
        |snapping: &Snapping| -> Vec<_> { rims.iter().map(|own| snapped(own, snapping)).collect() };
    let edges = |boundaries: &[Vec<Edge>]| {
        distinct(boundaries.iter().flatten().map(|&edge| undirected(edge)))
    };
    let ends = |edges: &[Edge]| distinct(edges.as_flattened().iter().copied());

    let on_rims = ends(&rims.concat());
    snapping.weld(&on_rims, 0);
    let all = edges(&boundaries(snapping));
    snapping.split(&all, &ends(&all));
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
            || plane.members.iter().any(|&i| pieces[i as usize].is_cut)
            || distinct(snapped(rims, snapping)) != distinct(rims.clone())
    };
    (planes, rims) = planes.into_iter().zip(rims).filter(is_touched).unzip();
    let (mut is_replaced, mut is_pinned, mut is_on_rim) =
        (vec![false; pieces.len()], vec![false; snapping.points.len()], vec![false; points.len()]);
    planes.iter().flat_map(|plane| &plane.members).for_each(|&i| is_replaced[i as usize] = true);
    on_rims.iter().for_each(|&vertex| is_on_rim[vertex as usize] = true);
    let (mut triangles, mut sources, mut changed) =
        (Vec::with_capacity(pieces.len()), Vec::with_capacity(pieces.len()), Vec::new());
    for (i, piece) in pieces.iter().enumerate().filter(|own| !is_replaced[own.0]) {
        let mut corners = piece.corners;
        if corners.iter().any(|&corner| is_on_rim[corner as usize]) {
            corners = corners.map(|corner| snapping.welded(corner));
            if distinct(snapped(&sides(corners), snapping)) != distinct(sides(corners)) {
                planes.push(Plane::of_one(i as u32, pieces, snapping));
                rims.push(sides(corners).into());
                continue;
            }
            changed.extend(corners.into_iter().filter(|_| corners != piece.corners));
        }
        corners.iter().for_each(|&corner| is_pinned[corner as usize] = true);
        triangles.push(corners);
        sources.push(piece.source);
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
        sources.resize(triangles.len(), pieces[plane.seed as usize].source);
    }
    // The old triangles and the new ones may lie on opposite sides of their plane.
    let thickness = 2.0 * planes.iter().fold(0.0, |most, plane| plane.thickness.max(most));
    Some(Simplified {
        points,
        triangles,
        sources,
        changed,
        moved: (snapping.moved + thickness) * snapping.unit,
    })
}
