//! The lasso's limit as λ falls to 0: the x of least ℓ1 norm among those that fit b best.

use crate::recovery::engines::lasso_path::best_fit;
use crate::recovery::engines::least_squares::fit_support;
use crate::recovery::run::unless_zero;
use crate::recovery::{BasisPursuit, Control, Lasso, Problem, Solution, Solver};
use crate::{Result, Status, Stop};

/// Basis pursuit where some x fits b, and least squares where none does.
pub(crate) struct BestFit {
    pub(crate) stop: Stop,
}

impl BestFit {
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
            let least = BasisPursuit::default().solve(&problem.with_measurements(fitted)?)?;
            if least.status == Status::Converged {
                x = least.x.to_vec();
            }
        }
        let solution = Solution::new(self.name(), problem, x, Status::Converged, 1);
        Ok(solution.noting("With λ = 0 the answer is least squares."))
    }
}

impl Solver for BestFit {
    fn name(&self) -> String {
        "l1".into()
    }

    fn solve_with(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        self.stop.or(0.0, 1)?;
        let (m, n) = problem.shape();
        let has_no_simplex = !problem.is_small() || problem.is_grouped();
        if !(has_no_simplex && m > n) {
            let exact =
                |own: Control| BasisPursuit::default().stop(self.stop).solve_with(problem, own);
            let solution = control.during(0.0..1.0, exact)?;
            if solution.status != Status::Infeasible {
                return Ok(solution);
            }
        }
        unless_zero(&self.name(), problem, &mut control, |_, _| self.least_squares(problem))
    }
}
