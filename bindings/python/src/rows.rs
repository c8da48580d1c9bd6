//! Between NumPy's arrays and rows of fixed length.

use crate::refused;
use numpy::ndarray::{ArrayView2, s};
use numpy::{Element, IntoPyArray, PyArray2, PyArrayMethods, PyReadonlyArray2, PyReadwriteArray1};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

pub type Points<'py> = PyReadonlyArray2<'py, f64>;
pub type Indices<'py> = PyReadonlyArray2<'py, u32>;
pub type Table<'py, T> = Bound<'py, PyArray2<T>>;
pub type Answers<'py> = PyReadwriteArray1<'py, i8>;

/// Queries are gathered this many at a time, so that they stay in the nearest cache.
pub const CHUNK: usize = 128;

/// An empty list with room for `len` items, or `MemoryError` where a plain one would abort.
pub fn room<T>(len: usize) -> PyResult<Vec<T>> {
    let mut list = Vec::new();
    let bytes = len.saturating_mul(size_of::<T>());
    list.try_reserve_exact(len)
        .map_err(|_| PyMemoryError::new_err(format!("cannot allocate {bytes} bytes")))?;
    Ok(list)
}

/// Fails now if work that takes this many bytes for each of its items would run out of memory.
pub fn expect_room<const BYTES: usize>(items: usize) -> PyResult<()> {
    room::<[u8; BYTES]>(items).map(|room| drop(std::hint::black_box(room)))
}

/// A copy, which no other thread can change once the GIL is released.
pub fn copied<T: Element + Copy, const D: usize>(
    array: &PyReadonlyArray2<'_, T>,
) -> PyResult<Vec<[T; D]>> {
    let view = array.as_array();
    if view.ncols() != D {
        return Err(refused(format!("rows must have length {D}")));
    }
    let mut rows = room(view.nrows())?;
    rows.extend((0..view.nrows()).map(|row| std::array::from_fn(|i| view[[row, i]])));
    Ok(rows)
}

pub fn table<T: Element, const K: usize>(
    py: Python<'_>,
    rows: Vec<[T; K]>,
) -> PyResult<Table<'_, T>> {
    let len = rows.len();
    rows.into_flattened().into_pyarray(py).reshape([len, K])
}

/// Without the GIL, gives `answer` the queries that `K` arrays of points make, a chunk at a time.
pub fn for_chunks<
    X: Element + Copy + Default + Sync,
    const D: usize,
    const K: usize,
    T: Send,
    E: ToString + Send,
>(
    py: Python<'_>,
    arguments: &[PyReadonlyArray2<'_, X>],
    answers: &mut [T],
    mut answer: impl FnMut(&[[[X; D]; K]], &mut [T]) -> Result<(), E> + Send,
) -> PyResult<()> {
    let views: Vec<ArrayView2<'_, X>> = arguments.iter().map(PyReadonlyArray2::as_array).collect();
    if views.len() != K || views.iter().any(|view| view.dim() != (answers.len(), D)) {
        return Err(refused(format!("there must be {K} arrays of {D}D points, all of one length")));
    }
    let run = || {
        let mut queries = [[[X::default(); D]; K]; CHUNK];
        let packed: Option<Vec<&[[X; D]]>> =
            views.iter().map(|view| Some(view.as_slice()?.as_chunks().0)).collect();
        for (start, answers) in (0..).step_by(CHUNK).zip(answers.chunks_mut(CHUNK)) {
            let (queries, end) = (&mut queries[..answers.len()], start + answers.len());
            if let Some(packed) = &packed {
                let parts: [&[[X; D]]; K] = std::array::from_fn(|k| &packed[k][start..end]);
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
