//! An operator known only by its products.

use std::fmt;
use std::sync::Arc;

use super::Operator;

type Product = Arc<dyn Fn(&[f64], &mut [f64]) + Send + Sync>;

/// A matrix-free operator, made of two closures.
///
/// ```
/// use ratioprox::operator::{FnOperator, Operator};
///
/// // Keeps the first two of four samples.
/// let mask = FnOperator::new(
///     (2, 4),
///     |x, out| out.copy_from_slice(&x[..2]),
///     |y, out| out.copy_from_slice(&[y[0], y[1], 0.0, 0.0]),
/// );
/// let mut b = [0.0; 2];
/// mask.apply(&[1.0, 2.0, 3.0, 4.0], &mut b);
/// assert_eq!(b, [1.0, 2.0]);
/// ```
#[derive(Clone)]
pub struct FnOperator {
    shape: (usize, usize),
    apply: Product,
    adjoint: Product,
}

impl FnOperator {
    /// An m×n operator. `apply` writes Ax and `adjoint` writes Aᵀy, each into a slice of zeros.
    pub fn new(
        shape: (usize, usize),
        apply: impl Fn(&[f64], &mut [f64]) + Send + Sync + 'static,
        adjoint: impl Fn(&[f64], &mut [f64]) + Send + Sync + 'static,
    ) -> Self {
        Self { shape, apply: Arc::new(apply), adjoint: Arc::new(adjoint) }
    }
}

impl Operator for FnOperator {
    fn shape(&self) -> (usize, usize) {
        self.shape
    }

    fn apply(&self, x: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        (self.apply)(x, out);
    }

    fn adjoint(&self, y: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        (self.adjoint)(y, out);
    }
}

impl fmt::Debug for FnOperator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "FnOperator({}×{})", self.shape.0, self.shape.1)
    }
}
