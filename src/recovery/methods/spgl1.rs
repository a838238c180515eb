//! SPGL1 (van den Berg, Friedlander 2008): min ‖x‖₁ subject to ‖Ax − b‖₂ ≤ σ.

use crate::linalg::norm;
use crate::recovery::engines::residual_bound::{ROUNDING, pareto_solution};
use crate::recovery::run::{stoppable, unless_zero};
use crate::recovery::{BasisPursuit, Control, Problem, Solution, Solver};
use crate::{Result, Status, Stop};

/// Basis pursuit denoising, with the bound [`Problem::sigma`]. Without one it is basis pursuit.
///
/// All its tolerances are relative, and it converges only with a residual of at most σ. The
/// tolerance, 10⁻⁶ by default, says how far below σ a large problem's residual may end, or with
/// σ = 0 what share of ‖b‖₂ it may keep.
#[derive(Clone, Debug, Default)]
pub struct Spgl1 {
    stop: Stop,
}

stoppable!(Spgl1);

impl Solver for Spgl1 {
    fn name(&self) -> String {
        "spgl1".into()
    }

    fn solve_with(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        let sigma = problem.sigma().unwrap_or(0.0);
        if sigma > 10.0 * ROUNDING * norm(&problem.b) {
            self.stop.or(0.0, 1)?;
            let solve = |_, control: &mut Control| {
                pareto_solution(&self.name(), problem, sigma, self.stop, control)
            };
            return unless_zero(&self.name(), problem, &mut control, solve);
        }
        let exact = BasisPursuit::default().stop(self.stop).solve_with(problem, control)?;
        let above = exact.status == Status::Converged && sigma > 0.0 && exact.residual > sigma;
        let status = if above { Status::Stalled } else { exact.status };
        Ok(Solution { method: self.name(), status, ..exact })
    }
}
