//! Polygons: rings of points, with or without the first point repeated at the end.

use crate::arithmetic::integers::accumulator::Accumulator;
use crate::error::refuse;
use crate::{NonFinite, Point, Sign, orient2d};

/// Where a point lies in a polygon. Ring 0 is the outline, and the others are its holes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PolygonLocation {
    /// Outside the outline.
    Outside,
    /// Inside the outline, and strictly inside this hole.
    Hole {
        /// The hole's ring.
        ring: usize,
    },
    /// At a vertex.
    Vertex {
        /// The ring.
        ring: usize,
        /// The vertex within it.
        index: usize,
    },
    /// Strictly within an edge.
    Edge {
        /// The ring.
        ring: usize,
        /// The vertex at which the edge starts.
        index: usize,
    },
    /// Inside the outline, and outside every hole.
    Inside,
}

/// Where `p` lies in the polygon whose first ring is its outline and whose other rings are holes.
///
/// Rings may wind either way, and one that crosses itself follows the even-odd rule. Where rings
/// touch, the first vertex at `p` is named, or else the first edge.
///
/// ```
/// use exact_predicates::classify::{PolygonLocation, point_polygon};
///
/// let rings = [vec![[0, 0], [9, 0], [9, 9], [0, 9]], vec![[2, 2], [6, 2], [2, 6]]];
/// assert_eq!(point_polygon([4, 4], &rings), PolygonLocation::Edge { ring: 1, index: 1 });
/// assert_eq!(point_polygon([3, 3], &rings), PolygonLocation::Hole { ring: 1 });
/// ```
///
/// # Panics
/// On NaN or infinity. [`try_point_polygon`] returns an error instead.
#[track_caller]
pub fn point_polygon<P: Point<2>>(p: impl Point<2>, rings: &[impl AsRef<[P]>]) -> PolygonLocation {
    match try_point_polygon(p, rings) {
        Ok(location) => location,
        Err(error) => refuse(error, "point_polygon", "try_point_polygon"),
    }
}

/// [`point_polygon`] for input that may not be finite.
///
/// # Errors
/// Names the first coordinate that is NaN or infinite, counting `p` and then through all rings.
pub fn try_point_polygon<P: Point<2>>(
    p: impl Point<2>,
    rings: &[impl AsRef<[P]>],
) -> Result<PolygonLocation, NonFinite> {
    let p = p.coordinates();
    let (mut region, mut vertex, mut edge) = (PolygonLocation::Outside, None, None);
    let mut is_checked = false;
    // Adding the coordinates tests many at once: the sum is finite unless one of them is not, or it
    // overflows. Only then are all points checked one by one.
    let mut check = |sum: f64| {
        if sum.is_finite() || core::mem::replace(&mut is_checked, true) {
            return Ok(());
        }
        let vertices = rings.iter().flat_map(|ring| ring.as_ref()).map(P::coordinates);
        NonFinite::check([p].into_iter().chain(vertices))
    };
    check(p[0] + p[1])?;
    for (ring, points) in rings.iter().enumerate() {
        let found = scan(p, points.as_ref(), &mut check)?;
        vertex = vertex.or(found.vertex.map(|index| PolygonLocation::Vertex { ring, index }));
        edge = edge.or(found.edge.map(|index| PolygonLocation::Edge { ring, index }));
        if found.encloses && ring == 0 {
            region = PolygonLocation::Inside;
        } else if found.encloses && region == PolygonLocation::Inside {
            region = PolygonLocation::Hole { ring };
        }
    }
    Ok(vertex.or(edge).unwrap_or(region))
}

/// A point against one ring: the first vertex and edge that hold it, and else whether it is inside.
#[derive(Default)]
struct Scan {
    vertex: Option<usize>,
    edge: Option<usize>,
    encloses: bool,
}

/// Lexicographic order tilts the vertical ray from `p`, so that it meets no vertex. Which edges cross
/// its line is found for 64 at once, without branches. `check` gets sums of the coordinates.
#[inline]
fn scan<P: Point<2>>(
    p: [f64; 2],
    ring: &[P],
    check: &mut impl FnMut(f64) -> Result<(), NonFinite>,
) -> Result<Scan, NonFinite> {
    let mut found = Scan::default();
    let Some(last) = ring.last().map(P::coordinates) else { return Ok(found) };
    let mut was_before = u64::from(last < p);
    for (start, block) in (0..).step_by(64).zip(ring.chunks(64)) {
        let (mut before, mut after, mut sums) = (0, 0, last);
        for [x, y] in block.iter().rev().map(P::coordinates) {
            (before, after) = (2 * before + u64::from(x < p[0]), after + usize::from(x > p[0]));
            sums = [sums[0] + x, sums[1] + y];
        }
        check(sums[0] + sums[1])?;
        if before.count_ones() as usize + after < block.len() {
            let mut points = block.iter().map(P::coordinates);
            before = points.clone().rfold(0, |bits, point| 2 * bits + u64::from(point < p));
            found.vertex = found.vertex.or(points.position(|point| point == p).map(|i| start + i));
        }
        let mut crossing = (before ^ (before << 1 | was_before)) & u64::MAX >> (64 - block.len());
        while crossing != 0 {
            let place = crossing.trailing_zeros();
            let to = start + place as usize;
            let from = to.checked_sub(1).unwrap_or(ring.len() - 1);
            let side = orient2d(ring[from].coordinates(), ring[to].coordinates(), p);
            if side == Sign::Zero {
                found.edge = Some(found.edge.map_or(from, |other| other.min(from)));
            }
            found.encloses ^= (side == Sign::Positive) == (before >> place & 1 == 0);
            crossing &= crossing - 1;
        }
        was_before = before >> 63;
    }
    Ok(found)
}

/// The sign of a ring's area: positive if it winds counterclockwise, and zero if it encloses
/// nothing. The lobes of a ring that crosses itself count with their own signs.
///
/// ```
/// use exact_predicates::{Sign, classify::polygon_orientation};
///
/// assert_eq!(polygon_orientation(&[[0, 0], [0, 1], [1, 1], [1, 0]]), Sign::Negative);
/// ```
///
/// # Panics
/// On NaN or infinity. [`try_polygon_orientation`] returns an error instead.
#[track_caller]
pub fn polygon_orientation(ring: &[impl Point<2>]) -> Sign {
    match try_polygon_orientation(ring) {
        Ok(sign) => sign,
        Err(error) => refuse(error, "polygon_orientation", "try_polygon_orientation"),
    }
}

/// [`polygon_orientation`] for input that may not be finite.
///
/// # Errors
/// Names the first coordinate that is NaN or infinite.
pub fn try_polygon_orientation(ring: &[impl Point<2>]) -> Result<Sign, NonFinite> {
    NonFinite::check(ring.iter().map(Point::coordinates))?;
    let mut twice_area = Accumulator::new();
    for (a, b) in edges(ring) {
        twice_area.add_product(a[0], b[1]);
        twice_area.add_product(-a[1], b[0]);
    }
    Ok(twice_area.sign())
}

fn edges<P: Point<2>>(ring: &[P]) -> impl Iterator<Item = ([f64; 2], [f64; 2])> {
    let vertices = ring.iter().map(P::coordinates);
    vertices.clone().zip(vertices.cycle().skip(1))
}
