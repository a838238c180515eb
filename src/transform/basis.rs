//! The transform that makes a blur diagonal: Fourier for a periodic image, cosine for a mirrored one.

use std::f64::consts::PI;
use std::ops::{MulAssign, Range};

use ndarray::ArrayView2;
use rayon::prelude::*;
use rustfft::num_complex::Complex64 as Complex;

use super::cosine::Cosine;
use super::extend::Extension;
use super::fourier::Fourier;
use crate::linalg::axpy;

enum Transform {
    Fourier(Fourier),
    Cosine(Cosine),
}

/// A spectrum holds one line of vertical frequencies for each horizontal frequency from 0 to ½.
pub(crate) struct Basis {
    pub(crate) shape: (usize, usize),
    /// The vertical and the horizontal frequencies, in cycles per pixel.
    down: Vec<f64>,
    across: Vec<f64>,
    transform: Transform,
}

impl Basis {
    pub(crate) fn fourier(shape: (usize, usize)) -> Self {
        let (down, across) = (axis(shape.0, shape.0), axis(shape.1 / 2 + 1, shape.1));
        Self { shape, down, across, transform: Transform::Fourier(Fourier::new(shape)) }
    }

    pub(crate) fn cosine(shape: (usize, usize)) -> Self {
        let (down, across) = (axis(shape.0, 2 * shape.0), axis(shape.1, 2 * shape.1));
        Self { shape, down, across, transform: Transform::Cosine(Cosine::new(shape)) }
    }

    /// The factor by which a blur multiplies each coefficient. For cosines its kernel must be symmetric.
    pub(crate) fn response(&mut self, kernel: ArrayView2<f64>) -> Vec<Complex> {
        if let Transform::Fourier(fourier) = &mut self.transform {
            return fourier.transfer(kernel);
        }
        cosine_response(kernel, self.shape, libm::cos, libm::cos)
            .iter()
            .map(Complex::from)
            .collect()
    }

    /// The transform itself, if its coefficients are real.
    pub(crate) fn as_cosine(&mut self) -> Option<&mut Cosine> {
        match &mut self.transform {
            Transform::Cosine(cosine) => Some(cosine),
            Transform::Fourier(_) => None,
        }
    }

    /// How the basis continues an image beyond its border.
    pub(crate) fn extension(&self) -> Extension {
        if self.is_periodic() { Extension::Periodic } else { Extension::Reflect }
    }

    pub(crate) fn is_periodic(&self) -> bool {
        matches!(self.transform, Transform::Fourier(_))
    }

    /// The (vertical, horizontal) frequency of each entry of a spectrum.
    pub(crate) fn frequencies(&self) -> impl Iterator<Item = (f64, f64)> {
        self.across.iter().flat_map(|&u| self.down.iter().map(move |&v| (v, u)))
    }

    /// The values of a function of the frequency, as a spectrum.
    pub(crate) fn at_frequencies(&self, value: impl Fn((f64, f64)) -> f64 + Sync) -> Vec<f64> {
        let mut values = vec![0.0; self.down.len() * self.across.len()];
        values.par_chunks_mut(self.shape.0).zip(&self.across).for_each(|(line, &u)| {
            line.iter_mut().zip(&self.down).for_each(|(entry, &v)| *entry = value((v, u)));
        });
        values
    }

    pub(crate) fn forward(&mut self, mut image: Vec<f64>) -> Vec<Complex> {
        match &mut self.transform {
            Transform::Fourier(fourier) => fourier.forward(image),
            Transform::Cosine(cosine) => {
                cosine.forward(&mut image);
                let rows = ArrayView2::from_shape(self.shape, &image).expect("the basis's shape");
                rows.t().iter().map(Complex::from).collect()
            }
        }
    }

    /// The squared coefficients, scaled so that white noise shows its variance.
    pub(crate) fn power(&mut self, image: Vec<f64>) -> Vec<f64> {
        let (pixels, spectrum) = (image.len() as f64, self.forward(image));
        let factor = |index: usize| if self.is_periodic() || index == 0 { 1.0 } else { 2.0 };
        let mut power = Vec::with_capacity(spectrum.len());
        for (u, line) in spectrum.chunks(self.shape.0).enumerate() {
            let scale = factor(u) / pixels;
            power.extend(line.iter().enumerate().map(|(v, c)| c.norm_sqr() * factor(v) * scale));
        }
        power
    }

    /// Replaces each coefficient c of the image by a·c + b. `terms` gives (a, b) for a range of indices.
    pub(crate) fn filter<Terms: Iterator<Item = (f64, Complex)>>(
        &mut self,
        image: &mut [f64],
        terms: impl Fn(Range<usize>) -> Terms + Sync,
    ) {
        let rows = self.shape.0;
        let terms = |u: usize| terms(u * rows..(u + 1) * rows);
        match &mut self.transform {
            Transform::Fourier(fourier) => fourier.filter(image, |u, line| {
                line.iter_mut().zip(terms(u)).for_each(|(c, (a, b))| *c = a * *c + b);
            }),
            Transform::Cosine(cosine) => cosine.filter(image, |u, line| {
                line.iter_mut().zip(terms(u)).for_each(|(c, (a, b))| *c = a * *c + b.re);
            }),
        }
    }

    /// Multiplies each coefficient by a factor, real or complex. `factors` gives those of one line.
    pub(crate) fn scale<Factors>(
        &mut self,
        image: &mut [f64],
        factors: impl Fn(usize) -> Factors + Sync,
    ) where
        Factors: Iterator<Item: Into<Complex>>,
        Complex: MulAssign<Factors::Item>,
    {
        match &mut self.transform {
            Transform::Fourier(fourier) => fourier.filter(image, |u, line| {
                line.iter_mut().zip(factors(u)).for_each(|(c, factor)| *c *= factor);
            }),
            Transform::Cosine(cosine) => cosine.filter(image, |u, line| {
                line.iter_mut().zip(factors(u)).for_each(|(c, factor)| *c *= factor.into().re);
            }),
        }
    }

    /// The image with these coefficients.
    pub(crate) fn inverse(&mut self, coefficient: impl Fn(usize) -> Complex + Sync) -> Vec<f64> {
        let mut image = vec![0.0; self.shape.0 * self.shape.1];
        self.filter(&mut image, |line| line.map(|index| (0.0, coefficient(index))));
        image
    }
}

/// The first `count` frequencies on a circle of `period` points, between −½ and ½.
fn axis(count: usize, period: usize) -> Vec<f64> {
    let signed = |frequency: f64| if frequency > 0.5 { frequency - 1.0 } else { frequency };
    (0..count).map(|index| signed(index as f64 / period as f64)).collect()
}

/// Σ Kᵢⱼ · down(πki/rows) · across(πlj/columns) at (k, l), with i and j counted from the centre.
pub(crate) fn cosine_response(
    kernel: ArrayView2<f64>,
    (rows, columns): (usize, usize),
    down: fn(f64) -> f64,
    across: fn(f64) -> f64,
) -> Vec<f64> {
    let angle = |k: usize, index: usize, centre: usize, length: usize| {
        PI * k as f64 * (index as f64 - centre as f64) / length as f64
    };
    let centre = (kernel.nrows() / 2, kernel.ncols() / 2);
    let mut of_columns = vec![0.0; kernel.ncols() * rows];
    for (i, row) in kernel.rows().into_iter().enumerate() {
        let wave: Vec<f64> = (0..rows).map(|k| down(angle(k, i, centre.0, rows))).collect();
        of_columns.chunks_mut(rows).zip(row).for_each(|(sum, &weight)| axpy(weight, &wave, sum));
    }
    let mut response = vec![0.0; rows * columns];
    for (l, column) in response.chunks_mut(rows).enumerate() {
        for (j, line) in of_columns.chunks(rows).enumerate() {
            axpy(across(angle(l, j, centre.1, columns)), line, column);
        }
    }
    response
}
