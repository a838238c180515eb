//! ADMM (Algorithm 3), written with u = z/ρ and started from y = x⁰, u = 0:
//!
//! ```text
//! x ← prox_{(λ/ρ)h}(y − u)
//! y ← argmin ½‖Ay − b‖² + (ρ/2)‖y − (x + u)‖²
//! u ← u + x − y
//! ```

use std::mem::swap;

use super::start::l1_start;
use crate::error::positive;
use crate::linalg::{Aligned, add_scaled, axpy, relative_change, vectorised};
use crate::penalty::Penalty;
use crate::recovery::engines::model::{Model, Term};
use crate::recovery::engines::ridge::Ridge;
use crate::recovery::engines::screen::Step;
use crate::recovery::run::{Ending, from_start, paper_limits, stoppable};
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::solve::{Limits, Progress};
use crate::{Result, Stop};

/// Minimises ½‖Ax − b‖₂² + λ·h(x) by ADMM, and returns x, the sparse one of its pair of iterates.
///
/// Its start and stopping rule are those of [`Fbs`](crate::recovery::Fbs). ρ is 1, as in the paper's
/// experiments, whose theorem needs ρ > √2·‖A‖₂².
#[derive(Clone, Debug)]
pub struct Admm {
    term: Term,
    rho: f64,
    stop: Stop,
}

impl Admm {
    /// The method for the penalty h with weight λ.
    pub fn new(penalty: impl Penalty + 'static, lambda: f64) -> Self {
        Self { term: Term::new(penalty, lambda), rho: 1.0, stop: Stop::default() }
    }

    /// Sets ρ.
    pub fn rho(self, rho: f64) -> Self {
        Self { rho, ..self }
    }
}

stoppable!(Admm);

impl Solver for Admm {
    fn name(&self) -> String {
        format!("{}-admm", self.term.penalty.name())
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        let (model, limits) = (self.term.model(problem)?, paper_limits(self.stop, problem)?);
        let rho = positive("rho", self.rho)?;
        let improve =
            |x: &mut Vec<f64>, control: &mut Control| Ok(admm(model, rho, limits, x, control));
        let solution = from_start(&self.name(), problem, control, l1_start, improve)?;
        Ok(solution.with_lambda(self.term.lambda))
    }
}

pub(crate) fn admm(
    model: Model,
    rho: f64,
    limits: Limits,
    x: &mut [f64],
    control: &mut Control,
) -> Ending {
    let mut state = State::new(model, rho, x);
    control.report(0, x, || state.objective());
    let ending = control.iterate(limits, |k, control| {
        let change = state.step();
        control.report(k, &state.x, || state.objective());
        // The first x has not yet met the data, and 0 stays 0 while u builds up, so there a resting
        // x proves nothing.
        if k == 1 || change == 0.0 {
            let pending = state.pending_change();
            return Progress::Change(if pending > change { pending } else { change });
        }
        Progress::Change(change)
    });
    x.copy_from_slice(&state.x);
    ending
}

struct State<'a> {
    model: Model<'a>,
    ridge: Ridge<'a>,
    rho: f64,
    x: Aligned,
    residual: Aligned,
    /// y − u, until the prox turns it into the next x.
    next_x: Aligned,
    u: Aligned,
    previous_u: Aligned,
    /// Wherever x is 0, y − u is Aᵀ times this.
    combined_w: Aligned,
}

impl<'a> State<'a> {
    fn new(model: Model<'a>, rho: f64, start: &[f64]) -> Self {
        let problem = model.problem;
        let mut residual = Aligned::from(&problem.b[..]);
        problem.residual(start, &mut residual);
        let u = Aligned::from(&vec![0.0; start.len()][..]);
        Self {
            model,
            ridge: Ridge::new(problem, rho),
            rho,
            x: start.into(),
            combined_w: residual.clone(),
            residual,
            next_x: start.into(),
            previous_u: u.clone(),
            u,
        }
    }

    fn objective(&self) -> f64 {
        self.model.objective(&self.x, &self.residual)
    }

    /// Returns the relative change of x.
    fn step(&mut self) -> f64 {
        prox_argument(&self.x, &self.previous_u, &self.u, &mut self.next_x);
        if self.review_screen() {
            self.recompute_multipliers();
            prox_argument(&self.x, &self.previous_u, &self.u, &mut self.next_x);
        }
        let Self { model, ridge, x, next_x, residual, u, previous_u, .. } = self;
        model.backward(next_x, 1.0 / self.rho);
        swap(x, next_x);
        model.problem.residual(x, residual);
        swap(u, previous_u);
        ridge.next_multiplier(&model.screen, x, residual, previous_u, u);
        relative_change(x, next_x)
    }

    /// The lesser of u's relative change and the gap between y and x.
    fn pending_change(&mut self) -> f64 {
        if self.model.screen.open() {
            self.recompute_multipliers();
        }
        let y = &mut self.next_x;
        add_scaled(&self.previous_u, -1.0, &self.u, y);
        axpy(1.0, &self.x, y);
        relative_change(&self.u, &self.previous_u).min(relative_change(y, &self.x))
    }

    /// Whether the skipped columns have changed.
    fn review_screen(&mut self) -> bool {
        let Some([w, previous_w]) = self.ridge.weights() else { return false };
        add_scaled(previous_w, -2.0, w, &mut self.combined_w);
        let dead_zone = self.model.dead_zone(&self.next_x, 1.0 / self.rho);
        self.model.screen.review(&Step {
            residuals: &[&self.combined_w],
            gain: 1.0,
            iterates: &[&self.x],
            argument: &self.next_x,
            dead_zone,
        })
    }

    fn recompute_multipliers(&mut self) {
        if let Some([w, previous_w]) = self.ridge.weights() {
            self.model.screen.adjoint(w, &mut self.u);
            self.model.screen.adjoint(previous_w, &mut self.previous_u);
        }
    }
}

vectorised! {
    /// y − u, for the y with u = u⁻ + x − y.
    fn prox_argument(x: &[f64], previous_u: &[f64], u: &[f64], out: &mut [f64]) {
        for (((out, x), previous_u), u) in out.iter_mut().zip(x).zip(previous_u).zip(u) {
            *out = (x + (previous_u - u)) - u;
        }
    }
}
