//! The penalised model that FBS, APG and ADMM minimise: F(x) = ½‖Ax − b‖₂² + λ·h(x).

use std::fmt;
use std::sync::Arc;

use super::screen::Screen;
use crate::error::non_negative;
use crate::linalg::{clamp_negative, dot, xpay};
use crate::penalty::Penalty;
use crate::recovery::Problem;
use crate::{Error, Result};

/// The gradient step, as a share of the largest one that is safe.
const STEP_SHARE: f64 = 0.99;

/// λ·h.
#[derive(Clone)]
pub(crate) struct Term {
    pub(crate) penalty: Arc<dyn Penalty>,
    pub(crate) lambda: f64,
}

impl Term {
    pub(crate) fn new(penalty: impl Penalty + 'static, lambda: f64) -> Self {
        Self { penalty: Arc::new(penalty), lambda }
    }

    pub(crate) fn model<'a>(&self, problem: &'a Problem) -> Result<Model<'a>> {
        non_negative("lambda", self.lambda)?;
        let screen = Screen::new(problem, problem.operator().as_dense().map(|dense| &dense.0));
        let term = Self { penalty: problem.on_groups(self.penalty.clone()), lambda: self.lambda };
        Ok(Model { term, problem, screen, scratch: Vec::with_capacity(problem.shape().1) })
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}·{}", self.lambda, self.penalty.name())
    }
}

pub(crate) struct Model<'a> {
    term: Term,
    pub(crate) problem: &'a Problem,
    /// It skips no column unless a method has it review each step.
    pub(crate) screen: Screen<'a>,
    scratch: Vec<f64>,
}

impl Model<'_> {
    /// γ = 0.99/‖A‖₂².
    pub(crate) fn step_size(&self) -> Result<f64> {
        match STEP_SHARE / self.problem.squared_norm() {
            gamma if gamma.is_normal() => Ok(gamma),
            _ => Err(Error::invalid("the squares of A's entries overflow or vanish; rescale A")),
        }
    }

    /// F(x), given the residual Ax − b.
    pub(crate) fn objective(&self, x: &[f64], residual: &[f64]) -> f64 {
        0.5 * dot(residual, residual) + self.term.lambda * self.term.penalty.value(x)
    }

    /// out ← x − γAᵀ(Ax − b), given the residual Ax − b.
    pub(crate) fn forward(&self, x: &[f64], residual: &[f64], gamma: f64, out: &mut [f64]) {
        self.screen.adjoint(residual, out);
        xpay(x, -gamma, out);
    }

    /// The size up to which [`backward`](Self::backward) ignores the entries of x.
    pub(crate) fn dead_zone(&self, x: &[f64], gamma: f64) -> f64 {
        self.term.penalty.dead_zone(x, gamma * self.term.lambda)
    }

    /// x ← prox_{γλh}(x). A penalty that ignores signs keeps zeros at zero, so clamping first
    /// gives the prox under the constraint x ≥ 0.
    pub(crate) fn backward(&mut self, x: &mut [f64], gamma: f64) {
        if self.problem.is_nonnegative() {
            clamp_negative(x);
        }
        self.term.penalty.prox(x, gamma * self.term.lambda, &mut self.scratch);
    }
}
