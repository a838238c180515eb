//! Several vectors and complex numbers as one real vector.
//!
//! It holds one block for each vector, or two if they are complex: its real parts and then its
//! imaginary parts.

use std::sync::Arc;

use ndarray::{Array2, ArrayView2};
use num_complex::Complex64;

use crate::linalg::axpy;
use crate::operator::Operator;

/// How many blocks x and b have, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stacking {
    pub(crate) vectors: usize,
    pub(crate) complex: bool,
}

impl Stacking {
    pub(crate) const PLAIN: Self = Self { vectors: 1, complex: false };

    /// The real numbers in one entry.
    pub(crate) fn parts(self) -> usize {
        if self.complex { 2 } else { 1 }
    }

    pub(crate) fn blocks(self) -> usize {
        self.vectors * self.parts()
    }

    /// The columns, one after another. Of real vectors the imaginary parts are left out.
    pub(crate) fn stack(self, columns: ArrayView2<Complex64>) -> Vec<f64> {
        let mut stacked = Vec::with_capacity(self.parts() * columns.len());
        for vector in columns.columns() {
            stacked.extend(vector.iter().map(|entry| entry.re));
            stacked.extend(vector.iter().map(|entry| entry.im).filter(|_| self.complex));
        }
        stacked
    }

    /// The blocks as a matrix with one column for each vector.
    pub(crate) fn unstack(self, stacked: &[f64]) -> Array2<Complex64> {
        let length = stacked.len() / self.blocks();
        Array2::from_shape_fn((length, self.vectors), |(row, vector)| {
            let place = vector * self.parts() * length + row;
            Complex64::new(stacked[place], if self.complex { stacked[place + length] } else { 0.0 })
        })
    }

    /// The size of each real or complex entry, vector after vector.
    pub(crate) fn moduli(self, stacked: &[f64]) -> Vec<f64> {
        self.unstack(stacked).t().iter().map(|entry| libm::hypot(entry.re, entry.im)).collect()
    }

    /// The operator that applies `real` + i·`imaginary` to each vector.
    pub(crate) fn operator(
        self,
        real: Arc<dyn Operator>,
        imaginary: Option<Arc<dyn Operator>>,
    ) -> Arc<dyn Operator> {
        if self == Self::PLAIN {
            real
        } else {
            Arc::new(Stacked { real, imaginary, stacking: self })
        }
    }
}

struct Stacked {
    real: Arc<dyn Operator>,
    imaginary: Option<Arc<dyn Operator>>,
    stacking: Stacking,
}

impl Stacked {
    /// Multiplies each vector by A, or with a `sign` of −1 by its conjugate transpose.
    fn multiply(
        &self,
        product: impl Fn(&dyn Operator, &[f64], &mut [f64]),
        sign: f64,
        input: &[f64],
        out: &mut [f64],
    ) {
        let blocks = self.stacking.blocks();
        let (width, height) = (input.len() / blocks, out.len() / blocks);
        for (input, out) in input.chunks(width).zip(out.chunks_mut(height)) {
            product(self.real.as_ref(), input, out);
        }
        let Some(imaginary) = &self.imaginary else { return };
        let mut cross = vec![0.0; height];
        for (input, out) in input.chunks(2 * width).zip(out.chunks_mut(2 * height)) {
            product(imaginary.as_ref(), &input[width..], &mut cross);
            axpy(-sign, &cross, &mut out[..height]);
            product(imaginary.as_ref(), &input[..width], &mut cross);
            axpy(sign, &cross, &mut out[height..]);
        }
    }
}

impl Operator for Stacked {
    fn shape(&self) -> (usize, usize) {
        let ((m, n), blocks) = (self.real.shape(), self.stacking.blocks());
        (m * blocks, n * blocks)
    }

    fn apply(&self, x: &[f64], out: &mut [f64]) {
        self.multiply(|a, x, out| a.apply(x, out), 1.0, x, out);
    }

    fn adjoint(&self, y: &[f64], out: &mut [f64]) {
        self.multiply(|a, y, out| a.adjoint(y, out), -1.0, y, out);
    }

    fn column(&self, j: usize, out: &mut [f64]) {
        let (m, n) = self.real.shape();
        let block = j / n;
        out.fill(0.0);
        self.real.column(j % n, &mut out[block * m..][..m]);
        if let Some(imaginary) = &self.imaginary {
            let other = &mut out[(block ^ 1) * m..][..m];
            imaginary.column(j % n, other);
            if block % 2 == 1 {
                other.iter_mut().for_each(|entry| *entry = -*entry);
            }
        }
    }
}
