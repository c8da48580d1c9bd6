//! The triangulator, on unrounded points as seen along an axis.
//!
//! With ties broken by coordinates, a constrained Delaunay triangulation is unique. So where faces in
//! one plane overlap, they get the very same triangles (Lévy, 2025).

use super::contacts::projected;
use super::places::{Place, Places};
use crate::NO_NEIGHBOUR;
use crate::delaunay::geometry::{Geometry, Planar};
use crate::delaunay::{self, Insertion, order::Ordered, plane::Plane};
use crate::outline::insertion;
use exact_predicates::Sign;
use exact_predicates::implicit::{Axis, Point3, incircle_lexicographic_along, orient2d_along};

/// Up to this many points may be inserted in any order.
const FEW: usize = 32;

#[derive(Clone, Copy)]
struct Projection<'a> {
    axis: Axis,
    places: &'a Places,
    /// The place of each vertex.
    vertices: &'a [Place],
}

impl<'a> Projection<'a> {
    #[inline]
    fn at(self, vertex: u32) -> &'a Point3 {
        self.places.point(self.vertices[vertex as usize])
    }
}

impl Geometry<3> for Projection<'_> {
    fn is_real(&self, cell: [u32; 3]) -> bool {
        cell.iter().all(|&vertex| (vertex as usize) < self.vertices.len())
    }

    fn orientation(&mut self, [a, b, c]: [u32; 3]) -> Sign {
        orient2d_along(self.axis, self.at(a), self.at(b), self.at(c))
    }

    fn encloses(&mut self, [a, b, c]: [u32; 3], point: u32) -> bool {
        incircle_lexicographic_along(self.axis, self.at(a), self.at(b), self.at(c), self.at(point))
            == Sign::Positive
    }
}

impl Planar for Projection<'_> {
    fn position(self, vertex: u32) -> [f64; 2] {
        projected(self.axis, self.at(vertex).round())
    }

    fn renumbered<'a>(self, vertices: &'a [u32], _: &'a [[f64; 2]]) -> impl Geometry<3> {
        Renumbered(self, vertices)
    }
}

struct Renumbered<'a, 'b>(Projection<'a>, &'b [u32]);

impl Geometry<3> for Renumbered<'_, '_> {
    fn is_real(&self, _: [u32; 3]) -> bool {
        true
    }

    fn orientation(&mut self, cell: [u32; 3]) -> Sign {
        self.0.orientation(cell.map(|vertex| self.1[vertex as usize]))
    }

    fn encloses(&mut self, cell: [u32; 3], point: u32) -> bool {
        self.0.encloses(cell.map(|vertex| self.1[vertex as usize]), self.1[point as usize])
    }
}

/// The pieces of a face, wound as it is, given its other points in increasing order and segments that
/// do not cross. Also returns the piece at its first corner, along its first edge.
pub fn triangulate(
    places: &Places,
    axis: Axis,
    corners: [Place; 3],
    others: Vec<Place>,
    segments: impl Iterator<Item = [Place; 2]>,
    is_clockwise: bool,
) -> (Vec<[Place; 3]>, usize) {
    let position = |&place: &Place| projected(axis, places.point(place).round());
    let mut order: Vec<u32> = (0..others.len() as u32).collect();
    if others.len() > FEW {
        let ordered = Ordered::new(&others.iter().map(position).collect::<Vec<_>>());
        order =
            ordered.origins.into_iter().chain(ordered.merged.iter().map(|pair| pair[0])).collect();
    }
    let vertices: Vec<Place> =
        corners.into_iter().chain(order.iter().map(|&i| others[i as usize])).collect();
    let mut numbers = vec![0; others.len()];
    order.iter().zip(3..).for_each(|(&i, vertex)| numbers[i as usize] = vertex);
    let vertex = |place: Place| match corners.iter().position(|&corner| corner == place) {
        Some(corner) => corner as u32,
        None => numbers[others.partition_point(|&other| other < place)],
    };

    let mut geometry = Projection { axis, places, vertices: &vertices };
    let positions: Vec<_> = vertices.iter().map(position).collect();
    let cells = delaunay::insertion::insert_all(
        &positions,
        &mut geometry,
        Plane::new(vertices.len(), 0),
        &|_, _| {},
    );
    let mut cells = cells.expect("a triangulation has no limit");
    insertion::insert_all(
        &mut cells,
        geometry,
        segments.map(|ends| ends.map(vertex)),
        usize::MAX,
        &crate::workers::Workers::one(),
    )
    .expect("the segments are split where they cross");
    let ghosts = cells.ghosts();
    let (mut triangles, mut neighbours) = cells.finish(&ghosts, &vertices);
    if is_clockwise {
        triangles.iter_mut().chain(&mut neighbours).for_each(|own| own.swap(1, 2));
    }
    let is_first = |(own, beside): (&[Place; 3], &[u32; 3])| {
        (0..3).any(|i| own[i] == corners[0] && beside[(i + 2) % 3] == NO_NEIGHBOUR)
    };
    let first = triangles.iter().zip(&neighbours).position(is_first);
    (triangles, first.expect("the first edge is on the hull"))
}
