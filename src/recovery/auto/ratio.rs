//! The first answer: the x of least ℓ1 norm, sharpened by the ratio penalty.

use super::compressible::least_l1;
use super::stages::Stages;
use super::steps::Steps;
use crate::linalg::{norms, relative_change};
use crate::penalty::H2;
use crate::recovery::engines::simplex::{Program, Solved};
use crate::recovery::methods::l_a1;
use crate::recovery::{Apg, Problem, Solver};
use crate::{Result, Status, Stop};

/// Later rounds of L-A1 seldom find what a restart would not find sooner.
const MOST_ROUNDS: usize = 8;
/// Nor does a round begin once the pivots of those before it have passed over this many entries.
const MOST_WORK: usize = 100_000_000;
const APG_ITERATIONS: usize = 150;

/// Basis pursuit and then rounds of L-A1, until `is_enough` likes an answer. Gives `None` if no x
/// has Ax = b.
pub(super) fn on_exact_data(
    problem: &Problem,
    steps: Steps,
    is_enough: impl Fn(&[f64]) -> bool,
    stages: &mut Stages,
) -> Result<Option<Vec<f64>>> {
    let mut program = Program::new(problem, None)?;
    if program.status != Status::Converged {
        return Ok(None);
    }
    let (mut vertex, mut next) = (program.vertex(), program.vertex());
    let mut x = program.finish(vertex.clone());
    stages.finish_one(&x, 0.02);
    if !steps.ratio || is_enough(&x) || !stages.allows_more() {
        return Ok(Some(x));
    }
    let most_pivots = program.pivots() + MOST_WORK / (problem.b.len() * x.len());
    for _ in 0..MOST_ROUNDS {
        let solved = l_a1::round(&mut program, &vertex, &mut next) == Solved::Optimal;
        if !solved || relative_change(&next, &vertex) < 1e-8 {
            break;
        }
        vertex.copy_from_slice(&next);
        x = program.finish(vertex.clone());
        if is_enough(&x) || program.pivots() > most_pivots {
            break;
        }
    }
    stages.finish_one(&x, 0.05);
    Ok(Some(x))
}

/// Basis pursuit denoising, and then h₂-APG with a λ that keeps out noise of this level.
pub(super) fn on_noisy_data(problem: &Problem, noise: f64, steps: Steps) -> Result<Vec<f64>> {
    let (m, n) = problem.shape();
    let x = least_l1(problem, noise * (m as f64).sqrt())?;
    let (l1, l2) = norms(&x);
    if !steps.ratio || l2 == 0.0 {
        return Ok(x);
    }
    // A first-order method may stop short of the bound, and what it leaves counts as noise too.
    let noise = noise.max(problem.misfit(&x) / (m as f64).sqrt());
    let (threshold, slope) = (noise * (2.0 * libm::log(n as f64)).sqrt(), 2.0 * l1 / l2 / l2);
    let method =
        Apg::new(H2, threshold / slope).stop(Stop::default().max_iterations(APG_ITERATIONS));
    Ok(method.solve_from(problem, x.as_slice().into())?.x.to_vec())
}
