//! G = LLᵀ, kept as L⁻¹ so that a solve is two vectorised products and no chain of divisions.

use crate::linalg::{Matrix, axpy, scale};

#[derive(Clone, Debug)]
pub(crate) struct Cholesky {
    /// L⁻¹.
    pub(crate) inverse_factor: Matrix,
}

impl Cholesky {
    /// Factorises `gram` + shift·I, or gives `None` if that is not positive definite to working precision.
    pub(crate) fn new(mut gram: Matrix, shift: f64) -> Option<Self> {
        let size = gram.cols();
        for j in 0..size {
            gram.column_mut(j)[j] += shift;
            let diagonal = gram.column(j)[j];
            for k in 0..j {
                let [done, column] = gram.two_columns_mut(k, j);
                axpy(-done[j], &done[j..], &mut column[j..]);
            }
            let pivot = gram.column(j)[j];
            if !(pivot > 1e-15 * diagonal && pivot.is_finite()) {
                return None;
            }
            scale(1.0 / pivot.sqrt(), &mut gram.column_mut(j)[j..]);
        }
        let mut inverse_factor = Matrix::identity(size);
        for j in 0..size {
            let x = inverse_factor.column_mut(j);
            for k in j..size {
                x[k] /= gram.column(k)[k];
                axpy(-x[k], &gram.column(k)[k + 1..], &mut x[k + 1..]);
            }
        }
        Some(Self { inverse_factor })
    }

    /// x ← G⁻¹x, with scratch space as long as x.
    pub(crate) fn solve(&self, x: &mut [f64], scratch: &mut [f64]) {
        self.inverse_factor.apply(x, scratch);
        self.inverse_factor.adjoint(scratch, x);
    }
}
