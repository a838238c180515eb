//! Operators from the four forms of `ratioprox/_matrices.py`.

use std::sync::Arc;

use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use ratioprox::ndarray::{ArrayView2, Axis};
use ratioprox::operator::{DenseMatrix, FnOperator, IntoOperator, Operator, SparseMatrix};

use crate::error::exception;
use crate::run::Run;

/// Below this many entries a copy is quicker than winning the GIL back from another thread.
const BRIEF_COPY: usize = 1 << 18;
/// The entries that are copied between two looks for Ctrl-C.
const COPIED_AT_ONCE: usize = 1 << 24;

/// A real matrix.
#[derive(FromPyObject)]
pub(crate) enum Real<'py> {
    Array(PyReadonlyArray2<'py, f64>),
    Blocks {
        shape: (usize, usize),
        blocks: Bound<'py, PyAny>,
    },
    Sparse {
        shape: (usize, usize),
        starts: PyReadonlyArray1<'py, usize>,
        rows: PyReadonlyArray1<'py, usize>,
        values: PyReadonlyArray1<'py, f64>,
    },
    Products {
        shape: (usize, usize),
        apply: Py<PyAny>,
        adjoint: Py<PyAny>,
    },
}

/// The real part of a matrix, and any imaginary one.
#[derive(FromPyObject)]
pub(crate) struct Parts<'py>(Real<'py>, Option<Real<'py>>);

pub(crate) type Operators = (Arc<dyn Operator>, Option<Arc<dyn Operator>>);

impl Parts<'_> {
    pub(crate) fn into_operators(self, py: Python, run: &Run) -> PyResult<Operators> {
        let convert = |part: Real| part.into_operator(py, run);
        Ok((convert(self.0)?, self.1.map(convert).transpose()?))
    }
}

impl Real<'_> {
    pub(crate) fn into_operator(self, py: Python, run: &Run) -> PyResult<Arc<dyn Operator>> {
        Ok(match self {
            Self::Array(array) => from_array(py, array.as_array())?.into_operator(),
            Self::Blocks { shape, blocks } => from_blocks(shape, &blocks)?.into_operator(),
            Self::Sparse { shape, starts, rows, values } => {
                let (starts, rows) = (starts.as_array().to_vec(), rows.as_array().to_vec());
                SparseMatrix::from_csc(shape.0, shape.1, starts, rows, values.as_array().to_vec())
                    .map_err(exception)?
                    .into_operator()
            }
            Self::Products { shape, apply, adjoint } => {
                FnOperator::new(shape, product(apply, run), product(adjoint, run)).into_operator()
            }
        })
    }
}

fn zeros(py: Python, (rows, columns): (usize, usize)) -> PyResult<DenseMatrix> {
    py.detach(|| DenseMatrix::zeros(rows, columns)).map_err(exception)
}

fn from_array(py: Python, entries: ArrayView2<f64>) -> PyResult<DenseMatrix> {
    if entries.len() < BRIEF_COPY {
        return Ok(DenseMatrix::new(entries));
    }
    let mut matrix = zeros(py, entries.dim())?;
    let width = COPIED_AT_ONCE.div_ceil(entries.nrows());
    for (first, block) in (0..).step_by(width).zip(entries.axis_chunks_iter(Axis(1), width)) {
        py.check_signals()?;
        py.detach(|| matrix.set_columns(first, block)).map_err(exception)?;
    }
    Ok(matrix)
}

fn from_blocks(shape: (usize, usize), blocks: &Bound<PyAny>) -> PyResult<DenseMatrix> {
    let (mut matrix, mut first) = (zeros(blocks.py(), shape)?, 0);
    for block in blocks.try_iter()? {
        let block: PyReadonlyArray2<f64> = block?.extract()?;
        let block = block.as_array();
        matrix.set_columns(first, block).map_err(exception)?;
        first += block.ncols();
    }
    Ok(matrix)
}

/// If the function raises, the product stays 0 and the run ends with that exception.
fn product(function: Py<PyAny>, run: &Run) -> impl Fn(&[f64], &mut [f64]) + Send + Sync + use<> {
    let run = run.clone();
    move |input, out| {
        run.attach(|py| {
            let result = function.bind(py).call1((PyArray1::from_slice(py, input),))?;
            let result: PyReadonlyArray1<f64> = result.extract()?;
            let result = result.as_array();
            if result.len() != out.len() {
                return Err(PyValueError::new_err(format!(
                    "a product of the operator has {} entries, but its shape calls for {}",
                    result.len(),
                    out.len()
                )));
            }
            out.iter_mut().zip(result).for_each(|(out, value)| *out = *value);
            Ok(())
        });
    }
}
