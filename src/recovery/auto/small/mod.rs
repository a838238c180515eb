//! The search on a matrix that is small enough to factorise.

mod average;
mod chain;
mod descent;
mod frame;
mod inexact;
mod lookalikes;
mod restarts;
mod sweep;

use descent::Candidate;
use frame::Frame;
pub(super) use lookalikes::lookalikes;
use sweep::Sweep;

use super::fit::by_size;
use super::log::Log;
use super::ratio;
use super::score::{EXACT, ROUNDING, Score};
use super::steps::Steps;
use super::verdict::{Found, Kind};
use crate::Result;
use crate::linalg::{norm, peak};
use crate::recovery::Problem;

/// With fewer measurements than this, a poor sparse fit is no sign of noise.
const FEWEST_FOR_NOISE: usize = 8;
/// On nearly dependent columns, a simplex leaves rounding of up to this share of the largest entry.
const DOUBTFUL: f64 = 1e-6;
/// A leader that leaves less than this of ‖b‖² beats an exact fit that spends columns on the rest.
const MERE_ROUNDING: f64 = 1e-12;
/// An exact solution that is longer than this, where ‖b‖₂ = 1, may well be amplified noise.
const MODERATE: f64 = 100.0;

pub(super) fn solve(
    problem: &Problem,
    steps: Steps,
    start: Option<Vec<f64>>,
    log: &mut Log,
) -> Result<Found> {
    let (m, n) = problem.shape();
    let may_be_exact = problem.noise().is_none_or(|noise| noise == 0.0);
    let rank = if may_be_exact { problem.row_space()?.rank() } else { m.min(n) };
    let is_enough = |x: &[f64]| {
        let support = by_size(x);
        let solid = support.last().is_some_and(|&least| x[least].abs() > DOUBTFUL * peak(x));
        solid && 2 * support.len() <= rank && problem.misfit(x) <= 5.0 * ROUNDING
    };
    let interpolant = match may_be_exact {
        true => ratio::on_exact_data(problem, steps, is_enough, log)?,
        false => None,
    };
    if let Some(x) = interpolant.clone().filter(|x| is_enough(x)) {
        return Ok(Found { x, kind: Kind::Exact, score: Score::new(problem, m), rank });
    }

    let frame = Frame::plain(problem, rank < m);
    let first = by_size(&match &interpolant {
        Some(x) => x.clone(),
        None => {
            let x = ratio::on_noisy_data(problem, frame.least_noise(), steps)?;
            log.stage(&x, 0.05);
            x
        }
    });
    let mut sweep = Sweep::new(&frame);
    let mut leader = sweep.descend(&first, steps.search);
    start.into_iter().for_each(|x| _ = leader.yield_to(sweep.descend(&by_size(&x), steps.search)));
    let interpolant = interpolant.filter(|x| problem.misfit(x) <= EXACT);
    let forced = interpolant.is_some() && rank == n && (m > n || problem.noise().is_some());
    if steps.restarts && !forced && !leader.is_exact() {
        let far_above_noise = m < n && !frame.score.suffices(leader.chosen.len(), leader.rss);
        let whitened = interpolant.is_some() || far_above_noise;
        let whitened = whitened.then(|| Frame::whitened(problem)).transpose()?;
        restarts::improve(&mut leader, &mut sweep, whitened.as_ref(), (&first, steps), log);
    }

    let found = |(x, kind)| Found { x, kind, score: frame.score, rank: frame.a.rows() };
    // Whole numbers give a few zeros by chance, so a few are no sign of exact data.
    let has_zeros =
        10 * first.len() < 9 * rank || (first.len() < rank && problem.noise().is_some());
    Ok(found(match interpolant {
        _ if leader.is_exact() => (leader.spread(&frame), Kind::Exact),
        Some(x) if leader.rss > MERE_ROUNDING && (forced || has_zeros) => (x, Kind::Exact),
        _ => {
            let answer = inexact::answer(problem, &mut sweep, &leader, (&first, steps))?;
            let undecided = |x: &Vec<f64>| cannot_tell_noise(&frame, &leader, answer.1, x);
            interpolant.filter(undecided).map_or(answer, |x| (x, Kind::Interpolant))
        }
    }))
}

/// Improves an answer that is already sparse and close, without the linear programs.
pub(super) fn refine(problem: &Problem, steps: Steps, x: &[f64], log: &mut Log) -> Result<Found> {
    let (frame, first) = (Frame::plain(problem, false), by_size(x));
    let mut sweep = Sweep::new(&frame);
    let mut leader = sweep.descend(&first, steps.search);
    if steps.restarts {
        restarts::improve(&mut leader, &mut sweep, None, (&first, steps), log);
    }
    let (x, kind) = match leader.is_exact() {
        true => (leader.spread(&frame), Kind::Exact),
        false => inexact::answer(problem, &mut sweep, &leader, (&first, steps))?,
    };
    Ok(Found { x, kind, score: frame.score, rank: frame.a.rows().min(frame.a.cols()) })
}

/// Whether the data are too few to judge, or have one moderate solution and no sparse one.
fn cannot_tell_noise(frame: &Frame, leader: &Candidate, kind: Kind, interpolant: &[f64]) -> bool {
    let (Score { count, columns, given }, k) = (frame.score, leader.chosen.len());
    let few = count < FEWEST_FOR_NOISE && leader.rss > 1e-4;
    let dense =
        k == 0 || 2 * k > count || (kind != Kind::Sparse && (leader.rss > 0.02 || 3 * k > count));
    given.is_none() && (few || (count == columns && dense && norm(interpolant) < MODERATE))
}
