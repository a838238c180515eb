//! λ, ρ and the noise level from the data, for a named method that was given none.
//!
//! An entry stays at 0 while its column's correlation with the residual is below λ times the slope
//! of the penalty there. So λ is the correlation that noise alone reaches, over that slope, both
//! taken at the answer of [`Auto`]. Where that answer is no clear, sparse fit, its noise level cannot
//! be trusted, and held-out rows choose λ.

use super::engines::folds::USUAL_FOLDS;
use super::engines::rows::centre;
use super::tuning::cross_validation::CrossValidated;
use super::tuning::path::{Family, Path, mean_column_length, slope_at_zero, suggested_rho};
use super::{Auto, Control, Problem, Solution, Solver};
use crate::linalg::{norm, peak};
use crate::solve::Parameters;
use crate::{Error, Result, Status, Stop};

/// The least threshold, as a share of max|Aᵀb|. On the paper's problems, with b scaled to a peak
/// of 1, this is about its λ = 10⁻⁴.
const LEAST_THRESHOLD: f64 = 5e-5;
/// The bound on the residual of exact data, as a share of ‖b‖₂, for a method that needs one.
const EXACT_BOUND: f64 = 1e-7;
/// A clear fit leaves less than this share of the spread of b, as a norm.
const CLEAR_FIT: f64 = 0.15;
/// With fewer rows, the folds say too little.
const FEWEST_ROWS: usize = USUAL_FOLDS;
/// The standard errors by which an answer must beat 0 on held-out rows.
const MARGIN: f64 = 1.5;

/// The family's method with a λ and a ρ which suit each problem.
pub(super) struct FromData {
    pub(super) family: Family,
    pub(super) stop: Stop,
}

impl Solver for FromData {
    fn name(&self) -> String {
        (self.family.build)(0.0, None, self.stop).name()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        let pilot = Auto::default().solve(problem)?;
        let can_hold_out = problem.matrix_shape().0 >= FEWEST_ROWS && control.start.is_none();
        let solution = if problem.noise().is_none() && can_hold_out && !is_clear(problem, &pilot) {
            self.by_held_out_rows(problem, control)?
        } else {
            self.by_noise_level(problem, &pilot, control)?
        };
        Ok(Solution { noise: pilot.noise, ..solution })
    }
}

fn is_clear(problem: &Problem, pilot: &Solution) -> bool {
    let (m, nonzeros) = (problem.b.len(), pilot.x.iter().filter(|&&x| x != 0.0).count());
    let mut spread = problem.b.to_vec();
    centre(&mut spread);
    let is_exact = pilot.residual <= EXACT_BOUND * norm(&problem.b);
    match pilot.status {
        _ if pilot.averaged => false,
        Status::Certified => true,
        Status::Converged if is_exact => 10 * nonzeros < 9 * m || m >= problem.shape().1,
        Status::Converged => 3 * nonzeros <= m && pilot.residual <= CLEAR_FIT * norm(&spread),
        _ => false,
    }
}

impl FromData {
    fn by_noise_level(
        &self,
        problem: &Problem,
        pilot: &Solution,
        control: Control,
    ) -> Result<Solution> {
        let noise = problem.noise().or(pilot.noise).unwrap_or(0.0);
        let length = mean_column_length(problem);
        let mut correlations = vec![0.0; problem.shape().1];
        problem.operator().adjoint(&problem.b, &mut correlations);
        let mut sizes = problem.sizes(&pilot.x.to_vec());
        let chosen = match problem.is_grouped() {
            true => sizes.iter().filter(|&&size| size > 0.0).count(),
            false => pilot.chosen().len(),
        };
        let rarity = (sizes.len() as f64 / chosen.max(1) as f64).max(2.0);
        // The norm of d standard normal numbers is about √(d − 1) before it has any luck.
        let usual_norm = (problem.shape().1 as f64 / sizes.len() as f64 - 1.0).sqrt();
        let deviations = usual_norm + (2.0 * libm::log(rarity)).sqrt();
        let threshold = (problem.noise_per_part(noise) * length * deviations)
            .max(LEAST_THRESHOLD * peak(&problem.sizes(&correlations)));
        if peak(&sizes) == 0.0 {
            sizes[0] = threshold / length / length;
        }
        let lambda = if threshold > 0.0 {
            threshold / slope_at_zero(&*self.family.penalty, sizes)
        } else {
            0.0
        };
        let rho = suggested_rho(length);
        if !(rho.is_normal() && (lambda.is_normal() || problem.peak() == 0.0)) {
            return Err(Error::invalid(
                "the squares of the data overflow or vanish, so no λ suits them; rescale A and b",
            ));
        }
        let informed = problem.clone().with_noise(noise)?;
        let solution =
            (self.family.build)(lambda, Some(rho), self.stop).solve_with(&informed, control)?;
        let reason = match problem.noise() {
            _ if noise == 0.0 => "data that are exact".into(),
            Some(_) => "the given noise level".into(),
            None => format!("an estimated noise level of {noise:.2e}"),
        };
        Ok(solution.noting(format!("λ = {lambda:.3e} was chosen for {reason}.")))
    }

    fn by_held_out_rows(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        let (tol, max_iter) = (self.stop.tolerance, self.stop.max_iterations);
        let search = CrossValidated {
            folds: USUAL_FOLDS,
            parameters: Parameters { tol, max_iter, ..Parameters::default() },
            chooses_lambda: true,
            build: |given: &Parameters| -> Box<dyn Solver> {
                let lambdas = given.lambdas.clone().unwrap_or_default();
                Box::new(Path { family: Some(self.family.clone()), lambdas, stop: given.stop() })
            },
        };
        let curve = search.curve(problem, &mut control)?;
        let best = curve.held_out.best();
        if best > 0 && curve.held_out.lead_over_zero(best, &problem.b) > MARGIN {
            return Ok(search.answer_at(problem, (&curve, best), &mut control)?.noting(format!(
                "No clear noise level was found, so held-out rows chose λ = {:.3e}.",
                curve.lambdas[best]
            )));
        }
        Ok(search.answer_at(problem, (&curve, 0), &mut control)?.noting(
            "No answer predicted held-out rows clearly better than 0, so λ is the largest. If the \
             data are exact, give a noise level of 0.",
        ))
    }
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
