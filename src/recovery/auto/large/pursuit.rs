//! Adds and drops columns in batches, with least squares by conjugate gradients in between.

use super::batch::batch;
use super::dependent::sparsify;
use super::support::{LOOSE, Support};
use crate::Result;
use crate::linalg::peak;
use crate::random::Rng;
use crate::recovery::auto::criterion::Criterion;
use crate::recovery::auto::estimate::{Estimate, Kind};
use crate::recovery::auto::least_squares::{TIGHT, by_size, scatter};
use crate::recovery::auto::stages::Stages;
use crate::recovery::auto::standardised::Standardised;

/// The share of the threshold to enter that a column must be worth, and the most rounds at that rate. At first
/// the residual is mostly signal, so the threshold is too high.
const PHASES: [(f64, usize); 2] = [(0.5, 60), (1.0, 15)];
/// A phase ends after this many rounds without a better score.
const PATIENCE: usize = 5;

pub(super) struct Pursuit<'a> {
    pub(super) data: &'a Standardised,
    pub(super) criterion: Criterion,
    may_add: bool,
    most: usize,
}

impl<'a> Pursuit<'a> {
    pub(super) fn new(data: &'a Standardised, may_add: bool) -> Self {
        let (m, n) = data.problem.shape();
        Self {
            data,
            criterion: Criterion::new(&data.problem, m),
            may_add,
            most: n.min(m * 3 / 5).max(1),
        }
    }

    pub(super) fn estimate(&self, support: &Support) -> Estimate {
        let (m, n) = self.data.problem.shape();
        let kind = if support.is_exact() { Kind::Exact } else { Kind::Sparse };
        Estimate::new(scatter(n, &support.chosen, &support.x), kind, self.criterion, m.min(n))
    }

    /// The best support that is met on the way from `start`, which may be empty. The run's progress
    /// goes from the first of `shares` to the second.
    pub(super) fn run(
        &self,
        start: &[f64],
        shares: (f64, f64),
        stages: &mut Stages,
    ) -> Result<Support> {
        let mut rng = Rng::new(0);
        let mut best = self.fit(Vec::new(), LOOSE, None)?;
        let entries = by_size(start).into_iter().take(self.most).map(|j| (j, start[j]));
        let mut current = self.fit(entries.collect(), LOOSE, None)?;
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
                if !stages.allows_more() {
                    break;
                }
                current = self.fit(entries, LOOSE, (rate == 1.0).then_some(&mut rng))?;
                rounds += 1.0;
                let done = shares.0 + (shares.1 - shares.0) * rounds / (rounds + 10.0);
                stages.finish_one(&self.estimate(&current).x, done);
            }
            best = best.or_better(current.clone());
        }
        self.finish(best)
    }

    fn fit(
        &self,
        entries: Vec<(usize, f64)>,
        tolerance: f64,
        probes: Option<&mut Rng>,
    ) -> Result<Support> {
        Support::fit((self.data, self.criterion), entries, tolerance, probes)
    }

    /// The support of these columns, each with its entry and its exact loss.
    pub(super) fn refitted(&self, mut found: Vec<(usize, f64, f64)>) -> Result<Support> {
        found.sort_by_key(|&(j, ..)| j);
        let support = self.fit(found.iter().map(|&(j, x, _)| (j, x)).collect(), TIGHT, None)?;
        Ok(Support { losses: found.iter().map(|&(.., loss)| loss).collect(), ..support })
    }

    fn lenient_score(&self, support: &Support, rate: f64) -> f64 {
        let k = support.chosen.len();
        let price = self.criterion.threshold_to_enter(k, support.rss)
            / self.criterion.variance(k, support.rss);
        support.score - (1.0 - rate) * price * k as f64
    }

    /// Fits accurately, without the entries that have the wrong sign or are mere rounding.
    fn finish(&self, mut support: Support) -> Result<Support> {
        let nonnegative = self.data.problem.is_nonnegative();
        let mut tolerance = LOOSE;
        sparsify(self.data, &support.chosen, &mut support.x)?;
        loop {
            let entries = support.chosen.iter().copied().zip(support.x.iter().copied());
            let floor = 1e-14 * peak(&support.x);
            let kept: Vec<_> =
                entries.filter(|&(_, x)| x > floor || (x < -floor && !nonnegative)).collect();
            if kept.len() == support.chosen.len() && tolerance == TIGHT {
                return Ok(support);
            }
            tolerance = TIGHT;
            support = self.fit(kept, tolerance, None)?;
        }
    }

    /// The entries of the next round, unless they are those of this one.
    fn next(&self, current: &Support, rate: f64) -> Option<Vec<(usize, f64)>> {
        let (k, nonnegative) = (current.chosen.len(), self.data.problem.is_nonnegative());
        let bar = rate * self.criterion.threshold_to_enter(k, current.rss);
        let stays = |&place: &usize| {
            current.losses[place] >= bar && !(nonnegative && current.x[place] < 0.0)
        };
        let mut entries: Vec<_> =
            (0..k).filter(stays).map(|place| (current.chosen[place], current.x[place])).collect();
        let kept = entries.len();
        if self.may_add && !current.is_exact() {
            let size = (k / 2).max(self.criterion.count / 100).max(2).min(self.most - kept);
            entries.extend(batch(self.data, current, bar, size).into_iter().map(|j| (j, 0.0)));
        }
        (kept < k || entries.len() > kept).then_some(entries)
    }
}
