//! Whether a point is in a polygon on the sphere.
//!
//! No point of a sphere is known to be outside. So the way from `p` leads to the polygon itself: to a point
//! `m = a + ε·b` on an edge `ab`, for an infinitesimal `ε`. The side from which it arrives there is known,
//! and each other edge that it crosses before changes the answer.

use super::arcs::{are_antipodal, locate};
use super::{Error, check, orient, refuse, try_orient};
use crate::classify::{Location, PolygonLocation};
use crate::{Point, Sign};

/// Where `p` lies in a polygon whose edges are arcs. Each ring has the inside on its left, seen from outside
/// the sphere, so it may be larger than a hemisphere. Ring 0 is the outline. Any others are holes, and run
/// clockwise around what they leave out. A ring may repeat its first point, and one with no area holds nothing.
///
/// ```
/// use exact_predicates::{classify::PolygonLocation, sphere::point_polygon};
///
/// let (octant, rest) = ([[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[0, 0, 1], [0, 1, 0], [1, 0, 0]]);
/// assert_eq!(point_polygon([1, 2, 3], &[octant]), PolygonLocation::Inside);
/// assert_eq!(point_polygon([1, 2, 3], &[rest]), PolygonLocation::Outside);
/// assert_eq!(point_polygon([0, 2, 3], &[octant]), PolygonLocation::Edge { ring: 0, index: 1 });
/// ```
///
/// # Panics
/// On NaN, infinity, a zero vector or an edge with antipodal ends. [`try_point_polygon`] returns an error instead.
#[track_caller]
pub fn point_polygon<P: Point<3>>(p: impl Point<3>, rings: &[impl AsRef<[P]>]) -> PolygonLocation {
    match try_point_polygon(p, rings) {
        Ok(location) => location,
        Err(error) => refuse(error, "point_polygon"),
    }
}

/// [`point_polygon`] for input that may be faulty.
///
/// # Errors
/// Names a vector that is not finite or is zero, or an edge with antipodal ends. It counts `p`, and then
/// through all rings.
pub fn try_point_polygon<P: Point<3>>(
    p: impl Point<3>,
    rings: &[impl AsRef<[P]>],
) -> Result<PolygonLocation, Error> {
    let p = p.coordinates();
    check([p])?;
    let (mut found, mut boundary) =
        (if rings.is_empty() { PolygonLocation::Outside } else { PolygonLocation::Inside }, None);
    for (ring, points) in rings.iter().enumerate() {
        match in_ring(p, points.as_ref()).ok_or_else(|| fault(p, rings))? {
            Place::Vertex(index) if !matches!(boundary, Some(PolygonLocation::Vertex { .. })) => {
                boundary = Some(PolygonLocation::Vertex { ring, index })
            }
            Place::Edge(index) => {
                boundary = boundary.or(Some(PolygonLocation::Edge { ring, index }))
            }
            Place::Right | Place::NoArea if ring == 0 => found = PolygonLocation::Outside,
            Place::Right if found == PolygonLocation::Inside => {
                found = PolygonLocation::Hole { ring }
            }
            _ => {}
        }
    }
    Ok(boundary.unwrap_or(found))
}

#[cold]
fn fault<P: Point<3>>(p: [f64; 3], rings: &[impl AsRef<[P]>]) -> Error {
    let mut first = 1;
    let antipodal = |ring: &[P]| {
        let (start, len) = (first, ring.len());
        first += len;
        let place = (0..len)
            .find(|&i| are_antipodal(ring[i].coordinates(), ring[(i + 1) % len].coordinates()))?;
        Some(Error::Antipodal([start + place, start + (place + 1) % len]))
    };
    let all =
        [p].into_iter().chain(rings.iter().flat_map(|ring| ring.as_ref()).map(P::coordinates));
    check(all)
        .err()
        .or_else(|| rings.iter().map(AsRef::as_ref).find_map(antipodal))
        .expect("something is faulty")
}

#[derive(Clone, Copy)]
enum Place {
    Vertex(usize),
    Edge(usize),
    Left,
    Right,
    NoArea,
}

/// `None` for faulty input.
fn in_ring<P: Point<3>>(p: [f64; 3], ring: &[P]) -> Option<Place> {
    let edge = |index: usize| {
        [
            ring[index].coordinates(),
            ring[if index + 1 == ring.len() { 0 } else { index + 1 }].coordinates(),
        ]
    };
    let mut is_met = false;
    for target in 0..ring.len() {
        let [a, b] = edge(target);
        let arrival = try_orient(a, b, p).ok()?;
        is_met |= arrival == Sign::Zero;
        if arrival == Sign::Zero {
            continue;
        }
        let toward = |u, v| Some(try_orient(u, v, a).ok()?.or_else(|| orient(u, v, b)));
        let side = |v| {
            Some(
                if v == a { Sign::Zero } else { try_orient(p, a, v).ok()? }
                    .or_else(|| orient(p, b, v)),
            )
        };
        let (mut is_left, mut is_doubled, mut before) =
            (arrival == Sign::Positive, false, side(edge(0)[0])?);
        for index in 0..ring.len() {
            let [c, d] = edge(index);
            let (start, end) = (core::mem::replace(&mut before, side(d)?), before);
            // Most edges stay on one side of the way. Those that are faulty, or hold `p`, do not.
            if start * end == Sign::Positive || index == target {
                continue;
            }
            let (from, to) = (orient(c, d, p), toward(c, d)?);
            if from == Sign::Zero {
                is_met = true;
            } else if to == Sign::Zero {
                is_doubled |= end == from;
            } else {
                is_left ^= start == -end && from == end && to == start;
            }
        }
        if let Some(place) = if is_met { on_boundary(p, ring.len(), edge)? } else { None } {
            return Some(place);
        }
        // Where a second edge runs through `m`, as in a spike, the sides of the first show nothing.
        if !is_doubled {
            return Some(if is_left { Place::Left } else { Place::Right });
        }
    }
    Some(on_boundary(p, ring.len(), edge)?.unwrap_or(Place::NoArea))
}

/// The first vertex at `p`, or else the first edge. The outer `None` is for faulty input.
#[cold]
fn on_boundary(
    p: [f64; 3],
    len: usize,
    edge: impl Fn(usize) -> [[f64; 3]; 2],
) -> Option<Option<Place>> {
    let (mut vertex, mut within) = (None, None);
    for (index, [a, b]) in (0..len)
        .map(edge)
        .enumerate()
        .filter(|&(_, [a, b])| !try_orient(a, b, p).is_ok_and(|side| side != Sign::Zero))
    {
        (check([a, b]).is_ok() && !are_antipodal(a, b)).then_some(())?;
        match locate(p, [a, b]) {
            Location::Vertex(0) => vertex = vertex.or(Some(Place::Vertex(index))),
            Location::Inside => within = within.or(Some(Place::Edge(index))),
            _ => {}
        }
    }
    Some(vertex.or(within))
}
