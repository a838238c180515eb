//! A blurred image and what is known of its blur.

use std::sync::Arc;

use ndarray::{Array2, ArrayView2};

use crate::error::non_negative;
use crate::operator::{Boundary, Kernel, check_pixels};
use crate::{Error, Result};

/// A blurred image and its kernel, with the boundary and the noise level if they are known.
///
/// It is checked once, when built, and is cheap to clone.
///
/// ```
/// use ratioprox::imaging::ImageProblem;
/// use ratioprox::ndarray::Array2;
/// use ratioprox::operator::{Boundary, Kernel};
///
/// let problem = ImageProblem::new(Array2::ones((32, 48)), Kernel::average(5)?)?
///     .with_boundary(Boundary::Reflect)
///     .with_noise(0.5)?;
/// assert_eq!(problem.shape(), (32, 48));
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ImageProblem {
    blurred: Arc<Array2<f64>>,
    kernel: Kernel,
    boundary: Option<Boundary>,
    noise: Option<f64>,
}

impl ImageProblem {
    /// The problem of undoing `kernel` in `blurred`, whose pixels may be in any unit.
    pub fn new(blurred: Array2<f64>, kernel: Kernel) -> Result<Self> {
        check_pixels("the image", blurred.view())?;
        kernel.check_fits(blurred.dim())?;
        let peak = blurred.fold(0.0, |peak, pixel| pixel.abs().max(peak));
        if peak != 0.0 && !(1e-100..=1e100).contains(&peak) {
            return Err(Error::invalid(format!(
                "the image's largest pixel is {peak:e}; scale it to between 1e-100 and 1e100"
            )));
        }
        let blurred = match blurred.is_standard_layout() {
            true => blurred,
            false => blurred.as_standard_layout().into_owned(),
        };
        Ok(Self { blurred: Arc::new(blurred), kernel, boundary: None, noise: None })
    }

    /// States what the blur found beyond the border. Otherwise each method takes its own default.
    pub fn with_boundary(self, boundary: Boundary) -> Self {
        Self { boundary: Some(boundary), ..self }
    }

    /// States the standard deviation of the noise in one pixel. Zero says that the data are exact.
    pub fn with_noise(self, sd: f64) -> Result<Self> {
        Ok(Self { noise: Some(non_negative("the noise level", sd)?), ..self })
    }

    /// The blurred image, stored row by row.
    pub fn blurred(&self) -> ArrayView2<'_, f64> {
        self.blurred.view()
    }

    /// The kernel.
    pub fn kernel(&self) -> &Kernel {
        &self.kernel
    }

    /// The boundary, if it was stated.
    pub fn boundary(&self) -> Option<Boundary> {
        self.boundary
    }

    /// The noise level, if it was stated.
    pub fn noise(&self) -> Option<f64> {
        self.noise
    }

    /// The image's (rows, columns).
    pub fn shape(&self) -> (usize, usize) {
        self.blurred.dim()
    }
}
