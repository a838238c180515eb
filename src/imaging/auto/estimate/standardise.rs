//! The method works on pixels of mean 0 and variance 1, so the user's units play no part.

use ndarray::{Array2, ArrayView2};

#[derive(Clone, Copy)]
pub(crate) struct Standardisation {
    mean: f64,
    pub(crate) spread: f64,
}

impl Standardisation {
    /// `None` for an image that is flat but for rounding, which no blur changes.
    pub(crate) fn of(image: ArrayView2<f64>) -> Option<Self> {
        let first = image[(0, 0)];
        let mean = first + image.fold(0.0, |sum, pixel| sum + (pixel - first)) / image.len() as f64;
        let squares = image.fold(0.0, |sum, pixel| sum + (pixel - mean).powi(2));
        let spread = (squares / image.len() as f64).sqrt();
        (spread > 16.0 * f64::EPSILON * mean.abs()).then_some(Self { mean, spread })
    }

    pub(crate) fn remove(&self, image: ArrayView2<f64>) -> Array2<f64> {
        image.mapv(|pixel| (pixel - self.mean) / self.spread)
    }

    pub(crate) fn apply(&self, image: Array2<f64>) -> Array2<f64> {
        image.mapv_into(|pixel| pixel * self.spread + self.mean)
    }
}
