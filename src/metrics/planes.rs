//! The scores of a picture with several channels or pages.

use ndarray::Array2;

use super::image::{psnr, ssim};
use crate::{Error, Result};

/// The PSNR and the SSIM of the pairs (plane, reference) of one picture, where `white` is the peak.
///
/// The squared error is pooled over all the planes, and SSIM is their mean.
pub fn picture_scores(
    pairs: impl IntoIterator<Item = (Array2<f64>, Array2<f64>)>,
    white: f64,
) -> Result<(f64, f64)> {
    let (mut error, mut similarity, mut pixels) = (0.0, 0.0, 0.0);
    for (plane, reference) in pairs {
        let weight = plane.len() as f64;
        error += weight * 10_f64.powf(-psnr(plane.view(), reference.view(), white)? / 10.0);
        similarity += weight * ssim(plane.view(), reference.view(), white)?;
        pixels += weight;
    }
    if pixels == 0.0 {
        return Err(Error::invalid("there are no planes to score"));
    }
    Ok((-10.0 * (error / pixels).log10(), similarity / pixels))
}
