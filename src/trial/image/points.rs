//! Scenes with small, bright lights.

use ndarray::{Array2, s};

use super::texture::between;
use crate::random::Rng;

const SKY: f64 = 20.0;
const PIXELS_PER_STAR: usize = 1200;
/// The light of the faintest and of the brightest star.
const FLUXES: (f64, f64) = (150.0, 6000.0);
const PIXELS_PER_LAMP: usize = 6000;
/// The value of a lamp, on the scale where white is 255. As sRGB that is 10 to 50 times white's light.
const LAMPS: (f64, f64) = (700.0, 1360.0);

/// Stars of one pixel each, as many in each magnitude, on a sky that brightens to one side.
pub(super) fn stars(shape: (usize, usize), rng: &mut Rng) -> Array2<f64> {
    let mut image = Array2::from_shape_fn(shape, |(_, j)| SKY + 4.0 * j as f64 / shape.1 as f64);
    for _ in 0..(shape.0 * shape.1).div_ceil(PIXELS_PER_STAR) {
        let at = (rng.below(shape.0), rng.below(shape.1));
        image[at] += FLUXES.0 * libm::pow(FLUXES.1 / FLUXES.0, rng.uniform());
    }
    image.mapv_into(f64::round)
}

/// The scene by night: dim, with lamps of 2 to 4 pixels a side that are far brighter than white.
pub(super) fn by_night(day: Array2<f64>, rng: &mut Rng) -> Array2<f64> {
    let (rows, columns) = day.dim();
    let mut image = day.mapv_into(|grey| (0.5 * grey).round());
    for _ in 0..(rows * columns).div_ceil(PIXELS_PER_LAMP) {
        let (top, left, side) = (rng.below(rows), rng.below(columns), 2 + rng.below(3));
        let lamp = s![top..(top + side).min(rows), left..(left + side).min(columns)];
        image.slice_mut(lamp).fill(between(LAMPS.0, LAMPS.1, rng).round());
    }
    image
}
