//! `reconstruct`.

use std::path::PathBuf;

use numpy::{Complex64, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use ratioprox::imaging::reconstruction::{self, Problem, methods};
use ratioprox::ndarray::Array2;
use ratioprox::operator::Geometry;
use ratioprox::{Result, plot};

use crate::error::exception;
use crate::matrix::{Operators, Parts};
use crate::numbers::{Given, returned};
use crate::parameters::parameters;
use crate::run::Run;

/// The options of the command that are no parameters of a method.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options<'py> {
    method: String,
    sampling: Option<PyReadonlyArray2<'py, bool>>,
    /// The text of a geometry file.
    geometry: Option<String>,
    /// With the image's shape.
    matrix: Option<(Parts<'py>, (usize, usize))>,
    noise: Option<f64>,
    support: Option<PyReadonlyArray2<'py, bool>>,
    reference: Option<Given<'py>>,
    plot: Option<PathBuf>,
}

enum Measurement {
    Sampling(Array2<bool>),
    Projection(Geometry),
    Matrix(Operators, (usize, usize)),
}

impl Measurement {
    fn problem(self, data: Array2<Complex64>) -> Result<Problem> {
        match self {
            Self::Sampling(mask) => Problem::from_k_space(data.view(), mask.view()),
            Self::Projection(geometry) => {
                Problem::from_sinogram(data.mapv(|entry| entry.re).view(), geometry)
            }
            Self::Matrix(parts, shape) => Problem::from_matrix(parts, &Vec::from_iter(data), shape),
        }
    }
}

/// The image and the JSON.
#[pyfunction]
pub(crate) fn reconstruct<'py>(
    py: Python<'py>,
    data: Given,
    options: Options,
    keywords: &Bound<PyDict>,
) -> PyResult<(Bound<'py, PyAny>, String)> {
    let Options { method, sampling, geometry, matrix, noise, support, reference, plot } = options;
    let run = Run::default();
    let parameters = parameters(keywords, &run)?;
    methods().build(&method, &parameters).map_err(exception)?;
    let owned = |mask: PyReadonlyArray2<bool>| mask.as_array().as_standard_layout().into_owned();
    let measurement = match (sampling, geometry, matrix) {
        (Some(mask), None, None) => Measurement::Sampling(owned(mask)),
        (None, Some(text), None) => {
            Measurement::Projection(Geometry::parse(&text).map_err(exception)?)
        }
        (None, None, Some((parts, shape))) => {
            Measurement::Matrix(parts.into_operators(py, &run)?, shape)
        }
        _ => {
            let message = "give exactly one of `sampling`, `geometry` and `matrix`";
            return Err(PyValueError::new_err(message));
        }
    };
    let (data, support) = (data.to_complex(), support.map(owned));
    let reference = reference.as_ref().map(Given::to_complex);

    let answer = run.long(py, move |observer| {
        let mut problem = measurement.problem(data)?;
        if let Some(support) = support {
            problem = problem.with_support(support.view())?;
        }
        if let Some(sd) = noise {
            problem = problem.with_noise(sd)?;
        }
        let problem = problem.knowing(&parameters)?;
        reference.iter().try_for_each(|reference| problem.check_reference(reference.view()))?;
        let mut answer = reconstruction::reconstruct(&problem, &method, &parameters, observer)?;
        answer.scores = reference.map(|reference| answer.score(reference.view())).transpose()?;
        if let Some(path) = plot {
            plot::reconstruction(&problem, &answer)?.save(path)?;
        }
        Ok(answer)
    })?;
    Ok((returned(py, answer.complex(), answer.imaginary.is_some()), answer.json().to_string()))
}
