//! Where no support stands out: an average of many fits, weighted by their errors on held-out rows.
//!
//! The members are the [`lasso`] and its relaxations along λ, [`ridge`] regression along λ, and the
//! two fits of the [`subsets`]: the best support and the posterior mean. Every fold fits them all.

mod lasso;
mod ridge;
mod subsets;
mod weights;

use rayon::prelude::*;

use super::estimate::{Estimate, Kind};
use super::least_squares::by_size;
use super::small::Posterior;
use super::stages::Stages;
use crate::Result;
use crate::linalg::{axpy, dot, peak, scale};
use crate::recovery::Problem;
use crate::recovery::engines::folds::{Folds, Split, USUAL_FOLDS};
use lasso::LassoMembers;
use ridge::RidgePath;
use weights::{Family, Member, beats};

/// A problem too large to factorise gets half the folds, and none beyond this many columns.
const MOST_COLUMNS: usize = 1 << 18;
/// The standard errors by which the average must beat a clear support, and beat 0.
const OVER_A_SUPPORT: f64 = 1.0;
const OVER_ZERO: f64 = 2.0;
/// Or the noise variances by which it must beat 0, since a few large residuals blunt that test.
const BY_CHANCE: f64 = 4.0;
/// A support must beat the lasso by so many standard errors, or lie within so many noise variances of the average.
const OVER_THE_LASSO: f64 = 1.5;
const NEAR: f64 = 0.5;
/// A column with this probability shows a signal, whatever the held-out rows say.
const CONVINCING: f64 = 0.75;
/// The sampler assumes that there is a signal. Doubt of that falls from a half by a factor of e for so
/// many noise variances by which the average beats 0. More names fewer columns of noise, and of weak signals.
const DOUBT: f64 = 8.0;

struct Average {
    x: Vec<f64>,
    /// On the held-out rows: its own residuals, the lasso's, and the best support's if the folds sought it.
    residuals: Vec<f64>,
    of_lasso: Vec<f64>,
    of_best_support: Option<Vec<f64>>,
    posterior: Posterior,
}

/// Whether a problem too large to factorise can afford folds, given the size of its best support.
pub(super) fn is_affordable(problem: &Problem, nonzeros: usize) -> bool {
    let (m, n) = problem.shape();
    let rows = if Folds::reduces(problem, USUAL_FOLDS / 2 + 1) { n } else { m };
    n <= MOST_COLUMNS && 2 * nonzeros <= lasso::most_nonzeros(rows)
}

/// The average; or the `incumbent`, if its columns are all `clear` and say much the same; or 0, if
/// there is nothing to find.
pub(super) fn judge(
    problem: &Problem,
    incumbent: Estimate,
    clear: &[usize],
    stages: &mut Stages,
) -> Result<Estimate> {
    let (m, n) = problem.shape();
    let count = if problem.is_small() { USUAL_FOLDS } else { USUAL_FOLDS / 2 };
    let Ok(mut folds) = Folds::new(m, count)?.and_none().split(problem, false) else {
        // Some fold has nothing but zeros to learn from.
        return Ok(incumbent);
    };
    let whole = folds.pop().expect("the fold that holds out nothing");
    let Average { x, residuals, of_lasso, of_best_support, posterior } =
        average(&folds, &whole, &incumbent, clear)?;
    stages.finish_one(&x, 0.99);

    let is_clear = !clear.is_empty() && clear.len() == by_size(&incumbent.x).len();
    // Least squares on k columns is itself uncertain by k noise variances.
    let margin = (1.0 + 0.5 * clear.len() as f64) * posterior.variance;
    let is_sharp = is_clear && squared_gap(problem, &incumbent.x, &posterior.mean) < margin;
    let is_as_good = of_best_support.is_none_or(|own| {
        let is_near = squared_gap(problem, &incumbent.x, &x) < NEAR * posterior.variance;
        !beats(&residuals, &own, OVER_A_SUPPORT)
            && (is_near || beats(&own, &of_lasso, OVER_THE_LASSO))
    });
    if is_sharp && is_as_good {
        return Ok(incumbent);
    }
    let zero = vec![0.0; n];
    let of_zero: Vec<f64> = folds.iter().flat_map(|fold| fold.held_out_residuals(&zero)).collect();
    let explains = dot(&residuals, &residuals) * (1.0 + BY_CHANCE / m as f64)
        < dot(&of_zero, &of_zero)
        || beats(&residuals, &of_zero, OVER_ZERO);
    if peak(&posterior.inclusion) < CONVINCING && !explains {
        let marginals = Some(posterior.marginals(&zero));
        return Ok(Estimate { x: zero, kind: Kind::Sparse, marginals, ..incumbent });
    }
    let variance = posterior.variance.min(dot(&residuals, &residuals) / m as f64);
    let mut marginals = posterior.marginals(&x);
    let gain = m as f64 * libm::log(dot(&of_zero, &of_zero) / dot(&residuals, &residuals));
    let of_any_signal = 1.0 - 0.5 * libm::exp(-gain.max(0.0) / DOUBT);
    scale(of_any_signal, &mut marginals.probabilities);
    let (marginals, residuals) = (Some(marginals), Some(residuals));
    Ok(Estimate { x, kind: Kind::Ensemble { variance }, marginals, residuals, ..incumbent })
}

fn average(
    folds: &[Split],
    whole: &Split,
    incumbent: &Estimate,
    clear: &[usize],
) -> Result<Average> {
    let (criterion, support) = (incumbent.criterion, by_size(&incumbent.x));
    let lasso = LassoMembers::validate(folds, whole);
    let ridge = validate(
        folds,
        |_| Family::Ridge,
        |_, fold| RidgePath::new(&fold.training).fits().collect(),
    );
    let mut subsets = Vec::new();
    if subsets::is_cheap(whole, &lasso.pilot(0), support.len()) {
        let fit =
            |place, fold: &Split| subsets::in_fold(fold, criterion, &lasso.pilot(place), clear);
        subsets = validate(folds, |index| [Family::BestSupport, Family::PosteriorMean][index], fit);
    }
    whole.training.check_cancelled()?;
    let members: Vec<&Member> = [&lasso.members, &ridge, &subsets].into_iter().flatten().collect();
    let weights = weights::of(&members);
    let mut residuals = vec![0.0; whole.rows];
    members
        .iter()
        .zip(&weights)
        .for_each(|(member, &weight)| member.add_to(&mut residuals, weight));

    let (lasso_weights, rest) = weights.split_at(lasso.members.len());
    let (ridge_weights, subset_weights) = rest.split_at(ridge.len());
    let (mut x, pilot) = lasso.combine(whole, lasso_weights);
    if peak(ridge_weights) > 0.0 {
        let path = RidgePath::new(&whole.training);
        path.fits().zip(ridge_weights).for_each(|(fit, &weight)| axpy(weight, &fit, &mut x));
    }
    let error = dot(&residuals, &residuals) / whole.rows as f64;
    let posterior = subsets::posterior(whole, criterion, (&pilot, &support), error);
    for (fit, &weight) in [&incumbent.x, &posterior.mean].into_iter().zip(subset_weights) {
        axpy(weight, fit, &mut x);
    }
    let of_best_support = subsets.into_iter().next().map(|member| member.residuals);
    Ok(Average {
        x,
        residuals,
        of_lasso: lasso.best_residuals().to_vec(),
        of_best_support,
        posterior,
    })
}

/// The members that `fit` gives for the fold at each place, in one order for all folds.
fn validate(
    folds: &[Split],
    family: impl Fn(usize) -> Family,
    fit: impl Fn(usize, &Split) -> Vec<Vec<f64>> + Sync,
) -> Vec<Member> {
    let residuals = |(place, fold): (usize, &Split)| {
        fit(place, fold).iter().map(|x| fold.held_out_residuals(x)).collect()
    };
    let by_fold: Vec<Vec<Vec<f64>>> = folds.par_iter().enumerate().map(residuals).collect();
    (0..by_fold[0].len()).map(|index| Member::pooled(family(index), &by_fold, index)).collect()
}

/// ‖A(x − y)‖₂².
fn squared_gap(problem: &Problem, x: &[f64], y: &[f64]) -> f64 {
    let mut gap = problem.residuals_of(x);
    axpy(-1.0, &problem.residuals_of(y), &mut gap);
    dot(&gap, &gap)
}
