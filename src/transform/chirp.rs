//! The orthonormal DCT-II of any length, as a chirp convolution (Bluestein 1970).
//!
//! `rustdct` picks its kernels by processor, so its bits differ between machines; these do not.

use std::f64::consts::PI;

use rustfft::num_complex::Complex64;

/// Since (2j + 1)k = j² + (k² + k) − (k − j)², the transform is a convolution between two chirps.
pub(crate) struct ChirpCosine {
    sample_chirp: Vec<Complex64>,
    frequency_chirp: Vec<Complex64>,
    kernel_spectrum: Vec<Complex64>,
    twiddles: Vec<Complex64>,
}

/// exp(−2πi·step/period).
fn turn(step: u64, period: u64) -> Complex64 {
    let (sin, cos) = libm::sincos(2.0 * PI * (step % period) as f64 / period as f64);
    Complex64::new(cos, -sin)
}

impl ChirpCosine {
    pub(crate) fn new(length: usize) -> Self {
        let (n, size) = (length as u64, (2 * length).next_power_of_two());
        let gain = |k| (if k == 0 { 1.0 } else { 2.0 } / n as f64).sqrt() / size as f64;
        let cosine = Self {
            sample_chirp: (0..n).map(|j| turn(j * j, 4 * n)).collect(),
            frequency_chirp: (0..n).map(|k| turn(k * k + k, 4 * n) * gain(k)).collect(),
            kernel_spectrum: Vec::new(),
            twiddles: (0..size as u64 / 2).map(|k| turn(k, size as u64)).collect(),
        };
        let mut kernel = vec![Complex64::ZERO; size];
        for (lag, chirp) in cosine.sample_chirp.iter().enumerate() {
            (kernel[lag], kernel[(size - lag) % size]) = (chirp.conj(), chirp.conj());
        }
        cosine.to_scrambled_spectrum(&mut kernel);
        Self { kernel_spectrum: kernel, ..cosine }
    }

    /// The coefficients of a signal.
    pub(crate) fn analyse(&self, signal: &[f64], out: &mut [f64]) {
        self.convolve(signal, [&self.sample_chirp, &self.frequency_chirp], out);
    }

    /// The signal with the given coefficients.
    pub(crate) fn synthesise(&self, coefficients: &[f64], out: &mut [f64]) {
        self.convolve(coefficients, [&self.frequency_chirp, &self.sample_chirp], out);
    }

    fn convolve(&self, input: &[f64], [before, after]: [&[Complex64]; 2], out: &mut [f64]) {
        let mut work: Vec<_> = before.iter().zip(input).map(|(chirp, x)| chirp * x).collect();
        work.resize(self.kernel_spectrum.len(), Complex64::ZERO);
        self.to_scrambled_spectrum(&mut work);
        work.iter_mut().zip(&self.kernel_spectrum).for_each(|(work, gain)| *work *= gain);
        for stage in 0..work.len().ilog2() {
            self.butterflies(&mut work, 1 << stage, |a, b, twiddle| {
                (a + b * twiddle.conj(), a - b * twiddle.conj())
            });
        }
        for ((out, work), chirp) in out.iter_mut().zip(work).zip(after) {
            *out = (work * chirp).re;
        }
    }

    /// The Fourier transform in bit-reversed order, which a convolution need not undo.
    fn to_scrambled_spectrum(&self, work: &mut [Complex64]) {
        for stage in (0..work.len().ilog2()).rev() {
            self.butterflies(work, 1 << stage, |a, b, twiddle| (a + b, (a - b) * twiddle));
        }
    }

    fn butterflies(
        &self,
        work: &mut [Complex64],
        half: usize,
        mix: impl Fn(Complex64, Complex64, Complex64) -> (Complex64, Complex64),
    ) {
        for block in work.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            let twiddles = self.twiddles.iter().step_by(self.twiddles.len() / half);
            for ((a, b), &twiddle) in low.iter_mut().zip(high).zip(twiddles) {
                (*a, *b) = mix(*a, *b, twiddle);
            }
        }
    }
}
