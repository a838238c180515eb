//! Scores against the sharp image, which may have another depth than the blurred one.

use std::path::Path;

use crate::cli::summary;
use crate::io::{self, Image};
use crate::metrics::picture_scores;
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
        let mean =
            |image: &Image| image.plane(0).fold(0.0, |sum, value| sum + value.abs().max(0.0));
        let miss = |factor: f64| (factor * mean(blurred) / mean(&image)).ln().abs();
        if !(image.has_fixed_white() && blurred.has_fixed_white()) && miss(1.0) < miss(factor) {
            factor = 1.0;
        }
        Ok(Self { image, white, factor })
    }

    /// Scores an image whose values are `scale` times the blurred one's.
    pub(super) fn score(&self, restored: &Image, scale: f64) -> Result<Scores> {
        let pair = |index| {
            (
                restored.plane(index) * (self.factor / scale),
                self.image.plane(index % self.image.planes()),
            )
        };
        let (psnr, ssim) = picture_scores((0..restored.planes()).map(pair), self.white)?;
        Ok(Scores { psnr, ssim, white: self.white })
    }
}
