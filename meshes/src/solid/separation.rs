//! Gives parts that touch their own vertices, so that every edge has two faces by index.

use super::faces::{HalfEdge, half_edges};
use super::forest::Forest;
use super::snapping::distinct;
use crate::workers::Workers;
use exact_predicates::implicit::{Point3, cmp_around};

/// Returns the number of shells. The points stay in their order, and the copies of one follow it.
///
/// Every step is meant to keep the surface closed, but that too is verified: the error is a place where it is not.
pub fn separate(
    points: &mut Vec<[f64; 3]>,
    triangles: &mut [[u32; 3]],
    workers: &Workers,
) -> Result<usize, [f64; 3]> {
    // Corners that are joined across edges are one vertex.
    let (mut corners, mut shells) =
        (Forest::new(3 * triangles.len()), Forest::new(triangles.len()));
    let corner = |edge: HalfEdge, end: u32| {
        let own = triangles[edge.face()];
        3 * edge.face() + usize::from(own[1] == end) + 2 * usize::from(own[2] == end)
    };
    let join = |corners: &mut Forest, [a, b]: [HalfEdge; 2]| {
        a.ends.iter().for_each(|&end| corners.join(corner(a, end), corner(b, end)));
    };
    let (mut junctions, mut open) = (Vec::new(), None);
    let connect = |edges: Vec<HalfEdge>| {
        for around in edges.chunk_by(|a, b| a.ends == b.ends) {
            if 2 * around.iter().filter(|edge| edge.is_forward()).count() != around.len() {
                open = Some(points[around[0].ends[0] as usize]);
            } else if let &[a, b] = around {
                join(&mut corners, [a, b]);
                shells.join(a.face(), b.face());
            } else {
                junctions.push(by_angle(around, points, triangles));
            }
        }
    };
    half_edges(
        (triangles.len(), |face| triangles[face]),
        points.len(),
        workers,
        |edges| edges,
        connect,
    );
    open.map_or(Ok(()), Err)?;
    let pairs = |around: &[HalfEdge]| around.as_chunks::<2>().0.to_vec();
    // Two wedges on an edge may be joined around both of its ends. Pairing the faces across the gaps
    // between them then parts those ends. That can undo it for another edge there, so it is done in turns.
    let mut joined = corners.clone();
    for turn in 0..=junctions.len() {
        junctions.iter().flat_map(|around| pairs(around)).for_each(|pair| join(&mut joined, pair));
        let mut is_busy = vec![false; points.len()];
        let is_last = turn == junctions.len();
        for around in junctions.iter_mut().filter(|_| !is_last) {
            let ends = around[0].ends;
            let edges = around.iter().map(|&edge| ends.map(|end| joined.root(corner(edge, end))));
            if 2 * distinct(edges).len() < around.len()
                && ends.iter().all(|&end| !is_busy[end as usize])
            {
                around.rotate_left(1);
                ends.iter().for_each(|&end| is_busy[end as usize] = true);
            }
        }
        if !is_busy.contains(&true) {
            break;
        }
        joined = corners.clone();
    }
    junctions
        .iter()
        .flat_map(|around| pairs(around))
        .for_each(|[a, b]| shells.join(a.face(), b.face()));
    let (fans, count) = joined.numbered();
    if count > points.len() {
        let vertices = distinct(triangles.as_flattened().iter().copied().zip(fans.iter().copied()));
        let mut names = vec![0; count];
        vertices.iter().zip(0..).for_each(|(own, name)| names[own.1 as usize] = name);
        *points = vertices.iter().map(|own| points[own.0 as usize]).collect();
        triangles
            .as_flattened_mut()
            .iter_mut()
            .zip(fans)
            .for_each(|(corner, fan)| *corner = names[fan as usize]);
    }
    Ok(shells.numbered().1)
}

/// The faces around an edge, so that each two in a row have a wedge of the solid between them.
fn by_angle(around: &[HalfEdge], points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Vec<HalfEdge> {
    let (point, mut sorted) = (|vertex: u32| Point3::new(points[vertex as usize]), around.to_vec());
    let apex = |edge: HalfEdge| {
        point(triangles[edge.face()].iter().chain(&edge.ends).fold(0, |all, own| all ^ own))
    };
    // By growing angles, we leave a face by its back if it runs backward along the edge.
    sorted.sort_by_key(|edge| edge.is_forward());
    let ([from, to], first) = (around[0].ends.map(point), apex(sorted[0]));
    sorted[1..].sort_by(|&a, &b| cmp_around(&from, &to, &first, &apex(a), &apex(b)));
    sorted
}
