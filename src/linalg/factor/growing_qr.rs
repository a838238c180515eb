//! The QR factorisation of a set of columns that changes one column at a time.

use super::qr::{RANK_TOLERANCE, back_substitute, forward_substitute};
use crate::linalg::{Matrix, axpy, norm, scale, vectorised};

#[derive(Clone, Debug)]
pub(crate) struct GrowingQr {
    q: Matrix,
    /// The columns of R, each without the zeros below the diagonal.
    r: Vec<Vec<f64>>,
}

impl GrowingQr {
    pub(crate) fn new(rows: usize) -> Self {
        Self { q: Matrix::zeros(rows, 0), r: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.r.len()
    }

    /// Splits v into Qᵀv and the part of v outside the span of the columns.
    pub(crate) fn split(&self, v: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (mut coordinates, mut rest) = (vec![0.0; self.len()], v.to_vec());
        let (mut correction, mut inside) = (coordinates.clone(), rest.clone());
        // A second pass removes what rounding left after much cancellation in the first.
        for _ in 0..2 {
            self.q.adjoint(&rest, &mut correction);
            self.q.apply(&correction, &mut inside);
            axpy(-1.0, &inside, &mut rest);
            axpy(1.0, &correction, &mut coordinates);
            if norm(&rest) > 0.5 * norm(v) {
                break;
            }
        }
        (coordinates, rest)
    }

    /// Appends a column, unless it depends on those held. Says whether it did.
    pub(crate) fn push(&mut self, column: &[f64]) -> bool {
        let (mut coordinates, mut rest) = self.split(column);
        let (length, count) = (norm(&rest), self.len());
        if count == self.q.rows() || length <= RANK_TOLERANCE * norm(column) {
            return false;
        }
        scale(1.0 / length, &mut rest);
        self.q.resize_columns(count + 1);
        self.q.column_mut(count).copy_from_slice(&rest);
        coordinates.push(length);
        self.r.push(coordinates);
        true
    }

    /// Removes a column. Givens rotations make R triangular again.
    pub(crate) fn remove(&mut self, position: usize) {
        self.r.remove(position);
        for k in position..self.len() {
            let (a, b) = (self.r[k][k], self.r[k][k + 1]);
            let length = libm::hypot(a, b);
            let (cos, sin) = (a / length, b / length);
            for column in &mut self.r[k..] {
                let (a, b) = (column[k], column[k + 1]);
                (column[k], column[k + 1]) = (cos * a + sin * b, cos * b - sin * a);
            }
            self.r[k].pop();
            let [first, second] = self.q.two_columns_mut(k, k + 1);
            rotate(first, second, cos, sin);
        }
        self.q.resize_columns(self.len());
    }

    pub(crate) fn q(&self) -> &Matrix {
        &self.q
    }

    /// x ← R⁻¹x.
    pub(crate) fn solve(&self, x: &mut [f64]) {
        back_substitute(|k| &self.r[k], x);
    }

    /// x ← R⁻ᵀx.
    pub(crate) fn solve_transposed(&self, x: &mut [f64]) {
        forward_substitute(|k| &self.r[k], x);
    }
}

vectorised! {
    fn rotate(first: &mut [f64], second: &mut [f64], cos: f64, sin: f64) {
        for (a, b) in first.iter_mut().zip(second) {
            (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
        }
    }
}
