//! Forward–backward splitting (Algorithm 1): x ← prox_{γλh}(x − γAᵀ(Ax − b)).

use super::start::l1_start;
use crate::linalg::relative_change;
use crate::penalty::Penalty;
use crate::recovery::engines::model::Term;
use crate::recovery::engines::screen::Step;
use crate::recovery::run::{from_start, paper_limits, stoppable};
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::solve::Progress;
use crate::{Result, Stop};

/// Minimises ½‖Ax − b‖₂² + λ·h(x) by forward–backward splitting with γ = 0.99/‖A‖₂².
///
/// Unless told otherwise it starts from the ℓ1 answer, and stops as the paper does: when x changes
/// by less than 10⁻⁶, or after 5n iterations (at least 1,000).
#[derive(Clone, Debug)]
pub struct Fbs {
    term: Term,
    stop: Stop,
}

impl Fbs {
    /// The method for the penalty h with weight λ.
    pub fn new(penalty: impl Penalty + 'static, lambda: f64) -> Self {
        Self { term: Term::new(penalty, lambda), stop: Stop::default() }
    }
}

stoppable!(Fbs);

impl Solver for Fbs {
    fn name(&self) -> String {
        format!("{}-fbs", self.term.penalty.name())
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        let (mut model, limits) = (self.term.model(problem)?, paper_limits(self.stop, problem)?);
        let solution = from_start(&self.name(), problem, control, l1_start, |x, control| {
            let gamma = model.step_size()?;
            let (mut next, mut residual) = (x.clone(), problem.b.to_vec());
            problem.residual(x, &mut residual);
            control.report(0, x, || model.objective(x, &residual));
            Ok(control.iterate(limits, |k, control| {
                model.forward(x, &residual, gamma, &mut next);
                let step = Step {
                    residuals: &[&residual],
                    gain: gamma,
                    iterates: &[x],
                    argument: &next,
                    dead_zone: model.dead_zone(&next, gamma),
                };
                if model.screen.review(&step) {
                    model.forward(x, &residual, gamma, &mut next);
                }
                model.backward(&mut next, gamma);
                std::mem::swap(x, &mut next);
                problem.residual(x, &mut residual);
                control.report(k, x, || model.objective(x, &residual));
                Progress::Change(relative_change(x, &next))
            }))
        })?;
        Ok(solution.with_lambda(self.term.lambda))
    }
}
