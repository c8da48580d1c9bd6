//! Where another part touches the inside of a flat face, with a corner or along an edge. The face's new
//! triangles must have those too, or they would intersect that part.

use super::planes::Plane;
use crate::solid::draft::Pieces;
use crate::solid::snapping::{Edge, Snapping, distinct, sides, undirected};

pub struct Contacts {
    /// For each plane, the vertices of its pieces, in order.
    vertices: Vec<Vec<u32>>,
}

impl Contacts {
    pub fn new(planes: &[Plane], all: &Pieces, snapping: &Snapping) -> Self {
        let vertices = |plane: &Plane| {
            let given = plane.members.iter().flat_map(|&i| all.corners(&all.list[i as usize]));
            distinct(
                given
                    .map(|own| snapping.welded(own))
                    .chain(plane.boundary.iter().map(|edge| edge[0])),
            )
        };
        Self { vertices: planes.iter().map(vertices).collect() }
    }

    fn has(&self, plane: usize, vertex: u32) -> bool {
        self.vertices[plane].binary_search(&vertex).is_ok()
    }

    /// The vertices of a plane that are not on its boundary.
    fn inner(&self, planes: &[Plane], plane: usize) -> impl Iterator<Item = u32> {
        let rim = distinct(planes[plane].boundary.iter().map(|edge| edge[0]));
        self.vertices[plane].iter().copied().filter(move |own| rim.binary_search(own).is_err())
    }

    /// Where an edge leaves the inside of a plane. Rounding may lift a straight one off it halfway.
    pub fn ends(&self, planes: &[Plane]) -> impl Iterator<Item = u32> {
        let inner = distinct(
            (0..planes.len())
                .flat_map(|plane| self.inner(planes, plane).map(move |own| (own, plane))),
        );
        let leaves = move |&&[from, to]: &&Edge| {
            let own = inner[inner.partition_point(|own| own.0 < from)..].iter();
            own.take_while(|own| own.0 == from).any(|own| !self.has(own.1, to))
        };
        planes.iter().flat_map(|plane| &plane.boundary).filter(leaves).map(|edge| edge[0])
    }

    /// For each plane, the edges of the result that are between its vertices, and not on its boundary. An inner
    /// vertex is an edge to itself. `kept` are the triangles that are in no plane.
    pub fn within(&self, planes: &[Plane], kept: &[[u32; 3]], points: usize) -> Vec<Vec<Edge>> {
        let (mut planes_at, mut is_used) = (vec![0; points], vec![false; points]);
        self.vertices.iter().flatten().for_each(|&vertex| planes_at[vertex as usize] += 1);
        let edges = planes
            .iter()
            .flat_map(|plane| plane.boundary.iter().copied())
            .chain(kept.iter().copied().flat_map(sides));
        // Each is looked for from the end with fewer planes, since the other may be the tip of a cone.
        let rank = |vertex: u32| (planes_at[vertex as usize], vertex);
        let edges = edges.inspect(|edge| is_used[edge[0] as usize] = true);
        let edges = distinct(edges.filter(|&[a, b]| rank(a).0 > 0 && rank(a) < rank(b)));
        let from = |&vertex: &u32| {
            let own = edges[edges.partition_point(|edge| edge[0] < vertex)..].iter();
            own.copied().take_while(move |edge| edge[0] == vertex)
        };
        let within = |plane: usize| {
            let boundary = &planes[plane].boundary;
            let is_chord = |&edge: &Edge| {
                self.has(plane, edge[1])
                    && boundary
                        .binary_search_by_key(&undirected(edge), |&own| undirected(own))
                        .is_err()
            };
            let inner = self.inner(planes, plane).filter(|&own| is_used[own as usize]);
            self.vertices[plane]
                .iter()
                .flat_map(from)
                .filter(is_chord)
                .chain(inner.map(|own| [own; 2]))
                .collect()
        };
        (0..planes.len()).map(within).collect()
    }
}
