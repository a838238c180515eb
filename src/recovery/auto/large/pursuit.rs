//! Adds and drops columns in batches, with least squares by conjugate gradients in between.

use super::batch::batch;
use super::support::{ROUGHLY, Support};
use super::thin::thin;
use crate::Result;
use crate::linalg::peak;
use crate::random::Rng;
use crate::recovery::auto::fit::{FULLY, by_size, scatter};
use crate::recovery::auto::log::Log;
use crate::recovery::auto::score::Score;
use crate::recovery::auto::units::Units;
use crate::recovery::auto::verdict::{Found, Kind};

/// The share of its price that a column must be worth, and the most rounds at that rate. At first
/// the residual is mostly signal, so the price is too high.
const PHASES: [(f64, usize); 2] = [(0.5, 60), (1.0, 15)];
/// A phase ends after this many rounds without a better score.
const PATIENCE: usize = 5;

pub(super) struct Pursuit<'a> {
    pub(super) units: &'a Units,
    pub(super) score: Score,
    may_add: bool,
    most: usize,
}

impl<'a> Pursuit<'a> {
    pub(super) fn new(units: &'a Units, may_add: bool) -> Self {
        let (m, n) = units.problem.shape();
        Self { units, score: Score::new(&units.problem, m), may_add, most: n.min(m * 3 / 5).max(1) }
    }

    pub(super) fn found(&self, support: &Support) -> Found {
        let (m, n) = self.units.problem.shape();
        let kind = if support.is_exact() { Kind::Exact } else { Kind::Sparse };
        Found {
            x: scatter(n, &support.chosen, &support.x),
            kind,
            score: self.score,
            rank: m.min(n),
        }
    }

    /// The best support that is met on the way from `start`, which may be empty. The run's progress
    /// goes from the first of `shares` to the second.
    pub(super) fn run(&self, start: &[f64], shares: (f64, f64), log: &mut Log) -> Result<Support> {
        let mut rng = Rng::new(0);
        let mut best = self.fit(Vec::new(), ROUGHLY, None)?;
        let entries = by_size(start).into_iter().take(self.most).map(|j| (j, start[j]));
        let mut current = self.fit(entries.collect(), ROUGHLY, None)?;
        let mut rounds = 0.0;
        for (rate, most_rounds) in PHASES {
            let (mut lowest, mut idle) = (f64::INFINITY, 0);
            for _ in 0..most_rounds {
                best = best.or_better(current.clone());
                // The score may well rise while a lenient phase gathers signal.
                let merit =
                    if rate < 1.0 { self.lenient_score(&current, rate) } else { current.score };
                (lowest, idle) = if merit < lowest - 0.1 { (merit, 0) } else { (lowest, idle + 1) };
                let Some(entries) = self.next(&current, rate).filter(|_| idle < PATIENCE) else {
                    break;
                };
                if !log.allows_more() {
                    break;
                }
                current = self.fit(entries, ROUGHLY, (rate == 1.0).then_some(&mut rng))?;
                rounds += 1.0;
                let done = shares.0 + (shares.1 - shares.0) * rounds / (rounds + 10.0);
                log.stage(&self.found(&current).x, done);
            }
            best = best.or_better(current.clone());
        }
        self.finish(best)
    }

    fn lenient_score(&self, support: &Support, rate: f64) -> f64 {
        let k = support.chosen.len();
        let price = self.score.price(k, support.rss) / self.score.variance(k, support.rss);
        support.score - (1.0 - rate) * price * k as f64
    }

    /// Fits accurately, without the entries that have the wrong sign or are mere rounding.
    fn finish(&self, mut support: Support) -> Result<Support> {
        let nonnegative = self.units.problem.is_nonnegative();
        let mut tolerance = ROUGHLY;
        thin(self.units, &support.chosen, &mut support.x)?;
        loop {
            let entries = support.chosen.iter().copied().zip(support.x.iter().copied());
            let floor = 1e-14 * peak(&support.x);
            let kept: Vec<_> =
                entries.filter(|&(_, x)| x > floor || (x < -floor && !nonnegative)).collect();
            if kept.len() == support.chosen.len() && tolerance == FULLY {
                return Ok(support);
            }
            tolerance = FULLY;
            support = self.fit(kept, tolerance, None)?;
        }
    }

    /// The entries of the next round, unless they are those of this one.
    fn next(&self, current: &Support, rate: f64) -> Option<Vec<(usize, f64)>> {
        let (k, nonnegative) = (current.chosen.len(), self.units.problem.is_nonnegative());
        let bar = rate * self.score.price(k, current.rss);
        let stays = |&place: &usize| {
            current.losses[place] >= bar && !(nonnegative && current.x[place] < 0.0)
        };
        let mut entries: Vec<_> =
            (0..k).filter(stays).map(|place| (current.chosen[place], current.x[place])).collect();
        let kept = entries.len();
        if self.may_add && !current.is_exact() {
            let size = (k / 2).max(self.score.count / 100).max(2).min(self.most - kept);
            entries.extend(batch(self.units, current, bar, size).into_iter().map(|j| (j, 0.0)));
        }
        (kept < k || entries.len() > kept).then_some(entries)
    }
}
