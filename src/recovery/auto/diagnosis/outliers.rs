//! Residuals that lie far beyond the others.

/// The median size of normal noise, in standard deviations.
const MEDIAN_SIZE: f64 = 0.6745;
/// A warning needs this many rows, residuals this many standard deviations beyond the largest that
/// noise would give, and this share of the sum of squares in them.
const FEWEST_ROWS: usize = 15;
const GROSS: f64 = 2.5;
const WEIGHTY: f64 = 0.2;

pub(crate) fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}

/// The standard deviation of the noise in most of the residuals, whatever the rest are.
pub(crate) fn robust_deviation(residuals: &[f64]) -> f64 {
    median(residuals.iter().map(|residual| residual.abs())) / MEDIAN_SIZE
}

/// About the largest of so many standard normal numbers.
pub(crate) fn largest_by_chance(count: usize) -> f64 {
    (2.0 * libm::log(count as f64)).sqrt()
}

/// A warning if some residuals are gross. Behind an intercept they are `contrasts`, in which the
/// first measurement shows as a shift of all.
pub(super) fn warning(residuals: &[f64], contrasts: bool) -> Option<String> {
    let (m, centre) = (residuals.len(), median(residuals.iter().copied()));
    let mut centred: Vec<f64> = residuals.iter().map(|residual| residual - centre).collect();
    let deviation = robust_deviation(&centred);
    if contrasts {
        centred.push(centre * (m as f64).sqrt());
    }
    let bar = (largest_by_chance(m) + GROSS) * deviation;
    let gross: Vec<f64> = centred.iter().copied().filter(|residual| residual.abs() > bar).collect();
    let squares = |values: &[f64]| crate::linalg::dot(values, values);
    (m >= FEWEST_ROWS && deviation > 0.0 && squares(&gross) > WEIGHTY * squares(&centred)).then(|| {
        format!(
            "Some entries of b lie far from the fit and may be outliers: {} in all. A robust fit \
             (--robust) names them and leaves them out.",
            gross.len()
        )
    })
}
