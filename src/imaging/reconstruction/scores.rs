//! How near a reconstruction is to a reference, which no method sees.

use ndarray::{Array2, ArrayView2, Zip};
use num_complex::Complex64;

use super::problem::{Problem, same_shape};
use crate::imaging::solve::staged::extremes;
use crate::metrics::{matthews, psnr, ssim};
use crate::{Error, Result};

/// A reconstruction's scores.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Scores {
    /// ‖x − reference‖/‖reference‖.
    pub relative_error: f64,
    /// In dB, with the reference's range as the peak.
    pub psnr: f64,
    /// The structural similarity.
    pub ssim: f64,
    /// The [Matthews correlation](crate::metrics::matthews), if the reference has just two values.
    pub matthews: Option<f64>,
}

impl Scores {
    pub(super) fn of(
        image: Array2<Complex64>,
        is_complex: bool,
        reference: Array2<Complex64>,
    ) -> Result<Self> {
        let full = in_units_of(&image, reference);
        let reference = on_grid(&full, image.dim())?;
        let is_real = reference.iter().all(|value| value.im == 0.0);
        let is_modulus = is_complex && is_real && reference.iter().all(|value| value.re >= 0.0);
        let image = if is_modulus { image.mapv(|value| value.norm().into()) } else { image };
        let length =
            |values: &Array2<Complex64>| values.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
        let relative_error = length(&(&image - &reference)) / length(&reference);

        let shown = |values: &Array2<Complex64>| {
            values.mapv(|value| if is_real { value.re } else { value.norm() })
        };
        let (image, reference) = (shown(&image), shown(&reference));
        let (low, high) = extremes(&shown(&full));
        let range = if high > low { high - low } else { high.abs() };
        let is_binary =
            is_real && high > low && full.iter().all(|value| value.re == low || value.re == high);
        Ok(Scores {
            relative_error,
            psnr: psnr(image.view(), reference.view(), range)?,
            ssim: ssim(image.view(), reference.view(), range)?,
            matthews: is_binary
                .then(|| matthews(image.view(), reference.view(), low.midpoint(high)))
                .transpose()?,
        })
    }
}

impl Problem {
    /// Refuses, before the work, a reference by which the answer could not be scored.
    pub fn check_reference<T: Copy + Into<Complex64>>(
        &self,
        reference: ArrayView2<T>,
    ) -> Result<()> {
        on_grid(&reference.mapv(Into::into), self.shape()).map(drop)
    }
}

/// Divides a picture's whole numbers by their white, if the image runs from 0 to 1 instead.
fn in_units_of(image: &Array2<Complex64>, reference: Array2<Complex64>) -> Array2<Complex64> {
    let fits = |white: &f64| {
        reference.iter().all(|value| {
            value.im == 0.0 && value.re.fract() == 0.0 && (0.0..=*white).contains(&value.re)
        })
    };
    let mean = |values: &Array2<Complex64>| values.mapv(Complex64::norm).mean().unwrap_or(0.0);
    let is_binary_or_dark = reference.iter().all(|value| value.re <= 1.0);
    match [255.0, 65535.0].into_iter().find(fits) {
        Some(white) if !is_binary_or_dark && mean(&reference) > white.sqrt() * mean(image) => {
            reference / white
        }
        _ => reference,
    }
}

/// The means of the blocks that make up an image of this shape.
fn on_grid(reference: &Array2<Complex64>, shape: (usize, usize)) -> Result<Array2<Complex64>> {
    if !reference.iter().all(|value| value.is_finite())
        || reference.iter().all(|value| value.norm() == 0.0)
    {
        return Err(Error::invalid("the reference must be finite, and not 0 everywhere"));
    }
    let factor = (reference.nrows() / shape.0).max(1);
    if reference.dim() != (factor * shape.0, factor * shape.1) {
        same_shape(("the reference", reference.dim()), ("the image", shape))?;
    }
    let blocks = reference.exact_chunks((factor, factor));
    Ok(Zip::from(blocks).map_collect(|block| block.sum() / (factor * factor) as f64))
}
