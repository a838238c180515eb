//! Monte Carlo errors, and the rounding that they allow.

use crate::metrics::format::Format;
use crate::metrics::{Interval, mean};

/// With fewer values than this, the bootstrap's interval is too narrow.
pub(crate) const FEWEST_FOR_BOOTSTRAP: usize = 10;
/// The 97.5th percentile of Student's t for 2 to 9 values.
const STUDENT: [f64; 8] = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306];

pub(crate) fn variance(values: &[f64]) -> Option<f64> {
    let (centre, count) = (mean(values), values.len() as f64);
    let variance = values.iter().map(|value| (value - centre).powi(2)).sum::<f64>() / (count - 1.0);
    (values.len() > 1 && variance.is_finite()).then_some(variance)
}

/// The standard error of the mean.
pub(crate) fn standard_error(values: &[f64]) -> Option<f64> {
    variance(values).map(|variance| (variance / values.len() as f64).sqrt())
}

/// The standard error of the median, from the two order statistics that lie one error from it.
pub(crate) fn median_error(values: &[f64]) -> Option<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let count = sorted.len() as f64;
    let below = ((count - 1.0 - count.sqrt()) / 2.0).round().max(0.0) as usize;
    (sorted.len() > 1).then(|| (sorted[sorted.len() - 1 - below] - sorted[below]) / 2.0)
}

/// The bootstrap's interval of a mean, widened to Student's where the values are few.
pub(crate) fn cautious_interval(values: &[f64], seed: u64) -> Interval {
    let mut interval = Interval::bootstrap(values, seed);
    if let Some((error, t)) = standard_error(values).zip(STUDENT.get(values.len().wrapping_sub(2)))
    {
        interval.low = interval.low.min(interval.estimate - t * error);
        interval.high = interval.high.max(interval.estimate + t * error);
    }
    interval
}

/// Rounds at the first digit of the error, but keeps at least three digits and at most eight.
pub(crate) fn rounding(value: f64, error: Option<f64>) -> Format {
    let size = |number: f64| number.abs().log10().floor();
    let error = error.filter(|error| *error > 1e-12 * value.abs());
    let digits = error.map_or(3.0, |error| size(value) - size(error) + 1.0);
    let digits = if digits.is_finite() { digits.clamp(3.0, 8.0) } else { 3.0 };
    match size(value) {
        _ if value == 0.0 => Format::Decimals(2),
        size @ -3.0..=4.0 => Format::Decimals((digits - 1.0 - size).max(0.0) as usize),
        _ => Format::Digits(digits as usize),
    }
}

/// The rounding of an estimate and of the ends of its interval.
pub(crate) fn interval_rounding(interval: Interval) -> Format {
    let reach = (interval.high - interval.low) / 2.0;
    let estimate = interval.estimate.abs();
    // An estimate next to zero must not give its interval a long tail of digits.
    rounding(if estimate < reach / 10.0 { reach / 10.0 } else { estimate }, Some(reach / 2.0))
}
