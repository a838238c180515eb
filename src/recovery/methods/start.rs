//! Where the nonconvex methods start.

use ndarray::Array1;

use crate::Result;
use crate::linalg::clamp_negative;
use crate::recovery::engines::least_squares::shortest_fit;
use crate::recovery::{Problem, Solver, Spgl1};

/// The x of least ℓ1 norm that fits b as closely as the noise allows. Where none does, as for most
/// tall matrices, it is the least-squares fit.
pub(crate) fn l1_start(problem: &Problem) -> Result<Vec<f64>> {
    let solution = Spgl1::default().solve(problem)?;
    if solution.status.has_answer() {
        return Ok(solution.x.to_vec());
    }
    let mut x = shortest_fit(problem);
    if problem.is_nonnegative() {
        clamp_negative(&mut x);
    }
    Ok(x)
}

/// The start of the paper's Table 2: x, moved toward A⁺b until ‖Ax − b‖₂ ≤ [σ](Problem::sigma).
///
/// An x that meets the bound already, or has the wrong length, comes back as it is.
pub fn feasible_start(problem: &Problem, x: &Array1<f64>) -> Array1<f64> {
    let (sigma, misfit) = (problem.sigma().unwrap_or(0.0), problem.residual_norm(x));
    if misfit <= sigma || !misfit.is_finite() {
        return x.clone();
    }
    let centre = Array1::from(shortest_fit(problem));
    // The residual at A⁺b is orthogonal to what the move adds. The margin covers rounding.
    let floor = problem.residual_norm(&centre) / misfit;
    let room = (sigma / misfit) * (sigma / misfit) - floor * floor;
    let share = if room > 0.0 { (room / (1.0 - floor * floor)).sqrt() * (1.0 - 1e-9) } else { 0.0 };
    &centre + (x - &centre) * share
}
