//! Basis pursuit: min ‖x‖₁ subject to Ax = b.

use super::spgl1::pareto_solution;
use crate::linalg::norm1;
use crate::recovery::Lasso;
use crate::recovery::engines::lasso_path::best_fit;
use crate::recovery::engines::least_squares::fit_support;
use crate::recovery::engines::simplex::Program;
use crate::recovery::run::{stoppable, unless_zero};
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::{Result, Status, Stop};

/// The x of least ℓ1 norm with Ax = b, exact to rounding, by the simplex method. Its iterations are
/// pivots, and rows may be dependent.
///
/// A problem too large to factorise goes to [`Spgl1`](crate::recovery::Spgl1) with σ = 0. The tolerance
/// matters only there.
#[derive(Clone, Debug, Default)]
pub struct BasisPursuit {
    stop: Stop,
    /// Whether b may first be replaced by the nearest Ax.
    projects: bool,
}

impl BasisPursuit {
    /// The lasso's limit as λ falls to 0: the x of least ℓ1 norm among those that fit b best.
    pub(crate) fn of_the_best_fit() -> Self {
        Self { projects: true, ..Self::default() }
    }

    fn least_squares(&self, problem: &Problem) -> Result<Solution> {
        let (m, n) = problem.shape();
        let mut x = vec![0.0; n];
        match problem.is_nonnegative() {
            true if problem.is_small() => x = best_fit(problem),
            true => return Lasso::new(0.0).stop(self.stop).solve(problem),
            false => fit_support(problem, &(0..n).collect::<Vec<_>>(), &mut x),
        }
        if problem.is_small() && problem.row_space()?.rank() < n {
            let mut fitted = vec![0.0; m];
            problem.operator().apply(&x, &mut fitted);
            let least = Self::default().solve(&problem.with_measurements(fitted)?)?;
            if least.status == Status::Converged {
                x = least.x.to_vec();
            }
        }
        let solution = Solution::new(self.name(), problem, x, Status::Converged, 1);
        Ok(solution.noting("With λ = 0 the answer is least squares."))
    }
}

stoppable!(BasisPursuit);

impl Solver for BasisPursuit {
    fn name(&self) -> String {
        "l1".into()
    }

    fn solve_with(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        self.stop.or(0.0, 1)?;
        let name = self.name();
        unless_zero(&name, problem, &mut control, |_, control| {
            if !problem.is_small() || problem.is_grouped() {
                let (m, n) = problem.shape();
                if self.projects && m > n {
                    return self.least_squares(problem);
                }
                return match pareto_solution(&name, problem, 0.0, self.stop, control)? {
                    unfit if self.projects && unfit.status == Status::Infeasible => {
                        self.least_squares(problem)
                    }
                    solution => Ok(solution),
                };
            }
            let program = Program::new(problem, self.stop.max_iterations)?;
            if self.projects && program.status == Status::Infeasible {
                return self.least_squares(problem);
            }
            let solution =
                program.solution(&name, program.vertex(), (program.status, program.pivots()));
            let x = solution.x.to_vec();
            control.report(solution.iterations, &x, || norm1(&x));
            Ok(solution)
        })
    }
}
