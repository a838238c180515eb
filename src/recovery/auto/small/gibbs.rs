//! A Gibbs sampler over supports, for entries that are 0 or else normal with a learned variance.
//!
//! There are as many places as a support may have columns. A step empties one place and refills it
//! with any column or none, each in proportion to its posterior probability. The noise variance
//! follows the residual, so the chain is hot while it explains little and freezes as it closes in.

use std::f64::consts::LN_2;

use super::model::LinearModel;
use super::sweep::{Deletion, INDEPENDENT, Sweep};
use crate::linalg::{dot, larger, peak, vectorised};
use crate::random::Rng;

/// A step reads its Gumbel variates from a table, starting at one of this many places.
const OFFSETS: usize = 4096;
/// The range of δ, the variance of the noise over that of an entry.
const RIDGES: (f64, f64) = (10.0 * INDEPENDENT, 0.25);
/// Passes after which the sweep is rebuilt, so that its rounding cannot pile up.
const PASSES_BETWEEN_LOADS: usize = 30;
/// A step costs about as much as this many multiplications for each column of A.
const STEP_COST: usize = 12;

/// How a chain departs from the posterior, in order to search faster.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tempering {
    /// Multiplies the variance of the noise.
    pub(super) temperature: f64,
    /// Multiplies the variance of an entry.
    pub(super) slab: f64,
    /// The support is kept from falling far below this share of the measurements. Left alone, a
    /// chain that has not found the signal calls nearly all of it noise, and tries little.
    pub(super) least_size: f64,
}

impl Tempering {
    pub(super) const NONE: Self = Self { temperature: 1.0, slab: 1.0, least_size: 0.0 };
}

/// How a prior departs from that in which every size of support is equally likely.
#[derive(Clone, Copy)]
pub(super) struct Prior {
    /// The probability of the size k falls as this power of k + 1.
    pub(super) decay: f64,
    /// The most that the odds of one column can be, however many others are in.
    pub(super) most_odds: f64,
}

pub(super) struct Gibbs<'a> {
    pub(super) sweep: Sweep<'a>,
    pub(super) tempering: Tempering,
    pub(super) prior: Prior,
    rng: Rng,
    gumbels: Vec<f64>,
    draws: Vec<f64>,
    passes_since_load: usize,
}

impl<'a> Gibbs<'a> {
    pub(super) fn new(model: &'a LinearModel, seed: u64) -> Self {
        let (mut rng, draws) = (Rng::new(seed), vec![0.0; model.a.cols()]);
        let mut gumbel = || -libm::log(-libm::log(rng.uniform().max(f64::MIN_POSITIVE)));
        let gumbels = (0..draws.len() + OFFSETS).map(|_| gumbel()).collect();
        let sweep = Sweep::new(model);
        Self {
            sweep,
            tempering: Tempering::NONE,
            prior: Prior { decay: 0.0, most_odds: f64::INFINITY },
            rng,
            gumbels,
            draws,
            passes_since_load: 0,
        }
    }

    pub(super) fn start_at(&mut self, columns: &[usize]) {
        self.load(columns, 1e-4);
        self.learn_ridge();
    }

    fn load(&mut self, columns: &[usize], ridge: f64) {
        self.sweep.load(columns, ridge);
        self.passes_since_load = 0;
    }

    /// Whether the residual is too small for the chain to follow.
    pub(super) fn is_frozen(&self) -> bool {
        self.sweep.ridge <= 4.0 * RIDGES.0
    }

    pub(super) fn variance(&self) -> f64 {
        let criterion = self.sweep.model.criterion;
        let unexplained = self.sweep.rss.max(0.1 * RIDGES.0) / criterion.count as f64;
        (self.tempering.temperature * unexplained).max(criterion.given.unwrap_or(0.0))
    }

    /// As many steps as there are places.
    pub(super) fn pass(&mut self) {
        for _ in 0..self.sweep.model.most {
            let place = self.rng.below(self.sweep.model.most);
            self.step(place);
        }
        self.passes_since_load += 1;
        self.learn_ridge();
    }

    fn learn_ridge(&mut self) {
        let Sweep { x, ridge, .. } = &self.sweep;
        let signal = self.tempering.slab * dot(x, x) / x.len().max(1) as f64 + self.variance();
        let wanted = (self.variance() / signal).clamp(RIDGES.0, RIDGES.1);
        let stale = !(0.5..2.0).contains(&(wanted / ridge));
        if stale || self.passes_since_load >= PASSES_BETWEEN_LOADS {
            self.load(&self.sweep.chosen.clone(), wanted);
        }
    }

    fn step(&mut self, place: usize) {
        let (precision, sweep) = (0.5 / self.variance(), &mut self.sweep);
        let holder = sweep.chosen.get(place).copied();
        let others = sweep.len() - usize::from(holder.is_some());
        // Without a decay these odds make every size, and every support of one size, equally likely.
        let (free, empty) = (sweep.model.criterion.columns - others, sweep.model.most - others);
        let odds = (others + 1) as f64 / (free * empty) as f64;
        let odds = odds.min(self.prior.most_odds / empty as f64) * sweep.ridge.sqrt();
        let shortfall =
            self.tempering.least_size * sweep.model.criterion.count as f64 - others as f64;
        let decay = self.prior.decay * libm::log((others + 2) as f64 / (others + 1) as f64);
        let bar =
            self.gumbels[self.rng.below(OFFSETS)] - libm::log(odds) - shortfall.max(0.0) + decay;
        sweep.work += (STEP_COST * self.draws.len()) as f64;
        holder.into_iter().for_each(|j| sweep.barred[j] = 0.0);
        let gumbels = &self.gumbels[self.rng.below(OFFSETS)..];
        write_draws(sweep, sweep.deletion(place), [precision, bar], gumbels, &mut self.draws);
        holder.into_iter().for_each(|j| sweep.barred[j] = f64::NEG_INFINITY);
        let best = peak(&self.draws);
        if holder.map_or(best == 0.0, |j| best > 0.0 && self.draws[j] == best) {
            return;
        }
        if holder.is_some() {
            sweep.remove(place);
        }
        if let Some(j) =
            (best > 0.0).then(|| self.draws.iter().position(|&draw| draw == best)).flatten()
        {
            sweep.add(j);
        }
    }
}

/// ln x to within 0.03, read off the bits of x.
#[inline(always)]
fn rough_log(x: f64) -> f64 {
    const SCALE: f64 = LN_2 / (1 << 20) as f64;
    f64::from((x.to_bits() >> 32) as i32) * SCALE - (1023.0 - 0.043) * LN_2
}

vectorised! {
    /// By how much each column's log odds plus a Gumbel variate pass the bar. The largest is a draw.
    fn write_draws(sweep: &Sweep, deletion: Deletion, terms: [f64; 2], gumbels: &[f64], draws: &mut [f64]) {
        let ([precision, bar], ridge) = (terms, sweep.ridge);
        let lowest = if sweep.model.nonnegative { 0.0 } else { f64::NEG_INFINITY };
        let columns = sweep.correlations.iter().zip(&sweep.outside).zip(&sweep.barred);
        let inputs = deletion.w.iter().zip(gumbels).zip(columns);
        for (draw, ((w, gumbel), ((c, d), barred))) in draws.iter_mut().zip(inputs) {
            let (c, d) = (c + deletion.shift * w, larger(d + deletion.spread * w * w, ridge));
            let evidence = precision * c * c / d - 0.5 * rough_log(d);
            *draw = if c > lowest { larger(evidence + gumbel + barred - bar, 0.0) } else { 0.0 };
        }
    }
}
