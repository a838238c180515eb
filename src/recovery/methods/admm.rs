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
use crate::linalg::{add_scaled, relative_change, vectorised};
use crate::penalty::Penalty;
use crate::recovery::engines::model::{Model, Term};
use crate::recovery::engines::ridge::Ridge;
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
        let improve = |x: &mut _, control: &mut Control| Ok(admm(model, rho, limits, x, control));
        let solution = from_start(&self.name(), problem, control, l1_start, improve)?;
        Ok(solution.with_lambda(self.term.lambda))
    }
}

pub(crate) fn admm(
    mut model: Model,
    rho: f64,
    limits: Limits,
    x: &mut Vec<f64>,
    control: &mut Control,
) -> Ending {
    let problem = model.problem;
    let mut ridge = Ridge::new(problem, rho);
    let (mut y, mut previous) = (x.clone(), x.clone());
    let (mut u, mut next_u) = (vec![0.0; x.len()], vec![0.0; x.len()]);
    let mut residual = problem.b.to_vec();
    problem.residual(x, &mut residual);
    control.report(0, x, || model.objective(x, &residual));
    control.iterate(limits, |k, control| {
        swap(x, &mut previous);
        add_scaled(&y, -1.0, &u, x);
        model.backward(x, 1.0 / rho);
        problem.residual(x, &mut residual);
        ridge.next_multiplier(x, &residual, &u, &mut next_u);
        partner(x, &u, &next_u, &mut y);
        swap(&mut u, &mut next_u);
        control.report(k, x, || model.objective(x, &residual));
        let change = relative_change(x, &previous);
        // The first x has not yet met the data, and 0 stays 0 while u builds up, so there a resting
        // x proves nothing.
        if k == 1 || change == 0.0 {
            let pending = relative_change(&u, &next_u).min(relative_change(&y, x));
            return Progress::Change(if pending > change { pending } else { change });
        }
        Progress::Change(change)
    })
}

vectorised! {
    /// The y for which u⁺ = u + x − y.
    fn partner(x: &[f64], u: &[f64], next_u: &[f64], y: &mut [f64]) {
        for (((y, x), u), next_u) in y.iter_mut().zip(x).zip(u).zip(next_u) {
            *y = x + (u - next_u);
        }
    }
}
