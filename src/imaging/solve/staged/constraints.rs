//! The range of each pixel, and the concave terms that draw pixels to few values.

use crate::linalg::{larger, vectorised};

/// [`Pull::Contrast`] leaves this share of the range, on the side of most pixels, alone.
const PLAIN_SHARE: f64 = 0.25;

/// For a complex image, `upper` bounds the modulus.
#[derive(Clone)]
pub(crate) struct Constraints {
    pub(crate) lower: Vec<f64>,
    pub(crate) upper: Vec<f64>,
    /// In increasing order, or none.
    pub(crate) levels: Vec<f64>,
}

/// A concave term, whose prox moves a pixel away from a ridge by a share of its distance from it.
#[derive(Clone, Copy)]
pub(crate) enum Pull {
    None,
    /// The ridges lie midway between the levels. The curvature, over λ/gap, grows through the stage.
    Levels {
        from: f64,
        to: f64,
    },
    /// One ridge at this share of the range, which drives thin, faint structures to the far bound.
    Contrast {
        push: f64,
        ridge: f64,
    },
}

pub(crate) fn extremes<'a>(values: impl IntoIterator<Item = &'a f64>) -> (f64, f64) {
    let start = (f64::INFINITY, f64::NEG_INFINITY);
    values.into_iter().fold(start, |(low, high), &value| (low.min(value), high.max(value)))
}

impl Constraints {
    pub(crate) fn within(pixels: usize, (low, high): (f64, f64)) -> Self {
        Self { lower: vec![low; pixels], upper: vec![high; pixels], levels: Vec::new() }
    }

    pub(crate) fn bind(&self) -> bool {
        self.lower.iter().chain(&self.upper).any(|bound| bound.is_finite())
    }

    /// The lowest and the highest value that any pixel may take.
    pub(crate) fn span(&self) -> (f64, f64) {
        (extremes(&self.lower).0, extremes(&self.upper).1)
    }

    /// Narrows each pixel's range toward this one.
    pub(crate) fn narrow(&mut self, (low, high): (f64, f64)) {
        for (lower, upper) in self.lower.iter_mut().zip(&mut self.upper) {
            (*lower, *upper) = (low.max(*lower).min(*upper), high.min(*upper).max(*lower));
        }
    }

    pub(crate) fn project(&self, image: &mut [f64]) {
        let (real, imaginary) = image.split_at_mut(self.upper.len());
        if imaginary.is_empty() {
            clamp(real, &self.lower, &self.upper);
        } else {
            clamp_modulus(real, imaginary, &self.upper);
        }
    }

    /// Gives each pixel its nearest level, as far as its range allows.
    pub(crate) fn round(&self, image: &mut [f64]) {
        for pixel in image.iter_mut() {
            let (below, above) = self.levels_around(*pixel);
            *pixel = if *pixel > below.midpoint(above) { above } else { below };
        }
    }

    fn levels_around(&self, value: f64) -> (f64, f64) {
        let next =
            self.levels[1..self.levels.len() - 1].iter().filter(|&&level| level < value).count()
                + 1;
        (self.levels[next - 1], self.levels[next])
    }

    /// `push` is the share of its distance from the ridge by which a pixel moves, where the gap is 1.
    pub(super) fn pull_to_levels(&self, image: &mut [f64], push: f64) {
        for pixel in image {
            let (below, above) = self.levels_around(*pixel);
            let moved =
                *pixel + (push / (above - below)).min(0.5) * (*pixel - 0.5 * (below + above));
            *pixel = moved.max(below).min(above);
        }
    }
}

vectorised! {
    /// `near` is the bound near which most pixels lie, and `far` the other.
    pub(super) fn raise_contrast(image: &mut [f64], near: f64, far: f64, push: f64, ridge: f64) {
        let scale = 1.0 / (far - near);
        for pixel in image {
            let share = (*pixel - near) * scale;
            *pixel += push * (far - near) * larger(share - ridge, -larger(share - PLAIN_SHARE, 0.0));
        }
    }

    fn clamp(image: &mut [f64], lower: &[f64], upper: &[f64]) {
        for (pixel, (&lower, &upper)) in image.iter_mut().zip(lower.iter().zip(upper)) {
            *pixel = larger(lower, if *pixel > upper { upper } else { *pixel });
        }
    }

    fn clamp_modulus(real: &mut [f64], imaginary: &mut [f64], upper: &[f64]) {
        for ((real, imaginary), &upper) in real.iter_mut().zip(imaginary).zip(upper) {
            let modulus = (*real * *real + *imaginary * *imaginary).sqrt();
            let kept = if modulus > upper { upper / modulus } else { 1.0 };
            (*real, *imaginary) = (kept * *real, kept * *imaginary);
        }
    }
}
