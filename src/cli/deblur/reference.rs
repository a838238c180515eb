//! Scores against the sharp image, which may have another depth than the blurred one.

use std::path::Path;

use crate::cli::summary;
use crate::io::{self, Image};
use crate::metrics::{psnr, ssim};
use crate::{Error, Result};

pub(super) struct Reference {
    image: Image,
    white: f64,
    /// Turns the blurred image's units into this one's.
    factor: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Scores {
    pub(super) psnr: f64,
    pub(super) ssim: f64,
    pub(super) white: f64,
}

impl Reference {
    pub(super) fn read(path: &Path, blurred: &Image) -> Result<Self> {
        let image = io::read_image(path)?;
        summary::file("reference", path, &image.description(), image.notes());
        let shapes = blurred.shapes();
        let is_one_grey =
            image.planes() == 1 && shapes.iter().all(|&shape| shape == image.shapes()[0]);
        if image.shapes() != shapes && !is_one_grey {
            let (own, other) = (image.description(), blurred.description());
            return Err(Error::file(
                path,
                format!("the reference ({own}) does not match the image ({other})"),
            ));
        }
        let white = image.white();
        let mut factor = white / blurred.white();
        // A blur keeps the mean, which tells whether floats were in the same units after all.
        let mean = |image: &Image| image.plane(0).fold(0.0, |sum, value| sum + value.abs());
        let miss = |factor: f64| (factor * mean(blurred) / mean(&image)).ln().abs();
        if !(image.has_fixed_white() && blurred.has_fixed_white()) && miss(1.0) < miss(factor) {
            factor = 1.0;
        }
        Ok(Self { image, white, factor })
    }

    /// Scores an image whose values are `scale` times the blurred one's. The squared error is
    /// pooled over all planes, and SSIM is their mean.
    pub(super) fn score(&self, restored: &Image, scale: f64) -> Result<Scores> {
        let (mut error, mut similarity, mut pixels) = (0.0, 0.0, 0.0);
        for index in 0..restored.planes() {
            let ours = restored.plane(index) * (self.factor / scale);
            let sharp = self.image.plane(index % self.image.planes());
            let weight = ours.len() as f64;
            error += weight * 10_f64.powf(-psnr(ours.view(), sharp.view(), self.white)? / 10.0);
            similarity += weight * ssim(ours.view(), sharp.view(), self.white)?;
            pixels += weight;
        }
        Ok(Scores {
            psnr: -10.0 * (error / pixels).log10(),
            ssim: similarity / pixels,
            white: self.white,
        })
    }
}
