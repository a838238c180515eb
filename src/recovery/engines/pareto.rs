//! Spectral projected gradients on min ‖Ax − b‖₂ subject to ‖x‖₁ ≤ τ, with Newton steps on τ.
//!
//! Each Newton step uses the dual bound on the Pareto curve, so τ never passes the optimal ‖x‖₁. An
//! x whose residual is small enough is therefore optimal, with no further test.

use crate::linalg::{add_scaled, axpy, clamp_negative, dot, excess, norm, peak, shrink};
use crate::recovery::Problem;

/// A step may raise the misfit as long as it stays below the worst of this many recent ones.
const MEMORY: usize = 10;

pub(crate) struct Pareto<'a> {
    problem: &'a Problem,
    pub(crate) x: Vec<f64>,
    /// Ax − b.
    residual: Vec<f64>,
    gradient: Vec<f64>,
    direction: Vec<f64>,
    image: Vec<f64>,
    tau: f64,
    /// The Barzilai–Borwein step.
    length: f64,
    recent: [f64; MEMORY],
    /// The lasso weight that would have this x as its answer, were x optimal for τ.
    pub(crate) lambda: f64,
}

impl<'a> Pareto<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let x = vec![0.0; problem.shape().1];
        let residual: Vec<f64> = problem.b.iter().map(|b| -b).collect();
        let recent = [dot(&residual, &residual); MEMORY];
        let (gradient, direction, image) = (x.clone(), x.clone(), residual.clone());
        Self {
            problem,
            x,
            residual,
            gradient,
            direction,
            image,
            tau: 0.0,
            length: 0.0,
            recent,
            lambda: 0.0,
        }
    }

    pub(crate) fn misfit(&self) -> f64 {
        norm(&self.residual)
    }

    /// The dual norm of the gradient, where ‖x‖₁ means the sum of the groups' norms.
    fn largest_group_slope(&self) -> f64 {
        let is_allowed = |slope: f64| slope < 0.0 || !self.problem.is_nonnegative();
        let slopes = self.gradient.iter().map(|&slope| if is_allowed(slope) { slope } else { 0.0 });
        peak(&self.problem.sizes(&slopes.collect::<Vec<_>>()))
    }

    /// One step toward a residual of `goal`. It returns false if no x has a smaller residual, or
    /// the run was cancelled.
    pub(crate) fn step(&mut self, goal: f64) -> bool {
        if self.problem.is_cancelled() {
            return false;
        }
        let a = self.problem.operator();
        a.adjoint(&self.residual, &mut self.gradient);
        self.lambda = match self.problem.is_nonnegative() {
            _ if self.problem.is_grouped() => self.largest_group_slope(),
            true => self.gradient.iter().fold(0.0, |most, gradient| most.max(-gradient)),
            false => peak(&self.gradient),
        };
        let misfit = self.misfit();
        if self.length == 0.0 {
            self.length = misfit / norm(&self.gradient) * (misfit / norm(&self.gradient));
        }
        if !(self.length.is_finite() && self.lambda * self.length.sqrt() > 1e-12 * misfit) {
            return false;
        }
        self.tau =
            self.tau.max((-dot(&self.problem.b, &self.residual) - goal * misfit) / self.lambda);

        add_scaled(&self.x, -self.length, &self.gradient, &mut self.direction);
        if self.problem.is_nonnegative() {
            clamp_negative(&mut self.direction);
        }
        match self.problem.groups() {
            Some(groups) => {
                groups.change_norms(&mut self.direction, |norms| project(norms, self.tau))
            }
            None => project(&mut self.direction, self.tau),
        }
        axpy(-1.0, &self.x, &mut self.direction);
        a.apply(&self.direction, &mut self.image);
        let (slope, curvature) = (dot(&self.residual, &self.image), dot(&self.image, &self.image));
        if curvature > 0.0 {
            let worst = self.recent.iter().fold(0.0, |worst: f64, &value| worst.max(value));
            let whole_step_will_do = misfit * misfit + (2.0 - 1e-4) * slope + curvature <= worst;
            let share = if whole_step_will_do { 1.0 } else { (-slope / curvature).clamp(0.0, 1.0) };
            axpy(share, &self.direction, &mut self.x);
            axpy(share, &self.image, &mut self.residual);
            self.length = dot(&self.direction, &self.direction) / curvature;
        }
        self.recent.rotate_right(1);
        self.recent[0] = dot(&self.residual, &self.residual);
        true
    }
}

/// Projects onto the ball ‖x‖₁ ≤ radius. The threshold only rises, so no sort is needed.
fn project(x: &mut [f64], radius: f64) {
    let mut kept = excess(x, 1.0, 0.0);
    while kept.sum > radius {
        let next = excess(x, 1.0, kept.threshold + (kept.sum - radius) / kept.count);
        if std::mem::replace(&mut kept, next).count == next.count {
            break;
        }
    }
    shrink(x, kept.threshold, 1.0);
}
