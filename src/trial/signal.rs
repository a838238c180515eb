//! One signal trial, and the oracle that knows its support.

use std::sync::Arc;

use ndarray::Array1;

use super::covariance::Covariance;
use super::noise::Noise;
use crate::linalg::{Cholesky, axpy, dot, norm};
use crate::operator::Operator;
use crate::random::Rng;
use crate::recovery::{Problem, fit_support};
use crate::{Error, Result};

/// A problem with the signal behind it. A solver gets the problem alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trial {
    /// A, b and the standard deviation of the noise.
    pub problem: Problem,
    /// The signal that was measured, stacked as the problem's x is.
    pub truth: Array1<f64>,
    /// The norm of the noise that was drawn.
    pub noise_norm: f64,
    pub(super) covariance: Option<Covariance>,
}

impl Trial {
    /// A trial of your own. Methods are told the noise level only if the problem has one.
    pub fn new(problem: Problem, truth: Array1<f64>) -> Result<Self> {
        let (length, columns) = (truth.len(), problem.shape().1);
        if length != columns {
            return Err(Error::invalid(format!(
                "the truth has {length} entries, but A has {columns} columns"
            )));
        }
        crate::error::all_finite("the truth", &truth)?;
        Ok(Self { noise_norm: problem.residual_norm(&truth), problem, truth, covariance: None })
    }

    pub(super) fn measure(
        a: Arc<dyn Operator>,
        truth: Vec<f64>,
        noise: &Noise,
        rng: &mut Rng,
    ) -> Result<Self> {
        let mut b = vec![0.0; a.shape().0];
        a.apply(&truth, &mut b);
        let (noise, deviation) = noise.draw(&b, rng);
        axpy(1.0, &noise, &mut b);
        let problem = Problem::new(a, b)?.with_noise(deviation)?;
        Ok(Self { problem, truth: truth.into(), noise_norm: norm(&noise), covariance: None })
    }

    /// The expected squared error of x on a fresh measurement, over that of the truth: 1 at best.
    /// None without noise, or for a family of matrices whose rows' covariance is not known.
    pub fn test_error(&self, x: &Array1<f64>) -> Option<f64> {
        let deviation = self.problem.noise().filter(|&deviation| deviation > 0.0)?;
        let error = (x.len() == self.truth.len()).then(|| (x - &self.truth).to_vec())?;
        Some(1.0 + self.covariance?.form(&error) / (deviation * deviation))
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
        let deviation = self.problem.noise_per_part(self.problem.noise().unwrap_or(0.0));
        Cholesky::new(gram, 0.0).map_or(f64::INFINITY, |Cholesky { inverse_factor }| {
            let squares = (0..inverse_factor.cols())
                .map(|j| dot(inverse_factor.column(j), inverse_factor.column(j)));
            deviation * deviation * squares.sum::<f64>()
        })
    }
}
