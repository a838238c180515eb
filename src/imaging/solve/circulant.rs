//! The periodic convolution that is AᵀA, or that is nearest to it, found from products alone.

use num_complex::Complex64;

use crate::linalg::{axpy, dot, vectorised};
use crate::operator::{Operator, Spectral, Weights, second_difference};
use crate::random::Rng;
use crate::transform::{Basis, ComplexFourier};

/// Random probes behind an estimate. With its smoothing, an eigenvalue is then right to about 10%.
const PROBES: usize = 10;
/// Eigenvalues below this share of the largest are rounding.
const ROUNDING: f64 = 1e-12;

pub(super) struct Circulant {
    pixels: usize,
    /// The mean eigenvalue, which is the mean squared length of A's columns.
    pub(super) gain: f64,
    transform: Transform,
}

enum Transform {
    /// Acts on each plane alike.
    Real(Spectral),
    /// With the eigenvalues of AᵀA and of BᵀB, column after column.
    Complex { fourier: ComplexFourier, rows: usize, gains: Vec<f64>, slopes: Vec<f64> },
}

impl Circulant {
    /// For an operator whose AᵀA is a convolution, from its response to one pixel.
    pub(super) fn exact(operator: &dyn Operator, shape: (usize, usize)) -> Self {
        let ((measurements, unknowns), pixels) = (operator.shape(), shape.0 * shape.1);
        let (mut column, mut response) = (vec![0.0; measurements], vec![0.0; unknowns]);
        operator.column(0, &mut column);
        operator.adjoint(&column, &mut response);
        let gain = response[0];
        let cleaned = |value: Complex64| if value.re > ROUNDING * gain { value.re } else { 0.0 };
        if unknowns == pixels {
            let mut basis = Basis::fourier(shape);
            let gains = basis.forward(response).into_iter().map(cleaned).collect();
            return Self {
                pixels,
                gain,
                transform: Transform::Real(Spectral::circulant(basis, gains)),
            };
        }
        let mut fourier = ComplexFourier::new(shape);
        fourier.forward(&response);
        let (down, across) =
            (second_difference(shape.0, shape.0), second_difference(shape.1, shape.1));
        let places = || (0..shape.1).flat_map(|j| (0..shape.0).map(move |i| (i, j)));
        let gains = places().map(|(i, j)| cleaned(fourier.spectrum[i * shape.1 + j])).collect();
        let slopes = places().map(|(i, j)| down[i] + across[j]).collect();
        Self {
            pixels,
            gain,
            transform: Transform::Complex { fourier, rows: shape.0, gains, slopes },
        }
    }

    /// For any operator: the best circulant (T. Chan 1988), whose eigenvalues are the power spectrum
    /// of backprojected white noise.
    pub(super) fn estimate(operator: &dyn Operator, shape: (usize, usize)) -> Self {
        let ((measurements, unknowns), pixels) = (operator.shape(), shape.0 * shape.1);
        let (mut basis, mut rng) = (Basis::fourier(shape), Rng::new(0));
        let (mut image, mut power) = (vec![0.0; unknowns], vec![0.0; shape.0 * (shape.1 / 2 + 1)]);
        let (mut gain, share) = (0.0, pixels as f64 / (PROBES * unknowns) as f64);
        for _ in 0..PROBES {
            let noise: Vec<f64> = (0..measurements).map(|_| rng.sign()).collect();
            operator.adjoint(&noise, &mut image);
            for plane in image.chunks(pixels) {
                gain += share * dot(plane, plane) / pixels as f64;
                axpy(share, &basis.power(plane.to_vec()), &mut power);
            }
        }
        let (rows, lines) = (shape.0, shape.1 / 2 + 1);
        let smoothed = |index: usize| {
            let (line, row) = (index / rows, index % rows);
            // Line 0 mirrors itself, which only its own entries can keep true.
            let is_own_mirror = line == 0 || 2 * line == shape.1;
            let reach =
                if is_own_mirror { line..=line } else { line - 1..=(line + 1).min(lines - 1) };
            let near = reach
                .flat_map(|line| [rows - 1, 0, 1].map(|step| line * rows + (row + step) % rows));
            let (sum, count) =
                near.fold((0.0, 0.0), |(sum, count), index| (sum + power[index], count + 1.0));
            (sum / count).max(0.7 * power[index])
        };
        let gains = (0..power.len()).map(smoothed).collect();
        Self { pixels, gain, transform: Transform::Real(Spectral::circulant(basis, gains)) }
    }

    /// Applies (AᵀA + wBᵀB + cI)⁻¹.
    pub(super) fn divide(&mut self, weights: Weights, image: &mut [f64]) {
        match &mut self.transform {
            Transform::Real(spectral) => {
                image.chunks_mut(self.pixels).for_each(|plane| spectral.divide(weights, plane));
            }
            Transform::Complex { fourier, rows, gains, slopes } => {
                fourier.filter(image, |column, line| {
                    let first = column * *rows;
                    divide_column(
                        line,
                        &gains[first..],
                        &slopes[first..],
                        weights,
                        self.pixels as f64,
                    );
                })
            }
        }
    }
}

vectorised! {
    fn divide_column(column: &mut [Complex64], gains: &[f64], slopes: &[f64], weights: Weights, pixels: f64) {
        for (value, (gain, &slope)) in column.iter_mut().zip(gains.iter().zip(slopes)) {
            *value *= 1.0 / (pixels * (gain + weights.at(slope)));
        }
    }
}
