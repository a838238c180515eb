//! The blurred image's power at each frequency, pooled into bins that the blur treats alike.

use std::f64::consts::{PI, SQRT_2};

use ndarray::{Array2, ArrayView2};

use crate::operator::{Boundary, Kernel};
use crate::transform::{Basis, fast_length};

pub(super) const RINGS: usize = 26;
pub(super) const SECTORS: usize = 16;
/// The kernel's squared gain is told apart by its binary exponent, down to 2⁻⁶³.
const LEVELS: usize = 64;

/// A frequency in polar form.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Polar {
    /// From 0 to 1, as the square root of the frequency, which gives the low ones more room.
    pub(crate) radius: f64,
    /// From 0 to 1 over half a turn, measured along a diamond, which needs no arctangent.
    pub(crate) angle: f64,
    /// The power of a typical photograph here, |f|^−2.5.
    pub(crate) typical: f64,
}

impl Polar {
    pub(crate) fn new((v, u): (f64, f64)) -> Self {
        let squared = (v * v + u * u).max(1e-7);
        let root = squared.sqrt().sqrt();
        let angle = 0.5 + 0.5 * v / (v.abs() + u).max(1e-7);
        Self { radius: root * SQRT_2.sqrt(), angle, typical: 1.0 / (squared * root) }
    }
}

/// Means over the frequencies of one bin.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bin {
    pub(crate) count: f64,
    pub(crate) place: Polar,
    /// The typical power after the blur.
    pub(crate) passed: f64,
    /// The observed power.
    pub(crate) power: f64,
}

impl Bin {
    /// The kernel's squared gain.
    pub(super) fn gain(&self) -> f64 {
        self.passed / self.place.typical
    }

    pub(super) fn ring(&self) -> usize {
        step(self.place.radius, RINGS)
    }

    /// Its direction, among so many.
    pub(super) fn sector(&self, sectors: usize) -> usize {
        step(self.place.angle, sectors)
    }
}

/// Which of so many equal steps from 0 to 1 holds the position.
fn step(position: f64, steps: usize) -> usize {
    ((position * steps as f64) as usize).min(steps - 1)
}

/// The value that this share of the weight lies below, among pairs of a value and its weight.
pub(super) fn weighted_quantile(
    pairs: impl Iterator<Item = (f64, f64)>,
    share: f64,
) -> Option<f64> {
    let mut pairs: Vec<_> = pairs.collect();
    let wanted = share * pairs.iter().map(|(_, weight)| weight).sum::<f64>();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut below = 0.0;
    pairs.into_iter().find_map(|(value, weight)| {
        below += weight;
        (below >= wanted).then_some(value)
    })
}

/// The basis that makes the blur diagonal with this boundary, if there is one.
pub(crate) fn exact_basis(
    shape: (usize, usize),
    kernel: &Kernel,
    boundary: Boundary,
) -> Option<Basis> {
    match boundary {
        Boundary::Periodic => Some(Basis::fourier(shape)),
        Boundary::Reflect if kernel.is_symmetric() => Some(Basis::cosine(shape)),
        _ => None,
    }
}

/// The bins of an image whose boundary is the one that `basis` assumes.
pub(crate) fn exact(basis: &mut Basis, image: ArrayView2<f64>, kernel: &Kernel) -> Vec<Bin> {
    let gains: Vec<_> =
        basis.response(kernel.weights()).iter().map(|gain| gain.norm_sqr()).collect();
    let power = basis.power(image.iter().copied().collect());
    pool(basis, &power, &gains, if basis.is_periodic() { 1.0 } else { 0.5 })
}

/// The bins of an image with any boundary, which a window hides.
pub(crate) fn windowed(image: ArrayView2<f64>, kernel: &Kernel) -> Vec<Bin> {
    let ((rows, columns), taps) = (image.dim(), kernel.shape());
    let shape = (fast_length(rows + taps.0), fast_length(columns + taps.1));
    let (mut basis, pixels) = (Basis::fourier(shape), shape.0 * shape.1);
    let (down, across) = (window(rows), window(columns));
    let scale = (pixels as f64).sqrt();
    let mut padded = Array2::zeros(shape);
    for ((i, j), pixel) in image.indexed_iter() {
        padded[(i, j)] = pixel * down[i] * across[j] * scale;
    }
    let power = basis.power(padded.into_raw_vec_and_offset().0);

    // The window leaks power into the kernel's zeros, where it must not pass for noise. So smooth the
    // squared gains in the same way, by multiplying the autocorrelations of the kernel and the window.
    let response = basis.response(kernel.weights());
    let mut lags = basis.inverse(|index| response[index].norm_sqr().into());
    let down = autocorrelation(&down, taps.0, shape.0);
    let across = autocorrelation(&across, taps.1, shape.1);
    for (row, factor) in lags.chunks_mut(shape.1).zip(down) {
        row.iter_mut().zip(&across).for_each(|(value, other)| *value *= factor * other);
    }
    let gains: Vec<_> = basis.forward(lags).iter().map(|gain| gain.re.max(1e-15)).collect();
    pool(&basis, &power, &gains, 0.6 * image.len() as f64 / pixels as f64)
}

/// A window of unit energy, flat in its middle half.
fn window(length: usize) -> Vec<f64> {
    let taper = |i: usize| (i.min(length - 1 - i) as f64 + 0.5) / length as f64 * 4.0;
    let window: Vec<_> =
        (0..length).map(|i| (taper(i).min(1.0) * PI / 2.0).sin().powi(2)).collect();
    let norm = window.iter().map(|w| w * w).sum::<f64>().sqrt();
    window.iter().map(|w| w / norm).collect()
}

/// The window's autocorrelation round a circle of length `period`, cut off after `lags`.
fn autocorrelation(window: &[f64], lags: usize, period: usize) -> Vec<f64> {
    let at = |lag: usize| window.iter().skip(lag).zip(window).map(|(a, b)| a * b).sum();
    (0..period)
        .map(|i| i.min(period - i))
        .map(|lag| if lag < lags { at(lag) } else { 0.0 })
        .collect()
}

/// `independent` is the share of the frequencies that count as independent samples.
fn pool(basis: &Basis, power: &[f64], gains: &[f64], independent: f64) -> Vec<Bin> {
    let mut bins = vec![Bin::default(); RINGS * SECTORS * LEVELS];
    for ((frequency, power), gain) in basis.frequencies().zip(power).zip(gains).skip(1) {
        let place = Polar::new(frequency);
        let level = (1024 - (gain.to_bits() >> 52).min(1024) as usize).min(LEVELS - 1);
        let bin = &mut bins
            [(level * RINGS + step(place.radius, RINGS)) * SECTORS + step(place.angle, SECTORS)];
        bin.count += 1.0;
        bin.place.radius += place.radius;
        bin.place.angle += place.angle;
        bin.place.typical += place.typical;
        bin.passed += place.typical * gain;
        bin.power += power;
    }
    bins.retain(|bin| bin.count > 0.0);
    for Bin { count, place, passed, power } in &mut bins {
        for sum in [&mut place.radius, &mut place.angle, &mut place.typical, passed, power] {
            *sum /= *count;
        }
        *count *= independent;
    }
    bins
}
