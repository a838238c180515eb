//! The whole method, on an image that is small enough to restore in one piece.

use ndarray::{Array2, ArrayView2, Zip};

use super::estimate::noise::Source;
use super::estimate::{Standardisation, background};
use super::linear::{GaussianModel, Observation, Safeguard};
use super::stages::{
    Budget, Evidence, Hints, Iteration, PlugAndPlay, RichardsonLucy, SparseGradients, Stage,
    Variant, Work, shot_noise, soften,
};
use crate::operator::Boundary;
use crate::solve::Observer;
use crate::transform::surround;

/// The work before the first round costs about as much as this many rounds.
const SETUP: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Tile<'a> {
    pub(super) observation: Observation<'a>,
    /// For a chrominance, the restored luminance.
    pub(super) guide: Option<ArrayView2<'a, f64>>,
    pub(super) variant: Variant,
    pub(super) budget: Budget,
}

/// What a run has to report besides the image.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Diagnostics {
    /// The standard deviation that was used, and what set it.
    pub(super) noise: f64,
    pub(super) source: Source,
    /// Whether the noise grows with the brightness.
    pub(super) shot_noise: bool,
    /// The kernel's squared error over its sum of squares, or 0 if it seems exact.
    pub(super) kernel_error: f64,
    /// The share of its change that the answer kept, if it failed the check.
    pub(super) damping: Option<f64>,
    pub(super) rounds: usize,
    pub(super) stopped: bool,
}

impl Tile<'_> {
    pub(super) fn restore(&self, mut observer: Observer) -> (Array2<f64>, Diagnostics) {
        let Observation { blurred, readings, kernel, boundary, .. } = self.observation;
        let Some(model) = GaussianModel::fit(&self.observation) else {
            return (blurred.to_owned(), Diagnostics::default());
        };
        let GaussianModel { units, picture, mut filter, noise, source, kernel_error } = model;
        let mut diagnostics = Diagnostics {
            noise: noise * units.spread,
            source,
            kernel_error,
            ..Diagnostics::default()
        };
        let mut start = filter.wiener(true);
        if self.variant == Variant::Wiener {
            let image = units.apply(filter.crop(&start).to_owned());
            return (image, Diagnostics { rounds: 1, ..diagnostics });
        }

        let variances = shot_noise::relative_variances(&mut filter, picture.view());
        diagnostics.shot_noise = variances.is_some();
        // Compression can pass for photon noise, but then it passes for a wrong kernel too.
        let is_poisson = diagnostics.shot_noise && kernel_error == 0.0;
        let evidence = Evidence {
            wiener: filter.crop(&start),
            error: filter.error(&filter.prior_precision()),
            noise,
            kernel,
            boundary,
            floor: background::floor(picture.view(), noise, is_poisson)
                .filter(|_| self.guide.is_none()),
            is_poisson,
            kernel_error: kernel_error > 0.0,
            is_chrominance: self.guide.is_some(),
            budget: self.budget,
        };
        let stages = evidence.stages();
        // A floor recovers far more than the Gaussian model expects.
        let safeguard = evidence
            .floor
            .is_none()
            .then(|| Safeguard { wiener: evidence.wiener.to_owned(), error: evidence.error });
        let total: usize = stages.iter().map(Stage::rounds).sum();
        let guide = self.guide.and_then(|guide| Some(Standardisation::of(guide)?.remove(guide)));
        let guide = guide.map(|guide| surround(guide.view(), filter.basis.shape, (0, 0)));
        let hints = Hints { variances: variances.as_deref(), guide: guide.as_deref() };

        let (mut answer, mut linear) = (start.clone(), None);
        for stage in &stages {
            let so_far = filter.crop(&answer).to_owned();
            let mut rounds: Box<dyn Iteration> = match &stage.work {
                Work::SparseGradients => Box::new(SparseGradients::new(&mut filter, &start)),
                Work::Patches(schedule, floor) => {
                    let start = if schedule.groups.is_some() { &answer } else { &start };
                    Box::new(PlugAndPlay::new(
                        &mut filter,
                        start,
                        schedule,
                        *floor,
                        hints,
                        self.variant,
                    ))
                }
                &Work::RichardsonLucy { floor, .. } => Box::new(RichardsonLucy::new(
                    &mut filter,
                    picture.view(),
                    readings,
                    floor,
                    noise,
                )),
            };
            for _ in 0..stage.rounds() {
                rounds.step();
                diagnostics.rounds += 1;
                observer.report((SETUP + diagnostics.rounds) as f64 / (SETUP + total) as f64);
                if observer.is_active() || observer.is_cancelled() {
                    let mix = |old: &f64, new: &f64| old + stage.share * (new - old);
                    let image =
                        units.apply(Zip::from(&so_far).and(rounds.image()).map_collect(mix));
                    if observer.see(diagnostics.rounds, image.view()).is_break() {
                        return (image, Diagnostics { stopped: true, ..diagnostics });
                    }
                }
            }
            let scene = rounds.scene().to_vec();
            drop(rounds);
            if let Work::SparseGradients = stage.work {
                // The Wiener estimate takes the better border.
                (answer, linear) = (filter.wiener(false), Some(so_far));
                start.clone_from(if kernel_error > 0.0 { &scene } else { &answer });
            }
            answer.iter_mut().zip(scene).for_each(|(old, new)| *old += stage.share * (new - *old));
        }
        let mut answer = filter.crop(&answer).to_owned();
        if let Some(linear) = linear.filter(|_| boundary == Boundary::Unknown) {
            soften(&mut answer, &linear, &mut filter);
        }
        diagnostics.damping = safeguard.and_then(|check| check.damp(&mut answer, picture.view()));
        (units.apply(answer), diagnostics)
    }
}
