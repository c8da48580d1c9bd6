//! Where another part touches the inside of a flat face, with a corner or along an edge. The face's new
//! triangles must have those too, or they would intersect that part.

use super::planes::Plane;
use crate::solid::draft::Pieces;
use crate::solid::snapping::{Edge, Snapping, distinct, sides, undirected};

/// For each plane, the edges of the result that are between its pieces' vertices, and not on its boundary. A
/// lone vertex is an edge to itself. `kept` are the triangles that are in no plane.
pub fn contacts(
    planes: &[Plane],
    kept: &[[u32; 3]],
    all: &Pieces,
    snapping: &Snapping,
) -> Vec<Vec<Edge>> {
    let vertices = |plane: &Plane| {
        let given = plane.members.iter().flat_map(|&i| all.corners(&all.list[i as usize]));
        distinct(
            given.map(|own| snapping.welded(own)).chain(plane.boundary.iter().map(|edge| edge[0])),
        )
    };
    let vertices: Vec<Vec<u32>> = planes.iter().map(vertices).collect();
    let (mut planes_at, mut is_used) =
        (vec![0; snapping.points.len()], vec![false; snapping.points.len()]);
    vertices.iter().flatten().for_each(|&vertex| planes_at[vertex as usize] += 1);
    let edges = planes
        .iter()
        .flat_map(|plane| plane.boundary.iter().copied())
        .chain(kept.iter().copied().flat_map(sides));
    // Each is looked for from the end with fewer planes, since the other may be the tip of a cone.
    let rank = |vertex: u32| (planes_at[vertex as usize], vertex);
    let edges = edges.inspect(|edge| is_used[edge[0] as usize] = true);
    let edges = distinct(edges.filter(|&[a, b]| rank(a).0 > 0 && rank(a) < rank(b)));
    let within = |(plane, vertices): (&Plane, &Vec<u32>)| {
        let is_on_boundary = |&edge: &Edge| {
            plane.boundary.binary_search_by_key(&undirected(edge), |&own| undirected(own)).is_ok()
        };
        let from = |&vertex: &u32| {
            let own = edges[edges.partition_point(|edge| edge[0] < vertex)..].iter();
            own.copied().take_while(move |edge| edge[0] == vertex)
        };
        let chords = vertices
            .iter()
            .flat_map(from)
            .filter(|edge| vertices.binary_search(&edge[1]).is_ok() && !is_on_boundary(edge));
        let rim = distinct(plane.boundary.iter().map(|edge| edge[0]));
        let lone = vertices
            .iter()
            .filter(|&&own| is_used[own as usize] && rim.binary_search(&own).is_err());
        chords.chain(lone.map(|&own| [own; 2])).collect()
    };
    planes.iter().zip(&vertices).map(within).collect()
}
