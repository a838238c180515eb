//! The error that the linear step leaves in each cosine coefficient of a patch.
//!
//! That error is far from white: it is largest where the kernel passes little, and the data are
//! nevertheless believed.

use std::f64::consts::PI;

use ndarray::Array2;
use rayon::prelude::*;

use super::basis::Basis;

/// Errors are averaged over this many steps of frequency along each axis.
const GRID: usize = 32;

/// Averages a power over a coarse grid of the frequencies' absolute values.
pub(super) fn coarse(basis: &Basis, power: impl Fn(usize) -> f64 + Sync) -> Array2<f64> {
    let (down, across) = (nearest(&basis.down), nearest(&basis.across));
    let rows = basis.down.len();
    let mean = |vs: &[usize], us: &[usize]| {
        let line = |&u: &usize| vs.iter().map(|&v| power(u * rows + v)).sum::<f64>();
        us.iter().map(line).sum::<f64>() / (vs.len() * us.len()) as f64
    };
    let columns: Vec<Vec<f64>> =
        across.par_iter().map(|us| down.iter().map(|vs| mean(vs, us)).collect()).collect();
    Array2::from_shape_fn((GRID, GRID), |(i, j)| columns[j][i])
}

/// The frequencies in each step of the grid, or the nearest one if a small image has none there.
fn nearest(axis: &[f64]) -> Vec<Vec<usize>> {
    let position = |index: usize| (axis[index].abs() * 2.0 * GRID as f64).min(GRID as f64 - 0.5);
    let members = |step: usize| {
        let inside: Vec<_> = (0..axis.len()).filter(|&i| position(i) as usize == step).collect();
        let distance = |index: &usize| (position(*index) - step as f64 - 0.5).abs();
        match inside.is_empty() {
            true => {
                Vec::from_iter((0..axis.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))))
            }
            false => inside,
        }
    };
    (0..GRID).map(members).collect()
}

/// The share of each step of the grid in each coefficient of a cosine transform of this size.
pub(super) fn leakage(size: usize) -> Array2<f64> {
    let mut shares = Array2::from_shape_fn((size, GRID), |(k, step)| {
        let frequency = PI * (step as f64 + 0.5) / GRID as f64;
        let (mut re, mut im) = (0.0, 0.0);
        for i in (0..size).map(|i| i as f64) {
            let wave = (PI * k as f64 * (i + 0.5) / size as f64).cos();
            re += wave * (frequency * i).cos();
            im += wave * (frequency * i).sin();
        }
        re * re + im * im
    });
    for mut row in shares.rows_mut() {
        row /= row.sum();
    }
    shares
}
