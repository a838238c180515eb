//! The search on a problem too large to factorise. Its cost follows the number of products with A.

mod pursuit;

use pursuit::{Pursuit, Support};

use super::fit::{FULLY, Fit, by_size, scatter};
use super::log::Log;
use super::score::{EXACT, FADING};
use super::steps::Steps;
use super::units::Units;
use super::verdict::{Found, Kind};
use super::{ratio, rough};
use crate::Result;
use crate::linalg::{axpy, dot};
use crate::random::Rng;

/// Where many entries are worth less than this many times their price, many more are lost.
const LOST: f64 = 2.0;
/// A pursuit that leaves more than this of ‖b‖² may have failed, and left signal.
const POOR_FIT: f64 = 0.01;
/// Wider weights would fit large entries better, but slow a first-order method down.
const WIDEST_WEIGHTS: f64 = 5.0;
/// How many columns near the span of the support are tried as lookalikes.
const MOST_SUSPECTS: usize = 200;

/// One pursuit from the start, which is all that most exact problems need.
pub(super) fn shortcut(units: &Units, start: Option<&[f64]>, log: &mut Log) -> Result<Found> {
    let pursuit = Pursuit::new(units, true);
    Ok(pursuit.found(&pursuit.run(start.unwrap_or_default(), (0.0, 0.3), log)?))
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
        // Without a level, much of what the leader leaves must be the entries that it lost.
        let variance = score.given.unwrap_or(0.5 * variance);
        let sigma = 0.8 * (variance * score.count as f64).sqrt();
        (found.x, found.kind) =
            (rough::weighted_l1(problem, &sizes, sigma)?, Kind::Rough { variance });
    }
    Ok(found)
}

/// The pairs whose swap, with the other entries held, adds at most `allowance` to the sum of squares.
pub(super) fn lookalikes(
    units: &Units,
    support: &[usize],
    x: &[f64],
    allowance: f64,
) -> Result<Vec<(usize, usize)>> {
    let (problem, fit) = (&units.problem, Fit::new(units, support)?);
    let outside = fit.geometry(8, 1e-3, &mut Rng::new(0)).outside;
    let mut nearness: Vec<f64> = outside.iter().map(|outside| (0.1 - outside).max(0.0)).collect();
    let unseen = (0..x.len()).filter(|&j| units.gains[j] == 0.0);
    support.iter().copied().chain(unseen).for_each(|j| nearness[j] = 0.0);
    let (mut residual, mut overlaps, mut pairs) = (problem.b.to_vec(), x.to_vec(), Vec::new());
    problem.residual(x, &mut residual);
    for other in by_size(&nearness).into_iter().take(MOST_SUSPECTS) {
        let suspect = problem.columns(&[other]);
        problem.operator().adjoint(suspect.column(0), &mut overlaps);
        let by_overlap =
            |&&i: &&usize, &&j: &&usize| overlaps[i].abs().total_cmp(&overlaps[j].abs());
        let Some(&chosen) = support.iter().max_by(by_overlap) else { break };
        let mut swapped = residual.clone();
        axpy(-x[chosen], problem.columns(&[chosen]).column(0), &mut swapped);
        let entry = -dot(suspect.column(0), &swapped) / overlaps[other];
        axpy(entry, suspect.column(0), &mut swapped);
        let allowed = entry > 0.0 || !problem.is_nonnegative();
        if allowed && dot(&swapped, &swapped) <= dot(&residual, &residual) + allowance {
            pairs.push((chosen, other));
        }
    }
    pairs.sort_unstable();
    Ok(pairs)
}
