//! Seeded trials.

use numpy::{IntoPyArray, PyArray1, PyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use ratioprox::experiment::Value;
use ratioprox::ndarray::Array2;
use ratioprox::trial::Design;

use crate::error::exception;
use crate::run::Run;

type Vector<'py> = Bound<'py, PyArray1<f64>>;

/// A, b, x and the noise level.
type Drawn<'py> = (Bound<'py, PyArray2<f64>>, Vector<'py>, Vector<'py>, Option<f64>);

/// Aᵀ, b, the truth and the noise level, for the keys of a spec's grid as JSON. They are stacked as
/// in the crate: vector after vector, and in each its one or two `parts`, the real and the imaginary.
#[pyfunction]
pub(crate) fn generate<'py>(
    py: Python<'py>,
    keys: &str,
    parts: usize,
    seed: u64,
    index: u64,
) -> PyResult<Drawn<'py>> {
    let keys: Vec<(String, Value)> = serde_json::from_str(keys)
        .map_err(|_| PyValueError::new_err("each setting must be one finite number or a name"))?;
    let design = Design::from_keys(keys).map_err(exception)?;
    let (columns, b, truth, noise) = Run::default().long(py, move |_| {
        let trial = design.trial(seed, index)?;
        let (problem, (m, n)) = (&trial.problem, trial.problem.matrix_shape());
        let (mut columns, mut whole) =
            (Array2::zeros((n, parts * m)), vec![0.0; problem.shape().0]);
        for (j, mut column) in columns.outer_iter_mut().enumerate() {
            problem.operator().column(j, &mut whole);
            column.iter_mut().zip(&whole).for_each(|(entry, value)| *entry = *value);
        }
        Ok((columns, problem.b().to_owned(), trial.truth.clone(), problem.noise()))
    })?;
    Ok((columns.into_pyarray(py), b.into_pyarray(py), truth.into_pyarray(py), noise))
}
