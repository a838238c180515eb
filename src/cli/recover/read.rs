//! The files that `recover` reads.

use std::path::Path;
use std::sync::Arc;

use ndarray::Array2;

use crate::cli::console::say;
use crate::cli::{progress, summary};
use crate::io::{self, ComplexMatrix, Matrix};
use crate::operator::Operator;
use crate::recovery::{NewRows, Problem, Request};
use crate::{Error, Result};

pub(super) struct System {
    pub(super) problem: Problem,
    pub(super) a_names: Option<Vec<String>>,
    pub(super) b_names: Option<Vec<String>>,
}

fn describe(role: &str, source: &Path, matrix: &ComplexMatrix) -> Option<Vec<String>> {
    summary::file(role, source, &matrix.description(), matrix.notes());
    matrix.column_names().map(<[_]>::to_vec)
}

fn operators(matrix: ComplexMatrix) -> (Arc<dyn Operator>, Option<Arc<dyn Operator>>) {
    let (real, imaginary) = matrix.into_parts();
    (real.into_operator(), imaginary.map(Matrix::into_operator))
}

pub(super) fn system(a_source: &Path, b_source: &Path) -> Result<System> {
    let (a, b) = progress::reading(|| io::read_complex_system(a_source, b_source))?;
    let (a_names, b_names) = (describe("A", a_source, &a), describe("b", b_source, &b));
    let (real, imaginary) = progress::busy("preparing", || operators(a));
    let problem = if imaginary.is_some() || b.is_complex() {
        Problem::from_parts(real, imaginary, b.into_array()?.view())?
    } else {
        Problem::joint(real, b.into_parts().0.into_array()?.view())?
    };
    Ok(System { problem, a_names, b_names })
}

/// The request with the start that `source` names. `l1` is what every method takes by itself.
pub(super) fn start(source: &Path, request: Request, problem: &Problem) -> Result<Request> {
    if source == "l1" {
        return Ok(request);
    }
    if source == "zero" {
        return request.with_start(Array2::zeros((problem.matrix_shape().1, 1)).view(), problem);
    }
    let matrix = progress::reading(|| io::read_complex_columns(source))?;
    describe("start", source, &matrix);
    let request = request.with_start(matrix.into_array()?.view(), problem);
    request.map_err(|fault| Error::file(source, fault.to_string()))
}

/// The rows to predict, once it is sure that they have A's columns.
pub(super) fn new_rows(source: &Path, system: &System) -> Result<NewRows> {
    let matrix = progress::reading(|| io::read_complex_matrix(source))?;
    let (n, column_names) =
        (system.problem.matrix_shape().1, describe("new rows", source, &matrix));
    let rows = if n > 1 && matrix.shape() == (n, 1) {
        // A vector is read as a column, but here it can only be one row.
        let (is_complex, row) = (matrix.is_complex(), matrix.into_array()?.reversed_axes());
        let imaginary = is_complex.then(|| NewRows::new(row.mapv(|entry| entry.im)).real);
        NewRows { imaginary, ..NewRows::new(row.mapv(|entry| entry.re)) }
    } else {
        let (real, imaginary) = operators(matrix);
        NewRows { real, imaginary, column_names }
    };
    rows.places(n, system.a_names.as_deref())
        .map_err(|fault| Error::file(source, fault.to_string()))?;
    if rows.column_names.is_some() != system.a_names.is_some() {
        say(
            "  note: only one of A and the new rows has names, so columns were matched by position",
        );
    }
    Ok(rows)
}
