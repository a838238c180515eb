//! The lasso and the relaxed lasso, tuned by cross-validation along a warm-started path.

use rayon::prelude::*;

use crate::Result;
use crate::Status;
use crate::error::non_negative;
use crate::linalg::{argmax, axpy, dot};
use crate::penalty::L1;
use crate::recovery::engines::folds::{Folds, Split, USUAL_FOLDS};
use crate::recovery::engines::lasso_path::LassoPath;
use crate::recovery::run::unless_zero;
use crate::recovery::{Apg, Control, Problem, Solution, Solver};

/// The grid of scikit-learn's `LassoCV`: so many values, down to this share of the largest.
pub(crate) const LASSO_GRID: (usize, f64) = (100, 1e-3);
/// The weights of the lasso's answer beside its refit, as in glmnet.
const RELAXATIONS: [f64; 5] = [1.0, 0.75, 0.5, 0.25, 0.0];

/// The lasso, at the λ with the least error on held-out rows in ten folds.
///
/// It tries 100 values of λ, from the least that gives 0 down to a thousandth of that. Like
/// [`Lasso`](super::lasso::Lasso) it takes the columns in their own units.
#[derive(Clone, Debug, Default)]
pub struct LassoCv {
    relaxed: bool,
}

impl LassoCv {
    /// The relaxed lasso: the folds also choose how far the answer moves toward least squares on its support.
    pub fn relaxed() -> Self {
        Self { relaxed: true }
    }
}

impl Solver for LassoCv {
    fn name(&self) -> String {
        if self.relaxed { "relaxed-lasso" } else { "lasso-cv" }.into()
    }

    fn solve_with(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        problem.refuse_groups(&self.name())?;
        unless_zero(&self.name(), problem, &mut control, |_, _| {
            let m = problem.b.len();
            let lambdas = grid(LassoPath::new(problem).largest_lambda(), LASSO_GRID)?;
            let gammas = if self.relaxed { &RELAXATIONS[..] } else { &RELAXATIONS[..1] };
            let splits = Folds::new(m, USUAL_FOLDS.min(m).max(2))?.split(problem, false)?;
            let errors = held_out_errors(&splits, m, &lambdas, gammas)?;
            let best = argmax(errors.iter().map(|error| -error));
            let (place, gamma) = (best / gammas.len(), gammas[best % gammas.len()]);
            let mut x = Vec::new();
            walk(problem, &lambdas[..=place], &[gamma], |answer| x = answer)?;
            let solution = Solution::new(self.name(), problem, x, Status::Converged, place + 1);
            let at_gamma = errors.chunks(gammas.len()).map(|row| row[best % gammas.len()]);
            let cv_curve = lambdas.iter().copied().zip(at_gamma).collect();
            Ok(Solution { lambda: Some(lambdas[place]), cv_curve, ..solution })
        })
    }
}

/// `count` values in equal ratios, from `largest` down to the share `least` of it.
pub(crate) fn grid(largest: f64, (count, least): (usize, f64)) -> Result<Vec<f64>> {
    non_negative("the largest λ for these data", largest)?;
    Ok((0..count)
        .map(|place| largest * libm::pow(least, place as f64 / (count - 1) as f64))
        .collect())
}

/// The lasso's answer at each of the falling `lambdas`.
pub(crate) fn lasso_path(problem: &Problem, lambdas: &[f64]) -> Result<Vec<Vec<f64>>> {
    let mut answers = Vec::new();
    walk(problem, lambdas, &[1.0], |x| answers.push(x))?;
    Ok(answers)
}

/// For each λ in turn, the error at each γ.
fn held_out_errors(
    splits: &[Split],
    rows: usize,
    lambdas: &[f64],
    gammas: &[f64],
) -> Result<Vec<f64>> {
    let sums_of_squares = |split: &Split| {
        let share = split.rows as f64 / rows as f64;
        let (lambdas, mut sums): (Vec<f64>, _) =
            (lambdas.iter().map(|lambda| share * lambda).collect(), Vec::new());
        walk(&split.training, &lambdas, gammas, |x| {
            let residuals = split.held_out_residuals(&x);
            sums.push(dot(&residuals, &residuals));
        })?;
        Ok(sums)
    };
    let mut errors = vec![0.0; lambdas.len() * gammas.len()];
    for sums in splits.par_iter().map(sums_of_squares).collect::<Result<Vec<_>>>()? {
        axpy(1.0 / rows as f64, &sums, &mut errors);
    }
    Ok(errors)
}

/// Hands `take` the relaxed lasso at each λ and γ. Once the support outgrows a dense factorisation,
/// accelerated gradients carry on, and nothing is relaxed.
fn walk(
    problem: &Problem,
    lambdas: &[f64],
    gammas: &[f64],
    mut take: impl FnMut(Vec<f64>),
) -> Result<()> {
    let (mut path, mut beyond): (_, Option<Vec<f64>>) = (LassoPath::new(problem), None);
    for &lambda in lambdas {
        problem.check_cancelled()?;
        if beyond.is_none() && (path.advance(lambda) || problem.is_small()) {
            gammas.iter().for_each(|&gamma| take(path.relaxed(gamma)));
            continue;
        }
        let x = beyond.get_or_insert_with(|| path.lasso());
        *x = Apg::new(L1, lambda).solve_from(problem, x.as_slice().into())?.x.to_vec();
        gammas.iter().for_each(|_| take(x.clone()));
    }
    Ok(())
}
