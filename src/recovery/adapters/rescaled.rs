//! A method run on measurements of unit size.

use crate::Result;
use crate::recovery::run::take_start;
use crate::recovery::{Control, Iterate, Problem, Solution, Solver};

/// Solves with b scaled to a peak of 1, and scales the answer back.
///
/// The ratio penalties ignore the scale of x but the misfit does not, so this makes one λ mean the
/// same for all data. Objectives and λ stay those of the scaled problem.
#[derive(Clone, Debug)]
pub struct Rescaled<S>(pub S);

impl<S: Solver> Solver for Rescaled<S> {
    fn name(&self) -> String {
        self.0.name()
    }

    fn solve_with(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        let unit = if problem.peak() > 0.0 { problem.peak() } else { 1.0 };
        let (scaled, mut inner) = (problem.divided_by(unit), Control::new());
        inner.start = take_start(problem, &mut control)?;
        inner.start.iter_mut().flatten().for_each(|x| *x /= unit);
        let solution = if control.is_observed() {
            let mut x = Vec::new();
            let mut relay = |iterate: Iterate| {
                x.clear();
                x.extend(iterate.x.iter().map(|x| x * unit));
                control.set_progress(iterate.progress);
                control.report(iterate.iteration, &x, || iterate.objective);
            };
            self.0.solve_with(&scaled, inner.observe(&mut relay))?
        } else {
            self.0.solve_with(&scaled, inner)?
        };
        let Solution { x, status, residual, .. } =
            Solution::new("", problem, &solution.x * unit, solution.status, 0);
        Ok(Solution { x, status, residual, noise: solution.noise.map(|sd| sd * unit), ..solution })
    }
}
