//! Delaunay meshes, self-intersections and solids. Indices leave as `int32`, so no neighbour is −1.

use crate::interrupt::interruptible;
use crate::refused;
use crate::rows::{Indices, Points, Table, copied, expect_room, room, table};
use exact_meshes::{Error, Operation, Outline};
use pyo3::exceptions::PyArithmeticError;
use pyo3::prelude::*;

fn indices<'py, const K: usize>(py: Python<'py>, rows: &[[u32; K]]) -> PyResult<Table<'py, i32>> {
    let mut signed = room(rows.len())?;
    signed.extend(rows.iter().map(|row| row.map(u32::cast_signed)));
    table(py, signed)
}

pub fn explained(error: Error) -> PyErr {
    match error {
        Error::TooManyCrossings(_) => refused(format!("{error}; max_crossings raises it")),
        Error::TooManyCells(_) => refused(format!("{error}; max_cells raises it")),
        Error::TooManyPairs(_) => refused(format!("{error}; max_pairs raises it")),
        Error::OpenOutline { .. } | Error::NoArea => refused(format!(
            "{error}; close it, or give keep_hull=True to mesh the hull around open segments"
        )),
        Error::MovedTooFar { .. } | Error::PartLost(_) | Error::BeyondSinglePrecision(_) => {
            refused(format!("{error}; leave out float32=True"))
        }
        Error::Unverified { .. } => PyArithmeticError::new_err(error.to_string()),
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
    threads: usize,
) -> PyResult<(Table<'py, f64>, [Table<'py, i32>; 5])> {
    let (points, segments, holes) = (copied(&points)?, copied(&segments)?, copied(&holes)?);
    let outline = polygons.map_or(Outline::Segments { segments, holes }, Outline::Polygons);
    expect_room::<128>(points.len())?;
    let size = points.len() + outline.segments().len();
    let mesh = interruptible(py, (size, threads), move |mesher| {
        let mesher = mesher.split_crossings(split_crossings).keep_hull(keep_hull);
        max_crossings
            .map_or(mesher, |limit| mesher.max_crossings(limit))
            .triangulate_inside(&points, &outline)?
            .require_area()
    });
    let mesh = mesh?.map_err(explained)?;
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
    threads: usize,
) -> PyResult<[Table<'py, i32>; 4]> {
    let points = copied(&points)?;
    expect_room::<400>(points.len())?;
    let mesh = interruptible(py, (points.len(), threads), move |mesher| {
        max_cells.map_or(mesher, |limit| mesher.max_cells(limit)).tetrahedralize(&points)
    });
    let mesh = mesh?.map_err(explained)?;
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
    threads: usize,
) -> PyResult<[Table<'py, i32>; 2]> {
    let (points, triangles) = (copied(&points)?, copied(&triangles)?);
    expect_room::<128>(triangles.len())?;
    let found = interruptible(py, (triangles.len(), threads), move |mesher| {
        max_pairs
            .map_or(mesher, |limit| mesher.max_pairs(limit))
            .self_intersections(&points, &triangles)
    });
    let found = found?.map_err(explained)?;
    Ok([indices(py, found.pairs())?, indices::<1>(py, found.flat().as_chunks().0)?])
}

/// The fields of Python's `Solid`, in order.
type Solid<'py> = (
    Table<'py, f64>,
    Table<'py, i32>,
    f64,
    usize,
    f64,
    Vec<usize>,
    Vec<f64>,
    Table<'py, i32>,
    usize,
    Vec<usize>,
);

/// `float32` is for the input, and for the output.
#[pyfunction]
pub fn boolean<'py>(
    py: Python<'py>,
    operation: &str,
    meshes: Vec<(Points<'py>, Indices<'py>)>,
    float32: [bool; 2],
    resolution: Option<f64>,
    max_crossings: Option<usize>,
    threads: usize,
) -> PyResult<Solid<'py>> {
    let operation = match operation {
        "intersection" => Operation::Intersection,
        "difference" => Operation::Difference,
        _ => Operation::Union,
    };
    let copy = |(points, triangles): &(Points<'py>, Indices<'py>)| {
        Ok((copied(points)?, copied(triangles)?))
    };
    let meshes = meshes.iter().map(copy).collect::<PyResult<Vec<_>>>()?;
    let triangles = meshes.iter().map(|mesh| mesh.1.len()).sum();
    expect_room::<256>(triangles)?;
    let solid = interruptible(py, (triangles, threads), move |mesher| {
        let operands: Vec<_> =
            meshes.iter().map(|(points, triangles)| (&points[..], &triangles[..])).collect();
        let mesher = max_crossings.map_or(mesher, |limit| mesher.max_crossings(limit));
        let mesher = resolution.map_or(mesher, |distance| mesher.resolution(distance));
        mesher
            .single_precision_input(float32[0])
            .single_precision(float32[1])
            .boolean(operation, &operands)
    });
    let solid = solid?.map_err(explained)?;
    let (points, triangles) =
        (table(py, solid.points().to_vec())?, indices(py, solid.triangles())?);
    let (turned, left_out) = (solid.turned().to_vec(), solid.left_out().to_vec());
    let (sources, mended) = (indices(py, solid.sources())?, solid.mended().to_vec());
    Ok((
        points,
        triangles,
        solid.volume(),
        solid.rounds(),
        solid.moved(),
        turned,
        left_out,
        sources,
        solid.shells(),
        mended,
    ))
}
