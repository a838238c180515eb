//! The posterior over supports, for data that single out no one of them.

use super::gibbs::Gibbs;
use super::model::LinearModel;
use super::stepwise::Candidate;
use crate::linalg::{clamp_negative, scale};

/// The passes that show whether the posterior stays near the incumbent.
const TRIAL_PASSES: usize = 20;
const MOST_PASSES: usize = 1000;
/// Of the budget of a search.
const SHARE: f64 = 0.4;
/// An incumbent that leaves less than this of ‖b‖² is judged by the trial alone.
const WELL_EXPLAINED: f64 = 1e-2;

pub(super) struct Posterior {
    pub(super) mean: Vec<f64>,
    /// How large each entry may be, and never 0.
    pub(super) sizes: Vec<f64>,
    /// Of the noise, with whatever is too small to find.
    pub(super) variance: f64,
    /// The mean size of the support.
    columns: f64,
    /// The number of columns that nine supports in ten have.
    certain: usize,
}

/// The posterior, unless it is not `wanted` anyway and its supports are hardly larger than the incumbent.
pub(super) fn unless_sharp(
    model: &LinearModel,
    incumbent: &Candidate,
    first: &[usize],
    wanted: bool,
) -> Option<Posterior> {
    let (mut chain, k) = (Gibbs::new(model, 2), incumbent.chosen.len() as f64);
    let is_diffuse = |posterior: &Posterior| posterior.columns - k >= (0.2 * k).max(4.0);
    // From a poor incumbent the chain would take long to climb to the supports that matter.
    let mut start = incumbent.chosen.clone();
    if incumbent.rss > WELL_EXPLAINED {
        start.extend(first.iter().take(model.criterion.count / 4));
    }
    chain.start_at(&start);
    sample(&mut chain, TRIAL_PASSES / 2);
    if !wanted && (chain.is_frozen() || !is_diffuse(&sample(&mut chain, TRIAL_PASSES))) {
        return None;
    }
    let posterior = sample(&mut chain, MOST_PASSES);
    // Pure noise has a diffuse posterior too, but one with no columns that keep their places.
    (wanted || (is_diffuse(&posterior) && posterior.certain >= 2)).then_some(posterior)
}

fn sample(chain: &mut Gibbs, most_passes: usize) -> Posterior {
    let (n, end) =
        (chain.sweep.barred.len(), chain.sweep.work + SHARE * chain.sweep.model.budget());
    let (mut mean, mut squares, mut visits) = (vec![0.0; n], vec![0.0; n], vec![0; n]);
    let (mut passes, mut variance) = (0, 0.0);
    while passes < most_passes && (passes < TRIAL_PASSES || chain.sweep.work < end) {
        chain.pass();
        for (&j, x) in chain.sweep.chosen.iter().zip(&chain.sweep.x) {
            (mean[j], squares[j], visits[j]) = (mean[j] + x, squares[j] + x * x, visits[j] + 1);
        }
        (passes, variance) = (passes + 1, variance + chain.variance());
    }
    let share = 1.0 / passes as f64;
    scale(share, &mut mean);
    if chain.sweep.model.nonnegative {
        clamp_negative(&mut mean);
    }
    let variance = share * variance;
    let floor = variance.sqrt();
    Posterior {
        mean,
        sizes: squares.iter().map(|squares| (share * squares).sqrt() + floor).collect(),
        variance,
        columns: share * visits.iter().sum::<usize>() as f64,
        certain: visits.iter().filter(|&&visits| 10 * visits >= 9 * passes).count(),
    }
}
