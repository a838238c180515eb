//! The two-dimensional FFT of complex images, each stored as its real and then its imaginary plane.

use std::sync::Arc;

use rayon::prelude::*;
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use super::passes::{Strip, band, change_columns, workspaces};

/// Plans and workspace for images of one shape. Nothing here divides by the number of pixels.
pub(crate) struct ComplexFourier {
    shape: (usize, usize),
    /// Forward and inverse.
    across: [Arc<dyn Fft<f64>>; 2],
    down: [Arc<dyn Fft<f64>>; 2],
    /// Row by row.
    pub(crate) spectrum: Vec<Complex64>,
    workspaces: Vec<(Strip<Complex64>, Vec<Complex64>)>,
}

impl ComplexFourier {
    pub(crate) fn new(shape: (usize, usize)) -> Self {
        let mut planner = FftPlanner::new();
        let mut plans =
            |length| [planner.plan_fft_forward(length), planner.plan_fft_inverse(length)];
        let (down, across) = (plans(shape.0), plans(shape.1));
        let scratch = down.iter().chain(&across).map(|plan| plan.get_inplace_scratch_len()).max();
        let workspace = || (Strip::new(shape), vec![Complex64::ZERO; scratch.unwrap_or(0)]);
        let spectrum = vec![Complex64::ZERO; shape.0 * shape.1];
        Self { shape, across, down, spectrum, workspaces: workspaces(shape, workspace) }
    }

    /// Fills `spectrum`.
    pub(crate) fn forward(&mut self, planes: &[f64]) {
        self.forward_rows(planes);
        self.each_column(|_, [forward, _], line, scratch| {
            forward.process_with_scratch(line, scratch)
        });
    }

    /// Transforms `spectrum` back, and spoils it.
    pub(crate) fn inverse(&mut self, planes: &mut [f64]) {
        self.each_column(|_, [_, inverse], line, scratch| {
            inverse.process_with_scratch(line, scratch)
        });
        self.inverse_rows(planes);
    }

    /// Transforms the image, lets `change` alter each column of the spectrum, and transforms it back.
    pub(crate) fn filter(
        &mut self,
        planes: &mut [f64],
        change: impl Fn(usize, &mut [Complex64]) + Sync,
    ) {
        self.forward_rows(planes);
        self.each_column(|column, [forward, inverse], line, scratch| {
            forward.process_with_scratch(line, scratch);
            change(column, line);
            inverse.process_with_scratch(line, scratch);
        });
        self.inverse_rows(planes);
    }

    fn each_column(
        &mut self,
        visit: impl Fn(usize, &[Arc<dyn Fft<f64>>; 2], &mut [Complex64], &mut [Complex64]) + Sync,
    ) {
        let Self { shape, down, spectrum, workspaces, .. } = self;
        change_columns(spectrum, *shape, workspaces, |column, first, second, scratch| {
            for (column, line) in (column..shape.1).zip([first, second]) {
                visit(column, down, line, scratch);
            }
        });
    }

    fn forward_rows(&mut self, planes: &[f64]) {
        let (real, imaginary) = planes.split_at(self.spectrum.len());
        let size = band(self.shape.0, self.workspaces.len()) * self.shape.1;
        let bands =
            (self.spectrum.par_chunks_mut(size), real.par_chunks(size), imaginary.par_chunks(size));
        bands.into_par_iter().zip(&mut self.workspaces).for_each(
            |((rows, real, imaginary), (_, scratch))| {
                for (value, (&real, &imaginary)) in rows.iter_mut().zip(real.iter().zip(imaginary))
                {
                    *value = Complex64::new(real, imaginary);
                }
                self.across[0].process_with_scratch(rows, scratch);
            },
        );
    }

    fn inverse_rows(&mut self, planes: &mut [f64]) {
        let (real, imaginary) = planes.split_at_mut(self.spectrum.len());
        let size = band(self.shape.0, self.workspaces.len()) * self.shape.1;
        let bands = (
            self.spectrum.par_chunks_mut(size),
            real.par_chunks_mut(size),
            imaginary.par_chunks_mut(size),
        );
        bands.into_par_iter().zip(&mut self.workspaces).for_each(
            |((rows, real, imaginary), (_, scratch))| {
                self.across[1].process_with_scratch(rows, scratch);
                for (value, (real, imaginary)) in rows.iter().zip(real.iter_mut().zip(imaginary)) {
                    (*real, *imaginary) = (value.re, value.im);
                }
            },
        );
    }
}
