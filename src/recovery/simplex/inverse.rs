//! The inverse of the basis, held explicitly with the norms of its rows.

use crate::linalg::{Matrix, vectorised};

pub(super) struct Inverse {
    matrix: Matrix,
    /// The squared norm of each row: the steepest-edge weights, always exact.
    pub(super) weights: Vec<f64>,
}

impl Inverse {
    pub(super) fn identity(size: usize) -> Self {
        Self { matrix: Matrix::identity(size), weights: vec![1.0; size] }
    }

    /// out ← B⁻¹v.
    pub(super) fn solve(&self, v: &[f64], out: &mut [f64]) {
        self.matrix.apply(v, out);
    }

    /// out ← B⁻ᵀv.
    pub(super) fn solve_transposed(&self, v: &[f64], out: &mut [f64]) {
        self.matrix.adjoint(v, out);
    }

    /// Writes a row of B⁻¹, times `sign`.
    pub(super) fn row(&self, row: usize, sign: f64, out: &mut [f64]) {
        out.iter_mut().enumerate().for_each(|(k, out)| *out = sign * self.matrix.column(k)[row]);
    }

    /// Gives the row to the column q for which `solved` is B⁻¹q. It spoils `solved`.
    pub(super) fn replace(&mut self, row: usize, solved: &mut [f64]) {
        let reciprocal = 1.0 / std::mem::replace(&mut solved[row], -1.0);
        eliminate(&mut self.matrix, row, reciprocal, solved, &mut self.weights);
    }
}

vectorised! {
    fn eliminate(matrix: &mut Matrix, row: usize, reciprocal: f64, solved: &[f64], weights: &mut [f64]) {
        // The multiples come first, so that no vector load has to wait for a scalar store.
        let mut multiples = [0.0; 64];
        weights.fill(0.0);
        for first in (0..matrix.cols()).step_by(multiples.len()) {
            let columns = first..matrix.cols().min(first + multiples.len());
            for (k, multiple) in columns.clone().zip(&mut multiples) {
                *multiple = reciprocal * std::mem::take(&mut matrix.column_mut(k)[row]);
            }
            for (k, multiple) in columns.zip(&multiples) {
                for ((entry, solved), weight) in matrix.column_mut(k).iter_mut().zip(solved).zip(&mut *weights) {
                    *entry -= multiple * solved;
                    *weight += *entry * *entry;
                }
            }
        }
    }
}
