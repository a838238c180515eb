//! The search on a problem too large to factorise. Its cost follows the number of products with A.

mod batch;
mod lookalikes;
mod pursuit;
mod support;
mod thin;

pub(super) use lookalikes::lookalikes;
use pursuit::Pursuit;
use support::Support;

use super::fit::{FULLY, Fit, scatter};
use super::log::Log;
use super::score::{EXACT, FADING};
use super::steps::Steps;
use super::units::Units;
use super::verdict::{Found, Kind};
use super::{ratio, rough};
use crate::Result;
use crate::linalg::dot;

/// Where many entries are worth less than this many times their price, many more are lost.
const LOST: f64 = 2.0;
/// A pursuit that leaves more than this of ‖b‖² may have failed, and left signal.
const POOR_FIT: f64 = 0.01;
/// Wider weights would fit large entries better, but slow a first-order method down.
const WIDEST_WEIGHTS: f64 = 5.0;
/// A fit with many entries takes up some noise, so its residual should be this share of the noise.
const BOUND_SHARE: f64 = 0.8;

/// One pursuit from the start, which is all that most exact problems need.
pub(super) fn shortcut(units: &Units, start: Option<&[f64]>, log: &mut Log) -> Result<Found> {
    let pursuit = Pursuit::new(units, true);
    let leader = pursuit.run(start.unwrap_or_default(), (0.0, 0.3), log)?;
    let mut found = pursuit.found(&leader);
    let doubtful = leader.rss > POOR_FIT || pursuit.score.fades(&leader.losses, leader.rss, LOST);
    if found.kind == Kind::Sparse && doubtful {
        found.kind = Kind::Fading;
    }
    Ok(found)
}

pub(super) fn solve(
    units: &Units,
    steps: Steps,
    start: Option<Vec<f64>>,
    log: &mut Log,
) -> Result<Found> {
    let (problem, pursuit) = (&units.problem, Pursuit::new(units, steps.search));
    let (score, (m, n)) = (pursuit.score, problem.shape());
    let mut leader = pursuit.run(&start.unwrap_or_default(), (0.0, 0.3), log)?;
    if !leader.is_exact() && log.allows_more() {
        // The ℓ1 answer aims below what the pursuit left, and far below if that may be signal.
        let unexplained = score.leftover(leader.chosen.len(), leader.rss).sqrt();
        let share = if leader.rss > POOR_FIT && m <= n { 0.02 } else { 0.7 };
        let noise = problem.noise().unwrap_or(share * unexplained);
        let x = ratio::on_noisy_data(problem, noise, steps)?;
        log.stage(&x, 0.6);
        leader = leader.or_better(pursuit.run(&x, (0.6, 0.8), log)?);
    }
    if leader.is_exact() {
        return Ok(pursuit.found(&leader));
    }
    if m >= n && !problem.is_nonnegative() && !score.is_noise(leader.chosen.len(), leader.rss) {
        let (all, mut x): (Vec<usize>, _) =
            ((0..n).collect(), scatter(n, &leader.chosen, &leader.x));
        let residual = Fit::new(units, &all)?.improve(&problem.b, &mut x, FULLY);
        let is_exact = dot(&residual, &residual) <= EXACT * EXACT;
        if is_exact && leader.rss > 1e-10 && (m > n || score.given.is_some()) {
            return Ok(Found { x, kind: Kind::Exact, score, rank: n });
        }
    }
    inexact(&pursuit, &leader, steps)
}

/// The leader if it stands out, and otherwise a weighted ℓ1 fit around it.
fn inexact(pursuit: &Pursuit, leader: &Support, steps: Steps) -> Result<Found> {
    let (problem, mut found) = (&pursuit.units.problem, pursuit.found(leader));
    let (score, k, rss) = (pursuit.score, leader.chosen.len(), leader.rss);
    let fades = |margin| score.fades(&leader.losses, rss, margin);
    let wide = score.count < score.columns;
    let above_noise = score.given.is_some() && !score.is_noise(k, rss);
    let lacking = wide && above_noise && (fades(FADING) || !score.suffices(k, rss));
    if lacking || (fades(FADING) && score.given.is_none()) {
        found.kind = Kind::Fading;
    }
    if steps.averaging && (lacking || (fades(LOST) && wide)) {
        let variance = score.leftover(k, rss);
        let size = |x: &f64| (1.0 + x.abs() / variance.sqrt() / 3.0).min(WIDEST_WEIGHTS);
        let sizes: Vec<f64> = found.x.iter().map(size).collect();
        let (x, variance) = match score.given {
            Some(given) => {
                let sigma = BOUND_SHARE * (given * score.count as f64).sqrt();
                (rough::weighted_l1(problem, &sizes, sigma)?, given)
            }
            None => rough::cross_validated(problem, &sizes, rss.sqrt())?,
        };
        (found.x, found.kind) = (x, Kind::Rough { variance });
    }
    Ok(found)
}
