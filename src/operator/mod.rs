//! Linear maps: dense and sparse matrices, closures, blurs, differences and scanners.

mod check;
mod closure;
mod dense;
mod image;
mod measurement;
mod sparse;

use std::sync::Arc;

use ndarray::{Array2, ArrayView2};

pub use self::image::*;
pub(crate) use check::{check, checked_size};
pub use closure::FnOperator;
pub use dense::DenseMatrix;
pub use measurement::{Beam, FourierSampling, Geometry, PixelMask, Projection};
pub use sparse::SparseMatrix;

/// A linear map A from n numbers to m.
///
/// The slices given to its methods must have the lengths that [`shape`](Self::shape) implies.
///
/// ```
/// use ratioprox::ndarray::array;
/// use ratioprox::operator::{DenseMatrix, Operator};
///
/// let a = DenseMatrix::new(array![[1.0, 2.0, 0.0], [0.0, 1.0, 3.0]].view());
/// let mut b = [0.0; 2];
/// a.apply(&[1.0, 0.0, 2.0], &mut b);
/// assert_eq!(b, [1.0, 6.0]);
/// ```
pub trait Operator: Send + Sync {
    /// (m, n): the lengths of Ax and of x.
    fn shape(&self) -> (usize, usize);

    /// Writes Ax into `out`.
    fn apply(&self, x: &[f64], out: &mut [f64]);

    /// Writes Aᵀy into `out`.
    fn adjoint(&self, y: &[f64], out: &mut [f64]);

    /// Writes column `j` into `out`. By default this costs one product.
    fn column(&self, j: usize, out: &mut [f64]) {
        let mut unit = vec![0.0; self.shape().1];
        unit[j] = 1.0;
        self.apply(&unit, out);
    }

    /// The entries, if they are stored densely.
    fn as_dense(&self) -> Option<&DenseMatrix> {
        None
    }

    /// The entries, if they are stored sparsely.
    fn as_sparse(&self) -> Option<&SparseMatrix> {
        None
    }

    /// What else it can tell a [reconstruction](crate::imaging::reconstruction), which needs none of it.
    fn as_measurement(&self) -> Option<&dyn Measurement> {
        None
    }
}

/// What makes reconstruction from an operator on images faster or better. Every item is optional.
pub trait Measurement {
    /// Whether AᵀA is a periodic convolution, also without any of the [groups](Self::group). Then
    /// one pair of FFTs applies (AᵀA + ρBᵀB)⁻¹, where otherwise conjugate gradients do.
    fn is_shift_invariant(&self) -> bool {
        false
    }

    /// A label for the entries of the data that must be held out together, or `None` if this entry
    /// is too valuable to hold out.
    fn group(&self, entry: usize) -> Option<usize> {
        Some(entry)
    }

    /// A level that the noise in one entry of the data cannot much exceed.
    fn noise_ceiling(&self, _data: &[f64]) -> Option<f64> {
        None
    }

    /// The customary linear reconstruction.
    fn direct(&self, _data: &[f64]) -> Option<Vec<f64>> {
        None
    }

    /// The operator and the data for the same scene with half as many pixels a side, rounded up.
    fn halved(&self, _data: &[f64]) -> Option<(Arc<dyn Operator>, Vec<f64>)> {
        None
    }

    /// If the data suggest the object's outline, how many pixels deep within it each pixel lies.
    fn outline(&self, _data: &[f64]) -> Option<Vec<f64>> {
        None
    }
}

/// What can serve as the A of a problem: any [`Operator`], a shared one, or an `ndarray` matrix.
pub trait IntoOperator {
    /// The operator, ready to be shared among problems and threads.
    fn into_operator(self) -> Arc<dyn Operator>;
}

impl<T: Operator + 'static> IntoOperator for T {
    fn into_operator(self) -> Arc<dyn Operator> {
        Arc::new(self)
    }
}

impl IntoOperator for Arc<dyn Operator> {
    fn into_operator(self) -> Arc<dyn Operator> {
        self
    }
}

impl IntoOperator for ArrayView2<'_, f64> {
    fn into_operator(self) -> Arc<dyn Operator> {
        Arc::new(DenseMatrix::new(self))
    }
}

impl IntoOperator for &Array2<f64> {
    fn into_operator(self) -> Arc<dyn Operator> {
        self.view().into_operator()
    }
}

impl IntoOperator for Array2<f64> {
    fn into_operator(self) -> Arc<dyn Operator> {
        self.view().into_operator()
    }
}
