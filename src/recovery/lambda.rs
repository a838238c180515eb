//! λ, ρ and the noise level from the data, for a named method that was given none.
//!
//! An entry stays at 0 while its column's correlation with the residual is below λ times the slope
//! of the penalty there. So λ is the correlation that noise alone reaches, over that slope, both
//! taken at the answer of [`Auto`].

use super::{Auto, Control, Problem, Solution, Solver};
use crate::linalg::{norm, peak};
use crate::penalty::Penalty;
use crate::{Error, Result};

/// The threshold in standard deviations is this times √(2·ln(n/k)), for k nonzero entries.
const THRESHOLD: f64 = 1.0;
/// The least threshold, as a share of max|Aᵀb|. On the paper's problems, with b scaled to a peak
/// of 1, this is about its λ = 10⁻⁴.
const LEAST_THRESHOLD: f64 = 5e-5;
/// ρ over the mean squared length of a column. The paper's matrices get its ρ = 1.
const RHO_FACTOR: f64 = 2.0;
/// The bound on the residual of exact data, as a share of ‖b‖₂, for a method that needs one.
const EXACT_BOUND: f64 = 1e-7;

/// The method that `build` makes from a λ and a ρ which suit each problem.
pub(super) struct FromData<P, F> {
    pub(super) penalty: P,
    pub(super) build: F,
}

impl<P: Penalty, S: Solver, F: Fn(f64, Option<f64>) -> S + Send + Sync> Solver for FromData<P, F> {
    fn name(&self) -> String {
        (self.build)(0.0, None).name()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        let pilot = Auto::default().solve(problem)?;
        let noise = problem.noise().or(pilot.noise).unwrap_or(0.0);
        let n = problem.shape().1 as f64;
        let length = norm(&problem.column_lengths()) / n.sqrt();
        let mut correlations = vec![0.0; problem.shape().1];
        problem.operator().adjoint(&problem.b, &mut correlations);
        let rarity = (n / pilot.nonzeros().max(1) as f64).max(2.0);
        let threshold = (THRESHOLD * noise * length * (2.0 * libm::log(rarity)).sqrt())
            .max(LEAST_THRESHOLD * peak(&correlations));
        let mut x = pilot.x.to_vec();
        if peak(&x) == 0.0 {
            x[0] = threshold / length / length;
        }
        let lambda =
            if threshold > 0.0 { threshold / slope_at_zero(&self.penalty, x) } else { 0.0 };
        let rho = RHO_FACTOR * length * length;
        if !(rho.is_normal() && (lambda.is_normal() || problem.peak() == 0.0)) {
            return Err(Error::invalid(
                "the squares of the data overflow or vanish, so no λ suits them; rescale A and b",
            ));
        }
        let informed = problem.clone().with_noise(noise)?;
        let solution = (self.build)(lambda, Some(rho)).solve_with(&informed, control)?;
        let reason = match problem.noise() {
            _ if noise == 0.0 => "data that are exact".into(),
            Some(_) => "the given noise level".into(),
            None => format!("an estimated noise level of {noise:.2e}"),
        };
        let note = format!("λ = {lambda:.3e} was chosen for {reason}.");
        Ok(Solution { noise: pilot.noise, ..solution }.noting(note))
    }
}

/// How fast the penalty grows as a new entry joins x, which is not 0.
fn slope_at_zero(penalty: &dyn Penalty, mut x: Vec<f64>) -> f64 {
    let (before, step) = (penalty.value(&x), 1e-6 * peak(&x));
    x.push(step);
    (penalty.value(&x) - before) / step
}

/// A method that needs a bound on the residual, with [`Auto`]'s estimate where none was given.
pub(super) struct EstimatedNoise<S>(pub(super) S);

impl<S: Solver> Solver for EstimatedNoise<S> {
    fn name(&self) -> String {
        self.0.name()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        if problem.sigma().is_some() {
            return self.0.solve_with(problem, control);
        }
        let pilot = Auto::default().solve(problem)?;
        let informed = problem.clone().with_noise(pilot.noise.unwrap_or(0.0))?;
        let sigma = informed.sigma().unwrap_or(0.0).max(EXACT_BOUND * norm(&problem.b));
        let solution = self.0.solve_with(&informed.with_sigma(sigma)?, control)?;
        let note =
            format!("The bound σ = {sigma:.3e} on the residual was estimated from the data.");
        Ok(Solution { noise: pilot.noise, ..solution }.noting(note))
    }
}
