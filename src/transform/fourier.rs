//! The two-dimensional FFT of real images, which diagonalises periodic blurs.

use std::sync::Arc;

use ndarray::ArrayView2;
use rayon::prelude::*;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use super::passes::{Strip, band, change_columns, workspaces};

/// The smallest even length from `n` on whose FFT is fast: it has no prime factor above 5.
pub(crate) fn fast_length(n: usize) -> usize {
    let is_fast = |&length: &usize| {
        let without = |mut rest: usize, factor: usize| {
            while rest.is_multiple_of(factor) {
                rest /= factor;
            }
            rest
        };
        [2, 3, 5].into_iter().fold(length, without) == 1
    };
    (n.max(1).next_multiple_of(2)..).step_by(2).find(is_fast).unwrap_or(n)
}

/// Plans and workspace for images of one shape.
///
/// A spectrum holds the columns 0 to ⌊columns/2⌋, one after another. The others are their mirror images.
pub(crate) struct Fourier {
    shape: (usize, usize),
    across: Arc<dyn RealToComplex<f64>>,
    back_across: Arc<dyn ComplexToReal<f64>>,
    down: Arc<dyn Fft<f64>>,
    back_down: Arc<dyn Fft<f64>>,
    /// The transforms of the rows.
    half: Vec<Complex64>,
    workspaces: Vec<(Strip<Complex64>, Vec<Complex64>)>,
}

impl Fourier {
    pub(crate) fn new((rows, columns): (usize, usize)) -> Self {
        let (mut real, mut complex) = (RealFftPlanner::new(), FftPlanner::new());
        let (across, back_across) =
            (real.plan_fft_forward(columns), real.plan_fft_inverse(columns));
        let (down, back_down) = (complex.plan_fft_forward(rows), complex.plan_fft_inverse(rows));
        let scratch = (across.get_scratch_len().max(back_across.get_scratch_len()))
            .max(down.get_inplace_scratch_len().max(back_down.get_inplace_scratch_len()));
        let shape = (rows, columns);
        let half = vec![Complex64::ZERO; rows * (columns / 2 + 1)];
        let workspaces = workspaces(shape, || (Strip::new(shape), vec![Complex64::ZERO; scratch]));
        Self { shape, across, back_across, down, back_down, half, workspaces }
    }

    /// The spectrum of an image, without scaling.
    pub(crate) fn forward(&mut self, mut image: Vec<f64>) -> Vec<Complex64> {
        self.transform_rows(&mut image);
        let shape = (self.shape.0, self.shape.1 / 2 + 1);
        change_columns(&mut self.half, shape, &mut self.workspaces, |_, first, second, scratch| {
            self.down.process_with_scratch(first, scratch);
            self.down.process_with_scratch(second, scratch);
        });
        let half = ArrayView2::from_shape(shape, &self.half).expect("the spectrum's shape");
        half.t().iter().copied().collect()
    }

    /// The spectrum by which the periodic blur with `kernel` multiplies. The kernel must fit, and
    /// has its centre at index ⌊size/2⌋.
    pub(crate) fn transfer(&mut self, kernel: ArrayView2<f64>) -> Vec<Complex64> {
        let ((rows, columns), row, column) = (self.shape, kernel.nrows() / 2, kernel.ncols() / 2);
        let mut centred = vec![0.0; rows * columns];
        for ((i, j), &weight) in kernel.indexed_iter() {
            centred[(rows + i - row) % rows * columns + (columns + j - column) % columns] = weight;
        }
        self.forward(centred)
    }

    /// Transforms the image, lets `change` alter each column of the spectrum, and transforms it back.
    pub(crate) fn filter(
        &mut self,
        image: &mut [f64],
        change: impl Fn(usize, &mut [Complex64]) + Sync,
    ) {
        self.transform_rows(image);
        let (rows, kept) = (self.shape.0, self.shape.1 / 2 + 1);
        let both = |column: usize, first: &mut [_], second: &mut [_], scratch: &mut Vec<_>| {
            for (column, line) in (column..kept).zip([first, second]) {
                self.down.process_with_scratch(line, scratch);
                change(column, line);
                self.back_down.process_with_scratch(line, scratch);
            }
        };
        change_columns(&mut self.half, (rows, kept), &mut self.workspaces, both);

        let (plan, scale) = (self.back_across.clone(), 1.0 / image.len() as f64);
        self.each_row(image, |row, half, scratch| {
            // With the lengths right, the only error is rounding in imaginary parts that it ignores.
            let _ = plan.process_with_scratch(half, row, scratch);
            row.iter_mut().for_each(|pixel| *pixel *= scale);
        });
    }

    /// Fills `half`, and spoils the image.
    fn transform_rows(&mut self, image: &mut [f64]) {
        let plan = self.across.clone();
        self.each_row(image, |row, half, scratch| {
            plan.process_with_scratch(row, half, scratch).expect("lengths as planned");
        });
    }

    fn each_row(
        &mut self,
        image: &mut [f64],
        visit: impl Fn(&mut [f64], &mut [Complex64], &mut [Complex64]) + Sync,
    ) {
        let (columns, kept) = (self.shape.1, self.shape.1 / 2 + 1);
        let band = band(self.shape.0, self.workspaces.len());
        let bands = image.par_chunks_mut(band * columns).zip(self.half.par_chunks_mut(band * kept));
        bands.zip(&mut self.workspaces).for_each(|((rows, halves), (_, scratch))| {
            for (row, half) in rows.chunks_mut(columns).zip(halves.chunks_mut(kept)) {
                visit(row, half, scratch);
            }
        });
    }
}
