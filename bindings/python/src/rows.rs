//! Between NumPy's arrays and rows of fixed length.

use crate::refused;
use numpy::ndarray::{ArrayView2, s};
use numpy::{Element, IntoPyArray, PyArray2, PyArrayMethods, PyReadonlyArray2};
use pyo3::prelude::*;

pub type Points<'py> = PyReadonlyArray2<'py, f64>;
pub type Indices<'py> = PyReadonlyArray2<'py, u32>;
pub type Table<'py, T> = Bound<'py, PyArray2<T>>;

/// Queries are gathered this many at a time, so that they stay in the nearest cache.
const CHUNK: usize = 128;

/// A copy, which no other thread can change once the GIL is released.
pub fn copied<T: Element + Copy, const D: usize>(
    array: &PyReadonlyArray2<'_, T>,
) -> PyResult<Vec<[T; D]>> {
    let view = array.as_array();
    if view.ncols() != D {
        return Err(refused(format!("rows must have length {D}")));
    }
    Ok((0..view.nrows()).map(|row| std::array::from_fn(|i| view[[row, i]])).collect())
}

pub fn table<T: Element, const K: usize>(
    py: Python<'_>,
    rows: Vec<[T; K]>,
) -> PyResult<Table<'_, T>> {
    let len = rows.len();
    rows.into_flattened().into_pyarray(py).reshape([len, K])
}

/// Without the GIL, gives `answer` the queries that `K` arrays of points make, a chunk at a time.
pub fn for_chunks<const D: usize, const K: usize, T: Send, E: ToString + Send>(
    py: Python<'_>,
    arguments: &[Points<'_>],
    answers: &mut [T],
    answer: impl Fn(&[[[f64; D]; K]], &mut [T]) -> Result<(), E> + Sync,
) -> PyResult<()> {
    let views: Vec<ArrayView2<'_, f64>> = arguments.iter().map(Points::as_array).collect();
    if views.len() != K || views.iter().any(|view| view.dim() != (answers.len(), D)) {
        return Err(refused(format!("there must be {K} arrays of {D}D points, all of one length")));
    }
    let run = || {
        let mut queries = [[[0.0; D]; K]; CHUNK];
        let packed: Option<Vec<&[[f64; D]]>> =
            views.iter().map(|view| Some(view.as_slice()?.as_chunks().0)).collect();
        for (start, answers) in (0..).step_by(CHUNK).zip(answers.chunks_mut(CHUNK)) {
            let (queries, end) = (&mut queries[..answers.len()], start + answers.len());
            if let Some(packed) = &packed {
                let parts: [&[[f64; D]]; K] = std::array::from_fn(|k| &packed[k][start..end]);
                queries
                    .iter_mut()
                    .enumerate()
                    .for_each(|(i, query)| *query = std::array::from_fn(|k| parts[k][i]));
            } else {
                for (k, axis) in (0..K).flat_map(|k| (0..D).map(move |axis| (k, axis))) {
                    let column = views[k].slice(s![start..end, axis]);
                    queries
                        .iter_mut()
                        .enumerate()
                        .for_each(|(i, query)| query[k][axis] = column[i]);
                }
            }
            answer(queries, answers)?;
        }
        Ok::<(), E>(())
    };
    py.detach(run).map_err(refused)
}
