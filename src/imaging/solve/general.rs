//! Any operator as a [`System`]. If AᵀA is a convolution, the FFT solves it. Otherwise the nearest
//! convolution preconditions conjugate gradients.

use std::sync::Arc;

use ndarray::ArrayView2;

use super::circulant::Circulant;
use super::conjugate::{Effort, conjugate_gradients};
use super::system::System;
use crate::Status;
use crate::linalg::{Map, axpy, norm, relative_change, xpay};
use crate::operator::{Boundary, Differences, Operator, Weights};

/// The weights, as shares of the gain, under which exact data are met: so small that an exact solve
/// keeps the samples, and large enough for few conjugate gradients.
const EXACT_WEIGHT: f64 = 1e-7;
const ITERATIVE_EXACT_WEIGHT: f64 = 0.05;

pub(crate) struct OperatorSystem {
    normal: Normal,
    shape: (usize, usize),
    is_diagonal: bool,
    circulant: Circulant,
    /// Aᵀb, and the same with the multiplier of the constraint Ay = b added, while that is enforced.
    data: Vec<f64>,
    enforced: Option<Vec<f64>>,
    /// The last solution and AᵀA times it, so that the next solve starts without a product.
    last: (Vec<f64>, Vec<f64>),
    scratch: Vec<f64>,
}

/// The products with AᵀA and with the penalty.
struct Normal {
    operator: Arc<dyn Operator>,
    differences: Differences,
    measured: Vec<f64>,
    field: Vec<f64>,
}

impl Normal {
    fn apply(&mut self, y: &[f64], out: &mut [f64]) {
        self.operator.apply(y, &mut self.measured);
        self.operator.adjoint(&self.measured, out);
    }

    /// Adds `sign`·(wBᵀB + cI)y to `out`.
    fn add_penalty(&mut self, sign: f64, weights: Weights, y: &[f64], out: &mut [f64]) {
        let pixels = self.field.len() / 2;
        for (plane, out) in y.chunks(pixels).zip(out.chunks_mut(pixels)) {
            self.differences.apply(plane, &mut self.field);
            self.differences.add_adjoint(None, sign * weights.gradient, &self.field, out);
        }
        axpy(sign * weights.pixels, y, out);
    }
}

impl OperatorSystem {
    /// The differences wrap around where the operator does.
    pub(crate) fn new(operator: Arc<dyn Operator>, b: &[f64], shape: (usize, usize)) -> Self {
        let is_diagonal = operator.as_measurement().is_some_and(|hints| hints.is_shift_invariant());
        let (circulant, boundary) = match is_diagonal {
            true => (Circulant::exact(&*operator, shape), Boundary::Periodic),
            false => (Circulant::estimate(&*operator, shape), Boundary::Reflect),
        };
        let mut data = vec![0.0; operator.shape().1];
        operator.adjoint(b, &mut data);
        let (differences, field) =
            (Differences::new(shape, boundary), vec![0.0; 2 * shape.0 * shape.1]);
        let normal = Normal { operator, differences, measured: b.to_vec(), field };
        let last = (vec![0.0; data.len()], vec![0.0; data.len()]);
        Self {
            normal,
            shape,
            is_diagonal,
            circulant,
            data,
            enforced: None,
            last,
            scratch: Vec::new(),
        }
    }

    /// The mean squared length of A's columns.
    pub(crate) fn gain(&self) -> f64 {
        self.circulant.gain
    }

    /// Whether the data say anything of the image's mean.
    pub(crate) fn sees_mean(&mut self) -> bool {
        let Normal { operator, measured, .. } = &mut self.normal;
        operator.apply(&vec![1.0; self.data.len()], measured);
        norm(measured) > 1e-6 * (self.circulant.gain * self.data.len() as f64).sqrt()
    }

    /// From now on successive solves approach Ay = b, if they use the weight that this returns.
    pub(crate) fn enforce_data(&mut self) -> f64 {
        if self.is_diagonal {
            return EXACT_WEIGHT * self.gain();
        }
        self.enforced = Some(self.data.clone());
        ITERATIVE_EXACT_WEIGHT * self.gain()
    }
}

impl System for OperatorSystem {
    fn differences(&self) -> Differences {
        self.normal.differences
    }

    fn data(&self) -> &[f64] {
        self.enforced.as_ref().unwrap_or(&self.data)
    }

    fn is_diagonal(&self) -> bool {
        self.is_diagonal
    }

    fn start(&self) -> Vec<f64> {
        vec![0.0; self.data.len()]
    }

    fn descend(&mut self, step: f64, y: &mut [f64]) {
        self.scratch.resize(y.len(), 0.0);
        self.normal.apply(y, &mut self.scratch);
        axpy(-step, &self.scratch, y);
    }

    fn solve(
        &mut self,
        weights: Weights,
        y: &mut [f64],
        guess: &[f64],
        effort: Effort,
    ) -> (Status, usize) {
        let Self { normal, circulant, last: (last, product), scratch, .. } = self;
        if self.is_diagonal {
            circulant.divide(weights, y);
            return (Status::Converged, 1);
        }
        if last != guess {
            last.copy_from_slice(guess);
            normal.apply(guess, product);
        }
        scratch.resize(3 * y.len(), 0.0);
        let (residual, rest) = scratch.split_at_mut(y.len());
        residual.copy_from_slice(y);
        axpy(-1.0, product, residual);
        normal.add_penalty(-1.0, weights, guess, residual);
        let apply = |map: Map, x: &[f64], out: &mut [f64]| match map {
            Map::System => {
                normal.apply(x, out);
                normal.add_penalty(1.0, weights, x, out);
            }
            Map::Preconditioner => {
                out.copy_from_slice(x);
                circulant.divide(weights, out);
            }
        };
        let outcome = conjugate_gradients(apply, last, residual, rest, effort);

        // What the residual leaves of the right-hand side is (AᵀA + wBᵀB + cI) times the solution.
        product.copy_from_slice(residual);
        xpay(y, -1.0, product);
        normal.add_penalty(-1.0, weights, last, product);
        y.copy_from_slice(last);
        if let Some(enforced) = &mut self.enforced {
            axpy(1.0, &self.data, enforced);
            axpy(-1.0, product, enforced);
        }
        outcome
    }

    /// The planes of a complex image stand one above the other.
    fn image<'a>(&self, y: &'a [f64]) -> ArrayView2<'a, f64> {
        ArrayView2::from_shape((y.len() / self.shape.1, self.shape.1), y).expect("whole rows")
    }

    fn change(&self, y: &[f64], previous: &[f64]) -> f64 {
        relative_change(y, previous)
    }
}
