//! Fluorescent beads and filaments on a faint background.

use ndarray::Array2;

use super::texture::{between, direction};
use crate::random::Rng;

const PIXELS_PER_BEAD: usize = 1500;
const PIXELS_PER_FILAMENT: usize = 6000;
const BACKGROUND: f64 = 0.01;

/// The brightness of the specimen, where the brightest bead has about 1.
pub(super) fn draw(shape: (usize, usize), rng: &mut Rng) -> Array2<f64> {
    let mut image = Array2::from_elem(shape, BACKGROUND);
    let place = |rng: &mut Rng| (shape.0 as f64 * rng.uniform(), shape.1 as f64 * rng.uniform());
    for _ in 0..(shape.0 * shape.1).div_ceil(PIXELS_PER_BEAD) {
        add_spot(&mut image, place(rng), between(0.7, 1.6, rng), between(0.3, 1.0, rng));
    }
    for _ in 0..(shape.0 * shape.1).div_ceil(PIXELS_PER_FILAMENT) {
        let ((mut y, mut x), (sin, cos)) = (place(rng), direction(rng));
        let (mut angle, mut bend) = (libm::atan2(sin, cos), 0.0);
        let brightness = between(0.04, 0.12, rng);
        for _ in 0..200 + rng.below(300) {
            add_spot(&mut image, (y, x), 0.7, brightness);
            bend = 0.98 * bend + 0.0015 * rng.normal();
            angle += bend;
            (y, x) = (y + 0.5 * libm::sin(angle), x + 0.5 * libm::cos(angle));
        }
    }
    image
}

fn add_spot(image: &mut Array2<f64>, (y, x): (f64, f64), sigma: f64, peak: f64) {
    let span = |centre: f64, length: usize| {
        (centre - 4.0 * sigma) as usize..((centre + 4.0 * sigma + 1.0) as usize).min(length)
    };
    for i in span(y, image.nrows()) {
        for j in span(x, image.ncols()) {
            let distance = libm::hypot(i as f64 - y, j as f64 - x) / sigma;
            image[(i, j)] += peak * libm::exp(-0.5 * distance * distance);
        }
    }
}
