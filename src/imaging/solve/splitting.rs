//! ADMM with a penalty on each pixel's pair of differences, and a weight w that grows.

use super::admm::Admm;
use super::conjugate::Effort;
use super::system::System;
use crate::Status;
use crate::imaging::Restoration;
use crate::solve::{Limits, Observer, Progress};

/// w grows no further. By then the prox moves nothing, and rounding would take over.
const HEAVIEST: f64 = 1e8;

pub(crate) struct Splitting {
    pub(crate) lambda: f64,
    /// The first w.
    pub(crate) weight: f64,
    /// Its factor in each iteration, and the w at which the growth ends.
    pub(crate) growth: f64,
    pub(crate) final_weight: f64,
    pub(crate) relaxation: f64,
    /// How far each solve after the first cuts its residual, where it needs conjugate gradients.
    pub(crate) reduction: f64,
    pub(crate) limits: Limits,
}

impl Splitting {
    /// Runs from y = 0 and z = 0, so the first iterate is the Tikhonov answer for the first w.
    pub(crate) fn run(
        &self,
        method: String,
        system: &mut dyn System,
        prox: impl Fn(&mut [f64], &mut [f64], f64) + Sync,
        mut observer: Observer,
    ) -> Restoration {
        let mut weight = self.weight;
        let mut admm = Admm::new(system, system.start(), weight, self.relaxation);
        let (status, iterations) = observer.iterate(self.limits, |iteration, observer| {
            let mut effort = Effort::FULL;
            if iteration > 1 {
                weight = (self.growth * weight).min(self.final_weight.min(HEAVIEST)).max(weight);
                admm.split_pairs(weight, |u, v| prox(u, v, self.lambda / weight));
                effort = Effort::partial(self.reduction);
            }
            if admm.solve(system, effort) == Status::Failed {
                Progress::End(Status::Failed)
            } else if observer.see(iteration, system.image(&admm.y)).is_break() {
                Progress::End(Status::Stopped)
            } else if iteration == 1 {
                Progress::Change(f64::INFINITY)
            } else {
                Progress::Change(system.change(&admm.y, &admm.previous))
            }
        });
        let image = system.image(&admm.y).to_owned();
        Restoration {
            lambda: Some(self.lambda),
            ..Restoration::new(method, image, status, iterations)
        }
    }
}
