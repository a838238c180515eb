//! The transform that makes a blur diagonal: Fourier for a periodic image, cosine for a mirrored one.

use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

use ndarray::{Array2, ArrayView2};
use rayon::prelude::*;
use rustfft::num_complex::Complex64 as Complex;

use crate::operator::{Boundary, Cosine, Fourier, Kernel};

enum Transform {
    Fourier(Fourier),
    Cosine(Cosine),
}

/// A spectrum holds one line of vertical frequencies for each horizontal frequency from 0 to ½.
pub(super) struct Basis {
    pub(super) shape: (usize, usize),
    /// The vertical and the horizontal frequencies, in cycles per pixel.
    pub(super) down: Vec<f64>,
    pub(super) across: Vec<f64>,
    /// The factor by which the blur multiplies each coefficient.
    pub(super) response: Arc<[Complex]>,
    transform: Transform,
}

impl Basis {
    /// The basis for this boundary, if there is one.
    pub(super) fn exact(
        shape: (usize, usize),
        kernel: &Kernel,
        boundary: Boundary,
    ) -> Option<Self> {
        match boundary {
            Boundary::Periodic => Some(Self::fourier(shape, kernel)),
            Boundary::Reflect if kernel.is_symmetric() => Some(Self::cosine(shape, kernel)),
            _ => None,
        }
    }

    pub(super) fn fourier(shape: (usize, usize), kernel: &Kernel) -> Self {
        let mut fourier = Fourier::new(shape);
        let response = fourier.transfer(kernel).into();
        let (down, across) = (axis(shape.0, shape.0), axis(shape.1 / 2 + 1, shape.1));
        Self { shape, down, across, response, transform: Transform::Fourier(fourier) }
    }

    fn cosine(shape: (usize, usize), kernel: &Kernel) -> Self {
        let (down, across) = (axis(shape.0, 2 * shape.0), axis(shape.1, 2 * shape.1));
        let waves = |axis: &[f64], taps: usize| {
            let phase = |k: usize, tap: usize| TAU * axis[k] * (tap as f64 - (taps / 2) as f64);
            Array2::from_shape_fn((axis.len(), taps), |(k, tap)| phase(k, tap).cos())
        };
        let (rows, columns) = kernel.shape();
        let gains = waves(&across, columns).dot(&kernel.weights().t()).dot(&waves(&down, rows).t());
        let response = gains.iter().map(Complex::from).collect();
        Self { shape, down, across, response, transform: Transform::Cosine(Cosine::new(shape)) }
    }

    pub(super) fn is_periodic(&self) -> bool {
        matches!(self.transform, Transform::Fourier(_))
    }

    /// The (vertical, horizontal) frequency of each entry of a spectrum.
    pub(super) fn frequencies(&self) -> impl Iterator<Item = (f64, f64)> {
        self.across.iter().flat_map(|&u| self.down.iter().map(move |&v| (v, u)))
    }

    /// The values of a function of the frequency, as a spectrum.
    pub(super) fn at_frequencies(&self, value: impl Fn((f64, f64)) -> f64 + Sync) -> Vec<f64> {
        let mut values = vec![0.0; self.response.len()];
        values.par_chunks_mut(self.shape.0).zip(&self.across).for_each(|(line, &u)| {
            line.iter_mut().zip(&self.down).for_each(|(entry, &v)| *entry = value((v, u)));
        });
        values
    }

    pub(super) fn forward(&mut self, mut image: Vec<f64>) -> Vec<Complex> {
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
    pub(super) fn power(&mut self, image: Vec<f64>) -> Vec<f64> {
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
    pub(super) fn filter<Terms: Iterator<Item = (f64, Complex)>>(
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

    pub(super) fn blur(&mut self, image: &mut [f64]) {
        self.multiply(image, |gain| gain);
    }

    pub(super) fn blur_adjoint(&mut self, image: &mut [f64]) {
        self.multiply(image, |gain| gain.conj());
    }

    fn multiply(&mut self, image: &mut [f64], factor: impl Fn(Complex) -> Complex + Sync) {
        let (rows, response) = (self.shape.0, &self.response);
        let factors = |u: usize| response[u * rows..][..rows].iter().map(|&gain| factor(gain));
        match &mut self.transform {
            Transform::Fourier(fourier) => fourier.filter(image, |u, line| {
                line.iter_mut().zip(factors(u)).for_each(|(c, factor)| *c *= factor);
            }),
            Transform::Cosine(cosine) => cosine.filter(image, |u, line| {
                line.iter_mut().zip(factors(u)).for_each(|(c, factor)| *c *= factor.re);
            }),
        }
    }

    /// The image with these coefficients.
    pub(super) fn inverse(&mut self, coefficient: impl Fn(usize) -> Complex + Sync) -> Vec<f64> {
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
