//! Some of the rows of a problem.

use std::sync::Arc;

use crate::Result;
use crate::linalg::Matrix;
use crate::operator::{DenseMatrix, Operator, SparseMatrix};
use crate::recovery::Problem;

impl Problem {
    /// The problem with these rows alone, which must differ. The noise and the signs stay.
    pub(crate) fn rows(&self, rows: &[usize]) -> Result<Self> {
        let blocks = self.b.chunks(self.matrix_shape().0);
        let b = blocks.flat_map(|block| gather(block, rows)).collect();
        let problem = self.map_parts(|part| select(part, rows), b)?;
        let share = rows.len() as f64 / self.matrix_shape().0 as f64;
        let sigma = self.sigma().map(|sigma| sigma * share.sqrt());
        Ok(sigma.into_iter().try_fold(problem, Self::with_sigma)?.signed_as(self))
    }

    /// The problem without these rows, which are in order.
    pub(crate) fn without_rows(&self, rows: &[usize]) -> Result<Self> {
        let all = 0..self.matrix_shape().0;
        self.rows(&all.filter(|row| rows.binary_search(row).is_err()).collect::<Vec<_>>())
    }
}

pub(crate) fn gather(values: &[f64], places: &[usize]) -> Vec<f64> {
    places.iter().map(|&place| values[place]).collect()
}

pub(crate) fn dense_rows(a: &Matrix, rows: &[usize]) -> Matrix {
    Matrix::from_columns(rows.len(), a.cols(), |j, out| {
        let column = a.column(j);
        out.iter_mut().zip(rows).for_each(|(out, &i)| *out = column[i]);
    })
}

/// A copy of the rows if A stores its entries, and otherwise a view of them.
pub(super) fn select(a: &Arc<dyn Operator>, rows: &[usize]) -> Result<Arc<dyn Operator>> {
    if let Some(dense) = a.as_dense() {
        return Ok(Arc::new(DenseMatrix(dense_rows(&dense.0, rows))));
    }
    let Some(sparse) = a.as_sparse() else {
        return Ok(Arc::new(RowView { a: a.clone(), rows: rows.to_vec(), centred: false }));
    };
    let (m, n) = a.shape();
    let mut places = vec![None; m];
    rows.iter().enumerate().for_each(|(place, &i)| places[i] = Some(place));
    let kept = sparse.triplets().filter_map(|(i, j, value)| Some((places[i]?, j, value)));
    Ok(Arc::new(SparseMatrix::from_triplets(rows.len(), n, kept)?))
}

/// Rows of A without a copy, so that all folds share one matrix in the cache.
pub(super) struct RowView {
    pub(super) a: Arc<dyn Operator>,
    pub(super) rows: Vec<usize>,
    /// Whether each column loses its mean over these rows.
    pub(super) centred: bool,
}

impl RowView {
    fn select_from(&self, write_all: impl FnOnce(&mut [f64]), out: &mut [f64]) {
        let mut all = vec![0.0; self.a.shape().0];
        write_all(&mut all);
        out.iter_mut().zip(&self.rows).for_each(|(out, &i)| *out = all[i]);
        if self.centred {
            centre(out);
        }
    }
}

impl Operator for RowView {
    fn shape(&self) -> (usize, usize) {
        (self.rows.len(), self.a.shape().1)
    }

    fn apply(&self, x: &[f64], out: &mut [f64]) {
        self.select_from(|all| self.a.apply(x, all), out);
    }

    fn adjoint(&self, y: &[f64], out: &mut [f64]) {
        let (mut all, shift) =
            (vec![0.0; self.a.shape().0], if self.centred { mean(y) } else { 0.0 });
        self.rows.iter().zip(y).for_each(|(&i, y)| all[i] = y - shift);
        self.a.adjoint(&all, out);
    }

    fn column(&self, j: usize, out: &mut [f64]) {
        self.select_from(|all| self.a.column(j, all), out);
    }
}

pub(crate) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub(crate) fn centre(values: &mut [f64]) {
    let mean = mean(values);
    values.iter_mut().for_each(|value| *value -= mean);
}
