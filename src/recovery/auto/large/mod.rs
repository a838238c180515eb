//! The search on a problem too large to factorise. Its cost follows the number of products with A.

mod batch;
mod dependent;
mod lookalikes;
mod pursuit;
mod support;
mod working_set;

pub(super) use lookalikes::lookalikes;
use pursuit::Pursuit;
use support::Support;

use super::criterion::{EXACT, FADING};
use super::estimate::{Estimate, Kind, Marginals};
use super::least_squares::{LeastSquares, TIGHT, scatter};
use super::stages::Stages;
use super::standardised::Standardised;
use super::steps::Steps;
use super::{compressible, ensemble, ratio};
use crate::Result;
use crate::linalg::dot;

/// Where many entries are worth less than this many times the threshold to enter, many more are lost.
const LOST: f64 = 2.0;
/// A pursuit that leaves more than this of ‖b‖² may have failed, and left signal.
const POOR_FIT: f64 = 0.01;
/// Wider weights would fit large entries better, but slow a first-order method down.
const WIDEST_WEIGHTS: f64 = 5.0;
/// A fit with many entries takes up some noise, so its residual should be this share of the noise.
const BOUND_SHARE: f64 = 0.8;

/// One pursuit from the start, which is all that most exact problems need.
pub(super) fn shortcut(
    data: &Standardised,
    start: Option<&[f64]>,
    stages: &mut Stages,
) -> Result<Estimate> {
    let pursuit = Pursuit::new(data, true);
    let incumbent = pursuit.run(start.unwrap_or_default(), (0.0, 0.3), stages)?;
    let mut found = pursuit.estimate(&incumbent);
    let doubtful =
        incumbent.rss > POOR_FIT || pursuit.criterion.fades(&incumbent.losses, incumbent.rss, LOST);
    if found.kind == Kind::Sparse && doubtful {
        found.kind = Kind::Truncated;
    }
    Ok(found)
}

pub(super) fn solve(
    data: &Standardised,
    steps: Steps,
    start: Option<Vec<f64>>,
    stages: &mut Stages,
) -> Result<Estimate> {
    let (problem, pursuit) = (&data.problem, Pursuit::new(data, steps.search));
    let (criterion, (m, n)) = (pursuit.criterion, problem.shape());
    let mut incumbent = pursuit.run(&start.unwrap_or_default(), (0.0, 0.3), stages)?;
    if !incumbent.is_exact() && stages.allows_more() {
        // The ℓ1 answer aims below what the pursuit left, and far below if that may be signal.
        let unexplained = criterion.residual_variance(incumbent.chosen.len(), incumbent.rss).sqrt();
        let share = if incumbent.rss > POOR_FIT && m <= n { 0.02 } else { 0.7 };
        let noise = problem.noise().unwrap_or(share * unexplained);
        let x = ratio::on_noisy_data(problem, noise, steps)?;
        stages.finish_one(&x, 0.6);
        incumbent = incumbent.or_better(pursuit.run(&x, (0.6, 0.8), stages)?);
        incumbent = working_set::improve(&pursuit, incumbent, steps, stages)?;
    }
    if incumbent.is_exact() {
        return Ok(pursuit.estimate(&incumbent));
    }
    if m >= n
        && !problem.is_nonnegative()
        && !criterion.is_noise(incumbent.chosen.len(), incumbent.rss)
    {
        let (all, mut x): (Vec<usize>, _) =
            ((0..n).collect(), scatter(n, &incumbent.chosen, &incumbent.x));
        let residual = LeastSquares::new(data, &all)?.improve(&problem.b, &mut x, TIGHT);
        let is_exact = dot(&residual, &residual) <= EXACT * EXACT;
        if is_exact && incumbent.rss > 1e-10 && (m > n || criterion.given.is_some()) {
            return Ok(Estimate::new(x, Kind::Exact, criterion, n));
        }
    }
    inexact(&pursuit, &incumbent, steps)
}

/// The incumbent if it stands out, and otherwise a weighted ℓ1 fit around it.
fn inexact(pursuit: &Pursuit, incumbent: &Support, steps: Steps) -> Result<Estimate> {
    let (problem, mut found) = (&pursuit.data.problem, pursuit.estimate(incumbent));
    let (criterion, k, rss) = (pursuit.criterion, incumbent.chosen.len(), incumbent.rss);
    let fades = |margin| criterion.fades(&incumbent.losses, rss, margin);
    let wide = criterion.count < criterion.columns;
    let above_noise = criterion.given.is_some() && !criterion.is_noise(k, rss);
    let lacking = wide && above_noise && (fades(FADING) || !criterion.suffices(k, rss));
    if lacking || (fades(FADING) && criterion.given.is_none()) {
        found.kind = Kind::Truncated;
    }
    // Where the fit is close, a weighted ℓ1 fit does as well as folds would, at far less cost.
    if steps.averaging && ensemble::is_affordable(problem, k) && (!wide || rss > 2.0 * POOR_FIT) {
        found.clear = criterion.doubts((&incumbent.chosen, &incumbent.losses), rss);
    }
    if found.clear.is_none() && steps.averaging && (lacking || (fades(LOST) && wide)) {
        let variance = criterion.residual_variance(k, rss);
        let size = |x: &f64| (1.0 + x.abs() / variance.sqrt() / 3.0).min(WIDEST_WEIGHTS);
        let sizes: Vec<f64> = found.x.iter().map(size).collect();
        let (x, variance) = match criterion.given {
            Some(given) => {
                let sigma = BOUND_SHARE * (given * criterion.count as f64).sqrt();
                (compressible::weighted_l1(problem, &sizes, sigma)?, given)
            }
            None => compressible::cross_validated(problem, &sizes, rss.sqrt())?,
        };
        let chosen = (&incumbent.chosen[..], &incumbent.losses[..]);
        found.marginals =
            Some(Marginals::of_least_squares(&found.x, chosen, &vec![0.0; k], (criterion, rss)));
        found.residuals = Some(incumbent.residual.clone());
        (found.x, found.kind) = (x, Kind::Compressible { variance });
    }
    Ok(found)
}
