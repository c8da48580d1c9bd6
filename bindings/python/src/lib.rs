//! The native part of the Python module. Arrays arrive as aligned `float64` or `uint32` of the right
//! shape, which the Python part sees to.

mod interrupt;
mod meshes;
mod rows;
mod shapes;
mod signs;
mod single;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

fn refused(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::meshes::{boolean, self_intersections, tetrahedralize, triangulate};
    #[pymodule_export]
    use super::shapes::{classify, point_mesh, point_polygon};
    #[pymodule_export]
    use super::signs::{integer_signs, signs};
    #[pymodule_export]
    use super::single::{incircle, insphere, orient2d, orient3d};
    use pyo3::prelude::*;

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    /// Calls `job`. NumPy's conversions depend on the modes too, and threads inherit them.
    #[pyfunction]
    fn in_default_environment<'py>(job: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        exact_predicates::arithmetic::in_default_environment(|| job.call0())
    }

    #[pyfunction]
    fn c_source() -> String {
        use exact_predicates::{
            incircle, insphere, orient2d, orient3d, orient4d, power_test2d, power_test3d,
        };
        format!(
            "{}{:#}{:#}{:#}{:#}{:#}{:#}",
            orient2d::c_source(),
            orient3d::c_source(),
            incircle::c_source(),
            insphere::c_source(),
            power_test2d::c_source(),
            power_test3d::c_source(),
            orient4d::c_source(),
        )
    }

    #[pyfunction]
    fn check_environment() -> PyResult<()> {
        exact_predicates::arithmetic::check_environment()
            .map_err(|error| pyo3::exceptions::PyFloatingPointError::new_err(error.to_string()))
    }
}
