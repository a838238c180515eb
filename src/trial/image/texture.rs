//! Random textures that the generated pictures share.

use ndarray::Array2;

use crate::random::Rng;

pub(super) fn between(low: f64, high: f64, rng: &mut Rng) -> f64 {
    low + (high - low) * rng.uniform()
}

/// The sine and cosine of a random angle.
pub(super) fn direction(rng: &mut Rng) -> (f64, f64) {
    libm::sincos(std::f64::consts::TAU * rng.uniform())
}

/// A smooth field of about unit size, with features about `cell` pixels across.
pub(super) fn clouds(shape: (usize, usize), cell: usize, rng: &mut Rng) -> Array2<f64> {
    let corners = (shape.0 / cell + 2, shape.1 / cell + 2);
    let corners = Array2::from_shape_simple_fn(corners, || rng.normal());
    let ease = |k: usize| k as f64 / cell as f64;
    let ease: Vec<f64> = (0..cell).map(ease).map(|t| t * t * (3.0 - 2.0 * t)).collect();
    let mix = |a: f64, b: f64, index: usize| a + (b - a) * ease[index % cell];
    Array2::from_shape_fn(shape, |(i, j)| {
        let along = |row| mix(corners[(row, j / cell)], corners[(row, j / cell + 1)], j);
        mix(along(i / cell), along(i / cell + 1), i)
    })
}

/// Clouds of every size from 2 to 64 pixels together, of about unit size.
pub(super) fn grain(shape: (usize, usize), rng: &mut Rng) -> Array2<f64> {
    let octaves = [2, 3, 7, 13, 29, 64].into_iter().map(|cell| clouds(shape, cell, rng));
    octaves.fold(Array2::zeros(shape), |sum, octave| sum + octave) / 2.0
}
