//! Where points lie, and how shapes meet. A part of a shape is the set of its vertices, as bits.

use crate::refused;
use crate::rows::{Indices, Points, Table, copied, for_chunks, table};
use exact_predicates::NonFinite;
use exact_predicates::classify::*;
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

/// The dimension of the common part, and the part of each shape that holds it.
type Answer = [i8; 3];

fn bits(location: Location, vertices: u8) -> i8 {
    match location {
        Location::Outside => 0,
        Location::Vertex(i) => 1 << i,
        Location::Edge(i, j) => 1 << i | 1 << j,
        Location::Face(i, j, k) => 1 << i | 1 << j | 1 << k,
        Location::Inside => (1 << vertices) - 1,
    }
}

fn located(location: Location, [_, vertices]: [u8; 2]) -> Answer {
    if location == Location::Outside { [-1, 0, 0] } else { [0, 1, bits(location, vertices)] }
}

fn met(intersection: Intersection, [own, other]: [u8; 2]) -> Answer {
    match intersection {
        Intersection::Disjoint => [-1, 0, 0],
        Intersection::Point { first, second } => [0, bits(first, own), bits(second, other)],
        Intersection::Segment { first, second } => [1, bits(first, own), bits(second, other)],
        Intersection::Area => [2, 0b111, 0b111],
    }
}

#[pyfunction]
pub fn classify<'py>(
    py: Python<'py>,
    name: &str,
    count: usize,
    points: Vec<Points<'py>>,
) -> PyResult<Table<'py, i8>> {
    let mut answers = Vec::new();
    answers.try_reserve_exact(count).map_err(refused)?;
    answers.resize(count, Answer::default());
    macro_rules! each {
        ($test:ident, $dimension:literal, [$($p:ident)+], $encode:ident, $sizes:expr) => {
            for_chunks::<$dimension, _, _, NonFinite>(py, &points, &mut answers, |queries, answers| {
                for (&[$($p),+], answer) in queries.iter().zip(answers) {
                    *answer = $encode($test($($p),+)?, $sizes);
                }
                Ok(())
            })
        };
    }
    match name {
        "point_segment2d" => each!(try_point_segment2d, 2, [p a b], located, [1, 2]),
        "point_segment3d" => each!(try_point_segment3d, 3, [p a b], located, [1, 2]),
        "point_triangle2d" => each!(try_point_triangle2d, 2, [p a b c], located, [1, 3]),
        "point_triangle3d" => each!(try_point_triangle3d, 3, [p a b c], located, [1, 3]),
        "point_tetrahedron" => each!(try_point_tetrahedron, 3, [p a b c d], located, [1, 4]),
        "segment_segment2d" => each!(try_segment_segment2d, 2, [a b c d], met, [2, 2]),
        "segment_triangle3d" => each!(try_segment_triangle3d, 3, [p q a b c], met, [2, 3]),
        "ray_triangle3d" => each!(try_ray_triangle3d, 3, [p q a b c], met, [2, 3]),
        "triangle_triangle3d" => each!(try_triangle_triangle3d, 3, [a b c d e f], met, [3, 3]),
        _ => Err(refused(format!("there is no test {name}"))),
    }?;
    table(py, answers)
}

type Sides<'py> = PyResult<Bound<'py, PyArray1<i8>>>;

fn sides<'py, const D: usize>(
    py: Python<'py>,
    points: &Points<'py>,
    side: impl Fn([f64; D]) -> Result<i8, NonFinite> + Sync,
) -> Sides<'py> {
    let points = copied(points)?;
    let sides = py.detach(|| points.into_iter().map(&side).collect::<Result<Vec<i8>, _>>());
    Ok(sides.map_err(refused)?.into_pyarray(py))
}

#[pyfunction]
pub fn point_polygon<'py>(
    py: Python<'py>,
    points: Points<'py>,
    rings: Vec<Points<'py>>,
) -> Sides<'py> {
    let rings = rings.iter().map(copied).collect::<PyResult<Vec<Vec<[f64; 2]>>>>()?;
    sides(py, &points, |p: [f64; 2]| {
        Ok(match try_point_polygon(p, &rings)? {
            PolygonLocation::Inside => 1,
            PolygonLocation::Vertex { .. } | PolygonLocation::Edge { .. } => 0,
            PolygonLocation::Outside | PolygonLocation::Hole { .. } => -1,
        })
    })
}

#[pyfunction]
pub fn point_mesh<'py>(
    py: Python<'py>,
    points: Points<'py>,
    vertices: Points<'py>,
    triangles: Indices<'py>,
) -> Sides<'py> {
    let vertices: Vec<[f64; 3]> = copied(&vertices)?;
    let corners = |[a, b, c]: [u32; 3]| {
        Some([*vertices.get(a as usize)?, *vertices.get(b as usize)?, *vertices.get(c as usize)?])
    };
    let triangles: Option<Vec<_>> = copied(&triangles)?.into_iter().map(corners).collect();
    let triangles =
        triangles.ok_or_else(|| refused("a triangle has a corner that does not exist"))?;
    sides(py, &points, |p: [f64; 3]| {
        Ok(match try_point_mesh(p, triangles.iter().copied())? {
            MeshLocation::Inside => 1,
            MeshLocation::Surface { .. } => 0,
            MeshLocation::Outside => -1,
        })
    })
}
