//! One scale of the picture on a periodic grid, where blurs and differences are diagonal.

use std::f64::consts::PI;

use ndarray::{Array2, ArrayView2};
use num_complex::Complex64 as Complex;

use crate::operator::{Boundary, Differences};
use crate::transform::{Fourier, fast_length, surround};

/// The picture takes the top left of the grid. The rest holds the latest guess of what lies beyond it.
pub(super) struct Level {
    pub(super) grid: (usize, usize),
    pub(super) seen: (usize, usize),
    pub(super) fourier: Fourier,
    pub(super) differences: Differences,
    /// The eigenvalues of BᵀB, for the differences B.
    pub(super) curvature: Vec<f64>,
    pub(super) pixels: Vec<f64>,
    /// The spectra of the pixels and of the kernel.
    pub(super) data: Vec<Complex>,
    pub(super) response: Vec<Complex>,
}

impl Level {
    /// For kernels of up to `side` pixels, of which one must be [set](Self::set_kernel) next.
    pub(super) fn new(picture: ArrayView2<f64>, side: usize) -> Self {
        // The lags between two weights must fit as well.
        let widen = |length: usize| fast_length((length + side + 2).max(2 * side));
        let grid = (widen(picture.nrows()), widen(picture.ncols()));
        let bend =
            |index: usize, length: usize| 4.0 * (PI * index as f64 / length as f64).sin().powi(2);
        let down: Vec<_> = (0..grid.0).map(|v| bend(v, grid.0)).collect();
        let across = (0..=grid.1 / 2).map(|u| bend(u, grid.1));
        let curvature =
            across.flat_map(|across| down.iter().map(move |down| across + down)).collect();
        let (mut fourier, pixels) = (Fourier::new(grid), surround(picture, grid, (0, 0)));
        Self {
            grid,
            seen: picture.dim(),
            data: fourier.forward(pixels.clone()),
            fourier,
            differences: Differences::new(grid, Boundary::Periodic),
            curvature,
            pixels,
            response: Vec::new(),
        }
    }

    pub(super) fn set_kernel(&mut self, weights: ArrayView2<f64>) {
        self.response = self.fourier.transfer(weights);
    }

    /// Writes into `scene` the x that minimises ‖k∗x − b‖² + `coupling`·‖Bx − `field`‖².
    pub(super) fn solve(&mut self, field: &[f64], coupling: f64, scene: &mut [f64]) {
        scene.fill(0.0);
        self.differences.add_adjoint(None, coupling, field, scene);
        let Self { grid, fourier, curvature, data, response, .. } = self;
        fourier.filter(scene, |column, line| {
            let start = column * grid.0;
            let terms = response[start..].iter().zip(&data[start..]).zip(&curvature[start..]);
            for (pull, ((gain, data), bend)) in line.iter_mut().zip(terms) {
                *pull = (*pull + gain.conj() * data) * (gain.norm_sqr() + coupling * bend).recip();
            }
        });
    }

    /// Replaces each coefficient of `image` by a function of its index and its value.
    pub(super) fn filter(
        fourier: &mut Fourier,
        image: &mut [f64],
        change: impl Fn(usize, Complex) -> Complex + Sync,
    ) {
        fourier.filter(image, |column, line| {
            let indices = column * line.len()..;
            indices.zip(line).for_each(|(index, value)| *value = change(index, *value));
        });
    }

    /// Takes the blur of `scene` as the new guess beyond the border.
    pub(super) fn extend(&mut self, scene: &[f64]) {
        let (mut blurred, response) = (scene.to_vec(), &self.response);
        Self::filter(&mut self.fourier, &mut blurred, |index, value| value * response[index]);
        let rows = self.pixels.chunks_mut(self.grid.1).zip(blurred.chunks(self.grid.1));
        for (index, (row, guess)) in rows.enumerate() {
            let start = if index < self.seen.0 { self.seen.1 } else { 0 };
            row[start..].copy_from_slice(&guess[start..]);
        }
        self.data = self.fourier.forward(self.pixels.clone());
    }

    /// The entries of a correlation whose lags are at most `reach`, with lag 0 in the middle.
    pub(super) fn lags(&self, correlation: &[f64], reach: usize) -> Array2<f64> {
        let (rows, columns) = self.grid;
        Array2::from_shape_fn((2 * reach + 1, 2 * reach + 1), |(i, j)| {
            correlation[(rows + i - reach) % rows * columns + (columns + j - reach) % columns]
        })
    }
}
