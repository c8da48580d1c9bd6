//! What two faces have in common, as points and segments that are named by input vertices and faces.

use super::soup::Soup;
use crate::surface::Triangle;
use exact_predicates::classify::{
    Intersection, Location, point_segment2d, point_triangle2d, segment_segment2d,
    segment_triangle3d,
};
use exact_predicates::implicit::{Axis, Point3};
use exact_predicates::{Sign, orient2d, orient3d};

/// An edge's vertices, the lesser first.
pub type Edge = [u32; 2];

/// How a point is defined. Several of these may be one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Definition {
    Vertex(u32),
    TwoEdges([Edge; 2]),
    EdgeFace(Edge, u32),
    ThreeFaces([u32; 3]),
}

/// What cuts a face along a segment: the plane of another, or an edge in its own plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Carrier {
    Edge(Edge),
    Face(u32),
}

/// A segment in a face, or a point if both ends are the same.
#[derive(Clone, Copy)]
pub struct Contact {
    pub face: u32,
    pub ends: [Definition; 2],
    pub carrier: Carrier,
}

impl Definition {
    /// The point where the segments of two carriers cross in a face.
    pub fn crossing(face: u32, carriers: [Carrier; 2]) -> Self {
        match carriers {
            [Carrier::Edge(a), Carrier::Edge(b)] => Self::TwoEdges([a.min(b), a.max(b)]),
            [Carrier::Edge(edge), Carrier::Face(other)]
            | [Carrier::Face(other), Carrier::Edge(edge)] => Self::EdgeFace(edge, other),
            [Carrier::Face(a), Carrier::Face(b)] => {
                Self::ThreeFaces(crate::delaunay::topology::sorted_facet(&[face, a, b]))
            }
        }
    }

    pub fn point(self, soup: &Soup) -> Point3 {
        let at = |vertex: u32| soup.points[vertex as usize];
        let point = match self {
            Self::Vertex(vertex) => Some(Point3::new(at(vertex))),
            Self::TwoEdges([[a, b], [c, d]]) => Point3::line_line(at(a), at(b), at(c), at(d)),
            Self::EdgeFace([p, q], face) => {
                let [a, b, c] = soup.triangle(face);
                Point3::line_plane(at(p), at(q), a, b, c)
            }
            Self::ThreeFaces([a, b, c]) => {
                Point3::three_planes(soup.triangle(a), soup.triangle(b), soup.triangle(c))
            }
        };
        point.expect("a point is defined only by what crosses there")
    }
}

exact_predicates::predicate! {
    /// The sign of the normal's z squared, less its x squared.
    fn is_steeper, try_is_steeper(a: [ax, ay, az], b: [bx, by, bz], c: [cx, cy, cz]) {
        let normal = cross((bx - ax, by - ay, bz - az), (cx - ax, cy - ay, cz - az));
        (normal.2 - normal.0) * (normal.2 + normal.0)
    }
}

/// The axis that is nearest to a face's normal. It is found exactly, so that all faces in one plane
/// get the same.
pub fn nearest_axis(triangle: Triangle) -> Axis {
    let beats = |axis: usize, other: usize| {
        let [a, b, c] = triangle.map(|point| [point[other], point[3 - axis - other], point[axis]]);
        is_steeper(a, b, c) == Sign::Positive
    };
    [Axis::X, Axis::Y, Axis::Z]
        [(1..3).fold(0, |best, axis| if beats(axis, best) { axis } else { best })]
}

/// A point as seen from the positive end of an axis.
pub fn projected(axis: Axis, point: [f64; 3]) -> [f64; 2] {
    [point[(axis as usize + 1) % 3], point[(axis as usize + 2) % 3]]
}

pub fn turn(axis: Axis, triangle: Triangle) -> Sign {
    let [a, b, c] = triangle.map(|point| projected(axis, point));
    orient2d(a, b, c)
}

fn edges([a, b, c]: [u32; 3]) -> [Edge; 3] {
    [[a, b], [b, c], [c, a]].map(|[a, b]| [a.min(b), a.max(b)])
}

/// The least and greatest of at most two distinct definitions.
fn ends(mut found: impl Iterator<Item = Definition>) -> Option<[Definition; 2]> {
    let first = found.next()?;
    Some(found.fold([first; 2], |[low, high], next| [low.min(next), high.max(next)]))
}

pub fn add(soup: &Soup, pair: [u32; 2], contacts: &mut Vec<Contact>) {
    let [[a, b, c], other] = pair.map(|face| soup.triangle(face));
    if other
        .iter()
        .all(|&point| [a, b, c].contains(&point) || orient3d(a, b, c, point) == Sign::Zero)
    {
        return add_coplanar(soup, pair, contacts);
    }
    // Each end of the common part is where an edge of one passes through the other's plane. If an
    // edge lies in that plane, the edges that meet it there do not lie in their own other plane.
    let passages = [pair, [pair[1], pair[0]]].into_iter().flat_map(|[own, other]| {
        let ([a, b, c], corners) = (soup.triangle(other), soup.faces[other as usize].corners);
        edges(soup.faces[own as usize].corners).into_iter().filter_map(move |edge| {
            let [p, q] = edge.map(|end| soup.points[end as usize]);
            let Intersection::Point { first, second } = segment_triangle3d(p, q, a, b, c) else {
                return None;
            };
            Some(match (first, second) {
                (Location::Vertex(i), _) => Definition::Vertex(edge[usize::from(i)]),
                (_, Location::Vertex(i)) => Definition::Vertex(corners[usize::from(i)]),
                (_, Location::Edge(i, j)) => {
                    let [i, j] = [i, j].map(|corner| corners[usize::from(corner)]);
                    Definition::crossing(other, [edge, [i.min(j), i.max(j)]].map(Carrier::Edge))
                }
                _ => Definition::EdgeFace(edge, other),
            })
        })
    });
    let ends = ends(passages).expect("the faces meet");
    contacts.extend([0, 1].map(|i| Contact {
        face: pair[i],
        ends,
        carrier: Carrier::Face(pair[1 - i]),
    }));
}

/// Each face gets the parts of the other's edges that are in it, and the ends of those of its own.
fn add_coplanar(soup: &Soup, pair: [u32; 2], contacts: &mut Vec<Contact>) {
    let axis = nearest_axis(soup.triangle(pair[0]));
    let at = |vertex: u32| projected(axis, soup.points[vertex as usize]);
    for [face, other] in [pair, [pair[1], pair[0]]] {
        let corners = soup.faces[face as usize].corners;
        let [a, b, c] = corners.map(at);
        for edge in edges(soup.faces[other as usize].corners) {
            let [p, q] = edge.map(at);
            let inside = edge
                .into_iter()
                .filter(|&end| point_triangle2d(at(end), a, b, c) != Location::Outside);
            let touched = corners
                .into_iter()
                .filter(|&corner| point_segment2d(at(corner), p, q) == Location::Inside);
            let crossed = edges(corners).into_iter().filter(|&[from, to]| {
                segment_segment2d(p, q, at(from), at(to))
                    == Intersection::Point { first: Location::Inside, second: Location::Inside }
            });
            let crossings =
                crossed.map(|own| Definition::crossing(face, [edge, own].map(Carrier::Edge)));
            if let Some(ends) = ends(inside.chain(touched).map(Definition::Vertex).chain(crossings))
            {
                let carrier = Carrier::Edge(edge);
                contacts.push(Contact { face, ends, carrier });
                contacts.extend(ends.map(|end| Contact { face: other, ends: [end; 2], carrier }));
            }
        }
    }
}
