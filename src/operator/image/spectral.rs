//! A basis in which both AᵀA and BᵀB are diagonal, for the blur A and the differences B.

use std::f64::consts::PI;

use super::Kernel;
use crate::linalg::vectorised;
use crate::transform::{Basis, cosine_response};

/// The w and c of the penalty wBᵀB + cI.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Weights {
    pub(crate) gradient: f64,
    pub(crate) pixels: f64,
}

impl Weights {
    pub(crate) fn on_gradient(gradient: f64) -> Self {
        Self { gradient, pixels: 0.0 }
    }

    /// The penalty's eigenvalue, where that of BᵀB is `slope`.
    #[inline(always)]
    pub(crate) fn at(self, slope: f64) -> f64 {
        self.gradient * slope + self.pixels
    }
}

/// Applies any function of AᵀA and BᵀB to images of one shape.
pub(crate) struct Spectral {
    basis: Basis,
    /// The eigenvalues of AᵀA, column after column.
    blur: Vec<f64>,
    /// Those of BᵀB are the sums of one from each of these.
    down: Vec<f64>,
    across: Vec<f64>,
}

impl Spectral {
    /// For the periodic boundary.
    pub(crate) fn periodic(kernel: &Kernel, shape: (usize, usize)) -> Self {
        let mut basis = Basis::fourier(shape);
        let blur = basis.response(kernel.weights()).iter().map(|gain| gain.norm_sqr()).collect();
        Self::circulant(basis, blur)
    }

    /// For any AᵀA that has these eigenvalues in a Fourier basis.
    pub(crate) fn circulant(basis: Basis, blur: Vec<f64>) -> Self {
        let shape = basis.shape;
        let down = second_difference(shape.0, shape.0);
        let across = second_difference(shape.1 / 2 + 1, shape.1);
        Self { basis, blur, down, across }
    }

    /// For the reflecting boundary and a symmetric kernel. It also blurs `image`, while the signs of
    /// the eigenvalues are at hand.
    pub(crate) fn symmetric(kernel: &Kernel, shape: (usize, usize), image: &mut [f64]) -> Self {
        let mut spectral =
            Self::cosine(shape, cosine_response(kernel.weights(), shape, libm::cos, libm::cos));
        spectral.filter(image, |signed, _| signed);
        spectral.blur.iter_mut().for_each(|value| *value *= *value);
        spectral
    }

    /// For the reflecting boundary and any other kernel. AᵀA is averaged over the kernel's four
    /// flips, which makes a preconditioner.
    pub(crate) fn lopsided(kernel: &Kernel, shape: (usize, usize)) -> Self {
        let mut blur = vec![0.0; shape.0 * shape.1];
        let parities: [fn(f64) -> f64; 2] = [libm::cos, libm::sin];
        for (down, across) in
            parities.into_iter().flat_map(|down| parities.map(|across| (down, across)))
        {
            let part = cosine_response(kernel.weights(), shape, down, across);
            blur.iter_mut().zip(part).for_each(|(sum, value)| *sum += value * value);
        }
        Self::cosine(shape, blur)
    }

    fn cosine(shape: (usize, usize), blur: Vec<f64>) -> Self {
        let down = second_difference(shape.0, 2 * shape.0);
        let across = second_difference(shape.1, 2 * shape.1);
        Self { basis: Basis::cosine(shape), blur, down, across }
    }

    /// The largest eigenvalue of AᵀA.
    pub(crate) fn largest_gain(&self) -> f64 {
        self.blur.iter().copied().fold(0.0, f64::max)
    }

    /// Multiplies each coefficient of the image by `gain` of its eigenvalues in AᵀA and BᵀB.
    pub(crate) fn filter(&mut self, image: &mut [f64], gain: impl Fn(f64, f64) -> f64 + Sync) {
        let Self { basis, blur, down, across } = self;
        basis.scale(image, |column| {
            let (gain, across) = (&gain, across[column]);
            let eigenvalues = blur[column * down.len()..].iter().zip(&*down);
            eigenvalues.map(move |(&blur, down)| gain(blur, down + across))
        });
    }

    /// Applies (AᵀA + wBᵀB + cI)⁻¹.
    pub(crate) fn divide(&mut self, weights: Weights, image: &mut [f64]) {
        let Self { basis, blur, down, across } = self;
        let Some(cosine) = basis.as_cosine() else {
            return self.filter(image, |blur, slope| 1.0 / (blur + weights.at(slope)));
        };
        // The usual case, which is worth the widest vectors.
        cosine.filter(image, |j, column| {
            divide_column(column, &blur[j * down.len()..], down, across[j], weights);
        });
    }

    /// Calls `visit` with the eigenvalues in AᵀA and BᵀB and the square of each of the image's
    /// orthonormal coefficients. Of two Fourier coefficients that mirror each other it sees one.
    pub(crate) fn powers(&mut self, image: Vec<f64>, mut visit: impl FnMut(f64, f64, f64)) {
        let rows = self.down.len();
        for (index, power) in self.basis.power(image).into_iter().enumerate() {
            visit(self.blur[index], self.down[index % rows] + self.across[index / rows], power);
        }
    }
}

/// The first `count` eigenvalues of minus the second difference on a circle of `period` points.
pub(crate) fn second_difference(count: usize, period: usize) -> Vec<f64> {
    (0..count).map(|k| (2.0 * libm::sin(PI * k as f64 / period as f64)).powi(2)).collect()
}

vectorised! {
    fn divide_column(column: &mut [f64], blur: &[f64], down: &[f64], across: f64, weights: Weights) {
        for (value, (blur, down)) in column.iter_mut().zip(blur.iter().zip(down)) {
            *value /= blur + weights.at(down + across);
        }
    }
}
