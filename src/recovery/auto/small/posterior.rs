//! The posterior over supports, for data that single out no one of them.

use super::gibbs::{Gibbs, Prior};
use super::model::LinearModel;
use super::stepwise::Candidate;
use crate::linalg::{clamp_negative, scale};
use crate::recovery::auto::estimate::Marginals;

/// The passes that show whether the posterior stays near the incumbent.
const TRIAL_PASSES: usize = 20;
const MOST_PASSES: usize = 1000;
/// Of the budget of a search.
const SHARE: f64 = 0.4;
/// An incumbent that leaves less than this of ‖b‖² is judged by the trial alone.
const WELL_EXPLAINED: f64 = 1e-2;

/// Weak data cannot tell many small entries from noise, so a prior must favour small supports there.
/// Nor may a dense signal make every column likely, whatever the data say of it.
const SPARSE: Prior = Prior { decay: 2.0, most_odds: 0.6 };

/// How long a chain is sampled: at least and at most so many passes, and between them so many multiplications.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub(crate) passes: (usize, usize),
    pub(crate) work: f64,
}

pub(crate) struct Posterior {
    /// The share of the supports that have each column.
    pub(crate) inclusion: Vec<f64>,
    /// The mean square of each entry.
    squares: Vec<f64>,
    pub(crate) mean: Vec<f64>,
    /// How large each entry may be, and never 0.
    pub(super) sizes: Vec<f64>,
    /// Of the noise, with whatever is too small to find.
    pub(crate) variance: f64,
    /// The mean size of the support.
    columns: f64,
    /// The number of columns that nine supports in ten have.
    certain: usize,
}

impl Posterior {
    /// Under a prior that favours small supports, by a chain that starts from these columns.
    pub(crate) fn sparse(model: &LinearModel, start: &[usize], effort: Effort) -> Self {
        let mut chain = Gibbs::new(model, 3);
        chain.prior = SPARSE;
        chain.start_at(&model.places(start));
        let Effort { passes: (least, most), work } = effort;
        sample(&mut chain, Effort { passes: (least / 3, most / 8), work: work / 8.0 });
        sample(&mut chain, effort)
    }

    /// A standard error here is the root of the mean squared distance from the entry of x.
    pub(crate) fn marginals(&self, x: &[f64]) -> Marginals {
        let error = |((x, mean), squares): ((&f64, &f64), &f64)| {
            (squares - 2.0 * x * mean + x * x).max(0.0).sqrt()
        };
        let standard_errors = x.iter().zip(&self.mean).zip(&self.squares).map(error).collect();
        Marginals { probabilities: self.inclusion.clone(), standard_errors }
    }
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
    let up_to = |most: usize| Effort { passes: (TRIAL_PASSES, most), work: SHARE * model.budget() };
    sample(&mut chain, up_to(TRIAL_PASSES / 2));
    if !wanted && (chain.is_frozen() || !is_diffuse(&sample(&mut chain, up_to(TRIAL_PASSES)))) {
        return None;
    }
    // Exact data that no support comes near are beyond help, and a long average would add nothing.
    let is_hopeless = model.criterion.given == Some(0.0) && incumbent.rss > WELL_EXPLAINED;
    let posterior = sample(&mut chain, up_to(if is_hopeless { TRIAL_PASSES } else { MOST_PASSES }));
    // Pure noise has a diffuse posterior too, but one with no columns that keep their places.
    (wanted || (is_diffuse(&posterior) && posterior.certain >= 2)).then_some(posterior)
}

fn sample(chain: &mut Gibbs, effort: Effort) -> Posterior {
    let (model, end) = (chain.sweep.model, chain.sweep.work + effort.work);
    // The squares of an entry's mean on each support, and its variance there.
    let [mut mean, mut squares, mut spread, mut inclusion] =
        [(); 4].map(|()| vec![0.0; model.criterion.columns]);
    let (mut passes, mut variance) = (0, 0.0);
    while passes < effort.passes.1 && (passes < effort.passes.0 || chain.sweep.work < end) {
        chain.pass();
        let sweep = &chain.sweep;
        for (place, x) in sweep.x.iter().enumerate() {
            let j = model.column_at(sweep.chosen[place]);
            (mean[j], squares[j], inclusion[j]) =
                (mean[j] + x, squares[j] + x * x, inclusion[j] + 1.0);
            spread[j] += chain.variance() / sweep.deletion(place).spread;
        }
        (passes, variance) = (passes + 1, variance + chain.variance());
    }
    let share = 1.0 / passes as f64;
    [&mut mean, &mut squares, &mut spread].into_iter().for_each(|sums| scale(share, sums));
    inclusion.iter_mut().for_each(|visits| *visits /= passes as f64);
    if model.nonnegative {
        clamp_negative(&mut mean);
    }
    let variance = share * variance;
    Posterior {
        mean,
        sizes: squares.iter().map(|squares| squares.sqrt() + variance.sqrt()).collect(),
        squares: squares.iter().zip(spread).map(|(squares, spread)| squares + spread).collect(),
        variance,
        columns: inclusion.iter().sum(),
        certain: inclusion.iter().filter(|&&share| share >= 0.9).count(),
        inclusion,
    }
}
