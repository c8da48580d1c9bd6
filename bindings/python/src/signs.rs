//! The four predicates.

use crate::refused;
use crate::rows::{Answers, CHUNK, Points, for_chunks};
use exact_predicates::{Sign, batch, integer};
use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

#[pyfunction]
pub fn signs(
    py: Python<'_>,
    name: &str,
    points: Vec<Points<'_>>,
    mut answers: Answers<'_>,
) -> PyResult<()> {
    let (answers, mut signs) = (answers.as_slice_mut()?, [Sign::Zero; CHUNK]);
    macro_rules! each {
        ($predicate:ident, $dimension:literal) => {
            for_chunks(py, &points, answers, |queries, answers| {
                batch::$predicate::<[f64; $dimension]>(queries, &mut signs[..answers.len()]).map(
                    |()| {
                        answers
                            .iter_mut()
                            .zip(&signs)
                            .for_each(|(answer, &sign)| *answer = sign as i8)
                    },
                )
            })
        };
    }
    match name {
        "orient2d" => each!(orient2d, 2),
        "orient3d" => each!(orient3d, 3),
        "incircle" => each!(incircle, 2),
        "insphere" => each!(insphere, 3),
        _ => Err(refused(format!("there is no predicate {name}"))),
    }
}

#[pyfunction]
pub fn integer_signs(
    py: Python<'_>,
    name: &str,
    points: Vec<PyReadonlyArray2<'_, i64>>,
    mut answers: Answers<'_>,
) -> PyResult<()> {
    let answers = answers.as_slice_mut()?;
    macro_rules! each {
        ($predicate:ident, $dimension:literal, $($p:ident)+) => {
            for_chunks::<_, $dimension, _, _, String>(py, &points, answers, |queries, answers| {
                for (&[$($p),+], answer) in queries.iter().zip(answers) {
                    *answer = integer::$predicate($($p),+) as i8;
                }
                Ok(())
            })
        };
    }
    match name {
        "orient2d" => each!(orient2d, 2, a b c),
        "orient3d" => each!(orient3d, 3, a b c d),
        "incircle" => each!(incircle, 2, a b c d),
        "insphere" => each!(insphere, 3, a b c d e),
        _ => Err(refused(format!("there is no predicate {name}"))),
    }
}
