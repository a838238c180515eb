//! The errors of several candidates on rows that they were not fitted to.

use crate::Result;
use crate::linalg::{argmax, dot, peak};
use crate::recovery::engines::folds::Folds;
use crate::recovery::engines::rows::centre;
use crate::recovery::{Control, Problem, Solution};

/// The folds' share of the work of a cross-validated run.
pub(crate) const FOLDS_SHARE: f64 = 0.9;

/// For each candidate, its error at each entry of b while that entry's row was held out. A candidate
/// with no answer in a fold has NaN there.
pub(crate) struct HeldOut {
    pub(crate) residuals: Vec<Vec<f64>>,
    /// The real or complex entries of b.
    entries: usize,
}

impl HeldOut {
    /// `fit` gets each fold's training problem and its share of the rows, and gives the candidates.
    pub(crate) fn new(
        problem: &Problem,
        folds: usize,
        control: &mut Control,
        fit: impl Fn(&Problem, f64) -> Result<Vec<Solution>> + Sync,
    ) -> Result<Self> {
        let m = problem.matrix_shape().0;
        let folds = Folds::new(m, folds)?;
        Self::gather(problem, &folds, control, |fold| {
            let (rows, places) = (folds.training(fold), places(problem, &folds, fold));
            let candidates = fit(&problem.rows(&rows)?, rows.len() as f64 / m as f64)?;
            Ok(residuals_of(&candidates, |solution| {
                let fitted = solution.predict(problem.operator().as_ref());
                places.iter().map(|&place| fitted[place] - problem.b[place]).collect()
            }))
        })
    }

    /// The same for a `fit` that needs only sums of squares, so that a tall fold can become a square
    /// one. With `intercept` each fold is centred, and `fit` should add no offset of its own.
    pub(crate) fn from_sums_of_squares(
        problem: &Problem,
        (folds, intercept): (usize, bool),
        control: &mut Control,
        fit: impl Fn(&Problem, f64) -> Result<Vec<Solution>> + Sync,
    ) -> Result<Self> {
        let m = problem.b.len();
        let folds = Folds::new(m, folds)?;
        let splits = folds.split(problem, intercept)?;
        Self::gather(problem, &folds, control, |fold| {
            let split = &splits[fold];
            let candidates = fit(&split.training, split.rows as f64 / m as f64)?;
            Ok(residuals_of(&candidates, |solution| split.held_out_residuals(&solution.x.to_vec())))
        })
    }

    fn gather(
        problem: &Problem,
        folds: &Folds,
        control: &mut Control,
        of_fold: impl Fn(usize) -> Result<Vec<Vec<f64>>> + Sync,
    ) -> Result<Self> {
        let by_fold = control.observer.during(0.0..FOLDS_SHARE, |mut observer| {
            observer.in_parallel(folds.len(), |fold, _| of_fold(fold))
        });
        let by_fold = by_fold.into_iter().collect::<Result<Vec<_>>>()?;
        let count = by_fold.iter().map(Vec::len).min().unwrap_or(0);
        let mut residuals = vec![vec![0.0; problem.b.len()]; count];
        for (fold, candidates) in by_fold.iter().enumerate() {
            let places = places(problem, folds, fold);
            for (all, errors) in residuals.iter_mut().zip(candidates) {
                places.iter().zip(errors).for_each(|(&place, &error)| all[place] = error);
            }
        }
        Ok(Self { residuals, entries: problem.b.len() / problem.stacking().parts() })
    }

    /// The mean squared error of each candidate.
    pub(crate) fn errors(&self) -> Vec<f64> {
        self.residuals.iter().map(|errors| dot(errors, errors) / self.entries as f64).collect()
    }

    /// The first candidate with the least error.
    pub(crate) fn best(&self) -> usize {
        argmax(self.errors().iter().map(|error| if error.is_nan() { f64::MIN } else { -error }))
    }

    /// By how many standard errors the candidate's squared errors lie below those of x = 0.
    pub(crate) fn lead_over_zero(&self, candidate: usize, b: &[f64]) -> f64 {
        let unit = peak(b);
        let gain = |(residual, b): (&f64, &f64)| (b - residual) / unit * ((b + residual) / unit);
        let mut gains: Vec<f64> = self.residuals[candidate].iter().zip(b).map(gain).collect();
        let total: f64 = gains.iter().sum();
        centre(&mut gains);
        total / dot(&gains, &gains).sqrt().max(f64::MIN_POSITIVE)
    }
}

/// The entries of b that a fold holds out.
fn places(problem: &Problem, folds: &Folds, fold: usize) -> Vec<usize> {
    let (rows, m) = (folds.held_out(fold), problem.matrix_shape().0);
    let of_block = |block: usize| rows.iter().map(move |row| block * m + row);
    (0..problem.stacking().blocks()).flat_map(of_block).collect()
}

fn residuals_of(candidates: &[Solution], measure: impl Fn(&Solution) -> Vec<f64>) -> Vec<Vec<f64>> {
    let of_one = |solution: &Solution| {
        let mut residuals = measure(solution);
        if !solution.status.has_answer() {
            residuals.fill(f64::NAN);
        }
        residuals
    };
    candidates.iter().map(of_one).collect()
}
