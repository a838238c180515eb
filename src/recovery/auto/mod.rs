//! `auto`: sparse recovery with nothing to tune.

mod steps;

pub(super) use steps::{ABLATIONS, Steps};

use super::run::stoppable;
use super::{Control, LA1, Problem, Refit, Solution, Solver, Spgl1};
use crate::{Result, Stop};

/// Runs the ratio method on exact data, and basis pursuit denoising with a refit on noisy data.
#[derive(Clone, Debug, Default)]
pub struct Auto {
    steps: Steps,
    stop: Stop,
}

stoppable!(Auto);

impl Auto {
    pub(super) fn steps(self, steps: Steps) -> Self {
        Self { steps, ..self }
    }
}

impl Solver for Auto {
    fn name(&self) -> String {
        self.steps.name().into()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        let exact = problem.noise().is_none_or(|noise| noise == 0.0);
        let solution = match self.steps.ratio && exact && problem.is_small() {
            true => LA1::default().stop(self.stop).solve_with(problem, control)?,
            false => Refit(Spgl1::default().stop(self.stop)).solve_with(problem, control)?,
        };
        Ok(Solution { method: self.name(), ..solution })
    }
}
