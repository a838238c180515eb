//! Chooses a penalty and its weight by how well their image predicts data that it has not seen.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::grids::{halved, refined};
use super::restricted::Restricted;
use super::scan::Scan;
use crate::imaging::solve::staged::{Domain, Engine, Monitor, Prior, Shrinkage, Stage, Strength};
use crate::imaging::solve::{OperatorSystem, System};
use crate::linalg::norm;
use crate::random::Rng;

/// One group in this many is held out.
const ONE_IN: usize = 12;
/// Weights are tried this factor apart, at most this many steps from the first.
const STEP: f64 = 2.5;
const MOST_STEPS: usize = 8;
/// Iterations with each weight. They go on from the last weight's answer, so few are enough to rank it.
const ITERATIONS: usize = 30;
/// A step must cut the error by this share, which keeps to the larger weight where the error is flat.
const GAIN_OF_STEP: f64 = 0.005;
/// A penalty must cut the error by this share to replace a total variation.
const GAIN_OF_RIVAL: f64 = 0.04;
/// A ratio must also lead by this many standard errors. On a texture a few held-out entries can favour
/// it by chance, and its image is then far worse. A higher bar forgoes more of its slight wins.
const LEAD_OF_RATIO: f64 = 3.0;
/// A residual beyond this share of the most that the noise can be has lost detail that was measured.
const WITHIN_NOISE: f64 = 0.9;
/// A scan with more data times pixels along a side chooses its penalty on a coarser grid. That is
/// several times faster, but blurs the edges by which a ratio would win.
const MOST_WORK: usize = 5_000_000;
const FEWEST_PIXELS: usize = 128 * 128;

const RIVALS: [Prior; 3] = [
    Prior::on_gradient(Shrinkage::H1),
    Prior::REWEIGHTED,
    Prior { domain: Domain::Wavelets, shrinkage: Shrinkage::L1 },
];

/// A run on the data that were kept.
#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) engine: Engine,
    pub(super) prior: Prior,
    /// As [`Strength::L1`].
    pub(super) weight: f64,
    /// The relative error on the other data, if any could be spared.
    pub(super) error: Option<f64>,
    /// The factor by which its residual exceeds what noise allows, or 1. Held-out data cannot show
    /// that loss, and on a texture they alone would choose far too large a weight.
    smoothing: f64,
    /// The squared residual at each held-out entry.
    squares: Vec<f64>,
}

/// With no `prior`, it chooses that too.
pub(super) fn choose(scan: &Scan, prior: Option<Prior>, monitor: &mut Monitor) -> Candidate {
    let held_out = held_out(scan);
    let columns = scan.operator.shape().1;
    let kept = Restricted { whole: scan.operator.clone(), columns, held_out: held_out.clone() };
    let mut system = OperatorSystem::new(Arc::new(kept), &scan.data, scan.shape);
    let noise_ceiling = scan.hints().and_then(|hints| hints.noise_ceiling(&scan.data));
    let is_large =
        scan.pixels() > FEWEST_PIXELS && scan.data.len() * scan.pixels().isqrt() > MOST_WORK;
    if is_large && let Some(coarse) = halved(scan) {
        let Candidate { engine, prior, weight, .. } = choose(&coarse, prior, monitor);
        let (engine, weight) = refined((&engine, weight), (&coarse, scan), &system);
        let start =
            Candidate { engine, prior, weight, error: None, smoothing: 1.0, squares: vec![] };
        return Contest { scan, held_out, system, noise_ceiling, monitor }.tuned(&start, prior);
    }
    let engine = scan.engine(&mut system);
    let weight = match scan.noise {
        Some(noise) if noise > 0.0 => noise * system.gain().sqrt(),
        _ => 0.02 * engine.range * system.gain(),
    };
    let first = Candidate {
        engine,
        prior: prior.map_or(Prior::ISOTROPIC_TV, Prior::relaxed),
        weight,
        error: None,
        smoothing: 1.0,
        squares: vec![],
    };
    let mut contest = Contest { scan, held_out, system, noise_ceiling, monitor };
    let convex = contest.tuned(&first, first.prior);
    match prior {
        Some(prior) if prior.is_convex() => convex,
        Some(prior) => contest.tuned(&convex, prior),
        None => {
            let other = contest.tuned(&convex, Prior::TV);
            let mut best = if other.beats(&convex, 0.0) { other.clone() } else { convex };
            for rival in RIVALS {
                // Reweighting suits the images that the ratio suits.
                if rival == Prior::REWEIGHTED && !best.prior.is_ratio() {
                    continue;
                }
                let rival = contest.tuned(if rival.is_convex() { &other } else { &best }, rival);
                let is_clear = !rival.prior.is_ratio() || rival.lead_over(&best) > LEAD_OF_RATIO;
                if is_clear && rival.beats(&best, GAIN_OF_RIVAL) {
                    best = rival;
                }
            }
            best
        }
    }
}

/// One group from each run of groups, so that they spread evenly over views or frequencies.
fn held_out(scan: &Scan) -> Vec<usize> {
    let group = |entry: usize| scan.hints().map_or(Some(entry), |hints| hints.group(entry));
    let groups: Vec<usize> =
        (0..scan.data.len()).filter_map(group).collect::<BTreeSet<_>>().into_iter().collect();
    let mut rng = Rng::new(0);
    let chosen: Vec<usize> =
        groups.as_chunks::<ONE_IN>().0.iter().map(|run| run[rng.below(ONE_IN)]).collect();
    (0..scan.data.len())
        .filter(|&entry| group(entry).is_some_and(|group| chosen.binary_search(&group).is_ok()))
        .collect()
}

impl Candidate {
    fn beats(&self, other: &Self, margin: f64) -> bool {
        let loss = |candidate: &Self| Some(candidate.error? * candidate.smoothing);
        loss(self).zip(loss(other)).is_some_and(|(own, other)| own < (1.0 - margin) * other)
    }

    /// By how many standard errors its squared residuals are the smaller, entry by entry.
    fn lead_over(&self, other: &Self) -> f64 {
        let gains: Vec<_> = other.squares.iter().zip(&self.squares).map(|(a, b)| a - b).collect();
        gains.iter().sum::<f64>() / norm(&gains).max(f64::MIN_POSITIVE)
    }
}

struct Contest<'a, 'b> {
    scan: &'a Scan,
    held_out: Vec<usize>,
    system: OperatorSystem,
    noise_ceiling: Option<f64>,
    monitor: &'a mut Monitor<'b>,
}

impl Contest<'_, '_> {
    /// Goes on from `start` with this prior, and moves the weight for as long as that helps.
    fn tuned(&mut self, start: &Candidate, prior: Prior) -> Candidate {
        let mut best = Candidate { prior, ..start.clone() };
        if prior.is_ratio() {
            best.engine.confine();
        }
        if !prior.is_convex() {
            let search = if self.system.is_diagonal() { 250 } else { 60 };
            self.run(&mut best, Stage::search(prior, search));
            self.run(&mut best, Stage::cool(prior, search / 2));
        } else if start.error.is_none() {
            self.run(&mut best, Stage::settle(prior, ITERATIONS));
        }
        self.run(&mut best, Stage::settle(prior, ITERATIONS));
        // A rival that is this far behind will not catch up.
        if start.beats(&best, 0.25) && start.prior != prior.relaxed() {
            return best;
        }
        for (factor, margin) in [(1.0 / STEP, GAIN_OF_STEP), (STEP, 0.0)] {
            let first = best.weight;
            for _ in 0..MOST_STEPS {
                let mut next = Candidate { weight: factor * best.weight, ..best.clone() };
                self.run(&mut next, Stage::settle(prior, ITERATIONS));
                if !next.beats(&best, margin) {
                    break;
                }
                best = next;
            }
            if best.weight != first {
                break;
            }
        }
        best
    }

    fn run(&mut self, candidate: &mut Candidate, stage: Stage) {
        candidate.engine.run(&mut self.system, stage, Strength::L1(candidate.weight), self.monitor);
        let held_out = |values: &[f64]| -> Vec<f64> {
            self.held_out.iter().map(|&entry| values[entry]).collect()
        };
        let residual = self.scan.residual(&candidate.engine.image());
        let unseen = held_out(&residual);
        let error = norm(&unseen) / norm(&held_out(&self.scan.data));
        candidate.error = error.is_finite().then_some(error);
        candidate.squares = unseen.iter().map(|entry| entry * entry).collect();
        let kept = (residual.len() - unseen.len()) as f64;
        let misfit = ((norm(&residual).powi(2) - norm(&unseen).powi(2)) / kept).sqrt();
        candidate.smoothing =
            self.noise_ceiling.map_or(1.0, |ceiling| (misfit / (WITHIN_NOISE * ceiling)).max(1.0));
    }
}
