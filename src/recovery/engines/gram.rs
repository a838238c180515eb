//! Sufficient statistics: a tall regression as a square one with the same sums of squares.

use crate::linalg::{Matrix, axpy, scale};

/// A column with less of its squared length outside the span of those before it is taken to lie in
/// it, since the rounding of a Gram matrix hides the rest.
const DEPENDENT: f64 = 1e-13;

/// R and c, for which ‖Ax − b‖² = ‖Rx − c‖² + `unreachable`.
pub(crate) struct Reduced {
    pub(crate) a: Matrix,
    pub(crate) b: Vec<f64>,
    pub(crate) unreachable: f64,
}

/// The Gram matrix of [A b].
pub(crate) fn augmented_gram(mut a: Matrix, b: &[f64]) -> Matrix {
    let n = a.cols();
    a.resize_columns(n + 1);
    a.column_mut(n).copy_from_slice(b);
    a.transposed().row_gram()
}

impl Reduced {
    /// By Cholesky's factorisation of an [`augmented_gram`], which here may be singular.
    pub(crate) fn from_gram(mut gram: Matrix) -> Self {
        let n = gram.cols() - 1;
        for j in 0..=n {
            let diagonal = gram.column(j)[j];
            gram.column_mut(j)[..j].fill(0.0);
            for k in 0..j {
                let [done, column] = gram.two_columns_mut(k, j);
                axpy(-done[j], &done[j..], &mut column[j..]);
            }
            let pivot = gram.column(j)[j];
            let is_independent = pivot > DEPENDENT * diagonal.abs();
            scale(if is_independent { 1.0 / pivot.sqrt() } else { 0.0 }, gram.column_mut(j));
        }
        let r = gram.transposed();
        let (b, rest) = r.column(n).split_at(n);
        Self {
            a: Matrix::from_columns(n, n, |j, out| out.copy_from_slice(&r.column(j)[..n])),
            b: b.to_vec(),
            unreachable: rest[0] * rest[0],
        }
    }
}
