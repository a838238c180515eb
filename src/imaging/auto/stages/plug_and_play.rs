//! The rounds that alternate the linear step with the shrinkage of patches.
//!
//! With z the shrunk image, z⁻ the one before, and u a share of what the shrinkage took away:
//!
//! ```text
//! z ← shrink(x),   u ← feedback·(x − z)
//! x ← correct(z + momentum·(z − z⁻) − u) + u
//! ```
//!
//! That is half-quadratic splitting if the feedback is 0, and ADMM if it is 1. The doubt in z and the
//! threshold are both in proportion to the Wiener filter's expected error.

use ndarray::ArrayView2;
use rayon::prelude::*;

use super::iteration::Iteration;
use super::schedule::Schedule;
use crate::imaging::auto::linear::WienerFilter;
use crate::imaging::auto::patches::{Denoiser, Layer, Shrinkage, Transform};
use crate::linalg::axpy;
use crate::penalty::{H2, L1};

/// The whole method, or one of the ablations that show what its steps contribute.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Variant {
    #[default]
    Whole,
    /// The linear start alone.
    Wiener,
    /// Patches of 8×8 pixels alone.
    OneSize,
    /// The patches are shrunk by the prox of ℓ1.
    L1,
    /// The patches are shrunk by the prox of the ratio penalty h₂.
    H2,
}

/// The prox indices of the ablations, each the best for its penalty on the images used for the schedules.
const L1_INDEX: f64 = 0.24;
const H2_INDEX: f64 = 0.26;
/// No pixel is lifted toward a dark ground by more than this many times the Wiener filter's error,
/// so that a ground that was found wrongly cannot overrule good data.
const LIFT: f64 = 10.0;
/// The E, beside the picture's variance, at which a schedule holds as it is written.
const TYPICAL_ERROR: f64 = 0.1;

pub(crate) struct PlugAndPlay<'a> {
    filter: &'a mut WienerFilter,
    denoiser: Denoiser,
    schedule: &'a Schedule,
    variant: Variant,
    floor: Option<f64>,
    /// E, and (E/S)^shape at each frequency.
    error: f64,
    weakness: Vec<f32>,
    /// The inverse of the doubt at each frequency.
    precision: Vec<f64>,
    x: Vec<f64>,
    z: Vec<f64>,
    previous: Vec<f64>,
    u: Vec<f64>,
    answer: Vec<f64>,
    round: usize,
}

impl<'a> PlugAndPlay<'a> {
    /// `variances` are those of the noise over their mean, if it is uneven.
    pub(crate) fn new(
        filter: &'a mut WienerFilter,
        start: &[f64],
        schedule: &'a Schedule,
        floor: Option<f64>,
        variances: Option<&[f64]>,
        variant: Variant,
    ) -> Self {
        let precision = filter.prior_precision();
        let (error, shape) = (filter.error(&precision), schedule.shape as f32);
        let weakness = precision
            .par_iter()
            .map(|precision| ((error * precision) as f32).powf(shape))
            .collect();
        let mut denoiser = Denoiser::new(filter.basis.shape, filter.basis.extension());
        if let Some(variances) = variances {
            let follow = |&variance: &f64| (variance as f32).powf(schedule.follow as f32).into();
            denoiser.set_variance(&variances.par_iter().map(follow).collect::<Vec<f64>>());
        }
        Self {
            floor,
            u: vec![0.0; start.len()],
            z: vec![0.0; start.len()],
            x: start.to_vec(),
            previous: start.to_vec(),
            answer: start.to_vec(),
            round: 0,
            filter,
            denoiser,
            schedule,
            variant,
            error,
            weakness,
            precision,
        }
    }

    fn shrinkages(&self) -> Vec<Shrinkage> {
        let Self { schedule, variant, round, .. } = self;
        let threshold =
            schedule.at(*round, schedule.threshold) * self.filter.error(&self.precision);
        let unresolved = (self.error / TYPICAL_ERROR).clamp(0.03, 100.0);
        let threshold = threshold * unresolved.powf(-schedule.ease);
        let favour = |transform| match transform {
            Transform::Cosine4 => unresolved.powf(schedule.refine) as f32,
            Transform::Cosine8 => 1.0,
            Transform::Fourier32 => unresolved.powf(-schedule.refine) as f32,
        };
        let shrinkage = |&layer: &Layer| Shrinkage {
            layer: Layer { weight: layer.weight * favour(layer.transform), ..layer },
            round: *round,
            threshold: threshold as f32 * layer.factor,
            rule: schedule.rule,
            prox: match variant {
                Variant::L1 => Some((&L1, L1_INDEX)),
                Variant::H2 => Some((&H2, H2_INDEX)),
                _ => None,
            },
        };
        let count = if *variant == Variant::OneSize { 1 } else { schedule.layers.len() };
        schedule.layers[..count].iter().map(shrinkage).collect()
    }
}

impl Iteration for PlugAndPlay<'_> {
    fn image(&self) -> ArrayView2<'_, f64> {
        self.filter.crop(&self.answer)
    }

    fn step(&mut self) {
        let now = |path| self.schedule.at(self.round, path);
        let [weak, strong] =
            [self.schedule.weak, self.schedule.strong].map(|path| 1.0 / (now(path) * self.error));
        for (precision, &weakness) in self.precision.iter_mut().zip(&self.weakness) {
            *precision = f64::from(weakness) * weak + strong;
        }
        if self.round > 0 {
            let left = self.schedule.rounds - 1 - self.round;
            self.filter.correct(&mut self.x, &self.precision, left);
            axpy(1.0, &self.u, &mut self.x);
        }

        let shrinkages = self.shrinkages();
        self.denoiser.apply(&self.x, &shrinkages, &mut self.z);
        let Schedule { momentum, feedback, newest, .. } = *self.schedule;
        let (floor, lift) = (self.floor.unwrap_or(f64::NEG_INFINITY), LIFT * self.error.sqrt());
        let Self { x, z, u, previous, answer, .. } = self;
        let states = x.iter_mut().zip(u).zip(previous.iter_mut().zip(answer));
        for (((x, u), (previous, answer)), &z) in states.zip(&*z) {
            let z = z.max(floor.min(z + lift));
            *u = feedback * (*x - z);
            *x = z + momentum * (z - *previous) - *u;
            *answer += newest * (z - *answer);
            *previous = z;
        }
        self.round += 1;
    }

    fn scene(&self) -> &[f64] {
        &self.answer
    }
}
