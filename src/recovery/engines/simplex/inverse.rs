//! The inverse of the basis, held explicitly with the norms of its rows.

use crate::linalg::{Matrix, vectorised};

pub(super) struct Inverse {
    matrix: Matrix,
    /// The squared norm of each row: the steepest-edge weights, always exact.
    pub(super) weights: Vec<f64>,
    multiples: Vec<f64>,
}

impl Inverse {
    pub(super) fn identity(size: usize) -> Self {
        Self {
            matrix: Matrix::identity(size),
            weights: vec![1.0; size],
            multiples: vec![0.0; size],
        }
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
        for (k, multiple) in self.multiples.iter_mut().enumerate() {
            *multiple = reciprocal * std::mem::take(&mut self.matrix.column_mut(k)[row]);
        }
        eliminate(&mut self.matrix, &self.multiples, solved, &mut self.weights);
    }
}

vectorised! {
    fn eliminate(matrix: &mut Matrix, multiples: &[f64], solved: &[f64], weights: &mut [f64]) {
        let mut first = 0;
        while first + 32 <= solved.len() {
            first += eliminate_rows::<32>(matrix, first, multiples, solved, weights);
        }
        while first + 8 <= solved.len() {
            first += eliminate_rows::<8>(matrix, first, multiples, solved, weights);
        }
        while first < solved.len() {
            first += eliminate_rows::<1>(matrix, first, multiples, solved, weights);
        }
    }
}

/// Updates N rows, whose sums stay in registers, and returns N.
#[inline(always)]
fn eliminate_rows<const N: usize>(
    matrix: &mut Matrix,
    first: usize,
    multiples: &[f64],
    solved: &[f64],
    weights: &mut [f64],
) -> usize {
    let (mut factors, mut sums, mut part) = ([0.0; N], [0.0; N], [0.0; N]);
    factors.copy_from_slice(&solved[first..][..N]);
    for (k, multiple) in multiples.iter().enumerate() {
        let place = &mut matrix.column_mut(k)[first..][..N];
        part.copy_from_slice(place);
        for i in 0..N {
            part[i] -= multiple * factors[i];
            sums[i] += part[i] * part[i];
        }
        place.copy_from_slice(&part);
    }
    weights[first..][..N].copy_from_slice(&sums);
    N
}
