//! The accelerated proximal gradient method (Algorithm 2). With U(p) = p − γAᵀ(Ap − b):
//!
//! ```text
//! y = x + (t⁻/t)(z − x) + ((t⁻ − 1)/t)(x − x⁻)
//! z ← prox(U(y)),  v ← prox(U(x)),  x ← whichever has the lower objective
//! ```
//!
//! U is affine, so U(y) is the same mixture of U(x), U(z) and U(x⁻). An iteration therefore needs
//! one product with Aᵀ, or two when v wins.

use std::mem::swap;

use super::start::l1_start;
use crate::linalg::{Aligned, add_scaled, dot, relative_change, vectorised};
use crate::penalty::Penalty;
use crate::recovery::engines::model::{Model, Term};
use crate::recovery::engines::screen::Step;
use crate::recovery::run::{from_start, paper_limits, stoppable};
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::solve::Progress;
use crate::{Result, Stop};

/// Minimises ½‖Ax − b‖₂² + λ·h(x) by accelerated steps that never raise the objective.
///
/// Its step, start and stopping rule are those of [`Fbs`](crate::recovery::Fbs).
#[derive(Clone, Debug)]
pub struct Apg {
    term: Term,
    stop: Stop,
}

impl Apg {
    /// The method for the penalty h with weight λ.
    pub fn new(penalty: impl Penalty + 'static, lambda: f64) -> Self {
        Self { term: Term::new(penalty, lambda), stop: Stop::default() }
    }
}

stoppable!(Apg);

impl Solver for Apg {
    fn name(&self) -> String {
        format!("{}-apg", self.term.penalty.name())
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        let (model, limits) = (self.term.model(problem)?, paper_limits(self.stop, problem)?);
        let solution = from_start(&self.name(), problem, control, l1_start, |x, control| {
            let mut state = State::new(model, x)?;
            control.report(0, x, || state.x.objective);
            let ending = control.iterate(limits, |k, control| {
                let change = state.step();
                control.report(k, &state.x.point, || state.x.objective);
                Progress::Change(if state.x.objective.is_finite() { change } else { f64::NAN })
            });
            x.copy_from_slice(&state.x.point);
            Ok(ending)
        })?;
        Ok(solution.with_lambda(self.term.lambda))
    }
}

/// A point with its residual and objective.
#[derive(Clone)]
struct Scored {
    point: Aligned,
    residual: Aligned,
    objective: f64,
}

impl Scored {
    fn score(&mut self, model: &Model) {
        model.problem.residual(&self.point, &mut self.residual);
        self.objective = model.objective(&self.point, &self.residual);
    }
}

struct State<'a> {
    model: Model<'a>,
    gamma: f64,
    x: Scored,
    previous: Scored,
    z: Scored,
    v: Scored,
    /// Whether x is the latest z. The field `z` then holds nothing of use.
    z_won: bool,
    gradient: Aligned,
    forward_x: Aligned,
    forward_previous: Aligned,
    forward_y: Aligned,
    residual_y: Aligned,
    t: f64,
    t_previous: f64,
}

impl<'a> State<'a> {
    fn new(model: Model<'a>, start: &[f64]) -> Result<Self> {
        let mut x =
            Scored { point: start.into(), residual: model.problem.b[..].into(), objective: 0.0 };
        x.score(&model);
        let mut state = Self {
            gamma: model.step_size()?,
            model,
            previous: x.clone(),
            z: x.clone(),
            v: x.clone(),
            z_won: true,
            gradient: start.into(),
            forward_x: start.into(),
            forward_previous: start.into(),
            forward_y: start.into(),
            residual_y: x.residual.clone(),
            x,
            t: 1.0,
            t_previous: 0.0,
        };
        state.forward_from_x();
        state.forward_previous.copy_from_slice(&state.forward_x);
        Ok(state)
    }

    /// Returns the relative change of x.
    fn step(&mut self) -> f64 {
        self.forward_from_y();
        if self.review_screen() {
            let Scored { point, residual, .. } = &self.previous;
            self.model.forward(point, residual, self.gamma, &mut self.forward_previous);
            self.forward_from_x();
            self.forward_from_y();
        }
        let Self { model, x, previous, z, v, gradient, .. } = self;
        swap(&mut z.point, &mut self.forward_y);
        v.point.copy_from_slice(&self.forward_x);
        model.backward(&mut z.point, self.gamma);
        model.backward(&mut v.point, self.gamma);
        z.score(model);
        (self.t_previous, self.t) = (self.t, 0.5 * ((4.0 * self.t * self.t + 1.0).sqrt() + 1.0));

        // The misfit lies above its tangent at x, which mostly rules v out without a product.
        let descent = dot(gradient, &v.point) - dot(gradient, &x.point);
        self.z_won = z.objective <= model.objective(&v.point, &x.residual) + descent || {
            v.score(model);
            z.objective <= v.objective
        };
        swap(previous, x);
        swap(x, if self.z_won { z } else { v });
        swap(&mut self.forward_x, &mut self.forward_previous);
        self.forward_from_x();
        relative_change(&self.x.point, &self.previous.point)
    }

    /// Computes the gradient at x, and U(x).
    fn forward_from_x(&mut self) {
        self.model.screen.adjoint(&self.x.residual, &mut self.gradient);
        add_scaled(&self.x.point, -self.gamma, &self.gradient, &mut self.forward_x);
    }

    /// Mixes U(y), and the residual at y.
    fn forward_from_y(&mut self) {
        let Self { x, previous, z, forward_x, forward_previous, .. } = self;
        let (forward_z, residual_z) = if self.z_won {
            (&*forward_x, &x.residual)
        } else {
            self.model.forward(&z.point, &z.residual, self.gamma, &mut self.v.point);
            (&self.v.point, &z.residual)
        };
        let weights = [self.t_previous / self.t, (self.t_previous - 1.0) / self.t];
        extrapolate(forward_x, forward_z, forward_previous, weights, &mut self.forward_y);
        extrapolate(&x.residual, residual_z, &previous.residual, weights, &mut self.residual_y);
    }

    /// Whether the skipped columns have changed.
    fn review_screen(&mut self) -> bool {
        let z = if self.z_won { &self.x } else { &self.z };
        let zone_at_x = self.model.dead_zone(&self.forward_x, self.gamma);
        let zone_at_y = self.model.dead_zone(&self.forward_y, self.gamma);
        self.model.screen.review(&Step {
            residuals: &[&self.x.residual, &self.residual_y],
            gain: self.gamma,
            iterates: &[&self.x.point, &self.previous.point, &z.point],
            argument: &self.forward_x,
            dead_zone: zone_at_x.min(zone_at_y),
        })
    }
}

vectorised! {
    fn extrapolate(x: &[f64], z: &[f64], previous: &[f64], weights: [f64; 2], out: &mut [f64]) {
        for (((out, x), z), previous) in out.iter_mut().zip(x).zip(z).zip(previous) {
            *out = x + weights[0] * (z - x) + weights[1] * (x - previous);
        }
    }
}
