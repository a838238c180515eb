//! Fits for a signal that is only roughly sparse.

use super::least_squares::by_size;
use super::standardised::scaled_columns;
use crate::Result;
use crate::linalg::{axpy, clamp_negative, dot, norm, peak, scale};
use crate::recovery::engines::pareto::Pareto;
use crate::recovery::{Problem, Solver, Spgl1};

/// The projected gradient steps that a large problem gets, at two products each.
const MOST_STEPS: usize = 400;
const BOUND_SHARES: [f64; 4] = [0.8, 0.55, 0.35, 0.2];

/// The x of least ℓ1 norm with a residual of at most σ, or as near to that as can be had.
pub(super) fn least_l1(problem: &Problem, sigma: f64) -> Result<Vec<f64>> {
    if problem.is_small() {
        let solution = Spgl1::default().solve(&problem.clone().with_sigma(sigma)?)?;
        if solution.status.has_answer() {
            return Ok(solution.x.to_vec());
        }
    }
    let (mut pareto, enough) = (Pareto::new(problem), (1.01 * sigma).max(1e-9 * norm(&problem.b)));
    for _ in 0..MOST_STEPS {
        if pareto.misfit() <= enough || !pareto.step(sigma) {
            break;
        }
    }
    Ok(pareto.x)
}

/// The same with Σ|xⱼ|/sizeⱼ for the norm, so that entries which are known to be large go nearly free.
pub(super) fn weighted_l1(problem: &Problem, sizes: &[f64], sigma: f64) -> Result<Vec<f64>> {
    let largest = peak(sizes);
    let gains: Vec<f64> = sizes.iter().map(|size| size / largest).collect();
    let weighted = problem.derive(scaled_columns(problem, &gains)?, problem.b.to_vec())?;
    let x = least_l1(&weighted.signed_as(problem), sigma)?;
    Ok(x.iter().zip(gains).map(|(x, gain)| x * gain).collect())
}

/// The weighted fit whose bound, from `misfit` down, has the least generalised cross-validation
/// score, with the noise variance that it implies.
pub(super) fn cross_validated(
    problem: &Problem,
    sizes: &[f64],
    misfit: f64,
) -> Result<(Vec<f64>, f64)> {
    let mut best = (f64::INFINITY, Vec::new(), 0.0);
    for share in BOUND_SHARES {
        let x = weighted_l1(problem, sizes, share * misfit)?;
        let spare = problem.b.len().saturating_sub(by_size(&x).len()).max(1) as f64;
        let risk = problem.misfit(&x) / spare;
        if risk >= best.0 {
            break;
        }
        best = (risk, x, risk * risk * spare);
    }
    Ok((best.1, best.2))
}

/// Goes half of the way down the gradient. Without a noise level, the residual of a rough signal is
/// as likely to be its smallest entries as noise.
pub(super) fn take_half_of_the_residual(problem: &Problem, x: &mut [f64]) {
    let (mut residual, mut downhill) = (problem.b.to_vec(), x.to_vec());
    problem.residual(x, &mut residual);
    problem.operator().adjoint(&residual, &mut downhill);
    scale(-1.0, &mut downhill);
    if problem.is_nonnegative() {
        clamp_negative(&mut downhill);
    }
    problem.operator().apply(&downhill, &mut residual);
    let step = dot(&downhill, &downhill) / dot(&residual, &residual);
    if step.is_normal() {
        axpy(0.5 * step, &downhill, x);
    }
}
