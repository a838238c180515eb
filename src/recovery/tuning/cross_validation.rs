//! K-fold cross-validation of any solver, at one λ or along a path.

use super::held_out::{FOLDS_SHARE, HeldOut};
use super::path::{GRID_ONLY, ROUGHLY, is_tall};
use crate::recovery::engines::folds::Folds;
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::solve::Parameters;
use crate::{Error, Result, Stop};

/// With no parameters but these, a path depends on the rows only through their sums of squares.
const BLIND_TO_ROWS: &[&str] = &[
    "cv",
    "lambdas",
    "rho",
    "max_iter",
    "tol",
    "nonnegative",
    "intercept",
    "joint",
    "refit",
    "robust",
];

/// A method that takes its λ, or reports its error, from held-out rows.
pub(crate) struct CrossValidated<F> {
    pub(crate) folds: usize,
    pub(crate) parameters: Parameters,
    pub(crate) chooses_lambda: bool,
    /// Makes the method, with all its adapters.
    pub(crate) build: F,
}

/// A path's values of λ, and their errors on held-out rows.
pub(crate) struct Curve {
    pub(crate) lambdas: Vec<f64>,
    pub(crate) held_out: HeldOut,
}

impl<F: Fn(&Parameters) -> Box<dyn Solver> + Send + Sync> CrossValidated<F> {
    /// The method along these values of λ. What the user said of stopping goes before `stop`.
    fn path(&self, lambdas: Vec<f64>, stop: Stop) -> Parameters {
        let given = &self.parameters;
        let (tol, max_iter) =
            (given.tol.or(stop.tolerance), given.max_iter.or(stop.max_iterations));
        Parameters { lambdas: Some(lambdas), tol, max_iter, ..given.clone() }
    }

    pub(crate) fn curve(&self, problem: &Problem, control: &mut Control) -> Result<Curve> {
        let (given, folds) = (&self.parameters, self.folds);
        Folds::new(problem.matrix_shape().0, folds)?;
        let grid = Parameters {
            lambdas: Some(given.lambdas.clone().unwrap_or_default()),
            tol: GRID_ONLY.tolerance,
            max_iter: GRID_ONLY.max_iterations,
            ..given.clone()
        };
        let grid = (self.build)(&grid).solve(problem)?.path;
        let lambdas: Vec<f64> = grid.into_iter().filter_map(|point| point.lambda).collect();
        if lambdas.is_empty() {
            return Err(Error::no_result("no column varies, so there is no λ to choose"));
        }
        let is_reduced =
            is_tall(problem) && given.given().iter().all(|name| BLIND_TO_ROWS.contains(name));
        let fit = |training: &Problem, share: f64| {
            // The misfit grows with the number of rows, so λ must too.
            let path = self.path(lambdas.iter().map(|lambda| share * lambda).collect(), ROUGHLY);
            let path = Parameters { intercept: given.intercept && !is_reduced, ..path };
            let solution = (self.build)(&path).solve(training)?;
            Ok(if solution.path.is_empty() { vec![solution; lambdas.len()] } else { solution.path })
        };
        let held_out = match is_reduced {
            true => HeldOut::from_sums_of_squares(problem, (folds, given.intercept), control, fit)?,
            false => HeldOut::new(problem, folds, control, fit)?,
        };
        Ok(Curve { lambdas, held_out })
    }

    /// The answer on all rows at this place of the curve.
    pub(crate) fn answer_at(
        &self,
        problem: &Problem,
        (curve, place): (&Curve, usize),
        control: &mut Control,
    ) -> Result<Solution> {
        let method = (self.build)(&self.path(curve.lambdas[..=place].to_vec(), Stop::default()));
        let solution = control.during(FOLDS_SHARE..1.0, |own| method.solve_with(problem, own))?;
        let cv_curve = curve.lambdas.iter().copied().zip(curve.held_out.errors()).collect();
        Ok(Solution { cv_curve, path: Vec::new(), ..solution })
    }

    fn tune(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        if control.start.is_some() {
            return Err(Error::invalid(
                "a search for lambda chooses its own starts; give a lambda, or no start",
            ));
        }
        let curve = self.curve(problem, &mut control)?;
        let best = curve.held_out.best();
        let solution = self.answer_at(problem, (&curve, best), &mut control)?;
        let (lambda, error) = solution.cv_curve[best];
        let mut note = format!(
            "λ = {lambda:.3e} had the least error on held-out rows, in {} folds.",
            self.folds
        );
        if best > 0 && best + 1 == curve.lambdas.len() {
            note += " It is the least that was tried, so a smaller one may do better.";
        }
        Ok(with_error(solution.noting(note), error))
    }

    fn assess(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        let start = control.start.clone();
        let fit = |training: &Problem, share: f64| {
            let lambda = self.parameters.lambda.map(|lambda| share * lambda);
            let method = (self.build)(&Parameters { lambda, ..self.parameters.clone() });
            let own = Control { start: start.clone(), ..Control::new() };
            Ok(vec![method.solve_with(training, own)?])
        };
        let error = HeldOut::new(problem, self.folds, &mut control, fit)?.errors()[0];
        let method = (self.build)(&self.parameters);
        let solution = control.during(FOLDS_SHARE..1.0, |own| method.solve_with(problem, own))?;
        Ok(with_error(solution, error))
    }
}

fn with_error(solution: Solution, error: f64) -> Solution {
    if !error.is_finite() {
        return solution.noting(
            "There is no error on held-out rows: a fold had no answer, or its squares overflow.",
        );
    }
    Solution { cv_error: Some(error), ..solution }
}

impl<F: Fn(&Parameters) -> Box<dyn Solver> + Send + Sync> Solver for CrossValidated<F> {
    fn name(&self) -> String {
        (self.build)(&self.parameters).name()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        if self.chooses_lambda {
            self.tune(problem, control)
        } else {
            self.assess(problem, control)
        }
    }
}
