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

use ndarray::{ArrayView2, Zip};
use rayon::prelude::*;

use super::Variant;
use super::canvas::Canvas;
use super::darkness::Ground;
use super::denoise::Denoiser;
use super::schedule::{Layer, PHOTOGRAPH, SPECIMEN, Schedule};
use super::shrink::Shrinkage;
use crate::linalg::axpy;
use crate::penalty::{H2, L1};

/// The prox indices of the ablations, each the best for its penalty on the images used for the schedules.
const L1_INDEX: f64 = 0.5;
const H2_INDEX: f64 = 0.5;
/// No pixel is lifted toward a dark ground by more than this many times the Wiener filter's error,
/// so that a ground that was found wrongly cannot overrule good data.
const LIFT: f64 = 10.0;

pub(super) struct Refinement {
    canvas: Canvas,
    denoiser: Denoiser,
    schedule: Schedule,
    variant: Variant,
    floor: Option<f64>,
    /// E, and (E/S)^shape at each frequency.
    error: f64,
    weakness: Vec<f32>,
    /// The inverse of the doubt at each frequency.
    trust: Vec<f64>,
    x: Vec<f64>,
    z: Vec<f64>,
    previous: Vec<f64>,
    u: Vec<f64>,
    answer: Vec<f64>,
    round: usize,
}

impl Refinement {
    /// Starts from the Wiener estimate. `variances` are those of the noise over their mean, if uneven.
    pub(super) fn new(
        canvas: Canvas,
        start: Vec<f64>,
        variances: Option<Vec<f64>>,
        ground: Option<Ground>,
        variant: Variant,
    ) -> Self {
        let is_sparse = ground.is_some_and(|ground| ground.is_sparse);
        let schedule = if is_sparse { SPECIMEN } else { PHOTOGRAPH };
        let trust = canvas.prior_trust();
        let (error, shape) = (canvas.error(&trust), schedule.shape as f32);
        let weakness = trust.par_iter().map(|trust| ((error * trust) as f32).powf(shape)).collect();
        let mut denoiser = Denoiser::new(canvas.basis.shape, canvas.basis.is_periodic());
        if let Some(mut variances) = variances {
            let follow = |variance: f64| (variance as f32).powf(schedule.follow as f32).into();
            variances.par_iter_mut().for_each(|variance| *variance = follow(*variance));
            denoiser.set_variance(&variances);
        }
        Self {
            floor: ground.map(|ground| ground.level),
            u: vec![0.0; start.len()],
            z: vec![0.0; start.len()],
            x: start.clone(),
            previous: start.clone(),
            answer: start,
            round: 0,
            canvas,
            denoiser,
            schedule,
            variant,
            error,
            weakness,
            trust,
        }
    }

    pub(super) fn image(&self) -> ArrayView2<'_, f64> {
        self.canvas.frame(&self.answer)
    }

    pub(super) fn rounds(&self) -> usize {
        self.schedule.rounds
    }

    pub(super) fn step(&mut self) {
        let now = |path| self.schedule.at(self.round, path);
        let [weak, strong] =
            [self.schedule.weak, self.schedule.strong].map(|path| 1.0 / (now(path) * self.error));
        for (trust, &weakness) in self.trust.iter_mut().zip(&self.weakness) {
            *trust = f64::from(weakness) * weak + strong;
        }
        if self.round > 0 {
            let left = self.schedule.rounds - 1 - self.round;
            self.canvas.correct(&mut self.x, &self.trust, left);
            axpy(1.0, &self.u, &mut self.x);
        }

        let shrinkages = self.shrinkages();
        self.denoiser.apply(&self.x, &shrinkages, &mut self.z);
        if let Some(floor) = self.floor {
            let (fade, lift) = (now(self.schedule.fade), LIFT);
            let (fade, lift) = (fade * fade * self.error, lift * self.error.sqrt());
            self.z.par_iter_mut().for_each(|z| {
                let height = (*z - floor).max(0.0);
                *z = (floor + height * height * height / (height * height + fade)).min(*z + lift);
            });
        }

        let Schedule { momentum, feedback, newest, .. } = self.schedule;
        let state = Zip::from(&mut self.x).and(&mut self.u).and(&mut self.previous);
        state.and(&mut self.answer).and(&self.z).par_for_each(|x, u, previous, answer, &z| {
            *u = feedback * (*x - z);
            *x = z + momentum * (z - *previous) - *u;
            *answer += newest * (z - *answer);
            *previous = z;
        });
        self.round += 1;
    }

    fn shrinkages(&self) -> Vec<Shrinkage> {
        let Self { schedule, variant, round, .. } = self;
        let threshold = schedule.at(*round, schedule.threshold) * self.canvas.error(&self.trust);
        let shrinkage = |&layer: &Layer| Shrinkage {
            layer,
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
