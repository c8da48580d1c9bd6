//! The four predicates.

use crate::refused;
use crate::rows::{Points, for_chunks};
use exact_predicates::{Sign, batch};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

#[pyfunction]
pub fn signs<'py>(
    py: Python<'py>,
    name: &str,
    count: usize,
    points: Vec<Points<'py>>,
) -> PyResult<Bound<'py, PyArray1<i8>>> {
    let mut signs = Vec::new();
    signs.try_reserve_exact(count).map_err(refused)?;
    signs.resize(count, Sign::Zero);
    match name {
        "orient2d" => for_chunks(py, &points, &mut signs, batch::orient2d::<[f64; 2]>),
        "orient3d" => for_chunks(py, &points, &mut signs, batch::orient3d::<[f64; 3]>),
        "incircle" => for_chunks(py, &points, &mut signs, batch::incircle::<[f64; 2]>),
        "insphere" => for_chunks(py, &points, &mut signs, batch::insphere::<[f64; 3]>),
        _ => Err(refused(format!("there is no predicate {name}"))),
    }?;
    Ok(signs.into_iter().map(|sign| sign as i8).collect::<Vec<_>>().into_pyarray(py))
}
