//! The penalties and their proximity operators, on each row of an array.

use numpy::{IntoPyArray, PyArray2, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use ratioprox::ndarray::Array2;
use ratioprox::penalty::{H1, H2, Penalty};

use crate::error::exception;

fn named(name: &str) -> PyResult<&'static dyn Penalty> {
    match name {
        "h1" => Ok(&H1),
        "h2" => Ok(&H2),
        _ => Err(PyValueError::new_err(format!("unknown penalty `{name}`. Choose from: h1, h2"))),
    }
}

#[pyfunction]
pub(crate) fn penalty(py: Python, name: &str, rows: PyReadonlyArray2<f64>) -> PyResult<Vec<f64>> {
    let (penalty, rows) = (named(name)?, rows.as_array());
    Ok(py.detach(|| rows.outer_iter().map(|row| penalty.value(&row.to_vec())).collect()))
}

#[pyfunction]
pub(crate) fn prox<'py>(
    py: Python<'py>,
    name: &str,
    rows: PyReadonlyArray2<f64>,
    t: f64,
) -> PyResult<Bound<'py, PyArray2<f64>>> {
    let (penalty, rows) = (named(name)?, rows.as_array());
    let answers = py.detach(|| {
        let (rows, mut answers) = (rows.as_standard_layout(), Array2::zeros(rows.dim()));
        for (row, mut answer) in rows.outer_iter().zip(answers.outer_iter_mut()) {
            answer.assign(&penalty.prox_of(row.as_slice().unwrap_or_default(), t)?);
        }
        Ok(answers)
    });
    Ok(answers.map_err(exception)?.into_pyarray(py))
}
