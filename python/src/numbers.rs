//! Arrays that are real or complex.

use numpy::{Complex64, IntoPyArray, PyReadonlyArray2};
use pyo3::prelude::*;
use ratioprox::ndarray::{Array, Array2, Dimension};

#[derive(FromPyObject)]
pub(crate) enum Given<'py> {
    Real(PyReadonlyArray2<'py, f64>),
    Complex(PyReadonlyArray2<'py, Complex64>),
}

impl Given<'_> {
    pub(crate) fn is_complex(&self) -> bool {
        matches!(self, Self::Complex(_))
    }

    pub(crate) fn to_complex(&self) -> Array2<Complex64> {
        match self {
            Self::Real(array) => array.as_array().mapv(Complex64::from),
            Self::Complex(array) => array.as_array().to_owned(),
        }
    }
}

/// The array for Python, as its real parts unless it `is_complex`.
pub(crate) fn returned<D: Dimension>(
    py: Python,
    array: Array<Complex64, D>,
    is_complex: bool,
) -> Bound<PyAny> {
    if is_complex {
        array.into_pyarray(py).into_any()
    } else {
        array.mapv(|entry| entry.re).into_pyarray(py).into_any()
    }
}
