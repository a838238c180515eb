//! Ridges: a wave about a centre, in whose phase each spiral makes one ridge fork or end
//! (Larkin and Fletcher 2007).

use std::f64::consts::TAU;

use ndarray::Array2;

use super::texture::{between, clouds, grain};
use crate::random::Rng;

const PERIOD: f64 = 9.5;
const PIXELS_PER_SPIRAL: usize = 4000;
/// Keeps the cost in step with the number of pixels.
const MOST_SPIRALS: usize = 100;

pub(super) fn draw(shape: (usize, usize), rng: &mut Rng) -> Array2<f64> {
    let mut place = |low: f64, high: f64| {
        (shape.0 as f64 * between(low, high, rng), shape.1 as f64 * between(low, high, rng))
    };
    let centre = place(0.35, 0.65);
    let count = (shape.0 * shape.1 / PIXELS_PER_SPIRAL).min(MOST_SPIRALS);
    let spirals: Vec<(f64, f64)> = (0..count).map(|_| place(0.0, 1.0)).collect();
    let warp = clouds(shape, 110, rng) * 9.0 + clouds(shape, 17, rng) * 0.7;
    let (pressure, grain, pores) =
        (clouds(shape, 70, rng), grain(shape, rng), clouds(shape, 3, rng));

    Array2::from_shape_fn(shape, |index| {
        let (y, x) = (index.0 as f64, index.1 as f64);
        // The spirals' angles add up as their complex offsets multiply. They turn each way in turn.
        let (mut re, mut im) = (1.0, 0.0);
        for (k, spiral) in spirals.iter().enumerate() {
            let (dx, dy) = (x - spiral.1, if k % 2 == 0 { y - spiral.0 } else { spiral.0 - y });
            let shrink = 1.0 / (dx.abs() + dy.abs() + 1.0);
            (re, im) = (shrink * (re * dx - im * dy), shrink * (re * dy + im * dx));
        }
        let distance = libm::hypot(0.8 * (y - centre.0), x - centre.1) + warp[index];
        let wave = libm::cos(TAU * distance / PERIOD + libm::atan2(im, re));
        let ink = libm::tanh(1.1 * wave + 0.2 * pressure[index] + 0.22 * pores[index]);
        135.0 + 72.0 * ink + 12.0 * grain[index]
    })
}
