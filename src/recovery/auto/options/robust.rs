//! Any method on the rows of b that are not grossly wrong.
//!
//! A first fit names the [suspects](super::suspects). The method then runs without them, and its own
//! residuals settle which rows stay out.

use super::suspects::{Suspects, gross};
use crate::Result;
use crate::linalg::axpy;
use crate::recovery::auto::diagnosis::outliers::robust_deviation;
use crate::recovery::{Basis, Control, InBasis, Problem, Solution, Solver};

const MOST_ROUNDS: usize = 4;

/// Runs a solver without the entries of b that are grossly wrong, and lists those in
/// [`Solution::outliers`]. The residual and the status refer to the other rows.
///
/// Fewer than half of the entries may be wrong, and A must be right. Joint vectors lose whole rows.
/// An [`Intercept`](crate::recovery::Intercept) goes inside, and an [`InBasis`] outside.
///
/// ```
/// use ratioprox::recovery::{Auto, Robust, Solver};
/// use ratioprox::trial::Design;
///
/// let trial = Design::gaussian(60, 200, 0.0).sparsity(4).range(1.0).noise(0.1).trial(1, 0)?;
/// let mut b = trial.problem.b().to_owned();
/// b[7] += 500.0;
/// let solution = Robust(Auto::default()).solve(&trial.problem.with_measurements(b)?)?;
/// assert!(solution.outliers.is_some_and(|rows| rows.contains(&7)));
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Robust<S>(pub S);

impl<S: Solver> Solver for Robust<S> {
    fn name(&self) -> String {
        self.0.name()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        solve(&self.0, &Suspects, problem, control)
    }
}

/// [`Robust`] around a solver that may hold a basis, which the first fit must then know too.
pub(crate) struct RobustInBasis<S>(pub(crate) Option<Basis>, pub(crate) S);

impl<S: Solver> Solver for RobustInBasis<S> {
    fn name(&self) -> String {
        self.1.name()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        match self.0.clone() {
            Some(basis) => solve(&self.1, &InBasis(basis, Suspects), problem, control),
            None => solve(&self.1, &Suspects, problem, control),
        }
    }
}

fn solve(
    solver: &dyn Solver,
    first_fit: &dyn Solver,
    problem: &Problem,
    mut control: Control,
) -> Result<Solution> {
    let mut outliers = first_fit.solve(problem)?.outliers.unwrap_or_default();
    let mut round = 1;
    loop {
        // Each round takes most of the progress that is left, since it is likely to be the last.
        let done = |rounds: usize| 1.0 - 0.8 / (rounds * rounds) as f64;
        let trusted = problem.without_rows(&outliers)?;
        let span = done(round)..done(round + 1);
        let solution = control.during(span, |own| solver.solve_with(&trusted, own))?;
        problem.check_length("the answer", solution.x.len())?;
        // The end of a path is no fit by which to judge.
        let can_judge = solution.status.has_answer() && solution.path.is_empty();
        let next =
            (can_judge && round < MOST_ROUNDS).then(|| far_from(&solution, problem, &trusted));
        match next.filter(|next| *next != outliers) {
            Some(next) => (outliers, round) = (next, round + 1),
            None => return Ok(Solution { outliers: Some(outliers), ..solution }),
        }
    }
}

/// The rows of the problem that lie far from a fit to the `trusted` ones.
fn far_from(solution: &Solution, problem: &Problem, trusted: &Problem) -> Vec<usize> {
    let residuals = |problem: &Problem| {
        let mut residuals = solution.predict(problem.operator().as_ref());
        axpy(-1.0, &problem.b, &mut residuals);
        residuals
    };
    // A fit follows the rows that it saw, so their residuals alone understate the noise.
    let seen = robust_deviation(&residuals(trusted));
    let estimated = solution.noise.unwrap_or(0.0).clamp(seen, 2.0 * seen);
    gross(problem, &residuals(problem), estimated.max(problem.noise().unwrap_or(0.0)))
}
