//! The normal equations of one step of Fisher scoring.

use crate::linalg::{Cholesky, Matrix};

/// A misfit, the direction in which it falls, and its expected curvature.
pub(crate) struct Score {
    pub(crate) misfit: f64,
    pub(crate) slope: Vec<f64>,
    curvature: Vec<f64>,
}

impl Score {
    pub(crate) fn new(unknowns: usize) -> Self {
        Self { misfit: 0.0, slope: vec![0.0; unknowns], curvature: vec![0.0; unknowns * unknowns] }
    }

    /// Adds one observation. `terms` are its prediction's derivatives by the unknowns that it involves.
    pub(crate) fn add(&mut self, terms: &[(usize, f64)], weight: f64, error: f64, misfit: f64) {
        let unknowns = self.slope.len();
        self.misfit += weight * misfit;
        for &(i, a) in terms {
            self.slope[i] += weight * a * error;
            for &(j, b) in terms {
                self.curvature[i * unknowns + j] += weight * a * b;
            }
        }
    }

    /// The damped step in the `free` unknowns. It is zero if the curvature is singular.
    pub(crate) fn step(&self, free: &[bool], damping: f64) -> Vec<f64> {
        let unknowns = self.slope.len();
        let curvature = Matrix::from_columns(unknowns, unknowns, |j, column| {
            for i in (0..unknowns).filter(|&i| free[i] && free[j]) {
                column[i] = self.curvature[j * unknowns + i];
            }
        });
        let Some(factor) = Cholesky::new(curvature, damping + 1e-6) else {
            return vec![0.0; unknowns];
        };
        let mut step: Vec<_> = self
            .slope
            .iter()
            .zip(free)
            .map(|(&slope, &free)| if free { slope } else { 0.0 })
            .collect();
        factor.solve(&mut step, &mut vec![0.0; unknowns]);
        step
    }
}
