//! What the solvers share that hand another operator to the method inside them.

use crate::Result;
use crate::linalg::{Matrix, norm, scale};
use crate::operator::{DenseMatrix, IntoOperator, Operator};
use crate::random::Rng;
use crate::recovery::Problem;

/// Products with Aᵀ that estimate the lengths of unseen columns, to about 6%.
const PROBES: usize = 128;

impl Problem {
    /// A problem with other data, the same noise and no limit on signs.
    pub(crate) fn recast(&self, a: impl IntoOperator, b: Vec<f64>) -> Result<Self> {
        let problem = self.noise().into_iter().try_fold(self.derive(a, b)?, Self::with_noise)?;
        self.sigma().into_iter().try_fold(problem, Self::with_sigma)
    }

    /// This problem, with the limit on signs that `other` has.
    pub(crate) fn signed_as(self, other: &Self) -> Self {
        if other.is_nonnegative() { self.nonnegative() } else { self }
    }

    /// The length of each column, or for a large matrix-free A an estimate in the column's unit.
    pub(crate) fn column_lengths(&self) -> Vec<f64> {
        let (a, (m, n)) = (self.operator(), self.shape());
        if let Some(sparse) = a.as_sparse() {
            let values = |j| sparse.entries(j).map(|(_, value)| value).collect::<Vec<_>>();
            return (0..n).map(|j| norm(&values(j))).collect();
        }
        if a.as_dense().is_some() || self.is_small() {
            let dense = self.dense();
            return (0..n).map(|j| norm(dense.column(j))).collect();
        }
        let (mut rng, mut probe) = (Rng::new(0), vec![0.0; m]);
        let (mut image, mut lengths) = (vec![0.0; n], vec![0.0; n]);
        for _ in (0..PROBES).take_while(|_| !self.is_cancelled()) {
            probe.fill_with(|| rng.normal());
            a.adjoint(&probe, &mut image);
            lengths.iter_mut().zip(&image).for_each(|(sum, &new)| *sum = libm::hypot(*sum, new));
        }
        scale(1.0 / (PROBES as f64).sqrt(), &mut lengths);
        lengths
    }

    /// The offset that best adds to each block of Ax, and the norm of the residual that they leave.
    pub(crate) fn best_offsets(&self, x: &[f64]) -> (Vec<f64>, f64) {
        let mut residual = self.b.to_vec();
        self.residual(x, &mut residual);
        let remove_mean = |block: &mut [f64]| {
            let offset = -block.iter().sum::<f64>() / block.len() as f64;
            block.iter_mut().for_each(|entry| *entry += offset);
            offset
        };
        let offsets = residual.chunks_mut(self.matrix_shape().0).map(remove_mean).collect();
        (offsets, norm(&residual))
    }
}

/// Every entry of an operator, from as few products as its shape allows.
pub(crate) fn entries(a: &dyn Operator) -> Matrix {
    let (m, n) = a.shape();
    if n <= m {
        return DenseMatrix::from_operator(a).0;
    }
    let mut unit = vec![0.0; m];
    let rows = Matrix::from_columns(n, m, |i, row| {
        unit[i] = 1.0;
        a.adjoint(&unit, row);
        unit[i] = 0.0;
    });
    rows.transposed()
}
