//! The x of least ℓ1 norm under a bound on the residual.
//!
//! Projected gradients take thousands of steps on coherent matrices. So once they have roughed out
//! the answer, an active set finishes it exactly, wherever the support fits a dense factorisation.

use super::active_set::{ActiveSet, Step};
use super::pareto::Pareto;
use crate::linalg::{norm, norm1, scale};
use crate::recovery::{Control, Problem, Solution};
use crate::solve::Progress;
use crate::{Result, Status, Stop};

/// The projected gradient steps before the active set takes over.
const ROUGH_STEPS: usize = 30;
/// The rounding in a residual, as a share of ‖b‖₂. A σ below it cannot be told from 0.
pub(crate) const ROUNDING: f64 = 4e-15;

pub(crate) fn pareto_solution(
    name: &str,
    problem: &Problem,
    sigma: f64,
    stop: Stop,
    control: &mut Control,
) -> Result<Solution> {
    let ((m, n), unit) = (problem.shape(), norm(&problem.b));
    let limits = stop.or(1e-6, 10_000 + 20 * m.min(n).min(1000))?;
    if sigma >= unit {
        let zero = Solution::new(name, problem, vec![0.0; n], Status::Converged, 0);
        return Ok(zero.noting("The answer is 0, since noise of this size could explain all of b."));
    }
    let (scaled, bound) = (problem.divided_by(unit), sigma / unit);
    let allowed = if sigma > 0.0 { bound - ROUNDING } else { limits.tolerance };
    let (mut pareto, mut finish, mut x) = (Pareto::new(&scaled), None, vec![0.0; n]);
    let write = |pareto: &Pareto, finish: &Option<Finish>, x: &mut [f64]| {
        match finish {
            Some(finish) => finish.set.write(x),
            None => x.copy_from_slice(&pareto.x),
        }
        scale(unit, x);
    };
    let (status, iterations) = control.iterate(limits, |k, control| {
        let ending = match &mut finish {
            Some(finish) => Finish::step(finish),
            None if !pareto.step(bound * (1.0 - limits.tolerance)) => Some(Status::Infeasible),
            None => (pareto.misfit() <= allowed).then_some(Status::Converged),
        };
        if control.is_observed() {
            write(&pareto, &finish, &mut x);
            control.report(k, &x, || norm1(&problem.sizes(&x)));
        }
        match (ending, &finish) {
            (Some(Status::Stalled), Some(_)) if !problem.is_small() => finish = None,
            (Some(status), _) => return Progress::End(status),
            (None, None) if k == ROUGH_STEPS && sigma > 0.0 && !problem.is_grouped() => {
                finish = Finish::new(&scaled, &pareto, bound)
            }
            (None, _) => {}
        }
        Progress::Change(f64::INFINITY)
    });
    write(&pareto, &finish, &mut x);
    let solution = Solution::new(name, problem, x, status, iterations);
    Ok(match status {
        Status::Converged if sigma > 0.0 && solution.residual > sigma => {
            Solution { status: Status::Stalled, ..solution }
        }
        Status::Infeasible => {
            let note = format!(
                "The best fit leaves a residual of {:.3e}, above σ = {sigma:.3e}.",
                solution.residual
            );
            solution.noting(note)
        }
        _ => solution,
    })
}

/// The search for the lasso whose residual is σ. On one support ‖r‖² = ‖b⊥‖² + λ²‖z‖², which gives
/// the next λ in closed form, and a bracket keeps that safe.
struct Finish<'a> {
    set: ActiveSet<'a>,
    lambda: f64,
    bracket: (f64, f64),
    /// The residual must end between σ − 2·margin and σ.
    sigma: f64,
    margin: f64,
}

impl<'a> Finish<'a> {
    fn new(problem: &'a Problem, rough: &Pareto, sigma: f64) -> Option<Self> {
        let mut set = ActiveSet::new(problem);
        let count = rough.x.iter().filter(|&&x| x != 0.0).count();
        set.can_hold(2 * count).then(|| {
            set.start_at(&rough.x, problem.b.len() / 4);
            let (bracket, margin) = ((0.0, set.largest_lambda), ROUNDING.max(1e-11 * sigma));
            Self { set, lambda: rough.lambda.min(bracket.1), bracket, sigma, margin }
        })
    }

    fn step(&mut self) -> Option<Status> {
        match self.set.step(self.lambda) {
            Step::Moved => return None,
            Step::GaveUp => return Some(Status::Stalled),
            Step::Optimal => {}
        }
        let ((outside, slope), goal) = (self.set.misfit_terms, self.sigma - self.margin);
        let misfit = libm::hypot(outside, self.lambda * slope);
        if (misfit - goal).abs() <= 0.5 * self.margin {
            return Some(Status::Converged);
        }
        *(if misfit > goal { &mut self.bracket.1 } else { &mut self.bracket.0 }) = self.lambda;
        let (low, high) = self.bracket;
        if high <= 1e-17 * self.set.largest_lambda {
            return Some(Status::Infeasible);
        }
        if high - low <= 1e-14 * high {
            self.lambda = low;
            return (misfit <= self.sigma).then_some(Status::Converged);
        }
        self.lambda = match ((goal - outside) * (goal + outside)).sqrt() / slope {
            lambda if low < lambda && lambda < high => lambda,
            _ => (low.sqrt() * high.sqrt()).max(0.2 * high),
        };
        None
    }
}
