//! Seeded runs of the sampler, each ended by a stepwise search, until one support has clearly won.

use super::gibbs::{Gibbs, Tempering};
use super::model::LinearModel;
use super::stepwise::Candidate;
use super::sweep::Sweep;
use crate::recovery::auto::stages::Stages;
use crate::recovery::auto::steps::Steps;

/// The restarts take these in turn.
const TEMPERINGS: [Tempering; 3] = [
    Tempering { temperature: 1.15, slab: 2.0, least_size: 0.28 },
    Tempering { temperature: 1.15, slab: 2.0, least_size: 0.34 },
    Tempering::NONE,
];
const PASSES: usize = 40;
const MOST_RESTARTS: usize = 60;
/// An incumbent that leaves no more than noise wins once this many restarts have found nothing better.
const CONFIRMATIONS: usize = 3;
/// Without a noise level, an incumbent that leaves more than this of ‖b‖² may just be a failure.
const CLEARLY_NOISE: f64 = 1e-3;
/// An incumbent that is already near the noise gets this share of the budget.
const NOISY_SHARE: f64 = 0.25;

/// Tries to replace the incumbent. The chains start from the largest entries of the `first` answer.
pub(super) fn improve(
    incumbent: &mut Candidate,
    sweep: &mut Sweep,
    whitened: Option<&LinearModel>,
    (first, steps): (&[usize], Steps),
    stages: &mut Stages,
) {
    let (plain, criterion) = (sweep.model, sweep.model.criterion);
    // Whitened rows find large entries sooner, but only the plain ones weigh noise rightly.
    let models = [whitened, (whitened.is_none() || criterion.given != Some(0.0)).then_some(plain)];
    let mut chains: Vec<Gibbs> =
        models.into_iter().flatten().map(|model| Gibbs::new(model, 1)).collect();
    chains
        .iter_mut()
        .for_each(|chain| chain.start_at(&first[..first.len().min(criterion.count / 3)]));
    let budget = match (stages.limit, whitened) {
        (Some(_), _) => f64::INFINITY,
        (None, Some(_)) => plain.budget(),
        (None, None) => NOISY_SHARE * plain.budget(),
    };
    let (mut spent, mut confirmations, turns) = (0.0, 0, chains.len());
    for restart in 0..stages.limit.unwrap_or(MOST_RESTARTS) {
        if incumbent.is_exact()
            || confirmations == CONFIRMATIONS
            || spent >= budget
            || !stages.allows_more()
        {
            return;
        }
        let chain = &mut chains[restart % turns];
        let before = chain.sweep.work + sweep.work;
        chain.tempering = TEMPERINGS[restart / turns % TEMPERINGS.len()];
        for _ in 0..PASSES {
            chain.pass();
            if chain.is_frozen() || spent + chain.sweep.work + sweep.work - before >= budget {
                break;
            }
        }
        let improved =
            incumbent.replace_if_better(sweep.stepwise(&chain.sweep.chosen, steps.search));
        if chain.is_frozen() || chain.sweep.len() == chain.sweep.model.most {
            chain.start_at(&[]);
        }
        let explains = match criterion.given {
            Some(given) if given > 0.0 => criterion.is_noise(incumbent.chosen.len(), incumbent.rss),
            Some(_) => criterion.suffices(incumbent.chosen.len(), incumbent.rss),
            None => incumbent.rss < CLEARLY_NOISE,
        };
        let sparse = 3 * incumbent.chosen.len() <= criterion.count;
        confirmations = if explains && sparse && !improved { confirmations + 1 } else { 0 };
        spent += chain.sweep.work + sweep.work - before;
        stages.finish_one(&incumbent.dense(plain), 0.9 * spent / budget);
    }
}
