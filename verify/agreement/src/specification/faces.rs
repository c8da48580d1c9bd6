//! The faces of a simplex, and tests on their interiors, for finite points in 2D or 3D.
//!
//! Within a plane, 3D tests use a projection onto two of the axes. One in which some triangle of the
//! plane stays proper is a one-to-one image of that plane, so it keeps every incidence.

use exact_predicates::classify::Location;
use exact_predicates::{Sign, orient2d, orient3d};

/// A set of a simplex's vertices, one bit each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Face(pub u8);

impl Face {
    pub fn all(vertices: usize) -> Self {
        Self((1 << vertices) - 1)
    }

    pub(super) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The nonempty subsets, the smaller ones first.
    pub fn subfaces(self) -> impl Iterator<Item = Self> + Clone {
        const BY_SIZE: [u8; 15] = [1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 11, 13, 14, 15];
        BY_SIZE.into_iter().filter(move |bits| bits & !self.0 == 0).map(Self)
    }

    /// This face's points, in the first [`len`](Self::len) places.
    pub fn points<const D: usize>(self, simplex: &[[f64; D]]) -> [[f64; D]; 4] {
        self.vertices().map(|vertex| simplex[usize::from(vertex)])
    }

    fn vertices(self) -> [u8; 4] {
        let mut members = (0..4).filter(|vertex| self.0 >> vertex & 1 == 1);
        core::array::from_fn(|_| members.next().unwrap_or(0))
    }

    pub fn location(self, vertices: usize) -> Location {
        let [i, j, k, _] = self.vertices();
        match self.len() {
            len if len == vertices => Location::Inside,
            1 => Location::Vertex(i),
            2 => Location::Edge(i, j),
            _ => Location::Face(i, j, k),
        }
    }
}

pub fn locate<const D: usize>(p: [f64; D], simplex: &[[f64; D]]) -> Location {
    let whole = Face::all(simplex.len());
    let orientation =
        if simplex.len() == D + 1 { orient(whole.points(simplex)) } else { Sign::Zero };
    if orientation == Sign::Zero {
        let face = whole.subfaces().find(|&face| strictly_within(p, face, simplex));
        return face.map_or(Location::Outside, |face| face.location(simplex.len()));
    }
    // These are the signs of the barycentric coordinates.
    let mut face = Face(0);
    for vertex in 0..=D {
        let mut points = whole.points(simplex);
        points[vertex] = p;
        match orient(points) * orientation {
            Sign::Negative => return Location::Outside,
            sign => face.0 |= u8::from(sign == Sign::Positive) << vertex,
        }
    }
    face.location(simplex.len())
}

/// Whether `p` is in the interior of a proper vertex, edge or triangle.
pub(super) fn strictly_within<const D: usize>(
    p: [f64; D],
    face: Face,
    simplex: &[[f64; D]],
) -> bool {
    let [a, b, c, _] = face.points(simplex);
    match face.len() {
        1 => p == a,
        // Along a line, lexicographic order is the order of the line.
        2 => (a < p && p < b || b < p && p < a) && collinear(a, b, p),
        3 => {
            coplanar([a, b, c, p])
                && projections::<D>()
                    .any(|turn| all_alike([[a, b], [b, c], [c, a]], |[s, t]| turn(s, t, p)))
        }
        _ => false,
    }
}

/// Whether two segments cross at one point inside both.
pub fn edges_cross<const D: usize>([a, b]: [[f64; D]; 2], [c, d]: [[f64; D]; 2]) -> bool {
    coplanar([a, b, c, d])
        && projections::<D>().any(|turn| {
            all_alike([[a, b, c], [b, a, d], [c, d, b], [d, c, a]], |[p, q, r]| turn(p, q, r))
        })
}

/// Whether a segment passes through a triangle's plane at one point inside both.
pub fn pierces<const D: usize>([p, q]: [[f64; D]; 2], [a, b, c]: [[f64; D]; 3]) -> bool {
    all_alike([[a, b, c, q], [b, a, c, p], [a, b, p, q], [b, c, p, q], [c, a, p, q]], orient)
}

pub fn collinear<const D: usize>(a: [f64; D], b: [f64; D], c: [f64; D]) -> bool {
    projections::<D>().all(|turn| turn(a, b, c) == Sign::Zero)
}

/// The orientation of the first `D + 1` points.
pub fn orient<const D: usize>(points: [[f64; D]; 4]) -> Sign {
    if D == 2 {
        let flat = |i: usize| [points[i][0], points[i][1]];
        return orient2d(flat(0), flat(1), flat(2));
    }
    let solid = |i: usize| [points[i][0], points[i][1], points[i][D - 1]];
    orient3d(solid(0), solid(1), solid(2), solid(3))
}

/// `orient2d` in each projection.
fn projections<const D: usize>()
-> impl Iterator<Item = impl Fn([f64; D], [f64; D], [f64; D]) -> Sign> {
    let axes = [(0, 1), (1, 2), (2, 0)].into_iter().take(if D == 2 { 1 } else { 3 });
    axes.map(|(x, y)| {
        move |a: [f64; D], b: [f64; D], c: [f64; D]| {
            orient2d([a[x], a[y]], [b[x], b[y]], [c[x], c[y]])
        }
    })
}

fn coplanar<const D: usize>(points: [[f64; D]; 4]) -> bool {
    D == 2 || orient(points) == Sign::Zero
}

/// Whether all the signs are positive or all are negative.
pub fn all_alike<T>(items: impl IntoIterator<Item = T>, sign: impl Fn(T) -> Sign) -> bool {
    let mut signs = items.into_iter().map(sign);
    signs.next().is_some_and(|first| first != Sign::Zero && signs.all(|other| other == first))
}
