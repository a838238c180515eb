//! One signal trial, and the oracle that knows its support.

use std::sync::Arc;

use ndarray::Array1;

use crate::Result;
use crate::linalg::{Cholesky, axpy, dot, norm};
use crate::operator::Operator;
use crate::random::Rng;
use crate::recovery::{Problem, fit_support};

/// A problem with the signal behind it. A solver gets the problem alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// A, b and the standard deviation of the noise.
    pub problem: Problem,
    /// The signal that was measured.
    pub truth: Array1<f64>,
    /// The norm of the noise that was drawn.
    pub noise_norm: f64,
}

impl Trial {
    pub(super) fn measure(
        a: Arc<dyn Operator>,
        truth: Vec<f64>,
        deviation: f64,
        rng: &mut Rng,
    ) -> Result<Self> {
        let mut b = vec![0.0; a.shape().0];
        a.apply(&truth, &mut b);
        let noise: Vec<f64> = b.iter().map(|_| deviation * rng.normal()).collect();
        axpy(1.0, &noise, &mut b);
        let problem = Problem::new(a, b)?.with_noise(deviation)?;
        Ok(Self { problem, truth: truth.into(), noise_norm: norm(&noise) })
    }

    fn support(&self) -> Vec<usize> {
        (0..self.truth.len().min(self.problem.shape().1))
            .filter(|&j| self.truth[j] != 0.0)
            .collect()
    }

    /// Least squares on the true support I: what a method that found I could reach.
    pub fn oracle(&self) -> Array1<f64> {
        let mut x = vec![0.0; self.problem.shape().1];
        fit_support(&self.problem, &self.support(), &mut x);
        x.into()
    }

    /// The oracle's expected squared error, σ²·tr((A_IᵀA_I)⁻¹). It is infinite for dependent columns.
    pub fn oracle_mse(&self) -> f64 {
        let gram = self.problem.columns(&self.support()).transposed().row_gram();
        let deviation = self.problem.noise().unwrap_or(0.0);
        Cholesky::new(gram, 0.0).map_or(f64::INFINITY, |Cholesky { inverse_factor }| {
            let squares = (0..inverse_factor.cols())
                .map(|j| dot(inverse_factor.column(j), inverse_factor.column(j)));
            deviation * deviation * squares.sum::<f64>()
        })
    }
}
