//! The kernel that best turns a cartoon's edges into the gradients of the picture.

use ndarray::{Array2, ArrayView2};

use super::level::Level;
use crate::imaging::regions::around;
use crate::linalg::axpy;
use crate::operator::Operator;

const SWEEPS: usize = 12;
/// The square of the five-point Laplacian, by the distances down and across.
const BIHARMONIC: [[f64; 3]; 3] = [[20.0, -8.0, 1.0], [-8.0, 2.0, 0.0], [1.0, 0.0, 0.0]];

/// The penalties on the weights, each beside the energy of the edges.
pub(super) struct Penalties {
    /// On their curvature. Without it the kernel fits the noise, and breaks into dots.
    pub(super) roughness: f64,
    /// On their sum, which keeps the shading beside edges from becoming a haze round the kernel.
    pub(super) haze: f64,
    /// That penalty halves beside a weight of this share of the largest.
    pub(super) spared: f64,
    /// A weight under this share of the largest is dropped afterwards.
    pub(super) faint: f64,
}

/// The normal equations, whose matrix is the autocorrelation of the edges.
pub(super) struct Regression {
    autocorrelation: Array2<f64>,
    correlation: Array2<f64>,
}

impl Regression {
    /// `emphasis` weighs each frequency of the misfit. With `is_gradient` the edges are first
    /// replaced by the nearest gradient of an image.
    pub(super) fn new(
        level: &mut Level,
        edges: &[f64],
        emphasis: &[f64],
        is_gradient: bool,
        side: usize,
    ) -> Self {
        let mut correlation = vec![0.0; level.pixels.len()];
        level.differences.adjoint(edges, &mut correlation);
        let Level { fourier, data, curvature, .. } = level;
        let mut autocorrelation;
        if is_gradient {
            autocorrelation = correlation.clone();
            Level::filter(fourier, &mut autocorrelation, |i, value| {
                (value.norm_sqr() * emphasis[i] / curvature[i].max(1e-12)).into()
            });
        } else {
            let (across, down) = edges.split_at(correlation.len());
            let across = fourier.forward(across.to_vec());
            autocorrelation = down.to_vec();
            Level::filter(fourier, &mut autocorrelation, |i, down| {
                ((across[i].norm_sqr() + down.norm_sqr()) * emphasis[i]).into()
            });
        }
        Level::filter(fourier, &mut correlation, |i, value| value.conj() * data[i] * emphasis[i]);
        Self {
            autocorrelation: level.lags(&autocorrelation, side - 1),
            correlation: level.lags(&correlation, side / 2),
        }
    }

    /// The nonnegative weights of least penalised misfit, by coordinate descent from `start`.
    pub(super) fn solve(mut self, start: ArrayView2<f64>, penalties: &Penalties) -> Array2<f64> {
        let side = start.nrows();
        let middle = (side - 1, side - 1);
        let energy = self.autocorrelation[middle];
        if energy <= 0.0 {
            return start.to_owned();
        }
        for (i, j) in around(middle, 2, self.autocorrelation.dim()) {
            let stencil = BIHARMONIC[i.abs_diff(middle.0)][j.abs_diff(middle.1)] / 16.0;
            self.autocorrelation[(i, j)] += penalties.roughness * energy * stencil;
        }
        let peak = start.fold(0.0, |peak, &weight| weight.max(peak));
        let mut slopes = Array2::from_shape_fn(start.dim(), |at| {
            let nearby = around(at, 1, start.dim()).fold(0.0, |most, at| start[at].max(most));
            let haze = penalties.haze / (1.0 + nearby / (peak * penalties.spared));
            self.correlation[at] - haze * energy * peak
        });

        let mut weights = start.to_owned();
        start.indexed_iter().for_each(|(at, &weight)| self.account(at, weight, &mut slopes));
        for _ in 0..SWEEPS {
            for (at, weight) in weights.indexed_iter_mut() {
                let change = (slopes[at] / self.autocorrelation[middle]).max(-*weight);
                *weight += change;
                self.account(at, change, &mut slopes);
            }
        }
        weights
    }

    /// Updates the slopes of the misfit for a change of one weight.
    fn account(&self, (row, column): (usize, usize), change: f64, slopes: &mut Array2<f64>) {
        if change == 0.0 {
            return;
        }
        let side = slopes.nrows();
        let lags = self.autocorrelation.as_slice().expect("a new array").chunks(2 * side - 1);
        let rows = slopes.as_slice_mut().expect("a new array").chunks_mut(side);
        for (slopes, lags) in rows.zip(lags.skip(side - 1 - row)) {
            axpy(-change, &lags[side - 1 - column..][..side], slopes);
        }
    }
}
