//! One query of the four predicates, without a detour through arrays.

use exact_predicates::arithmetic::in_default_environment;
use exact_predicates::{try_incircle, try_insphere, try_orient2d, try_orient3d};
use numpy::{Element, PyArray1, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList, PyTuple};

type Object<'a, 'py> = &'a Bound<'py, PyAny>;

fn whole(n: i64) -> Option<f64> {
    (n.unsigned_abs() <= 1 << 53).then_some(n as f64)
}

fn number(item: Object<'_, '_>) -> Option<f64> {
    match item.cast::<PyFloat>() {
        Ok(float) => Some(float.value()),
        Err(_) => whole(item.cast_exact::<PyInt>().ok()?.extract().ok()?),
    }
}

fn gathered<const D: usize>(len: usize, item: impl Fn(usize) -> Option<f64>) -> Option<[f64; D]> {
    let mut point = [0.0; D];
    for (axis, x) in point.iter_mut().enumerate() {
        *x = (len == D).then(|| item(axis))??;
    }
    Some(point)
}

fn row<T: Element + Copy, const D: usize>(
    given: Object<'_, '_>,
    exact: impl Fn(T) -> Option<f64>,
) -> Option<[f64; D]> {
    let array = given.cast::<PyArray1<T>>().ok().filter(|array| array.is_aligned())?;
    gathered(array.len(), |axis| exact(array.get_owned(axis)?))
}

/// `None` for anything but one point in a common form. Subclasses, such as masked arrays, are not.
fn point<const D: usize>(given: Object<'_, '_>) -> Option<[f64; D]> {
    if let Ok(tuple) = given.cast::<PyTuple>() {
        gathered(tuple.len(), |axis| number(&*tuple.get_borrowed_item(axis).ok()?))
    } else if let Ok(list) = given.cast_exact::<PyList>() {
        gathered(list.len(), |axis| number(&list.get_item(axis).ok()?))
    } else if given.is_exact_instance_of::<numpy::PyUntypedArray>() {
        row(given, Some)
            .or_else(|| row(given, |x: f32| Some(x.into())))
            .or_else(|| row(given, whole))
    } else {
        None
    }
}

macro_rules! predicates {
    ($($name:ident: $fallible:ident($($point:ident)+);)+) => {$(
        /// The sign, or `None` to leave other input, and every error, to the way for arrays.
        #[pyfunction]
        pub fn $name($($point: Object<'_, '_>),+) -> Option<i8> {
            in_default_environment(|| Some($fallible($(point($point)?),+).ok()? as i8))
        }
    )+};
}

predicates! {
    orient2d: try_orient2d(a b c);
    orient3d: try_orient3d(a b c d);
    incircle: try_incircle(a b c d);
    insphere: try_insphere(a b c d e);
}
