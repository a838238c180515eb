//! The rounds that alternate the linear step with the shrinkage of patches.
//!
//! With z the shrunk image, z⁻ the one before, and u what the last shrinkage took away:
//!
//! ```text
//! x ← correct(z + MOMENTUM·(z − z⁻) − FEEDBACK·u) + FEEDBACK·u
//! z ← shrink(x),   u ← x − z
//! ```
//!
//! That is half-quadratic splitting if FEEDBACK is 0, and ADMM if it is 1. The doubt in z and the
//! thresholds both fall from round to round, in proportion to the Wiener filter's expected error.

use ndarray::{Array2, ArrayView2};

use super::Variant;
use super::canvas::Canvas;
use super::denoise::Denoiser;
use super::patches::Layer;
use super::shrink::Shrinkage;
use super::thresholds::{coarse, leakage};
use crate::penalty::{H2, L1};

const ROUNDS: f64 = 10.0;
const MOMENTUM: f64 = 0.3;
const FEEDBACK: f64 = 0.3;
/// The share of each round in the answer, which is a running mean.
const NEWEST: f64 = 0.77;

/// Beside the Wiener filter's error E, the doubt is E/((E/S)^SHAPE/WEAK + 1/STRONG) where the scene
/// has the power S. Pairs hold the values in the first round and in the last.
const SHAPE: f64 = 0.7;
const WEAK: [f64; 2] = [2.0, 1.0];
const STRONG: [f64; 2] = [10.0, 2.0];
/// A squared threshold over the error in its coefficient.
const THRESHOLD: [f64; 2] = [3.0, 1.5];
/// That error counts what the data leave of the doubt BIAS times, and has a WHITE share of its mean.
const BIAS: f64 = 1.0;
const WHITE: f64 = 0.05;
const CURVE: f64 = 1.0;
const COLOUR: f64 = 1.0;

/// The weight and the factor on the squared thresholds of the 4×4 and the 16×16 patches, beside 8×8.
const SMALL: [f64; 2] = [1.0, 1.0];
const LARGE: [f64; 2] = [1.0, 1.0];
const STRIDE4: f64 = 2.0;
const STRIDE8: f64 = 2.0;
const STRIDE16: f64 = 4.0;
/// The prox indices of the ablations, in thresholds.
const L1_INDEX: f64 = 0.5;
const H2_INDEX: f64 = 0.5;
/// No pixel is lifted toward the dark level by more than this many times the Wiener filter's error.
const LIFT: f64 = 3.0;

pub(super) struct Refinement {
    canvas: Canvas,
    denoiser: Denoiser,
    variant: Variant,
    /// The size, stride, weight and threshold factor of each layer, with its leakage.
    layers: Vec<(usize, usize, [f64; 2], Array2<f64>)>,
    /// E, and (E/S)^SHAPE at each frequency.
    error: f64,
    weakness: Vec<f64>,
    doubt: Vec<f64>,
    floor: Option<f64>,
    x: Vec<f64>,
    z: Vec<f64>,
    previous: Vec<f64>,
    u: Vec<f64>,
    answer: Vec<f64>,
    round: usize,
}

impl Refinement {
    pub(super) fn new(
        canvas: Canvas,
        start: Vec<f64>,
        variances: Option<Vec<f64>>,
        floor: Option<f64>,
        variant: Variant,
    ) -> Self {
        let Canvas { basis, signal, noise, .. } = &canvas;
        let posterior =
            |i: usize| 1.0 / (basis.response[i].norm_sqr() / noise[i] + 1.0 / signal[i]);
        let error = (0..signal.len()).map(posterior).sum::<f64>() / signal.len() as f64;
        let weakness = signal
            .iter()
            .map(|power| f64::from(((error / power) as f32).powf(SHAPE as f32)))
            .collect();
        let mut denoiser = Denoiser::new(basis.shape, basis.is_periodic());
        variances.inspect(|variances| denoiser.set_variance(variances));
        let layers = [
            (8, STRIDE8 as usize, [1.0; 2]),
            (4, STRIDE4 as usize, SMALL),
            (16, STRIDE16 as usize, LARGE),
        ];
        let count = if variant == Variant::OneSize { 1 } else { layers.len() };
        let layers = layers[..count]
            .iter()
            .map(|&(size, stride, factors)| (size, stride, factors, leakage(size)));
        Self {
            layers: layers.collect(),
            doubt: vec![0.0; signal.len()],
            u: vec![0.0; start.len()],
            x: start.clone(),
            z: start.clone(),
            previous: start.clone(),
            answer: start,
            round: 0,
            canvas,
            denoiser,
            variant,
            error,
            weakness,
            floor,
        }
    }

    pub(super) fn image(&self) -> ArrayView2<'_, f64> {
        self.canvas.frame(&self.answer)
    }

    /// Runs the next round and returns its number, unless all have been run.
    pub(super) fn step(&mut self) -> Option<usize> {
        if self.round == ROUNDS as usize {
            return None;
        }
        let (weak, strong) = (self.now(WEAK).recip(), self.now(STRONG).recip());
        for (doubt, weakness) in self.doubt.iter_mut().zip(&self.weakness) {
            *doubt = self.error / (weakness * weak + strong);
        }
        let layers = self.layers();
        let Self { x, z, previous, u, answer, .. } = self;
        if self.round > 0 {
            for (((x, z), previous), u) in x.iter_mut().zip(&*z).zip(&*previous).zip(&*u) {
                *x = z + MOMENTUM * (z - previous) - FEEDBACK * u;
            }
            self.canvas.correct(x, &self.doubt);
            x.iter_mut().zip(&*u).for_each(|(x, u)| *x += FEEDBACK * u);
        }
        std::mem::swap(z, previous);
        self.denoiser.apply(x, &layers, z);
        if let Some(floor) = self.floor {
            let lift = LIFT * self.error.sqrt();
            z.iter_mut().for_each(|z| *z = z.max(floor.min(*z + lift)));
        }
        for (((u, answer), x), z) in u.iter_mut().zip(answer).zip(&*x).zip(&*z) {
            *u = x - z;
            *answer += NEWEST * (z - *answer);
        }
        self.round += 1;
        Some(self.round)
    }

    /// This round's value on a geometric path from the first to the last.
    fn now(&self, [first, last]: [f64; 2]) -> f64 {
        first * (last / first).powf((self.round as f64 / (ROUNDS - 1.0)).powf(CURVE))
    }

    fn layers(&self) -> Vec<Layer> {
        let Canvas { basis, noise, .. } = &self.canvas;
        let errors = coarse(basis, |i| {
            let left = noise[i] / (basis.response[i].norm_sqr() * self.doubt[i] + noise[i]);
            self.doubt[i] * left * (1.0 - left + BIAS * left)
        });
        let (mean, factor) = (errors.mean().unwrap_or(0.0), self.now(THRESHOLD));
        let layer =
            |&(size, stride, [weight, scale], ref leakage): &(_, usize, [f64; 2], Array2<f64>)| {
                let errors = leakage.dot(&errors).dot(&leakage.t());
                let threshold = |error: &f64| {
                    (((error / mean).powf(COLOUR) + WHITE) * mean * factor * scale) as f32
                };
                let shrinkage = Shrinkage {
                    thresholds: errors.iter().map(threshold).collect(),
                    prox: match self.variant {
                        Variant::L1 => Some((&L1, L1_INDEX)),
                        Variant::H2 => Some((&H2, H2_INDEX)),
                        _ => None,
                    },
                };
                let weight = weight as f32 * (stride * stride) as f32;
                Layer { size, stride, shift: self.round, weight, shrinkage }
            };
        self.layers.iter().map(layer).collect()
    }
}
