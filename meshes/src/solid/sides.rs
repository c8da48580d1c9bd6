//! Two-sided exports, in which every face has a twin that faces the other way, so that all cancel.

use super::contacts::turn;
use super::faces::{Face, HalfEdge, half_edges};
use super::forest::Forest;
use crate::surface::{Triangle, corners};
use crate::workers::Workers;
use exact_predicates::classify::mesh_orientation;
use exact_predicates::implicit::Axis;
use exact_predicates::{Sign, collinear3d, orient3d};
use rustc_hash::FxHashMap;

/// How much of a mesh is two-sided.
#[derive(Clone, Copy, PartialEq)]
pub enum TwoSided {
    Nothing,
    Some,
    All,
}

/// Keeps one side of each two-sided part of one mesh, wound outward if it is closed.
///
/// The two sides of a quadrilateral may have different diagonals, so twins are patches on the same
/// vertices, and not triangles. A flat part bounds nothing from either side, and is left to cancel.
pub fn keep_one_side(points: &[[f64; 3]], faces: &mut Vec<Face>) -> TwoSided {
    faces.retain(Face::has_three_vertices);
    let listed = (faces.len(), |face: usize| faces[face].corners);
    // On the rim of an open sheet, twins are alone. So no edge joins faces that are folded onto each other.
    let (mut patches, mut junctions) = (Forest::new(faces.len()), Vec::new());
    let apex = |edge: &HalfEdge| {
        faces[edge.face()].corners.iter().chain(&edge.ends).fold(0, |all, own| all ^ own)
    };
    half_edges(
        listed,
        points.len(),
        &Workers::one(),
        |edges| edges,
        |edges| {
            for around in edges.chunk_by(|a, b| a.ends == b.ends) {
                match around {
                    [a, b]
                        if !are_folded(
                            corners(points, [a.ends[0], a.ends[1], apex(a)]),
                            points[apex(b) as usize],
                        ) =>
                    {
                        patches.join(a.face(), b.face())
                    }
                    _ => junctions.extend_from_slice(around),
                }
            }
        },
    );
    let (patches, count) = patches.numbered();
    // A patch's way is that of its least edge on a junction, and so is opposite to its twin's.
    let (mut parts, mut ways) = (Forest::new(count), vec![0; count]);
    for around in junctions.chunk_by(|a, b| a.ends == b.ends).rev() {
        for edge in around {
            parts.join(patches[around[0].face()] as usize, patches[edge.face()] as usize);
            ways[patches[edge.face()] as usize] = if edge.is_forward() { 1 } else { -1 };
        }
    }
    let (parts, part_count) = parts.numbered();
    let mut vertices = vec![Vec::new(); count];
    faces
        .iter()
        .zip(&patches)
        .for_each(|(face, &patch)| vertices[patch as usize].extend(face.corners));
    let mut twins = FxHashMap::<Vec<u32>, Vec<usize>>::default();
    for (patch, mut own) in vertices.into_iter().enumerate() {
        own.sort_unstable();
        own.dedup();
        twins.entry(own).or_default().push(patch);
    }
    let (mut is_two_sided, mut is_kept) = (vec![true; part_count], vec![false; count]);
    for twins in twins.values() {
        let front = twins.iter().find(|&&patch| ways[patch] > 0);
        let cancel = front.is_some() && twins.iter().map(|&patch| ways[patch]).sum::<i32>() == 0;
        twins.iter().for_each(|&patch| is_two_sided[parts[patch] as usize] &= cancel);
        front.into_iter().for_each(|&patch| is_kept[patch] = true);
    }
    let mut sides = vec![Vec::new(); part_count];
    for (face, &patch) in faces.iter().zip(&patches) {
        let part = parts[patch as usize] as usize;
        sides[part].extend((is_two_sided[part] && is_kept[patch as usize]).then_some(*face));
    }
    sides.iter_mut().filter(|side| is_flat(points, side)).for_each(Vec::clear);
    let mut patches = patches.iter();
    faces.retain(|_| {
        patches.next().is_some_and(|&patch| sides[parts[patch as usize] as usize].is_empty())
    });
    let found = match sides.iter().filter(|side| !side.is_empty()).count() {
        0 => TwoSided::Nothing,
        some if some < part_count => TwoSided::Some,
        _ => TwoSided::All,
    };
    let mut kept = sides.concat();
    let (sheets, count) = wind_alike(points.len(), &mut kept);
    let mut triangles = vec![Vec::new(); count];
    kept.iter()
        .zip(&sheets)
        .for_each(|(face, &sheet)| triangles[sheet as usize].push(corners(points, face.corners)));
    let ways: Vec<Sign> = triangles.into_iter().map(mesh_orientation).collect();
    for (face, _) in
        kept.iter_mut().zip(sheets).filter(|own| ways[own.1 as usize] == Sign::Negative)
    {
        face.corners.swap(1, 2);
    }
    faces.extend(kept);
    found
}

/// Whether a triangle on the edge `ab` and the other on that edge, with the corner `d`, lie on each other.
fn are_folded([a, b, c]: Triangle, d: [f64; 3]) -> bool {
    let are_on_one_side = |axis| turn(axis, [a, b, c]) * turn(axis, [a, b, d]) == Sign::Positive;
    orient3d(a, b, c, d) == Sign::Zero
        && [Axis::X, Axis::Y, Axis::Z].into_iter().any(are_on_one_side)
}

fn is_flat(points: &[[f64; 3]], faces: &[Face]) -> bool {
    let mut triangles = faces.iter().map(|face| corners(points, face.corners));
    let proper = triangles.clone().find(|&[a, b, c]| !collinear3d(a, b, c));
    proper.is_none_or(|[a, b, c]| {
        triangles.all(|own| own.iter().all(|p| orient3d(a, b, c, p) == Sign::Zero))
    })
}

/// Turns faces so that two that are alone on an edge run opposite ways along it, where that can be
/// done. Returns the patch of each face, and the number of patches.
pub fn wind_alike(vertices: usize, faces: &mut [Face]) -> (Vec<u32>, usize) {
    // Each face has two members: as it is, and turned.
    let (mut agree, mut patches) = (Forest::new(2 * faces.len()), Forest::new(faces.len()));
    let listed = (faces.len(), |face: usize| faces[face].corners);
    half_edges(
        listed,
        vertices,
        &Workers::one(),
        |edges| edges,
        |edges| {
            for around in edges.chunk_by(|a, b| a.ends == b.ends) {
                let [a, b] = around else { continue };
                let clash = usize::from(a.is_forward() == b.is_forward());
                (0..2).for_each(|turn| {
                    agree.join(2 * a.face() + turn, 2 * b.face() + (turn ^ clash))
                });
                patches.join(a.face(), b.face());
            }
        },
    );
    for (_, face) in faces.iter_mut().enumerate().filter(|own| agree.root(2 * own.0) % 2 == 1) {
        face.corners.swap(1, 2);
    }
    patches.numbered()
}
