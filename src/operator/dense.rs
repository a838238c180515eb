//! A matrix with every entry stored.

use ndarray::{Array2, ArrayView2, ArrayViewMut1};

use super::Operator;
use crate::linalg::Matrix;
use crate::{Error, Result};

/// A dense matrix, laid out for fast products that have the same bits on every processor.
#[derive(Clone, Debug)]
pub struct DenseMatrix(pub(crate) Matrix);

impl DenseMatrix {
    /// Copies the entries of an array.
    pub fn new(entries: ArrayView2<'_, f64>) -> Self {
        Self(Matrix::from_columns(entries.nrows(), entries.ncols(), |j, column| {
            ArrayViewMut1::from(column).assign(&entries.column(j));
        }))
    }

    /// Takes the entries column after column.
    pub fn from_column_major(rows: usize, cols: usize, entries: Vec<f64>) -> Result<Self> {
        let count = entries.len();
        let transposed = Array2::from_shape_vec((cols, rows), entries).map_err(|_| {
            Error::invalid(format!("{count} entries do not fill a {rows}×{cols} matrix"))
        })?;
        Ok(Self::new(transposed.t()))
    }

    /// Writes out any operator, column by column.
    pub fn from_operator(operator: &dyn Operator) -> Self {
        let (rows, cols) = operator.shape();
        Self(Matrix::from_columns(rows, cols, |j, column| operator.column(j, column)))
    }

    /// A copy of the entries.
    pub fn to_array(&self) -> Array2<f64> {
        Array2::from_shape_fn(self.shape(), |(i, j)| self.0.column(j)[i])
    }
}

impl Operator for DenseMatrix {
    fn shape(&self) -> (usize, usize) {
        (self.0.rows(), self.0.cols())
    }

    fn apply(&self, x: &[f64], out: &mut [f64]) {
        self.0.apply(x, out);
    }

    fn adjoint(&self, y: &[f64], out: &mut [f64]) {
        self.0.adjoint(y, out);
    }

    fn column(&self, j: usize, out: &mut [f64]) {
        out.copy_from_slice(self.0.column(j));
    }

    fn as_dense(&self) -> Option<&DenseMatrix> {
        Some(self)
    }
}
