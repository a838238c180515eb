//! A number of iterations with one prior.

use super::constraints::Pull;
use super::prior::{Prior, Shrinkage};
use crate::solve::Limits;

/// Thresholds, as shares of the image's range: where convex priors converge fastest, where the
/// others search, and where they settle.
const CONVEX: f64 = 0.06;
const SEARCHING: f64 = 0.2;
const SETTLED: f64 = 0.02;

#[derive(Clone, Copy)]
pub(crate) struct Stage {
    pub(crate) prior: Prior,
    /// The first and the last τ, as shares of the range. It falls geometrically.
    pub(crate) thresholds: (f64, f64),
    pub(crate) limits: Limits,
    pub(crate) pull: Pull,
}

impl Stage {
    /// At the threshold at which the prior converges.
    pub(crate) const fn settle(prior: Prior, iterations: usize) -> Self {
        let threshold = if matches!(prior.shrinkage, Shrinkage::L1) { CONVEX } else { SETTLED };
        let limits = Limits { tolerance: 0.0, max_iterations: iterations };
        Self { prior, thresholds: (threshold, threshold), limits, pull: Pull::None }
    }

    /// At the threshold at which a nonconvex prior moves freely.
    pub(crate) const fn search(prior: Prior, iterations: usize) -> Self {
        Self::settle(prior, iterations).with_thresholds(SEARCHING, SEARCHING)
    }

    /// From searching to settling.
    pub(crate) const fn cool(prior: Prior, iterations: usize) -> Self {
        Self::settle(prior, iterations).with_thresholds(SEARCHING, SETTLED)
    }

    pub(crate) const fn with_thresholds(self, first: f64, last: f64) -> Self {
        Self { thresholds: (first, last), ..self }
    }

    pub(crate) const fn with_pull(self, pull: Pull) -> Self {
        Self { pull, ..self }
    }

    pub(crate) fn until(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}
