//! What a restorer returns.

use ndarray::Array2;

use crate::Status;

/// A restored image, and how it was reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Restoration {
    /// The name of the method.
    pub method: String,
    /// The answer, in the size and the units of the blurred image. It is not clipped.
    pub image: Array2<f64>,
    /// How the run ended.
    pub status: Status,
    /// The number of iterations run.
    pub iterations: usize,
    /// The weight λ of the penalty, whether given or chosen from the data.
    pub lambda: Option<f64>,
    /// ADMM's first ρ in the sense of the paper's tables, whether given or chosen from the data.
    pub rho: Option<f64>,
    /// The standard deviation of the noise, if the method estimated it.
    pub noise: Option<f64>,
    /// Sentences for the user, such as how λ was chosen.
    pub notes: Vec<String>,
}

impl Restoration {
    /// A restoration with nothing more to report. The other fields can be set afterwards.
    pub fn new(
        method: impl Into<String>,
        image: Array2<f64>,
        status: Status,
        iterations: usize,
    ) -> Self {
        let (method, notes) = (method.into(), Vec::new());
        Self { method, image, status, iterations, lambda: None, rho: None, noise: None, notes }
    }
}
