//! The lasso and its relaxations. All folds go down the path together, and stop once it gets worse.

use rayon::prelude::*;

use super::weights::{Family, Member};
use crate::linalg::axpy;
use crate::recovery::auto::least_squares::{by_size, scatter};
use crate::recovery::engines::folds::Split;
use crate::recovery::engines::lasso_path::LassoPath;
use crate::recovery::engines::rows::gather;

/// The weights of the lasso's answer beside least squares on its support.
const RELAXATIONS: [f64; 3] = [1.0, 0.5, 0.0];
/// Each λ is this share of the one before, down to about 10⁻⁶ of the first.
const STEP: f64 = 0.85;
const MOST_STEPS: usize = 85;
/// The path ends when the lasso's error is above its least by this many noise variances.
const HOPELESS: f64 = 30.0;
/// Or when every fold's refit leaves less than this share of that least error, and so interpolates.
const SATURATED: f64 = 1e-3;
/// Of one path, about m·k².
const MOST_WORK: f64 = 1e9;

/// The largest support that a path on so many rows can afford.
pub(super) fn most_nonzeros(rows: usize) -> usize {
    (MOST_WORK / rows as f64).sqrt() as usize
}

pub(super) struct LassoMembers {
    lambdas: Vec<f64>,
    /// For each λ in turn, each relaxation.
    pub(super) members: Vec<Member>,
    /// The place of the lasso's best λ, and each fold's columns and entries there.
    best: usize,
    pilots: Vec<(Vec<usize>, Vec<f64>)>,
    columns: usize,
}

impl LassoMembers {
    pub(super) fn validate(folds: &[Split], whole: &Split) -> Self {
        let (rows, columns) = whole.training.shape();
        let most = if whole.training.is_small() { columns } else { most_nonzeros(rows) };
        let mut paths: Vec<_> = folds.iter().map(|fold| LassoPath::new(&fold.training)).collect();
        let mut found =
            Self { lambdas: Vec::new(), members: Vec::new(), best: 0, pilots: Vec::new(), columns };
        let (mut lambda, mut least) =
            (LassoPath::new(&whole.training).largest_lambda(), f64::INFINITY);
        for place in 0..MOST_STEPS {
            let advance = |(path, fold): (&mut LassoPath, &Split)| {
                path.advance(lambda * fold.rows as f64 / whole.rows as f64);
                RELAXATIONS.map(|gamma| fold.held_out_residuals(&path.relaxed(gamma))).to_vec()
            };
            let by_fold: Vec<_> = paths.par_iter_mut().zip(folds).map(advance).collect();
            let members: Vec<_> = (0..RELAXATIONS.len())
                .map(|index| Member::pooled(Family::Lasso(index), &by_fold, index))
                .collect();
            let error = members[0].error();
            found.members.extend(members);
            found.lambdas.push(lambda);
            if error < least || place == 0 {
                let sparse = |x: Vec<f64>| (by_size(&x), gather(&x, &by_size(&x)));
                (least, found.best) = (error, place);
                found.pilots = paths.iter().map(|path| sparse(path.lasso())).collect();
            }
            let interpolates = |(path, fold): (&LassoPath, &Split)| {
                path.refitted_rss() + fold.unreachable < SATURATED * least
            };
            if error - least > HOPELESS * least / whole.rows as f64
                || paths.iter().zip(folds).all(interpolates)
                || paths.iter().any(|path| path.nonzeros() > most)
                || whole.training.is_cancelled()
            {
                break;
            }
            lambda *= STEP;
        }
        found
    }

    /// The lasso's held-out residuals at the best λ.
    pub(super) fn best_residuals(&self) -> &[f64] {
        &self.members[self.best * RELAXATIONS.len()].residuals
    }

    /// The lasso's answer in the fold at this place, at the best λ.
    pub(super) fn pilot(&self, fold: usize) -> Vec<f64> {
        let (columns, entries) = &self.pilots[fold];
        scatter(self.columns, columns, entries)
    }

    /// On all rows, the weighted sum of the members and the lasso's answer at the best λ.
    pub(super) fn combine(&self, whole: &Split, weights: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (mut sum, mut pilot) = (vec![0.0; self.columns], Vec::new());
        let last = weights
            .iter()
            .rposition(|&weight| weight > 0.0)
            .map_or(0, |index| index / RELAXATIONS.len());
        let mut path = LassoPath::new(&whole.training);
        for (place, weights) in
            weights.chunks(RELAXATIONS.len()).enumerate().take(last.max(self.best) + 1)
        {
            path.advance(self.lambdas[place]);
            for (&gamma, &weight) in
                RELAXATIONS.iter().zip(weights).filter(|(_, weight)| **weight > 0.0)
            {
                axpy(weight, &path.relaxed(gamma), &mut sum);
            }
            if place == self.best {
                pilot = path.lasso();
            }
        }
        (sum, pilot)
    }
}
