//! `recover`, and predictions from its answer.

use std::path::PathBuf;

use numpy::{Complex64, IntoPyArray, PyArray2};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use ratioprox::ndarray::{Array1, Array2, Axis, stack};
use ratioprox::plot;
use ratioprox::recovery::{NewRows, Problem, Recovery, Request, Solution};
use ratioprox::solve::Observer;

use crate::error::exception;
use crate::matrix::Parts;
use crate::numbers::{Given, returned};
use crate::parameters::parameters;
use crate::run::Run;

/// With at most this many stored entries in A, a solve is usually brief.
const SMALL: usize = 1 << 17;

/// The options of the command that are no parameters of a method.
#[derive(FromPyObject)]
pub(crate) struct Options<'py>(
    String,
    Option<f64>,
    Option<Given<'py>>,
    bool,
    Option<Vec<String>>,
    Option<PathBuf>,
);

#[pyfunction]
pub(crate) fn recover(
    py: Python,
    a: Parts,
    b: Given,
    options: Options,
    keywords: &Bound<PyDict>,
) -> PyResult<Answer> {
    let Options(method, noise, start, wants_path, column_names, plot) = options;
    let run = Run::default();
    let parameters = parameters(keywords, &run)?;
    let is_one_solve = !wants_path
        && parameters.cv.is_none()
        && parameters.lambdas.is_none()
        && parameters.basis.is_none();
    let mut request = Request::new(&method, parameters).map_err(exception)?;
    if wants_path {
        request = request.with_path(plot.is_some()).map_err(exception)?;
    }
    request.column_names = column_names;

    let (real, imaginary) = a.into_operators(py, &run)?;
    let is_complex = b.is_complex() || imaginary.is_some();
    let (b, start) = (b.to_complex(), start.as_ref().map(Given::to_complex));
    let (m, n) = real.shape();
    let is_small = real.as_dense().is_some() && m * n <= SMALL && b.ncols() == 1;

    let work = move |observer: Observer| {
        let mut problem = match is_complex {
            true => Problem::from_parts(real.clone(), imaginary.clone(), b.view())?,
            false => Problem::joint(real.clone(), b.mapv(|entry| entry.re).view())?,
        };
        let started = start.as_ref().map(|x| request.clone().with_start(x.view(), &problem));
        let started = started.transpose()?;
        if let Some(sd) = noise {
            problem = problem.with_noise(sd)?;
        }
        let mut recovery = started.as_ref().unwrap_or(&request).run(&problem, observer)?;
        recovery.check()?;
        if let Some(path) = &plot {
            plot::recovery(&recovery, None).save(path)?;
        }
        // They hold A, which a result should not keep alive.
        recovery.problems.clear();
        Ok(Answer(recovery))
    };
    if is_small && is_one_solve { run.short(py, work) } else { run.long(py, work) }
}

/// What `recover` found. Each array has a column, or an entry, for each column of b.
#[pyclass(frozen, module = "ratioprox._native")]
pub(crate) struct Answer(Recovery);

#[pymethods]
impl Answer {
    fn json(&self) -> String {
        self.0.json().to_string()
    }

    fn status(&self) -> &'static str {
        self.0.whole.status.as_str()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    fn x<'py>(&self, py: Python<'py>) -> Bound<'py, PyAny> {
        match self.0.is_complex() {
            true => self.0.whole.complex_vectors().into_pyarray(py).into_any(),
            false => self.0.whole.vectors().into_pyarray(py).into_any(),
        }
    }

    fn intercepts<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyAny>> {
        Some(returned(py, self.0.whole.intercepts()?, self.0.is_complex()))
    }

    fn coefficients<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyArray2<f64>>> {
        self.columns(py, |solution| &solution.coefficients)
    }

    fn probabilities<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyArray2<f64>>> {
        self.columns(py, |solution| &solution.probabilities)
    }

    fn standard_errors<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyArray2<f64>>> {
        self.columns(py, |solution| &solution.standard_errors)
    }

    /// The values of λ, and x, the intercepts and the held-out error at each.
    #[allow(clippy::type_complexity)]
    fn path<'py>(
        &self,
        py: Python<'py>,
    ) -> Option<(Vec<f64>, Vec<Bound<'py, PyAny>>, Option<Vec<Bound<'py, PyAny>>>, Option<Vec<f64>>)>
    {
        let (path, is_complex) = (self.0.paths.first()?, self.0.is_complex());
        let x = path.points.iter().map(|point| returned(py, point.complex_vectors(), is_complex));
        let intercepts =
            path.points.iter().map(|point| Some(returned(py, point.intercepts()?, is_complex)));
        Some((path.lambdas.clone(), x.collect(), intercepts.collect(), path.cv_errors.clone()))
    }
}

impl Answer {
    fn columns<'py>(
        &self,
        py: Python<'py>,
        of: fn(&Solution) -> &Option<Array1<f64>>,
    ) -> Option<Bound<'py, PyArray2<f64>>> {
        let columns = self.0.solutions.iter().map(|solution| Some(of(solution).as_ref()?.view()));
        Some(stack(Axis(1), &columns.collect::<Option<Vec<_>>>()?).ok()?.into_pyarray(py))
    }
}

/// `names` are those of the new rows' columns, and then those of A's.
#[pyfunction]
pub(crate) fn predict<'py>(
    py: Python<'py>,
    rows: Parts,
    x: Given,
    intercepts: Option<Vec<Complex64>>,
    names: (Option<Vec<String>>, Option<Vec<String>>),
) -> PyResult<Bound<'py, PyAny>> {
    let run = Run::default();
    let (real, imaginary) = rows.into_operators(py, &run)?;
    let is_complex = x.is_complex() || imaginary.is_some();
    let mut rows = NewRows::new(real);
    (rows.imaginary, rows.column_names) = (imaginary, names.0);
    let (x, intercepts) = (x.to_complex(), intercepts.map(Array1::from));
    let predictions: Array2<_> = run.long(py, move |_| {
        rows.predict(x.view(), intercepts.as_ref().map(|all| all.view()), names.1.as_deref())
    })?;
    Ok(returned(py, predictions, is_complex))
}
