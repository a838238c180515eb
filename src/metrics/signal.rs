//! How near a recovered signal is to the true one.

use ndarray::Array1;

use crate::linalg::norm;

/// The paper counts a trial as a success when its [`relative_error`] is at most this.
pub const SUCCESS_THRESHOLD: f64 = 0.005;

/// Entries no larger than this share of the largest count as zero.
const ZERO_LEVEL: f64 = 1e-9;

/// ‖x − truth‖₂, which Table 3 calls the MSE. Vectors of different lengths are infinitely far apart.
pub fn distance(x: &Array1<f64>, truth: &Array1<f64>) -> f64 {
    if x.len() != truth.len() {
        return f64::INFINITY;
    }
    norm(&(x - truth).to_vec())
}

/// ‖x − truth‖₂/‖truth‖₂, and 0 when the two are equal.
///
/// ```
/// use ratioprox::{metrics::relative_error, ndarray::array};
///
/// assert_eq!(relative_error(&array![3.0, 5.0], &array![3.0, 4.0]), 0.2);
/// ```
pub fn relative_error(x: &Array1<f64>, truth: &Array1<f64>) -> f64 {
    let distance = distance(x, truth);
    if distance == 0.0 { 0.0 } else { distance / norm(&truth.to_vec()) }
}

/// The ratio of signal to error in decibels, 20·log₁₀(‖truth‖₂/‖x − truth‖₂). An error below the
/// rounding of the truth counts as that, so the ratio is at most 313 dB and can be averaged.
pub fn output_snr_db(x: &Array1<f64>, truth: &Array1<f64>) -> f64 {
    -20.0 * libm::log10(relative_error(x, truth).max(f64::EPSILON)) + 0.0
}

/// The places of the entries above 10⁻⁹ of the largest, in increasing order.
pub fn support(x: &Array1<f64>) -> Vec<usize> {
    let floor = ZERO_LEVEL * x.fold(0.0, |most: f64, x| most.max(x.abs()));
    (0..x.len()).filter(|&j| x[j].abs() > floor).collect()
}

/// The two counts of Table 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SupportErrors {
    /// Nonzero entries of the truth that the answer has as zero.
    pub missing: usize,
    /// Zero entries of the truth that the answer has as nonzero.
    pub misidentified: usize,
}

/// Compares the [`support`] of x with that of the truth.
pub fn support_errors(x: &Array1<f64>, truth: &Array1<f64>) -> SupportErrors {
    let (found, wanted) = (support(x), support(truth));
    let shared = found.iter().filter(|j| wanted.binary_search(j).is_ok()).count();
    SupportErrors { missing: wanted.len() - shared, misidentified: found.len() - shared }
}

/// The F1 score of the [`support`] of x: twice the places that it shares with the truth's, over the
/// sum of their sizes. It is 1 when the two are the same.
pub fn support_f1(x: &Array1<f64>, truth: &Array1<f64>) -> f64 {
    let SupportErrors { missing, misidentified } = support_errors(x, truth);
    let twice_shared = 2 * (support(truth).len() - missing);
    match missing + misidentified {
        0 => 1.0,
        wrong => twice_shared as f64 / (twice_shared + wrong) as f64,
    }
}
