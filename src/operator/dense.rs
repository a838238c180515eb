//! A matrix with every entry stored.

use ndarray::{Array2, ArrayView2, ArrayViewMut1, Axis, s};

use super::Operator;
use crate::linalg::Matrix;
use crate::{Error, Result, memory};

/// An array that is stored by rows is copied in tiles of this many rows and columns, which stay in cache.
const BAND: usize = 8;
const PANEL: usize = 128;

/// A dense matrix, laid out for fast products that have the same bits on every processor.
#[derive(Clone, Debug)]
pub struct DenseMatrix(pub(crate) Matrix);

impl DenseMatrix {
    /// Copies the entries of an array.
    pub fn new(entries: ArrayView2<'_, f64>) -> Self {
        let mut matrix = Self(Matrix::zeros(entries.nrows(), entries.ncols()));
        matrix.copy(0, entries);
        matrix
    }

    /// A matrix to be filled [block by block](Self::set_columns), so that entries which must first be
    /// converted are never all held twice. One that would not fit in memory is refused.
    pub fn zeros(rows: usize, cols: usize) -> Result<Self> {
        let bytes = size_of::<f64>() as f64 * rows as f64 * cols as f64;
        memory::require(format_args!("a dense {rows}×{cols} matrix"), bytes)?;
        Ok(Self(Matrix::zeros(rows, cols)))
    }

    /// Copies `block` over the columns from `first` on.
    pub fn set_columns(&mut self, first: usize, block: ArrayView2<'_, f64>) -> Result<()> {
        let ((rows, cols), (height, width)) = (self.shape(), block.dim());
        if height != rows || first.saturating_add(width) > cols {
            return Err(Error::invalid(format!(
                "a {height}×{width} block does not fit a {rows}×{cols} matrix after {first} columns"
            )));
        }
        self.copy(first, block);
        Ok(())
    }

    fn copy(&mut self, first: usize, block: ArrayView2<'_, f64>) {
        for (left, panel) in (first..).step_by(PANEL).zip(block.axis_chunks_iter(Axis(1), PANEL)) {
            let is_by_columns = panel.stride_of(Axis(0)).abs() < panel.stride_of(Axis(1)).abs();
            let banded = if is_by_columns { 0 } else { panel.nrows() / BAND * BAND };
            for top in (0..banded).step_by(BAND) {
                let band = panel.slice(s![top..top + BAND, ..]);
                for j in 0..band.ncols() {
                    let part: [f64; BAND] = std::array::from_fn(|i| band[(i, j)]);
                    self.0.column_mut(left + j)[top..top + BAND].copy_from_slice(&part);
                }
            }
            if banded < panel.nrows() {
                for (j, rest) in panel.slice(s![banded.., ..]).columns().into_iter().enumerate() {
                    ArrayViewMut1::from(&mut self.0.column_mut(left + j)[banded..]).assign(&rest);
                }
            }
        }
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
