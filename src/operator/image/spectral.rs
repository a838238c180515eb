//! A basis in which both AᵀA and BᵀB are diagonal, for the blur A and the differences B.

use std::f64::consts::PI;

use super::Kernel;
use super::cosine::Cosine;
use super::fourier::Fourier;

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

    /// For the reflecting boundary. This is exact for a symmetric kernel. For any other, AᵀA is
    /// averaged over the kernel's four flips, which makes a preconditioner.
    pub(crate) fn reflecting(kernel: &Kernel, shape: (usize, usize)) -> Self {
        let mut blur = vec![0.0; shape.0 * shape.1];
        let waves: &[Wave] =
            if kernel.is_symmetric() { &[libm::cos] } else { &[libm::cos, libm::sin] };
        for &down in waves {
            for &across in waves {
                add_squared_response(kernel, shape, (down, across), &mut blur);
            }
        }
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
        self.filter(image, |blur, slope| 1.0 / (blur + weight * slope));
    }

    /// Calls `visit` with the eigenvalues in AᵀA and BᵀB and the square of each of the image's
    /// orthonormal coefficients. Of two Fourier coefficients that mirror each other it sees one.
    pub(crate) fn powers(&mut self, mut image: Vec<f64>, mut visit: impl FnMut(f64, f64, f64)) {
        let (rows, columns, pixels) = (self.down.len(), self.across.len(), image.len() as f64);
        let powers: Vec<f64> = match &mut self.transform {
            Transform::Cosine(cosine) => {
                cosine.forward(&mut image);
                let share = |k: usize| if k == 0 { 1.0 } else { 2.0 };
                let power = |i, j| share(i) * share(j) * f64::powi(image[i * columns + j], 2);
                (0..columns).flat_map(|j| (0..rows).map(move |i| power(i, j))).collect()
            }
            Transform::Fourier(fourier) => {
                fourier.forward(image).iter().map(|value| value.norm_sqr()).collect()
            }
        };
        let columns = self.blur.chunks(rows).zip(powers.chunks(rows)).zip(&self.across);
        for ((blur, powers), across) in columns {
            for ((&blur, power), down) in blur.iter().zip(powers).zip(&self.down) {
                visit(blur, down + across, power / pixels);
            }
        }
    }
}

/// The first `count` eigenvalues of minus the second difference on a circle of `period` points.
fn second_difference(count: usize, period: usize) -> Vec<f64> {
    (0..count).map(|k| (2.0 * libm::sin(PI * k as f64 / period as f64)).powi(2)).collect()
}

type Wave = fn(f64) -> f64;

/// Adds (Σ Kᵢⱼ · down(πki/rows) · across(πlj/columns))² at (k, l), with i and j counted from the centre.
fn add_squared_response(
    kernel: &Kernel,
    (rows, columns): (usize, usize),
    (down, across): (Wave, Wave),
    total: &mut [f64],
) {
    let angle = |k: usize, index: usize, centre: usize, length: usize| {
        PI * k as f64 * (index as f64 - centre as f64) / length as f64
    };
    let add = |sum: &mut [f64], factor: f64, line: &[f64]| {
        sum.iter_mut().zip(line).for_each(|(sum, value)| *sum += factor * value);
    };
    let (weights, centre) = (kernel.weights(), kernel.centre());
    let mut of_columns = vec![0.0; weights.ncols() * rows];
    for (i, row) in weights.rows().into_iter().enumerate() {
        let wave: Vec<f64> = (0..rows).map(|k| down(angle(k, i, centre.0, rows))).collect();
        of_columns.chunks_mut(rows).zip(row).for_each(|(sum, &weight)| add(sum, weight, &wave));
    }
    let mut response = vec![0.0; rows];
    for (l, total) in total.chunks_mut(rows).enumerate() {
        response.fill(0.0);
        for (j, line) in of_columns.chunks(rows).enumerate() {
            add(&mut response, across(angle(l, j, centre.1, columns)), line);
        }
        total.iter_mut().zip(&response).for_each(|(total, value)| *total += value * value);
    }
}
