//! Medians and 95% intervals.
//!
//! These are written out so that a page depends only on its rows and its seed.

use crate::random::Rng;

/// The 97.5th percentile of the standard normal distribution.
const Z: f64 = 1.959_963_984_540_054;
const RESAMPLES: usize = 2000;

/// An estimate with its 95% confidence interval. All three numbers are NaN when there are no data.
///
/// ```
/// use ratioprox::metrics::Interval;
///
/// let rate = Interval::wilson(45, 50);
/// assert!(rate.estimate == 0.9 && rate.contains(0.8) && !rate.contains(0.97));
///
/// let gain = Interval::paired(&[(3.0, 2.0), (7.5, 6.0), (1.2, 0.4)], 1);
/// assert!(gain.low > 0.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interval {
    /// The value in the sample.
    pub estimate: f64,
    /// The lower end.
    pub low: f64,
    /// The upper end.
    pub high: f64,
}

impl Interval {
    pub(crate) const fn point(value: f64) -> Self {
        Self { estimate: value, low: value, high: value }
    }

    /// A success rate with Wilson's score interval, which stays honest at rates of 0 and 1.
    pub fn wilson(successes: usize, trials: usize) -> Self {
        if trials == 0 || successes > trials {
            return Self::point(f64::NAN);
        }
        let (k, n) = (successes as f64, trials as f64);
        let centre = (k + Z * Z / 2.0) / (n + Z * Z);
        let reach = Z * (k * (n - k) / n + Z * Z / 4.0).sqrt() / (n + Z * Z);
        Self {
            estimate: k / n,
            low: if successes == 0 { 0.0 } else { centre - reach },
            high: if successes == trials { 1.0 } else { centre + reach },
        }
    }

    /// A mean with its percentile bootstrap interval, from 2,000 resamples drawn from `seed`.
    pub fn bootstrap(values: &[f64], seed: u64) -> Self {
        let estimate = mean(values);
        if !estimate.is_finite() {
            return Self::point(estimate);
        }
        if values.iter().all(|&value| value == values[0]) {
            return Self::point(values[0]);
        }
        let mut rng = Rng::for_trial(seed, "bootstrap", 0);
        let count = values.len() as f64;
        let mut draw = || values[(rng.uniform() * count) as usize] / count;
        let mut means: Vec<f64> =
            (0..RESAMPLES).map(|_| values.iter().map(|_| draw()).sum()).collect();
        means.sort_by(f64::total_cmp);
        let tail = RESAMPLES / 40;
        Self { estimate, low: means[tail], high: means[RESAMPLES - 1 - tail] }
    }

    /// The mean of first − second over pairs that met the same trial, with its bootstrap interval.
    pub fn paired(pairs: &[(f64, f64)], seed: u64) -> Self {
        let differences: Vec<f64> = pairs.iter().map(|(first, second)| first - second).collect();
        Self::bootstrap(&differences, seed)
    }

    /// Whether `value` lies in the interval, ends included.
    pub fn contains(&self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }
}

/// The arithmetic mean, or NaN for no values.
pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The median, or NaN for no values. A NaN counts as the largest value, as a failed trial's error should.
pub fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(|a, b| a.is_nan().cmp(&b.is_nan()).then(a.total_cmp(b)));
    match sorted.len() {
        0 => f64::NAN,
        count => sorted[(count - 1) / 2].midpoint(sorted[count / 2]),
    }
}
