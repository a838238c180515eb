//! How well a support explains b: about −2·ln of its posterior probability, so less is better.
//!
//! With k of n columns, m measurements and the residual sum of squares RSS,
//!
//! ```text
//! score = (m − k)·ln σ² + RSS/σ² + k·(1 + ln(σ² + explained/k)) + 2·ln C(n, k),
//! ```
//!
//! where σ² is RSS/(m − k), or the given variance if that is more. The third term pays for the
//! digits of the entries, and the last for naming the columns. Here ‖b‖₂ = 1.

use crate::recovery::Problem;

/// The residual that rounding alone leaves of exact data.
pub(super) const ROUNDING: f64 = 2e-15;
/// A residual up to this counts as an exact fit.
pub(super) const EXACT: f64 = 1e-11;

/// Entries worth less than this many times the threshold to enter fade into the residual.
pub(super) const FADING: f64 = 3.0;
/// The residual that data keep when they are printed with four or five digits.
const PRINTED: f64 = 1e-4;
/// In units of σ², as in Akaike's criterion.
const LEAST_PRICE: f64 = 2.0;
/// With fewer measurements, errors on held-out rows are mostly chance.
const FEWEST_FOR_FOLDS: usize = 12;
/// A given noise level that explains less than this of ‖b‖² keeps the sampler honest by itself.
const LITTLE_NOISE: f64 = 0.12;
/// Shares of ‖b‖² below which a support needs no second opinion: any sparse one, one whose entries
/// do not fade, and one whose entries are all worth `FAR_CLEAR` times the threshold to enter.
const NEARLY_EXACT: [f64; 3] = [1e-4, 1e-3, 1e-2];
const FAR_CLEAR: f64 = 10.0;
/// A support of this many columns is crowded if A has at most so many columns for each row.
const CROWDED: (usize, usize) = (25, 4);

#[derive(Clone, Copy, Debug)]
pub(super) struct Criterion {
    /// Independent measurements.
    pub(super) count: usize,
    pub(super) columns: usize,
    /// The variance of the noise, if it was given.
    pub(super) given: Option<f64>,
}

impl Criterion {
    pub(super) fn new(problem: &Problem, count: usize) -> Self {
        Self {
            count,
            columns: problem.shape().1,
            given: problem.noise().map(|noise| noise * noise),
        }
    }

    /// The variance that k columns leave unexplained.
    pub(super) fn residual_variance(&self, k: usize, rss: f64) -> f64 {
        rss / self.count.saturating_sub(k).max(1) as f64
    }

    /// σ².
    pub(super) fn variance(&self, k: usize, rss: f64) -> f64 {
        self.residual_variance(k, rss.max(ROUNDING * ROUNDING)).max(self.given.unwrap_or(0.0))
    }

    pub(super) fn of(&self, k: usize, rss: f64) -> f64 {
        let (variance, spare) = (self.variance(k, rss), self.count.saturating_sub(k) as f64);
        let signal = variance + (1.0 - rss).max(0.0) / k.max(1) as f64;
        let misfit = spare * libm::log(variance) + rss.max(ROUNDING * ROUNDING) / variance;
        misfit + k as f64 * (1.0 + libm::log(signal)) + 2.0 * ln_choose(self.columns, k)
    }

    /// What one more column must take off the sum of squares to lower the score.
    pub(super) fn threshold_to_enter(&self, k: usize, rss: f64) -> f64 {
        let variance = self.variance(k, rss);
        let digits = libm::log(1.0 + (1.0 - rss).max(0.0) / variance / k.max(1) as f64);
        let name = 2.0 * (ln_choose(self.columns, k + 1) - ln_choose(self.columns, k));
        variance * (digits + name).max(LEAST_PRICE)
    }

    /// Whether the entries fade into the residual with no gap: a good part of them are worth less
    /// than `margin` times the threshold to enter. `losses` says what each takes off the sum of squares.
    pub(super) fn fades(&self, losses: &[f64], rss: f64, margin: f64) -> bool {
        let bar = margin * self.threshold_to_enter(losses.len(), rss);
        losses.iter().filter(|&&loss| loss < bar).count() >= (losses.len() / 6).max(3)
    }

    /// If held-out rows should judge this support, those of its columns that any fold would choose.
    pub(super) fn doubts(
        &self,
        (chosen, losses): (&[usize], &[f64]),
        rss: f64,
    ) -> Option<Vec<usize>> {
        let (k, threshold) = (chosen.len(), self.threshold_to_enter(chosen.len(), rss));
        let is_settled = match self.given.map(|given| given * self.count as f64) {
            // A level far above the data themselves is the caller's wish for a small model.
            Some(noise) => noise <= LITTLE_NOISE || noise > 4.0 * rss,
            None if self.count < self.columns && 2 * k > self.count => {
                rss < NEARLY_EXACT[0] * NEARLY_EXACT[0]
            }
            None if self.is_crowded(k, rss) => true,
            None if losses.iter().all(|&loss| loss >= FAR_CLEAR * threshold) => {
                rss < NEARLY_EXACT[2]
            }
            None => rss < NEARLY_EXACT[usize::from(!self.fades(losses, rss, FADING))],
        };
        let clear = chosen.iter().zip(losses).filter(|(_, loss)| **loss >= FADING * threshold);
        (!is_settled && self.count >= FEWEST_FOR_FOLDS).then(|| clear.map(|(&j, _)| j).collect())
    }

    /// Whether many columns clearly explain b, from hardly enough rows to find them. A fold has fewer
    /// rows, so it would miss them and make every fit look poor.
    fn is_crowded(&self, k: usize, rss: f64) -> bool {
        (self.count + 1..=CROWDED.1 * self.count).contains(&self.columns)
            && k >= CROWDED.0
            && self.of(k, rss) < self.of(0, 1.0) - 0.25 * k as f64
    }

    /// Whether a support of k columns leaves no more than the given noise, or leaves so little more
    /// that the data were rounded or the level was misjudged.
    pub(super) fn suffices(&self, k: usize, rss: f64) -> bool {
        self.given.is_none_or(|given| {
            rss <= PRINTED * PRINTED || self.residual_variance(k, rss) <= 9.0 * given
        })
    }

    /// Whether noise of the given level could well leave this residual: its square lies within
    /// four standard deviations of what is expected.
    pub(super) fn is_noise(&self, k: usize, rss: f64) -> bool {
        let spare = self.count.saturating_sub(k).max(1) as f64;
        let most = spare + 4.0 * (2.0 * spare).sqrt() + 4.0;
        rss <= (self.given.unwrap_or(0.0) * most).max(EXACT * EXACT)
    }
}

/// ln C(n, k), held at its peak beyond n/2 so that a column never comes free.
fn ln_choose(n: usize, k: usize) -> f64 {
    let ln_factorial = |k: usize| libm::lgamma(k as f64 + 1.0);
    let k = k.min(n / 2);
    ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k)
}
