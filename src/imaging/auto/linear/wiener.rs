//! The posterior mean of the scene under a Gaussian prior, frequency by frequency.

use ndarray::{Array2, ArrayView2, s};
use rustfft::num_complex::Complex64 as Complex;

use super::border::Border;
use super::gaps::Gaps;
use crate::imaging::auto::estimate::Spectrum;
use crate::imaging::pixels::Reading;
use crate::operator::{Boundary, Kernel};
use crate::transform::{Basis, fast_length, surround};

/// Free pixels between opposite margins of a padded grid, so that they do not pull at each other.
const GAP: usize = 6;
/// Under a lopsided kernel, errors beyond the border ring far into the picture. With less noise than
/// this variance, the thresholds would be too low to remove that.
const LEAST_LOPSIDED: f64 = 9e-6;
/// Noise from a wrong kernel or from compression keeps this power of its fitted colour, and this share of its size.
const COLOUR: f64 = 0.32;
const STRENGTH: f64 = 0.83;

/// The blurred image in a basis where the blur is diagonal. The picture takes its top left.
pub(crate) struct WienerFilter {
    pub(crate) basis: Basis,
    /// The factor by which the blur multiplies each coefficient.
    pub(crate) response: Vec<Complex>,
    /// The power of the sharp image and of the noise at each frequency.
    pub(crate) signal: Vec<f64>,
    pub(crate) noise: Vec<f64>,
    /// The blurred image's spectrum, with the latest guess beyond the border.
    pub(crate) data: Vec<Complex>,
    seen: (usize, usize),
    border: Option<Border>,
    gaps: Option<Gaps>,
    /// How far to mirror the scene beyond the border, where no basis does that by itself.
    mirrored: (usize, usize),
    /// Whether the border is so small a part that it is renewed only every second time.
    has_thin_border: bool,
}

impl WienerFilter {
    /// For an image whose boundary is the one that `basis` assumes.
    pub(crate) fn diagonal(
        mut basis: Basis,
        kernel: &Kernel,
        pixels: Vec<f64>,
        spectrum: &Spectrum,
    ) -> Self {
        let (data, response) = (basis.forward(pixels), basis.response(kernel.weights()));
        let signal: Vec<_> = basis.at_frequencies(|frequency| spectrum.signal(frequency));
        let (variance, kernel_error) = (spectrum.variance(), spectrum.kernel_error());
        let mut noise: Vec<_> =
            signal.iter().map(|power| variance + kernel_error * power).collect();
        if kernel_error > 0.0 {
            whiten(&mut noise);
        }
        // Any kernel that sums to 1 gets the mean right.
        noise[0] = variance;
        let (seen, mirrored) = (basis.shape, (0, 0));
        Self {
            basis,
            response,
            signal,
            noise,
            data,
            seen,
            border: None,
            gaps: None,
            mirrored,
            has_thin_border: true,
        }
    }

    /// For an image that goes on beyond its border, on a larger, periodic grid.
    pub(crate) fn padded(
        picture: ArrayView2<f64>,
        kernel: &Kernel,
        boundary: Boundary,
        spectrum: &Spectrum,
    ) -> Self {
        let (seen, taps) = (picture.dim(), kernel.shape());
        let widen = |length: usize, taps: usize| fast_length(length + taps + GAP);
        let shape = (widen(seen.0, taps.0), widen(seen.1, taps.1));
        let pixels = surround(picture, shape, (0, 0));
        let mut diagonal = Self::diagonal(Basis::fourier(shape), kernel, pixels, spectrum);
        if !kernel.is_symmetric() {
            diagonal.noise.iter_mut().for_each(|power| *power = power.max(LEAST_LOPSIDED));
        }
        Self {
            seen,
            has_thin_border: seen.0 >= 25 * taps.0.max(12) && seen.1 >= 25 * taps.1.max(12),
            border: Some(Border::new(shape, seen)),
            mirrored: if boundary == Boundary::Reflect { kernel.centre() } else { (0, 0) },
            ..diagonal
        }
    }

    /// From now on, solves for the pixels that were not measured.
    pub(crate) fn set_readings(&mut self, readings: ArrayView2<Reading>) {
        self.gaps = Gaps::new(readings, self.basis.shape.1);
    }

    /// The picture, with the latest guess in its gaps.
    pub(crate) fn completed(&mut self) -> Array2<f64> {
        let pixels = self.basis.inverse(|i| self.data[i]);
        self.crop(&pixels).to_owned()
    }

    /// The part of a scene that the picture shows.
    pub(crate) fn crop<'a>(&self, scene: &'a [f64]) -> ArrayView2<'a, f64> {
        let scene = ArrayView2::from_shape(self.basis.shape, scene).expect("the grid's shape");
        scene.slice_move(s![..self.seen.0, ..self.seen.1])
    }

    pub(crate) fn blur(&mut self, image: &mut [f64]) {
        let rows = self.basis.shape.0;
        self.basis.scale(image, |u| self.response[u * rows..].iter().copied());
    }

    pub(crate) fn blur_adjoint(&mut self, image: &mut [f64]) {
        let rows = self.basis.shape.0;
        self.basis.scale(image, |u| self.response[u * rows..].iter().map(Complex::conj));
    }

    /// The share of each pixel's light that reaches the picture.
    pub(crate) fn visibility(&mut self) -> Vec<f64> {
        let (shape, seen) = (self.basis.shape, self.seen);
        let is_inside = |i: usize| i / shape.1 < seen.0 && i % shape.1 < seen.1;
        let mut shares: Vec<_> = (0..shape.0 * shape.1).map(|i| f64::from(is_inside(i))).collect();
        self.blur_adjoint(&mut shares);
        shares
    }

    /// The inverse of the scene's power at each frequency, which is the precision of a blank image.
    pub(crate) fn prior_precision(&self) -> Vec<f64> {
        self.signal.iter().map(|power| power.recip()).collect()
    }

    /// The best linear estimate of the scene, with a new guess at the unseen pixels or with the last one.
    pub(crate) fn wiener(&mut self, renew_unseen: bool) -> Vec<f64> {
        let mut scene = vec![0.0; self.basis.shape.0 * self.basis.shape.1];
        self.solve(&mut scene, &self.prior_precision(), renew_unseen);
        scene
    }

    /// Replaces `scene` by the posterior mean, if its error has the power 1/`precision` at each frequency.
    /// `left` is the number of corrections still to come.
    pub(crate) fn correct(&mut self, scene: &mut [f64], precision: &[f64], left: usize) {
        self.mirror(scene);
        self.solve(
            scene,
            precision,
            !self.has_thin_border || self.gaps.is_some() || left.is_multiple_of(2),
        );
    }

    /// The mean squared error that such a correction leaves.
    pub(crate) fn error(&self, precision: &[f64]) -> f64 {
        self.mean_over_frequencies(|i, information| 1.0 / (information + precision[i]))
    }

    /// The part of that error that is noise from the picture.
    pub(crate) fn passed_noise(&self, precision: &[f64]) -> f64 {
        self.mean_over_frequencies(|i, information| {
            information / (information + precision[i]).powi(2)
        })
    }

    /// From a sample of them. `term` takes a frequency's index, and its squared gain over its noise.
    fn mean_over_frequencies(&self, term: impl Fn(usize, f64) -> f64) -> f64 {
        let sample = (0..self.noise.len()).step_by(if self.noise.len() > 10_000 { 7 } else { 1 });
        let at = |i: usize| term(i, self.response[i].norm_sqr() / self.noise[i]);
        sample.clone().map(at).sum::<f64>() / sample.len() as f64
    }

    fn solve(&mut self, scene: &mut [f64], precision: &[f64], renew_unseen: bool) {
        let Self { basis, response, noise, data, border, gaps, .. } = self;
        let weight = |i: usize| precision[i] / (response[i].norm_sqr() + noise[i] * precision[i]);
        if renew_unseen && (border.is_some() || gaps.is_some()) {
            let weights: Vec<_> = (0..data.len()).map(weight).collect();
            let mut predicted = basis.forward(scene.to_vec());
            for ((predicted, data), gain) in predicted.iter_mut().zip(&mut *data).zip(&*response) {
                *predicted *= gain;
                *data -= *predicted;
            }
            border.iter_mut().for_each(|border| border.sweep(data, &weights));
            gaps.iter_mut().for_each(|gaps| gaps.impute(basis, data, &weights));
            data.iter_mut().zip(predicted).for_each(|(data, predicted)| *data += predicted);
        }
        basis.filter(scene, |line| {
            let blur = response[line.clone()].iter().zip(&data[line.clone()]);
            let powers = precision[line.clone()].iter().zip(&noise[line]);
            blur.zip(powers).map(|((gain, data), (precision, noise))| {
                let weight = 1.0 / (gain.norm_sqr() + noise * precision);
                (noise * precision * weight, gain.conj() * data * weight)
            })
        });
    }

    fn mirror(&self, scene: &mut [f64]) {
        let ((rows, columns), seen) = (self.basis.shape, self.seen);
        for row in scene.chunks_mut(columns) {
            for j in 0..self.mirrored.1 {
                (row[seen.1 + j], row[columns - 1 - j]) = (row[seen.1 - 1 - j], row[j]);
            }
        }
        for i in 0..self.mirrored.0 {
            for (from, to) in [(seen.0 - 1 - i, seen.0 + i), (i, rows - 1 - i)] {
                scene.copy_within(from * columns..(from + 1) * columns, to * columns);
            }
        }
    }
}

/// Draws the powers toward their geometric mean. The fit makes them follow the scene's, but real
/// errors spare the lowest frequencies, and gather at edges, where they reach the highest.
fn whiten(noise: &mut [f64]) {
    let level = (noise.iter().map(|power| power.ln()).sum::<f64>() / noise.len() as f64).exp();
    noise.iter_mut().for_each(|power| *power = STRENGTH * level * (*power / level).powf(COLOUR));
}
