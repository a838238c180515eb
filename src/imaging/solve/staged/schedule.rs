//! The stages that minimise one prior.

use super::engine::{Engine, Strength};
use super::monitor::Monitor;
use super::prior::Prior;
use super::stage::Stage;
use crate::Status;
use crate::imaging::solve::system::System;
use crate::solve::Limits;

impl Engine {
    /// A nonconvex prior starts from the ℓ1 norm's answer, searches and cools for two thirds of the
    /// iteration limit, and has the rest to converge.
    pub(crate) fn minimise(
        &mut self,
        system: &mut dyn System,
        prior: Prior,
        strength: Strength,
        limits: Limits,
        monitor: &mut Monitor,
    ) -> Status {
        let mut left = limits.max_iterations;
        if !prior.is_convex() {
            let (start, third) = (left / 30, left * 3 / 10);
            // A ratio's λ has an ℓ1 twin only at an image, so the start finds both in two rounds.
            for _ in 0..2 {
                let relaxed = match strength {
                    Strength::Lambda(lambda) => {
                        Strength::L1(lambda / self.index_ratio(system, prior))
                    }
                    other => other,
                };
                self.run(system, Stage::settle(prior.relaxed(), start), relaxed, monitor);
            }
            if prior.is_ratio() {
                self.confine();
            }
            self.run(system, Stage::search(prior, third), strength, monitor);
            self.run(system, Stage::cool(prior, third), strength, monitor);
            left -= 2 * (start + third);
        }
        let last = Stage::settle(prior, left).until(Limits { max_iterations: left, ..limits });
        self.run(system, last, strength, monitor)
    }
}
