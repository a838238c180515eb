//! Settles the noise level: as stated or as fitted, but no less than the error of rounding.

use ndarray::ArrayView2;

use super::periodogram::Bin;
use super::spectrum::{Spectrum, Variance};

/// The least standard deviation, beside the picture's own, that the arithmetic can serve. The
/// systems for an unknown border are the worse conditioned.
const LEAST_DIAGONAL: f64 = 1e-8;
const LEAST_PADDED: f64 = 1e-4;
/// Pixels can lie on a lattice and yet be exact, as after averaging whole numbers. They count as
/// rounded if the picture shows at least this share of the variance that rounding would give.
const SHOWN: f64 = 0.02;

/// The fitted spectra, and whether rounding set the noise level.
pub(crate) fn fit(
    bins: &[Bin],
    picture: ArrayView2<f64>,
    given: Option<f64>,
    diagonal: bool,
    energy: f64,
) -> (Spectrum, bool) {
    let least = if diagonal { LEAST_DIAGONAL } else { LEAST_PADDED };
    let rounding = least_step(picture).powi(2) / 12.0;
    let estimate = || Spectrum::fit(bins, Variance::AtLeast(least * least), energy);
    // Noise far above the picture's own spread leaves a flat answer however large it is.
    let stated =
        |sd: f64| Spectrum::fit(bins, Variance::Given(sd.clamp(least, 1e4).powi(2)), energy);
    let spectrum = given.map_or_else(estimate, stated);
    if spectrum.variance() >= rounding {
        return (spectrum, false);
    }
    let shown = if given.is_some() { estimate().variance() } else { spectrum.variance() };
    if shown < SHOWN * rounding {
        return (spectrum, false);
    }
    (Spectrum::fit(bins, Variance::Given(rounding), energy), true)
}

/// The smallest nonzero difference between neighbours, which is one grey level of a rounded picture.
fn least_step(picture: ArrayView2<f64>) -> f64 {
    let pixels = || picture.iter().zip(picture.iter().skip(1));
    let steps = || pixels().map(|(a, b)| (a - b).abs()).filter(|&step| step > 1e-12);
    let least = steps().fold(f64::INFINITY, f64::min);
    // A picture with few levels, such as a drawing, has large steps that are not rounding.
    if least < 0.5 { least } else { 0.0 }
}
