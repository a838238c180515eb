//! The search for the groups with the best score: a greedy answer, and then seeded restarts.

use super::data::Data;
use super::model::{Model, ranking};
use super::propagation::{Prior, Propagation};
use super::stepwise;
use super::subspace::Subspace;
use crate::random::Rng;

/// The restarts take these shares of nonzero columns, over the rows, in turn.
const FILLS: [f64; 4] = [0.5, 0.4, 0.6, 0.25];
const STEPS: usize = 25;
const MOST_RESTARTS: usize = 100;
/// The multiplications for all restarts, and the most for a first one.
const BUDGET: f64 = 2e10;
const MOST_FOR_ONE: f64 = 1e11;
/// A sparse leader wins once this many restarts have found nothing better.
const CONFIRMATIONS: usize = 3;
/// A leader that leaves more than this of ‖b‖² may have missed a signal with many groups.
const CLEARLY_NOISE: f64 = 1e-3;
/// A very sparse leader that leaves less than this wins too, after more confirmations.
const LIKELY_NOISE: (f64, usize) = (0.1, 12);
/// The spread of the random bias in the log odds of later restarts.
const JITTER: f64 = 1.0;

/// The best of forward selection, of MUSIC and, where all groups fit, of backward elimination from them.
pub(super) fn greedy(data: &Data) -> Model<'_> {
    let mut leader = stepwise::improve(stepwise::forward(Model::of(data, &[], 0)));
    for subspace in Subspace::candidates(data) {
        leader.yield_to(stepwise::improve(subspace.nearest_groups(data)));
    }
    if !leader.is_exact() && data.scales.len() <= data.most_columns {
        let all = ranking(&data.correlations(&data.vectors));
        leader.yield_to(stepwise::improve(Model::of(data, &all, usize::MAX)));
    }
    leader
}

/// Tries to replace the leader, and returns the number of restarts. `report` hears of each.
pub(super) fn restart(
    leader: &mut Model,
    limit: Option<usize>,
    mut report: impl FnMut(f64),
) -> usize {
    let (data, mut rng) = (leader.data, Rng::new(0));
    let (m, n) = (data.rows() as f64, data.scales.len() as f64);
    let work = 1.5 * m * m * n * STEPS as f64;
    if leader.is_exact() || work > MOST_FOR_ONE || data.scales.len() <= data.most_columns {
        return 0;
    }
    let restarts = limit.unwrap_or(((BUDGET / work) as usize).clamp(1, MOST_RESTARTS));
    let (a, subspaces, mut confirmations) = (data.matrix(), Subspace::candidates(data), 0);
    for run in 0..restarts {
        let jitter = if run < 2 { 0.0 } else { JITTER };
        let bias = data.members.iter().map(|_| jitter * rng.normal()).collect();
        // Without a noise level, runs that expect exact data alternate with runs that expect noise.
        let guess = if run % 3 == 1 { 0.3 * leader.variance() } else { 0.0 };
        let prior = Prior {
            fill: FILLS[run % FILLS.len()],
            noise_variance: data.variance.unwrap_or(guess),
            bias,
        };
        let subspace = subspaces.iter().cycle().nth(run / 3).filter(|_| run % 3 == 0);
        let improved = follow(Propagation::new(data, &a, subspace, prior), leader);
        report((run + 1) as f64 / restarts as f64);
        confirmations = if improved { 0 } else { confirmations + 1 };
        if leader.is_exact()
            || confirmations >= confirmations_needed(leader)
            || data.first.is_cancelled()
        {
            return run + 1;
        }
    }
    restarts
}

/// The more the leader's residual looks like noise, the sooner the search may end.
fn confirmations_needed(leader: &Model) -> usize {
    let (columns, rows) = (leader.columns.len(), leader.data.rows());
    let is_sparse = 4 * columns <= 3 * rows;
    match leader.data.variance {
        Some(given) if is_sparse && leader.variance() <= 2.0 * given => CONFIRMATIONS,
        None if is_sparse && leader.rss() < CLEARLY_NOISE => CONFIRMATIONS,
        None if 4 * columns <= rows && leader.rss() < LIKELY_NOISE.0 => LIKELY_NOISE.1,
        _ => usize::MAX,
    }
}

/// Runs the propagation, and lets the groups that it favours challenge the leader.
fn follow(mut propagation: Propagation, leader: &mut Model) -> bool {
    let (data, mut improved) = (leader.data, false);
    for step in 1..=STEPS {
        if data.first.is_cancelled() || propagation.step().is_none() {
            break;
        }
        if step % 5 != 0 {
            continue;
        }
        let favourites = ranking(&propagation.log_odds);
        let wide = Model::of(data, &favourites, data.most_columns - data.most_columns / 24);
        if wide.variance() < 1e-4 * leader.variance() {
            improved |= leader.yield_to(stepwise::improve(wide));
        } else if step == STEPS {
            let narrower = Model::of(data, &favourites, 3 * data.most_columns / 4);
            improved |= leader.yield_to(stepwise::improve(narrower));
        }
        if leader.is_exact() {
            break;
        }
    }
    improved
}
