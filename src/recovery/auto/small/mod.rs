//! The search on a matrix that is small enough to factorise.

mod average;
mod chain;
mod descent;
mod frame;
mod restarts;
mod sweep;

use descent::Candidate;
use frame::Frame;
use sweep::Sweep;

use super::fit::{by_size, scatter};
use super::log::Log;
use super::score::{EXACT, ROUNDING, Score};
use super::steps::Steps;
use super::verdict::{Found, Kind};
use super::{ratio, rough};
use crate::Result;
use crate::linalg::norm;
use crate::recovery::Problem;

/// With fewer measurements than this, a poor sparse fit is no sign of noise.
const FEWEST_FOR_NOISE: usize = 8;
/// Entries worth less than this many times their price fade into the residual.
const FADING: f64 = 3.0;
const MOST_LOOKALIKES: usize = 3;

pub(super) fn solve(
    problem: &Problem,
    steps: Steps,
    start: Option<Vec<f64>>,
    log: &mut Log,
) -> Result<Found> {
    let (m, n) = problem.shape();
    let may_be_exact = problem.noise().is_none_or(|noise| noise == 0.0);
    let rank = if may_be_exact { problem.row_space()?.qr.rank() } else { m.min(n) };
    let is_enough = |x: &[f64]| 2 * by_size(x).len() <= rank && problem.misfit(x) <= 5.0 * ROUNDING;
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
    if steps.restarts && !forced {
        let whitened = interpolant.is_some().then(|| Frame::whitened(problem)).transpose()?;
        restarts::improve(&mut leader, &mut sweep, whitened.as_ref(), (&first, steps), log);
    }

    let (x, kind) = match interpolant {
        _ if leader.is_exact() => (scatter(n, &leader.chosen, &leader.x), Kind::Exact),
        Some(x) if leader.rss > 1e-12 && (forced || first.len() < rank) => (x, Kind::Exact),
        Some(x) if cannot_tell_noise(&frame, &leader, &x) => (x, Kind::Interpolant),
        _ => inexact(problem, &mut sweep, &leader, (&first, steps))?,
    };
    Ok(Found { x, kind, score: frame.score, rank: frame.a.rows() })
}

/// Whether the data are too few to judge, or have one moderate solution and no sparse one.
fn cannot_tell_noise(frame: &Frame, leader: &Candidate, interpolant: &[f64]) -> bool {
    let Score { count, columns, given } = frame.score;
    let few = count < FEWEST_FOR_NOISE && leader.rss > 1e-4;
    let dense = leader.rss > 0.25 || 2 * leader.chosen.len() > count;
    given.is_none() && (few || (count == columns && dense && norm(interpolant) < 1e2))
}

/// The leader if it stands out, and otherwise what all the likely supports suggest.
fn inexact(
    problem: &Problem,
    sweep: &mut Sweep,
    leader: &Candidate,
    (first, steps): (&[usize], Steps),
) -> Result<(Vec<f64>, Kind)> {
    let (frame, Candidate { chosen, rss, .. }) = (sweep.frame, leader);
    let (score, k) = (frame.score, chosen.len());
    let x = scatter(score.columns, chosen, &leader.x);
    sweep.load(chosen, 0.0);
    let crowded = 2 * k > score.count && score.count < score.columns;
    let fades = crowded || score.fades(&sweep.losses(), *rss, FADING);
    // Where the rows contradict each other by more than the given noise, no x can do better.
    let reachable = score.is_noise(frame.a.rows(), frame.unreachable);
    let lacking = reachable && !score.is_noise(k, *rss) && score.given.is_some();
    let lacking = lacking && (fades || k == 0 || !score.suffices(k, *rss));
    let sparse_kind =
        if lacking || (fades && score.given.is_none()) { Kind::Fading } else { Kind::Sparse };
    if !steps.averaging || (k == 0 && score.is_noise(0, 1.0)) {
        return Ok((x, sparse_kind));
    }
    let Some(posterior) = average::unless_sharp(frame, leader, first, lacking) else {
        return Ok((x, sparse_kind));
    };
    let kind = Kind::Rough { variance: posterior.variance };
    match score.given {
        Some(given) if lacking && posterior.variance > 1.5 * given => {
            let sigma = (given * problem.b.len() as f64).sqrt();
            let x = rough::weighted_l1(problem, &posterior.sizes, sigma)?;
            // The weights are one more chance to hit on the signal itself.
            Ok(match sweep.descend(&by_size(&x), false) {
                lucky if lucky.is_exact() => {
                    (scatter(x.len(), &lucky.chosen, &lucky.x), Kind::Exact)
                }
                _ => (x, kind),
            })
        }
        _ => Ok((posterior.mean, kind)),
    }
}

/// The pairs whose swap, with all entries refitted, adds at most `allowance` to the sum of squares.
pub(super) fn lookalikes(
    problem: &Problem,
    support: &[usize],
    allowance: f64,
) -> Vec<(usize, usize)> {
    let frame = Frame { most: support.len(), ..Frame::plain(problem, false) };
    let (mut sweep, mut gains, mut pairs) = (Sweep::new(&frame), frame.squares.clone(), Vec::new());
    sweep.load(support, 0.0);
    sweep.refine();
    for (place, loss) in sweep.losses().into_iter().enumerate() {
        sweep.best_entrant(place, &mut gains);
        // A column must take over most of the chosen one's work, and not merely fit some noise.
        let needed = (loss - allowance - 1e-12 * loss).max(0.5 * loss);
        gains.iter_mut().filter(|gain| **gain < needed).for_each(|gain| *gain = 0.0);
        let others = by_size(&gains).into_iter().take(MOST_LOOKALIKES);
        pairs.extend(others.map(|other| (sweep.chosen[place], other)));
    }
    pairs.sort_unstable();
    pairs
}
