//! Settles the noise level: as stated or as fitted, but no less than rounding or its colour asks for.

use ndarray::ArrayView2;

use super::periodogram::Bin;
use super::spectrum::{Spectrum, Variance};
use super::{blocking, coloured, quiet};

/// The least standard deviation, beside the picture's own, that the arithmetic can serve. The
/// systems for an unknown border are the worse conditioned.
const LEAST_DIAGONAL: f64 = 1e-8;
pub(crate) const LEAST_PADDED: f64 = 1e-4;
/// Pixels can lie on a lattice and yet be exact, as after averaging whole numbers. They count as
/// rounded if the picture shows at least this share of the variance that rounding would give.
const SHOWN: f64 = 0.02;

/// What is known before the fit, in the units of the standardised picture.
pub(crate) struct Knowledge {
    /// The stated standard deviation.
    pub(crate) noise: Option<f64>,
    /// The step between grey levels, or 0.
    pub(crate) grey_level: f64,
    /// Whether a basis makes the blur diagonal.
    pub(crate) is_diagonal: bool,
    /// The kernel's sum of squares, and its stated squared error over that.
    pub(crate) kernel_energy: f64,
    pub(crate) kernel_error: f64,
}

/// What set the noise level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Source {
    /// It was stated, or fitted as white noise.
    #[default]
    White,
    /// It was raised to the error of rounding the pixels.
    Rounding,
    /// The noise is not white, and this is its level where it overtakes the scene.
    Coloured,
}

impl Source {
    pub(crate) const COLOURED_NOTE: &str = "The noise is not white, as after compression, enlarging or \
        smoothing, so its level was taken where it overtakes the scene.";
}

pub(crate) fn fit(bins: &[Bin], picture: ArrayView2<f64>, known: &Knowledge) -> (Spectrum, Source) {
    let least = if known.is_diagonal { LEAST_DIAGONAL } else { LEAST_PADDED };
    let fit_to = |bins: &[Bin], variance| {
        Spectrum::fit(bins, variance, known.kernel_energy, known.kernel_error)
    };
    let estimate = || fit_to(bins, Variance::AtLeast(least * least));
    // Noise far above the picture's own spread leaves a flat answer however large it is.
    let stated = |sd: f64| fit_to(bins, Variance::Given(sd.clamp(least, 1e4).powi(2)));
    let (mut spectrum, mut source) = (known.noise.map_or_else(estimate, stated), Source::White);
    if known.noise.is_none()
        && let Some(variance) = quiet::variance(bins, picture, spectrum.variance())
    {
        spectrum = stated(variance.max(least * least).sqrt());
    }

    let rounding = known.grey_level.powi(2) / 12.0;
    if spectrum.variance() < rounding {
        let shown = if known.noise.is_some() { estimate().variance() } else { spectrum.variance() };
        if shown >= SHOWN * rounding {
            (spectrum, source) = (fit_to(bins, Variance::Given(rounding)), Source::Rounding);
        }
    }
    if known.noise.is_none()
        && let Some((variance, clear)) =
            coloured::level(bins, &spectrum, rounding, known.kernel_energy)
    {
        (spectrum, source) = (fit_to(&clear, Variance::Given(variance)), Source::Coloured);
    }
    // Under a stronger blur, compression shows as an error of the kernel, which serves it better.
    if known.noise.is_none()
        && spectrum.kernel_error() == 0.0
        && let Some(variance) = blocking::variance(picture)
        && variance > spectrum.variance()
    {
        (spectrum, source) = (fit_to(bins, Variance::Given(variance)), Source::Coloured);
    }
    (spectrum, source)
}
