//! Runs stages on one system.

use super::constraints::{Constraints, Pull, extremes, raise_contrast};
use super::monitor::Monitor;
use super::prior::{Domain, Prior, Prox, Shrinkage};
use super::stage::Stage;
use crate::Status;
use crate::imaging::solve::admm::{Admm, PixelTerm};
use crate::imaging::solve::conjugate::Effort;
use crate::imaging::solve::system::System;
use crate::linalg::peak;
use crate::operator::Operator;
use crate::solve::{Limits, Progress, iterate};
use crate::transform::Wavelet;

const RELAXATION: f64 = 1.7;
/// Iterations between two updates of a reweighted prior.
const REWEIGHT_EVERY: usize = 20;
/// The bounds that a ratio gets lie this share of the range beyond the image so far.
const HEADROOM: f64 = 0.3;
/// Given bounds serve as they are, unless they span more than this many times the image so far.
const TIGHT: f64 = 3.0;
/// Where the solves are iterative: the weight of the constraints over w, and the least w over the
/// gain. Both keep the systems so well conditioned that a step or two solve them.
const ITERATIVE_CONSTRAINTS: f64 = 3.0;
const ITERATIVE_LEAST_WEIGHT: f64 = 0.03;
/// Such a solve ends after this many steps, or once its residual is down to this share. Later
/// iterations mend its error more cheaply than further steps would.
const HASTY: (usize, f64) = (3, 0.7);
/// Where the preconditioner suits A poorly, as for two views along the axes, those errors would grow.
/// So after this many solves that ran out of steps, the rest get the second effort.
const PATIENCE: usize = 5;
const CAREFUL: (usize, f64) = (12, 0.3);
const WAVELET: Wavelet = Wavelet::Db2;

/// How much the prior counts against the data.
#[derive(Clone, Copy)]
pub(crate) enum Strength {
    /// ADMM's w itself, for a system that enforces its data.
    Weight(f64),
    /// The λ of the ℓ1 norm that shrinks as much, which has one meaning for all priors.
    L1(f64),
    /// The λ of the prior's own objective.
    Lambda(f64),
}

/// The state of a run. It holds no system, so it can go on with other data.
#[derive(Clone)]
pub(crate) struct Engine {
    admm: Admm,
    prox: Prox,
    domain: Domain,
    pub(crate) constraints: Constraints,
    /// Whether the constraints get their own term.
    pub(crate) is_constrained: bool,
    /// The image's highest value less its lowest, roughly.
    pub(crate) range: f64,
    /// The mean squared length of A's columns.
    gain: f64,
    /// The linear solves that have run out of steps.
    unfinished: usize,
}

impl Engine {
    pub(crate) fn new(
        system: &dyn System,
        start: Vec<f64>,
        constraints: Constraints,
        range: f64,
        gain: f64,
    ) -> Self {
        Self {
            admm: Admm::new(system, start, 0.0, RELAXATION),
            prox: Prox::default(),
            domain: Domain::Gradient,
            is_constrained: constraints.bind(),
            constraints,
            range,
            gain,
            unfinished: 0,
        }
    }

    /// The iterate, within the constraints.
    pub(crate) fn image(&self) -> Vec<f64> {
        let mut image = self.admm.y.clone();
        self.constraints.project(&mut image);
        image
    }

    /// Bounds the pixels near the present image. Without bounds a ratio runs away, since a few huge
    /// differences make it small.
    pub(crate) fn confine(&mut self) {
        let (image, pixels) = (self.image(), self.constraints.upper.len());
        let (mut low, mut high) = extremes(&image);
        if image.len() > pixels {
            let moduli: Vec<f64> =
                (0..pixels).map(|i| libm::hypot(image[i], image[pixels + i])).collect();
            (low, high) = (0.0, peak(&moduli));
        }
        let (lowest, highest) = self.constraints.span();
        if highest - lowest <= TIGHT * (high - low) {
            return;
        }
        let room = HEADROOM * (high - low).max(0.1 * self.range);
        self.constraints.narrow((low - room, high + room));
        self.range = self.range.min(high - low + 2.0 * room);
        self.is_constrained = true;
    }

    /// The prior's λ over the λ of the ℓ1 norm that shrinks as much, at the present image.
    pub(super) fn index_ratio(&mut self, system: &dyn System, prior: Prior) -> f64 {
        self.adapt(system, prior);
        self.prox.index_ratio
    }

    /// The λ of the prior's own objective that this strength amounts to at the present image.
    pub(crate) fn lambda(&mut self, system: &dyn System, prior: Prior, strength: Strength) -> f64 {
        match strength {
            Strength::Weight(_) => 0.0,
            Strength::L1(weight) => weight * self.index_ratio(system, prior),
            Strength::Lambda(lambda) => lambda,
        }
    }

    pub(crate) fn run(
        &mut self,
        system: &mut dyn System,
        stage: Stage,
        strength: Strength,
        monitor: &mut Monitor,
    ) -> Status {
        let Stage { prior, thresholds: (first, last), limits, pull } = stage;
        if std::mem::replace(&mut self.domain, prior.domain) != prior.domain {
            self.admm.drop_terms();
        }
        let (least_weight, on_constraints) = match system.is_diagonal() {
            true => (0.0, 1.0),
            false => (ITERATIVE_LEAST_WEIGHT * self.gain, ITERATIVE_CONSTRAINTS),
        };
        let bounds = self.bounds_by_nearness();
        let outcome = iterate(limits, |iteration| {
            if monitor.is_stopped {
                return Progress::End(Status::Stopped);
            }
            let is_reweighted = matches!(prior.shrinkage, Shrinkage::Reweighted { .. });
            if iteration == 1 || is_reweighted && iteration % REWEIGHT_EVERY == 0 {
                self.adapt(system, prior);
            }
            let done = iteration as f64 / limits.max_iterations as f64;
            let wanted = self.range * first * libm::pow(last / first, done);
            let l1_weight = match strength {
                Strength::Weight(weight) => weight * wanted,
                Strength::L1(lambda) => lambda,
                Strength::Lambda(lambda) => lambda / self.prox.index_ratio,
            };
            let weight = (l1_weight / wanted).max(least_weight);
            self.split_prior(system, prior, weight, l1_weight / weight);
            if self.is_constrained {
                let (constraints, weight) = (&self.constraints, on_constraints * weight);
                self.admm.split_pixels(PixelTerm::Constraints, weight, |image| {
                    match pull {
                        Pull::None => {}
                        Pull::Levels { from, to } => {
                            constraints.pull_to_levels(
                                image,
                                (from + done * (to - from)) * l1_weight / weight,
                            );
                        }
                        Pull::Contrast { push, ridge } => {
                            raise_contrast(image, bounds.0, bounds.1, push, ridge)
                        }
                    }
                    constraints.project(image);
                });
            }
            let (steps, reduction) = if self.unfinished < PATIENCE { HASTY } else { CAREFUL };
            let limits_of_solve = Limits { tolerance: 0.0, max_iterations: steps };
            match self.admm.solve(system, Effort { limits: limits_of_solve, reduction }) {
                Status::Failed => return Progress::End(Status::Failed),
                Status::Limit => self.unfinished += 1,
                _ => {}
            }
            monitor.count(system.image(&self.admm.y));
            // The first steps after a change of the terms can be small although the run has far to go.
            let is_judged = limits.tolerance > 0.0 && iteration > 3;
            Progress::Change(if is_judged {
                system.change(&self.admm.y, &self.admm.previous)
            } else {
                f64::INFINITY
            })
        });
        outcome.0
    }

    /// The runs of values that shrink as one.
    fn parts(&self, domain: Domain) -> usize {
        let planes = self.admm.y.len() / self.constraints.upper.len();
        if domain == Domain::GradientLength { 2 * planes } else { planes }
    }

    fn split_prior(&mut self, system: &dyn System, prior: Prior, weight: f64, threshold: f64) {
        let (parts, prox) = (self.parts(prior.domain), &mut self.prox);
        if prior.domain != Domain::Wavelets {
            return self
                .admm
                .split_field(weight, |field| prox.apply(prior.shrinkage, field, parts, threshold));
        }
        let shape = system.differences().image_shape();
        self.admm.split_pixels(PixelTerm::Penalty, weight, |image| {
            image.chunks_mut(shape.0 * shape.1).for_each(|plane| WAVELET.analyse(plane, shape));
            prox.apply(prior.shrinkage, image, parts, threshold);
            image.chunks_mut(shape.0 * shape.1).for_each(|plane| WAVELET.synthesise(plane, shape));
        });
    }

    fn adapt(&mut self, system: &dyn System, prior: Prior) {
        let differences = system.differences();
        let mut values = Vec::new();
        for plane in self.image().chunks_mut(differences.shape().1) {
            if prior.domain == Domain::Wavelets {
                WAVELET.analyse(plane, differences.image_shape());
                values.extend_from_slice(plane);
            } else {
                let end = values.len();
                values.resize(end + 2 * plane.len(), 0.0);
                differences.apply(plane, &mut values[end..]);
            }
        }
        self.prox.adapt(
            prior.shrinkage,
            &values,
            self.parts(prior.domain),
            self.range,
            differences,
        );
    }

    /// The bound near which most pixels lie, and the other one.
    fn bounds_by_nearness(&self) -> (f64, f64) {
        let (low, high) = self.constraints.span();
        let below = self.admm.y.iter().filter(|&&pixel| pixel < 0.5 * (low + high)).count();
        if 2 * below >= self.admm.y.len() { (low, high) } else { (high, low) }
    }
}
