//! Where points lie, and how shapes meet. A part of a shape is the set of its vertices, as bits.

use crate::interrupt::interruptible;
use crate::meshes::explained;
use crate::refused;
use crate::rows::{Answers, Indices, Points, copied, expect_room, for_chunks};
use exact_predicates::classify::*;
use exact_predicates::{NonFinite, Sign};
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
pub fn classify(
    py: Python<'_>,
    name: &str,
    points: Vec<Points<'_>>,
    mut answers: Answers<'_>,
) -> PyResult<()> {
    let answers: &mut [Answer] = answers.as_slice_mut()?.as_chunks_mut().0;
    macro_rules! each {
        ($test:ident, $dimension:literal, [$($p:ident)+], $encode:ident, $sizes:expr) => {
            for_chunks::<_, $dimension, _, _, NonFinite>(py, &points, answers, |queries, answers| {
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
    }
}

type Sides<'py> = Bound<'py, PyArray1<i8>>;

fn sides(py: Python<'_>, signs: Vec<Sign>) -> Sides<'_> {
    signs.into_iter().map(|sign| sign as i8).collect::<Vec<_>>().into_pyarray(py)
}

#[pyfunction]
pub fn point_polygon<'py>(
    py: Python<'py>,
    points: Points<'py>,
    rings: Vec<Points<'py>>,
) -> PyResult<Sides<'py>> {
    let (points, rings) =
        (copied(&points)?, rings.iter().map(copied).collect::<PyResult<Vec<_>>>()?);
    expect_room::<64>(points.len())?;
    let found =
        interruptible(py, (points.len(), 1), |mesher| mesher.points_in_polygon(&points, &rings));
    Ok(sides(py, found?.map_err(explained)?))
}

#[pyfunction]
pub fn point_mesh<'py>(
    py: Python<'py>,
    points: Points<'py>,
    vertices: Points<'py>,
    triangles: Indices<'py>,
    threads: usize,
) -> PyResult<Sides<'py>> {
    let (points, vertices, triangles) = (copied(&points)?, copied(&vertices)?, copied(&triangles)?);
    expect_room::<128>(triangles.len())?;
    let found = interruptible(py, (points.len() + triangles.len(), threads), move |mesher| {
        mesher.points_in_mesh(&points, &vertices, &triangles)
    });
    Ok(sides(py, found?.map_err(explained)?))
}
