//! Expectation propagation (Minka 2001) under a prior in which a group is 0 or Gaussian.
//!
//! Each group has a Gaussian stand-in for its prior, with means μ and variance γ. With
//! C = AΓAᵀ + σ²I, d = diag(AᵀC⁻¹A) and Q = AᵀC⁻¹(B − Aμ), the data and all other groups see it at
//! μ + Q/d with variance 1/d − γ. Its stand-in then moves to where it has the true prior's effect.

use super::data::Data;
use super::subspace::Subspace;
use crate::linalg::{Cholesky, Matrix, dot, scale, xpay};

/// The share of the way that a stand-in moves in one step.
const DAMPING: f64 = 0.5;
/// The least σ², as a share of the mean diagonal of C.
const RIDGE: f64 = 1e-9;

/// What one run assumes.
pub(super) struct Prior {
    /// The expected number of nonzero columns, over the number of rows.
    pub(super) fill: f64,
    pub(super) noise_variance: f64,
    /// Added to each group's log odds, so that restarts differ.
    pub(super) bias: Vec<f64>,
}

pub(super) struct Propagation<'a> {
    data: &'a Data,
    a: &'a Matrix,
    vectors: &'a [Vec<f64>],
    /// How many independent vectors those stand for.
    count: f64,
    prior: Prior,
    means: Vec<Vec<f64>>,
    variances: Vec<f64>,
    /// For each group, the log odds that it is not 0.
    pub(super) log_odds: Vec<f64>,
}

impl<'a> Propagation<'a> {
    /// A `subspace` takes the place of the vectors of b. The prior treats the vectors as independent,
    /// which its directions are even if they are not.
    pub(super) fn new(
        data: &'a Data,
        a: &'a Matrix,
        subspace: Option<&'a Subspace>,
        prior: Prior,
    ) -> Self {
        let (vectors, count) = match subspace {
            Some(subspace) => (&subspace.directions, subspace.count),
            None => (&data.vectors, data.count as f64),
        };
        let means = vec![vec![0.0; a.cols()]; vectors.len()];
        let variances = vec![1.0 / (a.cols() as f64 * count); data.members.len()];
        Self { data, a, vectors, count, log_odds: prior.bias.clone(), prior, means, variances }
    }

    /// Gives `None` if the run has broken down.
    pub(super) fn step(&mut self) -> Option<()> {
        let (precisions, pulls) = self.condition()?;
        let (rows, count) = (self.a.rows() as f64, self.count);
        let share = (self.prior.fill * rows / self.a.cols() as f64).min(0.9);
        let slab = 1.0 / (share * self.a.cols() as f64 * count);
        for (group, members) in self.data.members.iter().enumerate() {
            let precision =
                members.iter().map(|&j| precisions[j]).sum::<f64>() / members.len() as f64;
            if !precision.is_normal() {
                self.log_odds[group] = f64::NEG_INFINITY;
                continue;
            }
            let cavity = (1.0 / precision - self.variances[group]).max(1e-12 * slab);
            let entries = members.len() as f64 * count;
            let mut square = 0.0;
            for (means, pulls) in self.means.iter().zip(&pulls) {
                let seen = members.iter().map(|&j| means[j] + pulls[j] / precision);
                square += seen.map(|seen| seen * seen).sum::<f64>() / entries;
            }
            let kept = slab / (slab + cavity);
            let evidence =
                0.5 * entries * (libm::log(cavity / (slab + cavity)) + square * kept / cavity);
            self.log_odds[group] =
                libm::log(share / (1.0 - share)) + evidence + self.prior.bias[group];
            let probability = 1.0 / (1.0 + libm::exp(-self.log_odds[group].clamp(-50.0, 50.0)));
            let posterior = probability * kept * (cavity + (1.0 - probability) * kept * square);
            // A posterior that is wider than the cavity would need a negative variance.
            let variance = 1.0 / (1.0 / posterior - 1.0 / cavity).clamp(1.0 / slab, 1e14 / slab);
            let gain = probability * kept + variance / cavity * (probability * kept - 1.0);
            for (means, pulls) in self.means.iter_mut().zip(&pulls) {
                for &j in members {
                    means[j] += DAMPING * (gain * (means[j] + pulls[j] / precision) - means[j]);
                }
            }
            self.variances[group] += DAMPING * (variance - self.variances[group]);
        }
        Some(())
    }

    /// d, and the columns of Q.
    fn condition(&self) -> Option<(Vec<f64>, Vec<Vec<f64>>)> {
        let (a, m) = (self.a, self.a.rows());
        let mut weighted = a.clone();
        for (members, variance) in self.data.members.iter().zip(&self.variances) {
            members.iter().for_each(|&j| scale(variance.sqrt(), weighted.column_mut(j)));
        }
        let covariance = weighted.row_gram();
        let mean = (0..m).map(|i| covariance.column(i)[i]).sum::<f64>() / m as f64;
        let whitening =
            Cholesky::new(covariance, self.prior.noise_variance + RIDGE * mean)?.inverse_factor;
        let whitened = whitening.times(a);
        let precisions =
            (0..a.cols()).map(|j| dot(whitened.column(j), whitened.column(j))).collect();
        let pull = |(b, means): (&Vec<f64>, &Vec<f64>)| {
            let (mut residual, mut white, mut pull) = (b.clone(), b.clone(), means.clone());
            a.apply(means, &mut residual);
            xpay(b, -1.0, &mut residual);
            whitening.apply(&residual, &mut white);
            whitened.adjoint(&white, &mut pull);
            pull
        };
        Some((precisions, self.vectors.iter().zip(&self.means).map(pull).collect()))
    }
}
