//! Seeded runs of the sampler, each ended by a descent, until one support has clearly won.

use super::chain::{Chain, Mood};
use super::descent::Candidate;
use super::frame::Frame;
use super::sweep::Sweep;
use crate::recovery::auto::log::Log;
use crate::recovery::auto::steps::Steps;

/// The restarts take these in turn.
const MOODS: [Mood; 3] = [
    Mood { heat: 1.15, slab: 2.0, fullness: 0.28 },
    Mood { heat: 1.15, slab: 2.0, fullness: 0.34 },
    Mood::FAITHFUL,
];
const PASSES: usize = 40;
const MOST_RESTARTS: usize = 60;
/// A leader that leaves no more than noise wins once this many restarts have found nothing better.
const CONFIRMATIONS: usize = 3;
/// Without a noise level, a leader that leaves more than this of ‖b‖² may just be a failure.
const CLEARLY_NOISE: f64 = 1e-3;
/// A leader that is already near the noise gets this share of the budget.
const NOISY_SHARE: f64 = 0.25;

/// Tries to replace the leader. The chains start from the largest entries of the `first` answer.
pub(super) fn improve(
    leader: &mut Candidate,
    sweep: &mut Sweep,
    whitened: Option<&Frame>,
    (first, steps): (&[usize], Steps),
    log: &mut Log,
) {
    let (plain, score) = (sweep.frame, sweep.frame.score);
    // Whitened rows find large entries sooner, but only the plain ones weigh noise rightly.
    let frames = [whitened, (whitened.is_none() || score.given != Some(0.0)).then_some(plain)];
    let mut chains: Vec<Chain> =
        frames.into_iter().flatten().map(|frame| Chain::new(frame, 1)).collect();
    chains.iter_mut().for_each(|chain| chain.start_at(&first[..first.len().min(score.count / 3)]));
    let budget = match (log.limit, whitened) {
        (Some(_), _) => f64::INFINITY,
        (None, Some(_)) => plain.budget(),
        (None, None) => NOISY_SHARE * plain.budget(),
    };
    let (mut spent, mut confirmations, turns) = (0.0, 0, chains.len());
    for restart in 0..log.limit.unwrap_or(MOST_RESTARTS) {
        if leader.is_exact()
            || confirmations == CONFIRMATIONS
            || spent >= budget
            || !log.allows_more()
        {
            return;
        }
        let chain = &mut chains[restart % turns];
        let before = chain.sweep.work + sweep.work;
        chain.mood = MOODS[restart / turns % MOODS.len()];
        for _ in 0..PASSES {
            chain.pass();
            if chain.is_frozen() || spent + chain.sweep.work + sweep.work - before >= budget {
                break;
            }
        }
        let improved = leader.yield_to(sweep.descend(&chain.sweep.chosen, steps.search));
        if chain.is_frozen() || chain.sweep.len() == chain.sweep.frame.most {
            chain.start_at(&[]);
        }
        let explains = match score.given {
            Some(given) if given > 0.0 => score.is_noise(leader.chosen.len(), leader.rss),
            Some(_) => score.suffices(leader.chosen.len(), leader.rss),
            None => leader.rss < CLEARLY_NOISE,
        };
        let sparse = 3 * leader.chosen.len() <= score.count;
        confirmations = if explains && sparse && !improved { confirmations + 1 } else { 0 };
        spent += chain.sweep.work + sweep.work - before;
        log.stage(&leader.spread(plain), 0.9 * spent / budget);
    }
}
