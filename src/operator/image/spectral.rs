//! A basis in which both AᵀA and BᵀB are diagonal, for the blur A and the differences B.

use std::f64::consts::PI;

use super::Kernel;
use super::cosine::Cosine;
use super::fourier::Fourier;
use crate::linalg::{axpy, vectorised};

enum Transform {
    Cosine(Cosine),
    Fourier(Fourier),
}

/// Applies any function of AᵀA and BᵀB to images of one shape.
pub(crate) struct Spectral {
    transform: Transform,
    /// The eigenvalues of AᵀA, column after column.
    blur: Vec<f64>,
    /// Those of BᵀB are the sums of one from each of these.
    down: Vec<f64>,
    across: Vec<f64>,
}

impl Spectral {
    /// For the periodic boundary.
    pub(crate) fn periodic(kernel: &Kernel, shape: (usize, usize)) -> Self {
        let mut fourier = Fourier::new(shape);
        let blur = fourier.transfer(kernel).iter().map(|gain| gain.norm_sqr()).collect();
        let down = second_difference(shape.0, shape.0);
        let across = second_difference(shape.1 / 2 + 1, shape.1);
        Self { transform: Transform::Fourier(fourier), blur, down, across }
    }

    /// For the reflecting boundary and a symmetric kernel. It also blurs `image`, while the signs of
    /// the eigenvalues are at hand.
    pub(crate) fn symmetric(kernel: &Kernel, shape: (usize, usize), image: &mut [f64]) -> Self {
        let mut spectral = Self::cosine(shape, response(kernel, shape, libm::cos, libm::cos));
        spectral.filter(image, |signed, _| signed);
        spectral.blur.iter_mut().for_each(|value| *value *= *value);
        spectral
    }

    /// For the reflecting boundary and any other kernel. AᵀA is averaged over the kernel's four
    /// flips, which makes a preconditioner.
    pub(crate) fn lopsided(kernel: &Kernel, shape: (usize, usize)) -> Self {
        let mut blur = vec![0.0; shape.0 * shape.1];
        let waves: [Wave; 2] = [libm::cos, libm::sin];
        for (down, across) in waves.into_iter().flat_map(|down| waves.map(|across| (down, across)))
        {
            let part = response(kernel, shape, down, across);
            blur.iter_mut().zip(part).for_each(|(sum, value)| *sum += value * value);
        }
        Self::cosine(shape, blur)
    }

    fn cosine(shape: (usize, usize), blur: Vec<f64>) -> Self {
        let down = second_difference(shape.0, 2 * shape.0);
        let across = second_difference(shape.1, 2 * shape.1);
        Self { transform: Transform::Cosine(Cosine::new(shape)), blur, down, across }
    }

    /// The largest eigenvalue of AᵀA.
    pub(crate) fn largest_gain(&self) -> f64 {
        self.blur.iter().copied().fold(0.0, f64::max)
    }

    /// Multiplies each coefficient of the image by `gain` of its eigenvalues in AᵀA and BᵀB.
    pub(crate) fn filter(&mut self, image: &mut [f64], gain: impl Fn(f64, f64) -> f64 + Sync) {
        let Self { transform, blur, down, across } = self;
        let gains = |column: usize| {
            let (gain, across) = (&gain, across[column]);
            let eigenvalues = blur[column * down.len()..].iter().zip(&*down);
            eigenvalues.map(move |(&blur, down)| gain(blur, down + across))
        };
        match transform {
            Transform::Cosine(cosine) => cosine.filter(image, |column, line| {
                line.iter_mut().zip(gains(column)).for_each(|(value, gain)| *value *= gain);
            }),
            Transform::Fourier(fourier) => fourier.filter(image, |column, line| {
                line.iter_mut().zip(gains(column)).for_each(|(value, gain)| *value *= gain);
            }),
        }
    }

    /// Applies (AᵀA + weight·BᵀB)⁻¹.
    pub(crate) fn divide(&mut self, weight: f64, image: &mut [f64]) {
        let Self { transform: Transform::Cosine(cosine), blur, down, across } = self else {
            return self.filter(image, |blur, slope| 1.0 / (blur + weight * slope));
        };
        // The usual case, which is worth the widest vectors.
        cosine.filter(image, |j, column| {
            divide_column(column, &blur[j * down.len()..], down, across[j], weight);
        });
    }

    /// Calls `visit` with the eigenvalues in AᵀA and BᵀB and the square of each of the image's
    /// orthonormal coefficients. Of two Fourier coefficients that mirror each other it sees one.
    pub(crate) fn powers(&mut self, mut image: Vec<f64>, mut visit: impl FnMut(f64, f64, f64)) {
        let (rows, pixels) = (self.down.len(), image.len() as f64);
        let (blur, down, across) = (&self.blur, &self.down, &self.across);
        let mut visit_at = |i: usize, j: usize, power: f64| {
            visit(blur[j * rows + i], down[i] + across[j], power / pixels);
        };
        match &mut self.transform {
            Transform::Cosine(cosine) => {
                cosine.forward(&mut image);
                let share = |k: usize| if k == 0 { 1.0 } else { 2.0 };
                // A few rows at a time, since the eigenvalues are stored the other way round.
                for (top, band) in (0..).step_by(8).zip(image.chunks(8 * across.len())) {
                    for j in 0..across.len() {
                        for (i, value) in (top..).zip(band[j..].iter().step_by(across.len())) {
                            visit_at(i, j, share(i) * share(j) * value * value);
                        }
                    }
                }
            }
            Transform::Fourier(fourier) => {
                for (j, column) in fourier.forward(image).chunks(rows).enumerate() {
                    (0..).zip(column).for_each(|(i, value)| visit_at(i, j, value.norm_sqr()));
                }
            }
        }
    }
}

/// The first `count` eigenvalues of minus the second difference on a circle of `period` points.
fn second_difference(count: usize, period: usize) -> Vec<f64> {
    (0..count).map(|k| (2.0 * libm::sin(PI * k as f64 / period as f64)).powi(2)).collect()
}

type Wave = fn(f64) -> f64;

/// Σ Kᵢⱼ · down(πki/rows) · across(πlj/columns) at (k, l), with i and j counted from the centre.
fn response(
    kernel: &Kernel,
    (rows, columns): (usize, usize),
    down: Wave,
    across: Wave,
) -> Vec<f64> {
    let angle = |k: usize, index: usize, centre: usize, length: usize| {
        PI * k as f64 * (index as f64 - centre as f64) / length as f64
    };
    let (weights, centre) = (kernel.weights(), kernel.centre());
    let mut of_columns = vec![0.0; weights.ncols() * rows];
    for (i, row) in weights.rows().into_iter().enumerate() {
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

vectorised! {
    fn divide_column(column: &mut [f64], blur: &[f64], down: &[f64], across: f64, weight: f64) {
        for (value, (blur, down)) in column.iter_mut().zip(blur.iter().zip(down)) {
            *value /= blur + weight * (down + across);
        }
    }
}
