//! Classification, against barycentric coordinates solved in integers.

use crate::{apply, specification};
use exact_predicates::classify::*;
use num_bigint::BigInt;
use num_traits::Signed;
use oracle::Exact;
use oracle::simplices::{corners, extreme_vertices};
use rand::Rng;

/// The dimension, and the number of vertices of the two shapes.
pub const KINDS: [(usize, usize, usize); 8] =
    [(2, 1, 2), (3, 1, 2), (2, 1, 3), (3, 1, 3), (3, 1, 4), (2, 2, 2), (3, 2, 3), (3, 3, 3)];

fn location(set: u8, vertices: usize) -> Location {
    match (0..4).filter(|i| set >> i & 1 == 1).collect::<Vec<u8>>()[..] {
        ref all if all.len() == vertices => Location::Inside,
        [i] => Location::Vertex(i),
        [i, j] => Location::Edge(i, j),
        [i, j, k] => Location::Face(i, j, k),
        _ => Location::Outside,
    }
}

#[derive(Debug, PartialEq)]
pub enum Answer {
    Location(Location),
    Intersection(Intersection),
}

pub fn answer(kind: (usize, usize, usize), query: &[f64]) -> Answer {
    match kind {
        (2, 1, 2) => Answer::Location(apply!(point_segment2d, 2, query, [p a b])),
        (3, 1, 2) => Answer::Location(apply!(point_segment3d, 3, query, [p a b])),
        (2, 1, 3) => Answer::Location(apply!(point_triangle2d, 2, query, [p a b c])),
        (3, 1, 3) => Answer::Location(apply!(point_triangle3d, 3, query, [p a b c])),
        (_, 1, _) => Answer::Location(apply!(point_tetrahedron, 3, query, [p a b c d])),
        (2, ..) => Answer::Intersection(apply!(segment_segment2d, 2, query, [a b c d])),
        (_, 2, _) => Answer::Intersection(apply!(segment_triangle3d, 3, query, [p q a b c])),
        _ => Answer::Intersection(apply!(triangle_triangle3d, 3, query, [a b c d e f])),
    }
}

/// By the enumeration of faces, which is far quicker than the oracle.
pub fn specified(kind: (usize, usize, usize), query: &[f64]) -> Answer {
    fn of<const D: usize>((first, second): (&[[f64; D]], &[[f64; D]])) -> Answer {
        match first {
            &[p] => Answer::Location(specification::locate(p, second)),
            _ => Answer::Intersection(specification::intersect(first, second)),
        }
    }
    match kind.0 {
        2 => of::<2>(query.as_chunks().0.split_at(kind.1)),
        _ => of::<3>(query.as_chunks().0.split_at(kind.1)),
    }
}

/// A ray is a segment so long that its far end is beyond the triangle.
pub fn ray(query: &[f64]) {
    let mut points: Vec<Vec<BigInt>> = integers(query).chunks(3).map(<[_]>::to_vec).collect();
    let bits = points.iter().flatten().map(BigInt::bits).max().unwrap_or(0);
    points[1] =
        points[0].iter().zip(&points[1]).map(|(p, q)| p + ((q - p) << (bits + 2))).collect();
    let (first, second) = points.split_at(2);
    assert_eq!(apply!(ray_triangle3d, 3, query, [p q a b c]), meeting(first, second), "{query:?}");
}

/// The boundaries of some tetrahedra enclose what an odd number of them do.
pub fn closed_surface(p: [f64; 3], tetrahedra: &[[[f64; 3]; 4]]) {
    let faces = |&[a, b, c, d]: &[[f64; 3]; 4]| [[a, b, c], [a, b, d], [c, d, a], [b, d, c]];
    let triangles: Vec<_> = tetrahedra.iter().flat_map(faces).collect();
    let mut locations =
        triangles.iter().map(|triangle| specification::locate(p, triangle)).enumerate();
    let around = tetrahedra
        .iter()
        .filter(|corners| specification::locate(p, &corners[..]) == Location::Inside);
    let expected = match locations.find(|&(_, location)| location != Location::Outside) {
        Some((triangle, location)) => MeshLocation::Surface { triangle, location },
        None => [MeshLocation::Outside, MeshLocation::Inside][around.count() % 2],
    };
    assert_eq!(point_mesh(p, triangles), expected, "{p:?} in {tetrahedra:?}");
}

/// `integers` are the coordinates of `query`, all times one positive number.
pub fn check<T: Signed + Clone>(kind: (usize, usize, usize), query: &[f64], integers: &[T]) {
    let points: Vec<Vec<T>> = integers.chunks(kind.0).map(<[T]>::to_vec).collect();
    let (first, second) = points.split_at(kind.1);
    let found = answer(kind, query);
    assert_eq!(found, specified(kind, query), "{query:?}");
    if kind.1 == 1 {
        let expected =
            location(corners(first, second).first().map_or(0, |corner| corner.1), kind.2);
        return assert_eq!(found, Answer::Location(expected), "{query:?}");
    }
    assert_eq!(found, Answer::Intersection(meeting(first, second)), "{query:?}");
}

fn meeting<T: Signed + Clone>(first: &[Vec<T>], second: &[Vec<T>]) -> Intersection {
    let corners = corners(first, second);
    let kept = if corners.is_empty() {
        (0, 0)
    } else {
        (extreme_vertices(first), extreme_vertices(second))
    };
    let corners: Vec<_> =
        corners.into_iter().filter(|&(f, g)| f & !kept.0 == 0 && g & !kept.1 == 0).collect();
    let (f, g) = corners.iter().fold((0, 0), |all, corner| (all.0 | corner.0, all.1 | corner.1));
    let (first, second) = (location(f, first.len()), location(g, second.len()));
    match corners.len() {
        0 => Intersection::Disjoint,
        1 => Intersection::Point { first, second },
        2 => Intersection::Segment { first, second },
        _ => Intersection::Area,
    }
}

/// The coordinates in units of their lowest bit.
fn integers(query: &[f64]) -> Vec<BigInt> {
    let unit = query.iter().map(|&x| Exact::of(x).lowest_bit()).min().unwrap_or(0);
    query.iter().map(|&x| (Exact::of(x) * Exact::new(1, -unit)).rational().to_integer()).collect()
}

/// `p` and then the rings, against a slanted ray that meets no vertex.
pub fn polygon(p: [f64; 2], rings: &[Vec<[f64; 2]>]) {
    let vertex = rings.iter().enumerate().find_map(|(ring, points)| {
        Some(PolygonLocation::Vertex { ring, index: points.iter().position(|&v| v == p)? })
    });
    let (mut edge, mut enclosed) = (None, Vec::new());
    for (ring, points) in rings.iter().enumerate() {
        let (mut crossings, mut area) = (0, Exact::default());
        for (index, &a) in points.iter().enumerate() {
            let b = points[(index + 1) % points.len()];
            let scaled: Vec<Vec<BigInt>> =
                integers([p, a, b].as_flattened()).chunks(2).map(<[_]>::to_vec).collect();
            if corners(&scaled[..1], &scaled[1..]).contains(&(1, 3)) {
                edge = edge.or(Some(PolygonLocation::Edge { ring, index }));
            }
            // The ray is so long and so flat that it passes under every other height.
            let far = vec![&scaled[0][0] + (BigInt::from(1) << 2200), &scaled[0][1] + 1];
            crossings +=
                usize::from(corners(&[scaled[0].clone(), far], &scaled[1..]).contains(&(3, 3)));
            area = area + oracle::Predicate::Orient2d.value([a, b, p].as_flattened());
        }
        enclosed.push(crossings % 2 == 1);
        assert_eq!(polygon_orientation(points) as i8, area.sign(), "{points:?}");
    }
    let region = match (enclosed.first(), (1..rings.len()).find(|&ring| enclosed[ring])) {
        (Some(true), Some(ring)) => PolygonLocation::Hole { ring },
        (Some(true), None) => PolygonLocation::Inside,
        _ => PolygonLocation::Outside,
    };
    assert_eq!(point_polygon(p, rings), vertex.or(edge).unwrap_or(region), "{p:?} in {rings:?}");
}

pub fn random(rng: &mut impl Rng) {
    if rng.random_ratio(1, 6) {
        let points = oracle::sets::tricky::<3>(13, rng);
        closed_surface(points[0], points[1..].as_chunks().0);
        return ray(points[..5].as_flattened());
    }
    let Some(&kind) = KINDS.get(rng.random_range(0..=KINDS.len())) else {
        let points = oracle::sets::tricky::<2>(rng.random_range(1..14), rng);
        let rings: Vec<_> = points[1..].chunks(rng.random_range(3..7)).map(<[_]>::to_vec).collect();
        return polygon(points[0], &rings);
    };
    let query = match kind.0 {
        2 => oracle::sets::tricky::<2>(kind.1 + kind.2, rng).concat(),
        _ => oracle::sets::tricky::<3>(kind.1 + kind.2, rng).concat(),
    };
    check(kind, &query, &integers(&query));
}
