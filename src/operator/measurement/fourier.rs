//! Samples of an image's Fourier transform, as in MRI.

use std::f64::consts::TAU;
use std::sync::Mutex;

use ndarray::ArrayView2;
use num_complex::Complex64;

use crate::operator::{Measurement, Operator};
use crate::transform::ComplexFourier;
use crate::{Error, Result};

/// Frequencies this near to 0 carry most of an image, and are never held out.
const CENTRE: usize = 4;
/// So many samples give the size of the noise to about 4%.
const FEWEST_FOR_NOISE: usize = 150;

/// The entries of `fftshift(fft2(ifftshift(x), norm="ortho"))` where a mask is true, row by row.
///
/// The image and the samples are complex. Each is stored as its real parts and then its imaginary parts.
///
/// ```
/// use ratioprox::ndarray::array;
/// use ratioprox::operator::{FourierSampling, Operator};
///
/// // The zero frequency is at (rows/2, columns/2).
/// let sampling = FourierSampling::new(array![[false, false], [false, true]].view())?;
/// let mut sample = [0.0; 2];
/// sampling.apply(&[1.0, 2.0, 3.0, 4.0, 0.0, 0.0, 0.0, 0.0], &mut sample);
/// assert!((sample[0] - 5.0).abs() < 1e-12);
/// # Ok::<(), ratioprox::Error>(())
/// ```
pub struct FourierSampling {
    shape: (usize, usize),
    /// Each sample's place in a plain FFT, and the factor that centres and scales it.
    samples: Vec<(usize, Complex64)>,
    fourier: Mutex<ComplexFourier>,
}

impl FourierSampling {
    /// The sampling of images of the mask's shape.
    pub fn new(mask: ArrayView2<bool>) -> Result<Self> {
        let (rows, columns) = mask.dim();
        let frequency = |index: usize, length: usize| (index + length - length / 2) % length;
        let turns = |frequency: usize, length: usize| {
            (frequency * (length / 2) % length) as f64 / length as f64
        };
        let sample = |(i, j): (usize, usize)| {
            let (down, across) = (frequency(i, rows), frequency(j, columns));
            let (sin, cos) = libm::sincos(TAU * (turns(down, rows) + turns(across, columns)));
            (down * columns + across, Complex64::new(cos, sin) / (mask.len() as f64).sqrt())
        };
        let samples: Vec<_> =
            mask.indexed_iter().filter(|entry| *entry.1).map(|(at, _)| sample(at)).collect();
        if samples.is_empty() {
            return Err(Error::invalid("the mask is 0 everywhere, so nothing was sampled"));
        }
        Ok(Self {
            shape: (rows, columns),
            samples,
            fourier: Mutex::new(ComplexFourier::new((rows, columns))),
        })
    }
}

impl Operator for FourierSampling {
    fn shape(&self) -> (usize, usize) {
        (2 * self.samples.len(), 2 * self.shape.0 * self.shape.1)
    }

    fn apply(&self, image: &[f64], out: &mut [f64]) {
        self.with_transform(|fourier| {
            fourier.forward(image);
            let (real, imaginary) = out.split_at_mut(self.samples.len());
            for ((real, imaginary), &(place, factor)) in
                real.iter_mut().zip(imaginary).zip(&self.samples)
            {
                let sample = factor * fourier.spectrum[place];
                (*real, *imaginary) = (sample.re, sample.im);
            }
        });
    }

    fn adjoint(&self, samples: &[f64], image: &mut [f64]) {
        self.with_transform(|fourier| {
            fourier.spectrum.fill(Complex64::ZERO);
            let (real, imaginary) = samples.split_at(self.samples.len());
            for ((&real, &imaginary), &(place, factor)) in
                real.iter().zip(imaginary).zip(&self.samples)
            {
                fourier.spectrum[place] = factor.conj() * Complex64::new(real, imaginary);
            }
            fourier.inverse(image);
        });
    }

    fn as_measurement(&self) -> Option<&dyn Measurement> {
        Some(self)
    }
}

impl FourierSampling {
    /// A thread that finds the workspace taken makes its own, since waiting inside rayon can deadlock.
    fn with_transform(&self, run: impl FnOnce(&mut ComplexFourier)) {
        match self.fourier.try_lock() {
            Ok(mut fourier) => run(&mut fourier),
            Err(_) => run(&mut ComplexFourier::new(self.shape)),
        }
    }
}

impl Measurement for FourierSampling {
    fn is_shift_invariant(&self) -> bool {
        true
    }

    /// A sample goes with its mirror image, which for a real image says the same.
    fn group(&self, entry: usize) -> Option<usize> {
        let ((rows, columns), (place, _)) = (self.shape, self.samples[entry % self.samples.len()]);
        let (down, across) = (place / columns, place % columns);
        let mirror = ((rows - down) % rows, (columns - across) % columns);
        let is_central = down.min(mirror.0).max(across.min(mirror.1)) <= CENTRE;
        (!is_central).then_some(place.min(mirror.0 * columns + mirror.1))
    }

    /// The size of the highest frequencies, where an image has least power.
    fn noise_ceiling(&self, samples: &[f64]) -> Option<f64> {
        let ((rows, columns), count) = (self.shape, self.samples.len());
        let frequency =
            |index: usize, length: usize| index.min(length - index) as f64 / length as f64;
        let radius = |&sample: &usize| {
            let place = self.samples[sample].0;
            frequency(place / columns, rows).powi(2) + frequency(place % columns, columns).powi(2)
        };
        let mut highest: Vec<usize> = (0..count).collect();
        highest.sort_by(|a, b| radius(b).total_cmp(&radius(a)));
        highest.truncate((count / 10).max(FEWEST_FOR_NOISE));
        let power: f64 =
            highest.iter().map(|&i| samples[i].powi(2) + samples[count + i].powi(2)).sum();
        Some((power / (2 * highest.len()) as f64).sqrt()).filter(|&level| level > 0.0)
    }

    fn direct(&self, samples: &[f64]) -> Option<Vec<f64>> {
        let mut image = vec![0.0; self.shape().1];
        self.adjoint(samples, &mut image);
        Some(image)
    }
}
