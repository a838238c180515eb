//! A warning for an answer that is called converged, and yet leaves most of b unexplained.

use crate::linalg::norm;
use crate::recovery::engines::rows::mean;
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::{Result, Status};

/// A residual above this share of ‖b‖₂ is most of it.
const MOST: f64 = 0.5;
/// A cosine between a column and the residual that a solver's tolerance may leave.
const ORTHOGONAL: f64 = 1e-5;

pub(crate) struct WarnOfPoorFit<S>(pub(crate) S);

impl<S: Solver> Solver for WarnOfPoorFit<S> {
    fn name(&self) -> String {
        self.0.name()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        let solution = self.0.solve_with(problem, control)?;
        let share = solution.residual / norm(&problem.b);
        if !(solution.status == Status::Converged && share > MOST) {
            return Ok(solution);
        }
        let Some(cause) = cause(problem, &solution) else { return Ok(solution) };
        let whole = if problem.holds_contrasts { "b's spread about its mean" } else { "b" };
        let percent = 100.0 * share;
        Ok(solution.warning(format!("The residual is {percent:.0}% of {whole}, because {cause}.")))
    }
}

/// Gives `None` where a loose fit was asked for, as on a path, or is what held-out rows chose.
fn cause(problem: &Problem, solution: &Solution) -> Option<String> {
    let (m, n) = problem.shape();
    let (mut residual, mut slopes) = (vec![0.0; m], vec![0.0; n]);
    problem.residual(&solution.x.to_vec(), &mut residual);
    let length = norm(&residual);
    residual.iter_mut().for_each(|entry| *entry /= length);
    problem.operator().adjoint(&residual, &mut slopes);
    // The largest cosines with the residual among columns that would help by rising, and by falling.
    let (mut rising, mut falling) = (0.0_f64, 0.0_f64);
    for (slope, length) in slopes.iter().zip(problem.column_lengths()) {
        (rising, falling) = (rising.max(-slope / length), falling.max(slope / length));
    }
    let allowed = if problem.is_nonnegative() { rising } else { rising.max(falling) };
    let by_chance = (2.0 * libm::log(2.0 * n as f64) / m as f64).sqrt().min(0.9);
    let is_offset = mean(&residual).abs() * (m as f64).sqrt() > MOST.max(by_chance);
    let is_tuned = !(solution.path.is_empty() && solution.cv_curve.is_empty());
    Some(match solution.lambda {
        _ if falling > 2.0 * allowed.max(ORTHOGONAL) && problem.is_nonnegative() => {
            "x may not be negative; check the signs of A and b".into()
        }
        _ if is_tuned && !is_offset => return None,
        Some(lambda) if !is_tuned && lambda > 0.0 && allowed > ORTHOGONAL => {
            let rest = if allowed > by_chance { "" } else { ", though the rest may be noise" };
            format!(
                "the penalty at λ = {lambda:.3e} outweighs the fit; a smaller λ fits more{rest}"
            )
        }
        _ if allowed > ORTHOGONAL
            && problem.sigma().is_some_and(|sigma| sigma >= MOST * length) =>
        {
            "the given noise level allows that much".into()
        }
        _ if is_offset => "b has an offset that no column explains; fit an intercept".into(),
        _ if allowed <= 1.5 * by_chance => {
            "no column explains the rest: b is mostly noise, or A lacks what made it".into()
        }
        _ => "the method stopped while columns could still explain more; try a smaller tolerance \
              or another start"
            .into(),
    })
}
