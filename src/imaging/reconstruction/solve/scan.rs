//! A problem as the solves see it.

use std::sync::Arc;

use super::restricted::Restricted;
use crate::imaging::reconstruction::problem::Problem;
use crate::imaging::solve::staged::{Constraints, Engine, extremes};
use crate::imaging::solve::{Effort, OperatorSystem, System};
use crate::linalg::{axpy, conjugate_gradients, norm, peak};
use crate::operator::{Measurement, Operator, Weights};
use crate::solve::Limits;

/// Steps toward the shortest least-squares image. More would mostly fit the noise.
const LEAST_SQUARES_STEPS: usize = 50;

#[derive(Clone)]
pub(crate) struct Scan {
    pub(crate) operator: Arc<dyn Operator>,
    pub(crate) data: Arc<[f64]>,
    pub(crate) shape: (usize, usize),
    pub(super) constraints: Constraints,
    pub(super) noise: Option<f64>,
}

impl Scan {
    pub(crate) fn of(problem: &Problem) -> Self {
        let (shape, mut operator) = (problem.shape(), problem.operator.clone());
        let pixels = shape.0 * shape.1;
        if !problem.is_complex() && operator.shape().1 > pixels {
            operator =
                Arc::new(Restricted { whole: operator, columns: pixels, held_out: Vec::new() });
        }
        let mut constraints = Constraints::within(
            pixels,
            problem.bounds().unwrap_or((f64::NEG_INFINITY, f64::INFINITY)),
        );
        constraints.levels.clone_from(&problem.levels);
        for (pixel, &is_inside) in
            problem.support.iter().flat_map(|support| support.iter()).enumerate()
        {
            if !is_inside {
                (constraints.lower[pixel], constraints.upper[pixel]) = (0.0, 0.0);
            }
        }
        Self { operator, data: problem.data.clone(), shape, constraints, noise: problem.noise }
    }

    pub(crate) fn pixels(&self) -> usize {
        self.shape.0 * self.shape.1
    }

    pub(super) fn hints(&self) -> Option<&dyn Measurement> {
        self.operator.as_measurement()
    }

    /// Ax − b.
    pub(super) fn residual(&self, image: &[f64]) -> Vec<f64> {
        let mut residual = vec![0.0; self.data.len()];
        self.operator.apply(image, &mut residual);
        axpy(-1.0, &self.data, &mut residual);
        residual
    }

    /// ‖Ax − b‖/‖b‖.
    pub(crate) fn misfit(&self, image: &[f64]) -> f64 {
        norm(&self.residual(image)) / norm(&self.data).max(1e-100)
    }

    /// Makes the image meet the levels, the bounds and the support.
    pub(crate) fn impose(&self, image: &mut [f64]) {
        if !self.constraints.levels.is_empty() {
            self.constraints.round(image);
        }
        self.constraints.project(image);
    }

    /// The operator's own linear reconstruction, or else least squares.
    pub(crate) fn direct(&self) -> Vec<f64> {
        if let Some(image) = self.hints().and_then(|hints| hints.direct(&self.data)) {
            return image;
        }
        let unknowns = self.operator.shape().1;
        let (mut image, mut rhs, mut measured) =
            (vec![0.0; unknowns], vec![0.0; unknowns], self.data.to_vec());
        self.operator.adjoint(&self.data, &mut rhs);
        let normal = |x: &[f64], out: &mut [f64]| {
            self.operator.apply(x, &mut measured);
            self.operator.adjoint(&measured, out);
        };
        conjugate_gradients(
            normal,
            &rhs,
            &mut image,
            (1e-10, LEAST_SQUARES_STEPS),
            &mut vec![0.0; 3 * unknowns],
        );
        image
    }

    pub(super) fn system(&self) -> OperatorSystem {
        OperatorSystem::new(self.operator.clone(), &self.data, self.shape)
    }

    /// The smooth image that fits the data under this weight, which is a share of the gain.
    pub(super) fn tikhonov(system: &mut OperatorSystem, weight: f64) -> Vec<f64> {
        let (mut image, guess, gradient) =
            (system.data().to_vec(), system.start(), weight * system.gain());
        let effort =
            Effort { limits: Limits { tolerance: 0.0, max_iterations: 10 }, reduction: 0.0 };
        system.solve(Weights { gradient, pixels: 1e-3 * gradient }, &mut image, &guess, effort);
        image
    }

    /// A run that starts from a smooth fit, which also shows the image's range.
    pub(super) fn engine(&self, system: &mut OperatorSystem) -> Engine {
        let start = Self::tikhonov(system, 0.3);
        let ((low, high), (lowest, highest)) = (extremes(&start), self.constraints.span());
        // Smoothing costs thin structures about half of their contrast.
        let seen = 2.0 * (high - low).max(0.1 * peak(&start));
        let range =
            if highest - lowest <= 3.0 * seen { highest - lowest } else { seen.max(1e-100) };
        let mut engine = Engine::new(system, start, self.constraints.clone(), range, system.gain());
        // The constraints' term also holds the mean, if the data do not.
        engine.is_constrained |= !system.sees_mean();
        engine
    }
}
