//! `auto`: sparse recovery with nothing to tune. docs/auto.md describes the method.
//!
//! [`standardised`] takes the units out of the data. Then [`small`] or [`large`] looks for the support with
//! the best [`criterion`], starting from the [`ratio`] method, and [`diagnosis`] says what was found.
//! A support that is in doubt is judged by the [`ensemble`], and one with too many terms by [`near_miss`].

mod compressible;
mod criterion;
mod diagnosis;
mod ensemble;
mod estimate;
mod grouped;
mod large;
mod least_squares;
mod near_miss;
mod options;
mod ratio;
mod small;
mod stages;
mod standardised;
mod steps;

pub(super) use options::RobustInBasis;
pub use options::{MaxNonzeros, Robust};
use stages::Stages;
use standardised::Standardised;
pub(super) use steps::{ABLATIONS, Steps};

use super::run::{stoppable, unless_zero};
use super::{Control, Problem, Solution, Solver};
use crate::{Result, Stop};

/// From this m·n·min(m, n) on, products alone get a try before anything is factorised.
const WORTH_A_SHORTCUT: f64 = 2e8;

/// Finds the sparsest explanation of b that it can, whatever the units of b and of A's columns.
///
/// It uses the problem's noise level if there is one, and otherwise estimates it in
/// [`Solution::noise`], where 0 means that the data are exact. Its status is
///
/// - [`Certified`](crate::Status::Certified) if at most half as many columns as A has rank fit b to
///   rounding, and no other column could take part in the fit;
/// - [`Converged`](crate::Status::Converged) for least squares on any other support that stands out;
/// - [`Approximate`](crate::Status::Approximate) if none does. x is then mostly an average of many fits,
///   and [`Solution::chosen`] names the columns that are more likely in than out.
///
/// An iteration is one stage or restart. A limit on them replaces the method's own budget, so a
/// high one buys a longer search. The tolerance plays no part.
///
/// ```
/// use ratioprox::recovery::{Auto, Solver};
/// use ratioprox::{Status, metrics::relative_error, trial::Design};
///
/// let trial = Design::dct(64, 1024, 10.0).sparsity(14).range(3.0).trial(1, 0)?;
/// let solution = Auto::default().solve(&trial.problem)?;
/// assert_eq!(solution.status, Status::Certified);
/// assert!(relative_error(&solution.x, &trial.truth) < 1e-9);
/// # Ok::<(), ratioprox::Error>(())
/// ```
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

    fn search(
        &self,
        data: &Standardised,
        mut start: Option<Vec<f64>>,
        stages: &mut Stages,
    ) -> Result<estimate::Estimate> {
        let (problem, (m, n)) = (&data.problem, data.problem.shape());
        if !problem.is_small() {
            return large::solve(data, self.steps, start, stages);
        }
        if self.steps.search && m as f64 * n as f64 * m.min(n) as f64 > WORTH_A_SHORTCUT {
            let quick = large::shortcut(data, start.as_deref(), stages)?;
            if quick.kind == estimate::Kind::Exact {
                return Ok(quick);
            }
            if quick.kind == estimate::Kind::Sparse && m <= n && problem.noise() != Some(0.0) {
                return small::refine(problem, self.steps, &quick.x, stages);
            }
            start = Some(quick.x);
        }
        small::solve(problem, self.steps, start, stages)
    }
}

impl Solver for Auto {
    fn name(&self) -> String {
        self.steps.name().into()
    }

    fn solve_with(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        self.stop.or(0.0, 1)?;
        unless_zero(self.steps.name(), problem, &mut control, |start, control| {
            if let Some(groups) = problem.groups() {
                let search = (start, self.stop.max_iterations);
                return grouped::solve(self.steps.name(), (problem, groups), search, control);
            }
            let data = Standardised::new(problem)?;
            let mut stages = Stages::new(&data, control, self.stop.max_iterations);
            let mut found = self.search(&data, start.map(|x| data.remove(&x)), &mut stages)?;
            if self.steps.averaging {
                found = near_miss::few_terms(&data.problem, &found).unwrap_or(found);
            }
            if let Some(clear) = found.clear.take() {
                found = ensemble::judge(&data.problem, found, &clear, &mut stages)?;
            }
            diagnosis::solution(self.steps.name(), problem, &data, found, &mut stages)
        })
    }
}
