//! A blurred image and what is known of its blur.

use std::sync::Arc;

use ndarray::{Array2, ArrayView2, Zip};

use super::pixels::{Reading, interpolate};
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
    /// `None` if every pixel was measured.
    readings: Option<Arc<Array2<Reading>>>,
    kernel_error: f64,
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
        Ok(Self {
            blurred: Arc::new(blurred),
            kernel,
            boundary: None,
            noise: None,
            readings: None,
            kernel_error: 0.0,
        })
    }

    /// The same, but pixels that are NaN count as not measured.
    pub fn with_gaps(blurred: Array2<f64>, kernel: Kernel) -> Result<Self> {
        let measured = blurred.mapv(|pixel| !pixel.is_nan());
        let blurred = blurred.mapv_into(|pixel| if pixel.is_nan() { 0.0 } else { pixel });
        Self::new(blurred, kernel)?.with_mask(measured.view())
    }

    /// States that the pixels where `measured` is false say nothing of the scene.
    ///
    /// [`Auto`](super::Auto) solves for them. The other methods see them smoothly interpolated, as
    /// [`blurred`](Self::blurred) shows them.
    pub fn with_mask(mut self, measured: ArrayView2<bool>) -> Result<Self> {
        if measured.dim() != self.shape() {
            let (mask, image) = (measured.dim(), self.shape());
            return Err(Error::invalid(format!(
                "the mask has {} rows and {} columns, but the image has {} and {}",
                mask.0, mask.1, image.0, image.1
            )));
        }
        if measured.iter().all(|&measured| measured) {
            return Ok(self);
        }
        let missing = self
            .mark(Reading::Missing, |at| !measured[at])
            .mapv(|reading| reading == Reading::Missing);
        if missing.iter().all(|&missing| missing) {
            return Err(Error::invalid("no pixel was measured: each is masked or NaN"));
        }
        interpolate(Arc::make_mut(&mut self.blurred), missing.view());
        Ok(self)
    }

    /// States that the sensor saturates at `level`. [`Auto`](super::Auto) takes pixels that reach it
    /// as lower bounds, and the other methods take them as they are.
    pub fn with_saturation(mut self, level: f64) -> Self {
        let blurred = self.blurred.clone();
        if blurred.iter().any(|&pixel| pixel >= level) {
            self.mark(Reading::AtLeast, |at| blurred[at] >= level);
        }
        self
    }

    /// States that the kernel k is off by some δ, with ‖δ‖²/‖k‖² at least about `share`. Methods that
    /// choose their own weights then trust it less.
    pub fn with_kernel_error(self, share: f64) -> Result<Self> {
        Ok(Self { kernel_error: non_negative("the kernel's error", share)?, ..self })
    }

    /// The same blur, with other pixels of the same shape.
    pub(super) fn with_pixels(
        &self,
        pixels: Array2<f64>,
        readings: Option<Array2<Reading>>,
    ) -> Self {
        Self { blurred: Arc::new(pixels), readings: readings.map(Arc::new), ..self.clone() }
    }

    /// Lowers the worth of the `chosen` pixels to `reading`.
    fn mark(
        &mut self,
        reading: Reading,
        chosen: impl Fn((usize, usize)) -> bool,
    ) -> &Array2<Reading> {
        let shape = self.shape();
        let all_measured = || Arc::new(Array2::from_elem(shape, Reading::Measured));
        let readings = Arc::make_mut(self.readings.get_or_insert_with(all_measured));
        Zip::indexed(&mut *readings).for_each(|at, old| {
            if chosen(at) {
                *old = reading.max(*old);
            }
        });
        readings
    }

    /// What each pixel says, unless all were measured.
    pub(super) fn readings(&self) -> Option<ArrayView2<'_, Reading>> {
        self.readings.as_ref().map(|readings| readings.view())
    }

    /// The least error of the kernel that was stated, or 0.
    pub fn kernel_error(&self) -> f64 {
        self.kernel_error
    }

    /// States what the blur found beyond the border. Otherwise each method takes its own default.
    pub fn with_boundary(self, boundary: Boundary) -> Self {
        Self { boundary: Some(boundary), ..self }
    }

    /// States the standard deviation of the noise in one pixel. Zero says that the data are exact.
    pub fn with_noise(self, sd: f64) -> Result<Self> {
        Ok(Self { noise: Some(non_negative("the noise level", sd)?), ..self })
    }

    /// The blurred image, stored row by row. Pixels that were not measured are interpolated.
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
