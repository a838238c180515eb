//! What rounding to an integer depth costs the answer.

use ndarray::ArrayView2;

/// Shares of the answer's standard deviation that are worth a warning. A shift counts sooner, since
/// it does not average out when intensities are summed.
const NOTABLE_ERROR: f64 = 0.1;
const NOTABLE_SHIFT: f64 = 0.01;
/// In levels. Below this the answer was whole already, however flat it is.
const LEAST_ERROR: f64 = 0.01;

/// In levels of the depth.
#[derive(Clone, Copy)]
pub(super) struct Loss {
    /// The root mean square of the change.
    pub(super) error: f64,
    /// The change of the mean.
    pub(super) shift: f64,
    /// The answer's standard deviation.
    pub(super) spread: f64,
}

impl Loss {
    /// What rounding does to a plane, if that is a notable part of it.
    pub(super) fn of(plane: ArrayView2<f64>) -> Option<Self> {
        let (pixels, mean) = (plane.len() as f64, plane.mean()?);
        let average = |of: &dyn Fn(f64) -> f64| plane.fold(0.0, |sum, &v| sum + of(v)) / pixels;
        let error = average(&|value| (value.round() - value).powi(2)).sqrt();
        let shift = average(&|value| value.round() - value);
        let spread = average(&|value| (value - mean).powi(2)).sqrt();
        let is_notable = error > NOTABLE_ERROR * spread || shift.abs() > NOTABLE_SHIFT * spread;
        (is_notable && error > LEAST_ERROR).then_some(Self { error, shift, spread })
    }
}
