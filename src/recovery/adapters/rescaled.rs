//! A method run on measurements of unit size.

use crate::Result;
use crate::linalg::scale;
use crate::recovery::run::take_start;
use crate::recovery::{Control, Problem, Solution, Solver};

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
        let scaled = problem.divided_by(unit);
        let mut start = take_start(problem, &mut control)?;
        start.iter_mut().flatten().for_each(|x| *x /= unit);
        let restore = |_: &mut usize, x: &mut Vec<f64>| scale(unit, x);
        let solution = control.relay(start, restore, |own| self.0.solve_with(&scaled, own))?;
        solution.map_answers(|solution| {
            let Solution { x, status, residual, .. } =
                Solution::new("", problem, &solution.x * unit, solution.status, 0);
            let noise = solution.noise.map(|sd| sd * unit);
            let standard_errors = solution.standard_errors.as_ref().map(|errors| errors * unit);
            Ok(Solution { x, status, residual, noise, standard_errors, ..solution })
        })
    }
}
