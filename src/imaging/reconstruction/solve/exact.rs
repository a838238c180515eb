//! The search for an image of few flat regions that fits the data exactly.
//!
//! An exact fit by few regions is proof of itself. So the search may try anything, in rounds that end
//! with such a fit, and stops at the first that succeeds.

use super::outcome::Outcome;
use super::regions::{EXACT, Fit, fit_regions};
use super::scan::Scan;
use crate::Status;
use crate::imaging::solve::staged::{Engine, Monitor, Prior, Pull, Shrinkage, Stage, Strength};
use crate::imaging::solve::{OperatorSystem, System};

const RATIO: Prior = Prior::on_gradient(Shrinkage::H1);
/// A fit this close, by this few regions, has found the image but for a few pixels.
const CLOSE: f64 = 5e-3;
const FEW_REGIONS: usize = 100;
/// A flat image with more numbers than this for each pixel of its side needs only the first attempt.
const SCARCE: usize = 24;
/// Without a fast solve, larger images are searched only if their data are said to be exact.
const MOST_PIXELS_ON_SPEC: usize = 128 * 128;

const fn reweighted(spread: f64, passes: usize) -> Prior {
    Prior::on_gradient(Shrinkage::Reweighted { spread, passes })
}

/// Finds small and faint regions, once the large ones are there.
const FINISH: &[&[Stage]] = &[
    &[Stage::settle(reweighted(0.3, 4), 150).with_thresholds(0.2, 0.06)],
    &[Stage::settle(RATIO, 200).with_thresholds(0.06, 0.008)],
    &[Stage::settle(reweighted(0.3, 4), 150).with_thresholds(0.06, 0.01)],
];

/// With very few data, a thin, bright structure comes out wide and faint, and no sharp penalty leaves
/// that minimum. A concave term on the pixels does, while weights that vary slowly let the edges move.
const fn recovery_of_contrast(push: f64) -> [Stage; 4] {
    [
        Stage::settle(reweighted(1.0, 16), 700)
            .with_thresholds(1.0, 1.0)
            .with_pull(Pull::Contrast { push, ridge: 0.5 }),
        Stage::settle(reweighted(0.8, 6), 400)
            .with_thresholds(1.0, 1.0)
            .with_pull(Pull::Contrast { push: 0.3, ridge: 0.55 }),
        Stage::search(RATIO, 200).with_pull(Pull::Contrast { push: 0.1, ridge: 0.5 }),
        Stage::cool(RATIO, 250),
    ]
}

/// Whether the data might be exact, and a search is worth its cost.
pub(super) fn is_worthwhile(scan: &Scan, system: &mut OperatorSystem) -> bool {
    match scan.noise {
        Some(noise) => noise == 0.0,
        // A real image's samples come in mirror pairs, which noise sets apart.
        None if system.is_diagonal() => scan.misfit(&Scan::tikhonov(system, 1e-8)) <= EXACT,
        None => scan.pixels() <= MOST_PIXELS_ON_SPEC && scan.data.len() < scan.operator.shape().1,
    }
}

pub(super) fn certified(prior: Prior, fit: Fit) -> Outcome {
    let note = format!("The data fit an image of {} flat regions, to rounding.", fit.regions);
    Outcome::of(prior, 0.0, fit.image, Status::Certified).noting(note)
}

/// With no `prior`, it uses whichever serve. `None` if it finds nothing that is exact or close.
pub(super) fn search(scan: &Scan, prior: Option<Prior>, monitor: &mut Monitor) -> Option<Outcome> {
    let mut system = scan.system();
    let engine = scan.engine(&mut system);
    let strength = Strength::Weight(system.enforce_data());
    let mut search = Search { scan, system, engine, strength, monitor, closest: None };
    let found = match prior {
        Some(prior) => search.with_one(prior),
        None => search.with_any(),
    };
    let nearly =
        "Few flat regions fit the data closely but not exactly, so some pixels may be wrong.";
    let closest = search
        .closest
        .map(|(_, image)| Outcome::of(prior.unwrap_or(RATIO), 0.0, image, Status::Approximate));
    found.or(closest
        .filter(|_| scan.noise.is_some() || search.system.is_diagonal())
        .map(|outcome| outcome.noting(nearly)))
}

struct Search<'a, 'b> {
    scan: &'a Scan,
    system: OperatorSystem,
    engine: Engine,
    strength: Strength,
    monitor: &'a mut Monitor<'b>,
    /// The misfit of the closest fit, and the iterate that gave it.
    closest: Option<(f64, Vec<f64>)>,
}

impl Search<'_, '_> {
    fn round(&mut self, prior: Prior, stages: &[Stage]) -> Option<Outcome> {
        for &stage in stages {
            self.engine.run(&mut self.system, stage, self.strength, self.monitor);
        }
        let image = self.engine.image();
        let fit = fit_regions(self.scan, &image, self.engine.range)
            .filter(|_| !self.monitor.is_stopped)?;
        if fit.misfit <= EXACT {
            return Some(certified(prior, fit));
        }
        if fit.regions <= FEW_REGIONS
            && fit.misfit < self.closest.as_ref().map_or(CLOSE, |closest| closest.0)
        {
            self.closest = Some((fit.misfit, image));
        }
        None
    }

    fn with_one(&mut self, prior: Prior) -> Option<Outcome> {
        if let Some(found) = self.round(prior, &[Stage::settle(prior.relaxed(), 80)]) {
            return Some(found);
        }
        if prior.is_convex() {
            return [150, 300, 600]
                .into_iter()
                .find_map(|length| self.round(prior, &[Stage::settle(prior, length)]));
        }
        self.engine.confine();
        [250, 1000].into_iter().find_map(|length| {
            let finish = Stage::settle(prior, 200).with_thresholds(0.04, 0.004);
            let found = self.round(prior, &[Stage::search(prior, length), Stage::cool(prior, 250)]);
            found.or_else(|| self.round(prior, &[finish]))
        })
    }

    fn with_any(&mut self) -> Option<Outcome> {
        if let Some(found) = self.round(Prior::TV, &[Stage::settle(Prior::TV, 80)]) {
            return Some(found);
        }
        self.engine.confine();
        let mut found = self.attempt(&[Stage::search(RATIO, 250), Stage::cool(RATIO, 200)]);
        let is_scarce =
            self.system.is_diagonal() && self.scan.data.len() < SCARCE * self.scan.pixels().isqrt();
        let (lowest, highest) = self.scan.constraints.span();
        for push in [1.0, 0.5] {
            if found.is_some() || !is_scarce {
                break;
            }
            found = match (highest - lowest).is_finite() && self.closest.is_none() {
                true => self.attempt(&recovery_of_contrast(push)),
                false => self.attempt(&[Stage::search(RATIO, 500), Stage::cool(RATIO, 300)]),
            };
        }
        found
    }

    fn attempt(&mut self, stages: &[Stage]) -> Option<Outcome> {
        let found = self.round(RATIO, stages).or_else(|| self.round(RATIO, FINISH[0]));
        let is_promising = self.closest.is_some();
        found.or_else(|| {
            FINISH[1..].iter().filter(|_| is_promising).find_map(|stages| self.round(RATIO, stages))
        })
    }
}
