//! Scores of a restored star field, whose reference has stars of one pixel on a smooth sky.

use ndarray::{Array2, ArrayView2, s};

use super::image::psnr;
use crate::Result;

/// A source rises this share of white above the sky.
const HEIGHT: f64 = 0.02;
/// A star's aperture reaches this many pixels from it.
const APERTURE: usize = 2;

/// The number of local maxima that rise 2% of `white` above the sky, more than 2 pixels from any star.
pub fn invented_sources(
    image: ArrayView2<f64>,
    reference: ArrayView2<f64>,
    white: f64,
) -> Result<f64> {
    let (sky, apertures) = survey(image, reference, white)?;
    let is_source = |&(at, &pixel): &(_, &f64)| {
        !apertures[at]
            && pixel > sky[at] + HEIGHT * white
            && near(image, at, 1).iter().all(|&other| other <= pixel)
    };
    Ok(image.indexed_iter().filter(is_source).count() as f64)
}

/// The light above the sky within 2 pixels of the stars, over what it should be, less 1, without its sign.
pub fn flux_error(image: ArrayView2<f64>, reference: ArrayView2<f64>, white: f64) -> Result<f64> {
    let (sky, apertures) = survey(image, reference, white)?;
    let flux = |image: ArrayView2<f64>| ((&image - &sky) * apertures.mapv(f64::from)).sum();
    let wanted = flux(reference);
    Ok(if wanted > 0.0 { (flux(image) / wanted - 1.0).abs() } else { 0.0 })
}

/// The reference's sky, and the apertures of its stars.
fn survey(
    image: ArrayView2<f64>,
    reference: ArrayView2<f64>,
    white: f64,
) -> Result<(Array2<f64>, Array2<bool>)> {
    // For its checks of the shapes and the values.
    psnr(image, reference, white)?;
    let shape = reference.dim();
    let sky = Array2::from_shape_fn(shape, |at| {
        near(reference, at, 1).fold(f64::INFINITY, |low, &v| v.min(low))
    });
    let heights = &reference - &sky;
    let has_star =
        |at| near(heights.view(), at, APERTURE).iter().any(|&height| height > HEIGHT * white);
    Ok((sky, Array2::from_shape_fn(shape, has_star)))
}

fn near(image: ArrayView2<f64>, (i, j): (usize, usize), reach: usize) -> ArrayView2<f64> {
    let (bottom, right) = ((i + reach + 1).min(image.nrows()), (j + reach + 1).min(image.ncols()));
    image.slice_move(s![i.saturating_sub(reach)..bottom, j.saturating_sub(reach)..right])
}
