//! Undoes a symmetric, periodic convolution that is restricted to a band of whole rows.
//!
//! An FFT along the rows leaves one small Hermitian Toeplitz system for each frequency.

use std::sync::Arc;

use ndarray::{Array2, ArrayView2, ArrayViewMut2};
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use rustfft::num_complex::Complex64;

use crate::linalg::levinson;

/// Added to each diagonal, as a share of it, so that rounding cannot make a system indefinite.
const RIDGE: f64 = 1e-10;

pub(super) struct Band {
    transform: Transform,
    /// Each column of the first is the first column of a system, and of the second its right-hand side.
    systems: Array2<Complex64>,
    sides: Array2<Complex64>,
    work: Vec<Complex64>,
}

struct Transform {
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Arc<dyn ComplexToReal<f64>>,
    line: Vec<f64>,
    scratch: Vec<Complex64>,
}

impl Transform {
    fn rows(&mut self, rows: ArrayView2<f64>, spectra: &mut Array2<Complex64>) {
        for (row, spectrum) in rows.rows().into_iter().zip(spectra.rows_mut()) {
            self.line.iter_mut().zip(row).for_each(|(copy, pixel)| *copy = *pixel);
            let spectrum = spectrum.into_slice().expect("contiguous rows");
            (self.forward.process_with_scratch(&mut self.line, spectrum, &mut self.scratch))
                .expect("lengths as planned");
        }
    }
}

impl Band {
    pub(super) fn new(rows: usize, columns: usize) -> Self {
        let mut planner = RealFftPlanner::new();
        let (forward, inverse) =
            (planner.plan_fft_forward(columns), planner.plan_fft_inverse(columns));
        let scratch =
            vec![Complex64::ZERO; forward.get_scratch_len().max(inverse.get_scratch_len())];
        let spectra = Array2::zeros((rows, columns / 2 + 1));
        Self {
            transform: Transform { forward, inverse, line: vec![0.0; columns], scratch },
            systems: spectra.clone(),
            sides: spectra,
            work: vec![Complex64::ZERO; 3 * rows],
        }
    }

    /// Takes the convolution whose response to a pixel at (0, 0) is given.
    pub(super) fn set(&mut self, response: ArrayView2<f64>) {
        self.transform.rows(response, &mut self.systems);
        self.systems.row_mut(0).mapv_inplace(|diagonal| (diagonal.re * (1.0 + RIDGE)).into());
    }

    /// Adds to `sum` the band whose convolution agrees with `given` within the band.
    pub(super) fn add_solution(&mut self, given: ArrayView2<f64>, mut sum: ArrayViewMut2<f64>) {
        self.transform.rows(given, &mut self.sides);
        let (system, rest) = self.work.split_at_mut(given.nrows());
        let (x, predictor) = rest.split_at_mut(given.nrows());
        for (first, mut side) in self.systems.columns().into_iter().zip(self.sides.columns_mut()) {
            system.iter_mut().zip(first).for_each(|(copy, entry)| *copy = *entry);
            x.iter_mut().zip(&side).for_each(|(copy, entry)| *copy = *entry);
            levinson(system, x, predictor);
            side.iter_mut().zip(&*x).for_each(|(entry, x)| *entry = *x);
        }
        let Transform { inverse, line, scratch, .. } = &mut self.transform;
        let scale = 1.0 / line.len() as f64;
        for (spectrum, row) in self.sides.rows_mut().into_iter().zip(sum.rows_mut()) {
            // With the lengths right, the only error is rounding in imaginary parts that it ignores.
            let spectrum = spectrum.into_slice().expect("contiguous rows");
            let _ = inverse.process_with_scratch(spectrum, line, scratch);
            row.into_iter().zip(&*line).for_each(|(sum, pixel)| *sum += scale * pixel);
        }
    }
}
