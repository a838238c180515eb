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
use super::schedule::{Groups, Schedule};
use crate::imaging::auto::linear::WienerFilter;
use crate::imaging::auto::patches::{
    Denoiser, Grouping, Images, Layer, Shrinkage, Transform, filter_groups,
};
use crate::linalg::axpy;
use crate::penalty::{H2, L1};

/// The whole method, or one of the ablations that show what its steps contribute.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Variant {
    #[default]
    Whole,
    /// The linear start alone.
    Wiener,
    /// Without groups of similar patches, as are the rest.
    NoGroups,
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

/// What else is known at each pixel of the grid.
#[derive(Clone, Copy)]
pub(crate) struct Hints<'a> {
    /// The noise's variance over its mean, if it is uneven.
    pub(crate) variances: Option<&'a [f64]>,
    /// For a chrominance, the restored luminance.
    pub(crate) guide: Option<&'a [f64]>,
}

pub(crate) struct PlugAndPlay<'a> {
    filter: &'a mut WienerFilter,
    denoiser: Denoiser,
    schedule: &'a Schedule,
    variant: Variant,
    floor: Option<f64>,
    /// The factor on the squared thresholds at each pixel.
    variances: Option<Vec<f64>>,
    guide: Option<Vec<f64>>,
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
    pub(crate) fn new(
        filter: &'a mut WienerFilter,
        start: &[f64],
        schedule: &'a Schedule,
        floor: Option<f64>,
        hints: Hints,
        variant: Variant,
    ) -> Self {
        let precision = filter.prior_precision();
        let (error, shape) = (filter.error(&precision), schedule.shape as f32);
        let weakness = precision
            .par_iter()
            .map(|precision| ((error * precision) as f32).powf(shape))
            .collect();
        let mut denoiser = Denoiser::new(filter.basis.shape, filter.basis.extension());
        let follow = |&variance: &f64| (variance as f32).powf(schedule.follow as f32).into();
        let variances: Option<Vec<f64>> =
            hints.variances.map(|all| all.par_iter().map(follow).collect());
        variances.iter().for_each(|variances| denoiser.set_variance(variances));
        let guide = hints.guide.zip(schedule.groups).map(|(guide, groups)| {
            let factor = groups.guide * contrast(start) / contrast(guide);
            guide.iter().map(|pixel| factor * pixel).collect()
        });
        Self {
            floor,
            variances,
            guide,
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

    /// Filters x again, with groups that the shrunk image z helps to find and to weigh.
    fn filter_groups(&mut self, groups: &Groups) {
        let unresolved = self.unresolved();
        let Self { filter, schedule, round, x, z, .. } = self;
        let (error, passed) = (filter.error(&self.precision), filter.passed_noise(&self.precision));
        let threshold = schedule.at(*round, groups.threshold)
            * error
            * (passed / error).powf(groups.passed)
            * unresolved.powf(-groups.ease);
        let pilot: Vec<_> =
            x.iter().zip(&*z).map(|(x, z)| z + groups.roughness * (x - z)).collect();
        let images = Images {
            shape: filter.basis.shape,
            extension: filter.basis.extension(),
            noisy: x,
            pilot: &pilot,
            guide: self.guide.as_deref(),
            variance: self.variances.as_deref(),
        };
        filter_groups(&images, &Grouping { round: *round, threshold: threshold as f32 }, z);
    }

    /// The Wiener filter's error beside a typical one, within the range that the schedules have met.
    fn unresolved(&self) -> f64 {
        (self.error / TYPICAL_ERROR).clamp(0.03, 100.0)
    }

    fn shrinkages(&self) -> Vec<Shrinkage> {
        let Self { schedule, variant, round, .. } = self;
        let threshold =
            schedule.at(*round, schedule.threshold) * self.filter.error(&self.precision);
        let unresolved = self.unresolved();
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
        schedule.layers[..count].iter().filter(|layer| layer.weight > 0.0).map(shrinkage).collect()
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
        if self.round > 0 || self.schedule.groups.is_some() {
            let left = self.schedule.rounds - 1 - self.round;
            self.filter.correct(&mut self.x, &self.precision, left);
            axpy(1.0, &self.u, &mut self.x);
        }

        let shrinkages = self.shrinkages();
        self.denoiser.apply(&self.x, &shrinkages, &mut self.z);
        if let Some(groups) = &self.schedule.groups {
            self.filter_groups(groups);
        }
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

/// The size of the differences across half a patch.
fn contrast(image: &[f64]) -> f64 {
    let squares = image.iter().zip(image.iter().skip(3)).map(|(a, b)| (a - b) * (a - b));
    squares.sum::<f64>().sqrt().max(1e-100)
}
