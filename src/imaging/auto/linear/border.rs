//! Fills in the blurred pixels beyond the border with their most likely values.
//!
//! The image lies on a periodic grid whose last rows and last columns were not observed. A residual r
//! with spectral weights w costs Σ w·|r̂|². Over one band of rows that cost splits, by the frequency
//! along the band, into small Toeplitz systems, so each band is solved exactly. The two bands meet only
//! in a corner, and one turn at each, repeated as the rounds go on, is enough.

use std::sync::Arc;

use rayon::prelude::*;
use rustfft::num_complex::Complex64 as Complex;
use rustfft::{Fft, FftPlanner};

use crate::linalg::levinson;

/// The unobserved last entries of the lines along one axis.
struct Band {
    width: usize,
    forward: Arc<dyn Fft<f64>>,
    inverse: Arc<dyn Fft<f64>>,
}

/// The two unobserved bands of a grid.
pub(crate) struct Border {
    shape: (usize, usize),
    rows: Band,
    columns: Band,
    /// The spectrum turned so that its lines run along the horizontal frequencies.
    turned: Vec<Complex>,
}

impl Border {
    pub(crate) fn new(shape: (usize, usize), observed: (usize, usize)) -> Self {
        let mut planner = FftPlanner::new();
        let mut band = |length, observed| Band {
            width: length - observed,
            forward: planner.plan_fft_forward(length),
            inverse: planner.plan_fft_inverse(length),
        };
        let turned = vec![Complex::ZERO; (shape.0 / 2 + 1) * shape.1];
        Self { shape, rows: band(shape.0, observed.0), columns: band(shape.1, observed.1), turned }
    }

    /// Changes the residual in each band in turn to lower its cost.
    pub(crate) fn sweep(&mut self, residual: &mut [Complex], weights: &[f64]) {
        let (rows, columns) = self.shape;
        let lines = residual.par_chunks_mut(rows).zip(weights.par_chunks(rows));
        lines.for_each_init(
            || Work::new(&self.rows),
            |work, (line, weights)| self.rows.solve(line, weights, work),
        );

        // A real image's spectrum at (v, −u) is the conjugate of that at (−v, u).
        let half = columns / 2 + 1;
        let opposite = |v: usize| if v == 0 { 0 } else { rows - v };
        self.turned.par_chunks_mut(columns).enumerate().for_each_init(
            || (Work::new(&self.columns), vec![0.0; columns]),
            |(work, turned_weights), (v, line)| {
                for u in 0..half {
                    (line[u], turned_weights[u]) = (residual[u * rows + v], weights[u * rows + v]);
                }
                for u in half..columns {
                    let at = (columns - u) * rows + opposite(v);
                    (line[u], turned_weights[u]) = (residual[at].conj(), weights[at]);
                }
                self.columns.solve(line, turned_weights, work);
            },
        );
        residual.par_chunks_mut(rows).enumerate().for_each(|(u, line)| {
            let (low, high) = line.split_at_mut(rows / 2 + 1);
            for (v, value) in low.iter_mut().enumerate() {
                *value = self.turned[v * columns + u];
            }
            let mirrored = (columns - u) % columns;
            for (v, value) in high.iter_mut().rev().enumerate() {
                *value = self.turned[(v + 1) * columns + mirrored].conj();
            }
        });
    }
}

struct Work {
    gradient: Vec<Complex>,
    toeplitz: Vec<Complex>,
    predictor: Vec<Complex>,
    scratch: Vec<Complex>,
}

impl Work {
    fn new(band: &Band) -> Self {
        let zeros = |length| vec![Complex::ZERO; length];
        let length = band.forward.len();
        let scratch =
            band.forward.get_inplace_scratch_len().max(band.inverse.get_inplace_scratch_len());
        let (gradient, toeplitz) = (zeros(length), zeros(length));
        Self { gradient, toeplitz, predictor: zeros(band.width), scratch: zeros(scratch) }
    }
}

impl Band {
    fn solve(&self, line: &mut [Complex], weights: &[f64], work: &mut Work) {
        let Work { gradient, toeplitz, predictor, scratch } = work;
        let (length, start) = (line.len(), line.len() - self.width);
        for i in 0..length {
            (gradient[i], toeplitz[i]) = (line[i] * weights[i], weights[i].into());
        }
        self.inverse.process_with_scratch(gradient, scratch);
        self.inverse.process_with_scratch(toeplitz, scratch);
        // A trace on the diagonal outweighs rounding.
        toeplitz[0] *= 1.0 + 1e-13;
        levinson(&toeplitz[..self.width], &mut gradient[start..], predictor);
        gradient[..start].fill(Complex::ZERO);
        self.forward.process_with_scratch(gradient, scratch);
        line.iter_mut().zip(gradient).for_each(|(value, step)| *value -= *step);
    }
}
