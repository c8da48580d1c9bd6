//! Classification, against barycentric coordinates solved in integers.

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

/// `integers` are the coordinates of `query`, all times one positive number.
pub fn check<T: Signed + Clone>(kind: (usize, usize, usize), query: &[f64], integers: &[T]) {
    use crate::apply;
    let points: Vec<Vec<T>> = integers.chunks(kind.0).map(<[T]>::to_vec).collect();
    let (first, second) = points.split_at(kind.1);
    let corners = corners(first, second);
    if kind.1 == 1 {
        let found = match kind {
            (2, _, 2) => apply!(point_segment2d, 2, query, [p a b]),
            (3, _, 2) => apply!(point_segment3d, 3, query, [p a b]),
            (2, _, 3) => apply!(point_triangle2d, 2, query, [p a b c]),
            (3, _, 3) => apply!(point_triangle3d, 3, query, [p a b c]),
            _ => apply!(point_tetrahedron, 3, query, [p a b c d]),
        };
        return assert_eq!(
            found,
            location(corners.first().map_or(0, |corner| corner.1), kind.2),
            "{query:?}"
        );
    }
    let found = match kind {
        (2, ..) => apply!(segment_segment2d, 2, query, [a b c d]),
        (_, 2, _) => apply!(segment_triangle3d, 3, query, [p q a b c]),
        _ => apply!(triangle_triangle3d, 3, query, [a b c d e f]),
    };
    let kept = if corners.is_empty() {
        (0, 0)
    } else {
        (extreme_vertices(first), extreme_vertices(second))
    };
    let corners: Vec<_> =
        corners.into_iter().filter(|&(f, g)| f & !kept.0 == 0 && g & !kept.1 == 0).collect();
    let (f, g) = corners.iter().fold((0, 0), |all, corner| (all.0 | corner.0, all.1 | corner.1));
    let (first, second) = (location(f, kind.1), location(g, kind.2));
    let expected = match corners.len() {
        0 => Intersection::Disjoint,
        1 => Intersection::Point { first, second },
        2 => Intersection::Segment { first, second },
        _ => Intersection::Area,
    };
    assert_eq!(found, expected, "{query:?}");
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
