//! Delaunay meshes and self-intersections. Indices leave as `int32`, so no neighbour is −1.

use crate::refused;
use crate::rows::{Indices, Points, Table, copied, table};
use mesh_demo::{Error, Mesher, Outline};
use pyo3::prelude::*;

fn indices<'py, const K: usize>(py: Python<'py>, rows: &[[u32; K]]) -> PyResult<Table<'py, i32>> {
    table(py, rows.iter().map(|row| row.map(u32::cast_signed)).collect())
}

fn explained(error: Error) -> PyErr {
    match error {
        Error::TooManyCrossings(_) => refused(format!("{error}; max_crossings raises it")),
        Error::TooManyCells(_) => refused(format!("{error}; max_cells raises it")),
        Error::TooManyPairs(_) => refused(format!("{error}; max_pairs raises it")),
        _ => refused(error),
    }
}

/// The added points, and the triangles, neighbours, hull, segments and merged points.
#[pyfunction]
#[allow(clippy::too_many_arguments)]
pub fn triangulate<'py>(
    py: Python<'py>,
    points: Points<'py>,
    segments: Indices<'py>,
    holes: Points<'py>,
    polygons: Option<Vec<Vec<Vec<u32>>>>,
    split_crossings: bool,
    keep_hull: bool,
    max_crossings: Option<usize>,
) -> PyResult<(Table<'py, f64>, [Table<'py, i32>; 5])> {
    let (points, segments, holes) = (copied(&points)?, copied(&segments)?, copied(&holes)?);
    let outline = polygons.map_or(Outline::Segments { segments, holes }, Outline::Polygons);
    let mesh = py.detach(|| {
        let mesher = Mesher::new().split_crossings(split_crossings).keep_hull(keep_hull);
        max_crossings
            .map_or(mesher, |limit| mesher.max_crossings(limit))
            .triangulate_inside(&points, &outline)
    });
    let mesh = mesh.map_err(explained)?;
    let tables = [
        indices(py, mesh.triangles())?,
        indices(py, mesh.neighbours())?,
        indices::<1>(py, mesh.hull().as_chunks().0)?,
        indices(py, mesh.segments())?,
        indices(py, mesh.merged())?,
    ];
    Ok((table(py, mesh.added().to_vec())?, tables))
}

/// The tetrahedra, neighbours, hull and merged points.
#[pyfunction]
pub fn tetrahedralize<'py>(
    py: Python<'py>,
    points: Points<'py>,
    max_cells: Option<usize>,
) -> PyResult<[Table<'py, i32>; 4]> {
    let points = copied(&points)?;
    let mesh = py.detach(|| {
        max_cells
            .map_or(Mesher::new(), |limit| Mesher::new().max_cells(limit))
            .tetrahedralize(&points)
    });
    let mesh = mesh.map_err(explained)?;
    Ok([
        indices(py, mesh.tetrahedra())?,
        indices(py, mesh.neighbours())?,
        indices(py, mesh.hull())?,
        indices(py, mesh.merged())?,
    ])
}

/// The pairs, and the flat triangles.
#[pyfunction]
pub fn self_intersections<'py>(
    py: Python<'py>,
    points: Points<'py>,
    triangles: Indices<'py>,
    max_pairs: Option<usize>,
) -> PyResult<[Table<'py, i32>; 2]> {
    let (points, triangles) = (copied(&points)?, copied(&triangles)?);
    let found = py.detach(|| {
        max_pairs
            .map_or(Mesher::new(), |limit| Mesher::new().max_pairs(limit))
            .self_intersections(&points, &triangles)
    });
    let found = found.map_err(explained)?;
    Ok([indices(py, found.pairs())?, indices::<1>(py, found.flat().as_chunks().0)?])
}
