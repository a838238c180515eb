//! Decides which stages a picture needs, and how much each counts in the answer.

use ndarray::ArrayView2;

use super::gradients;
use super::schedule::{
    CAUTIOUS, CAUTIOUS_GROUPS, CHROMINANCE, GROUPS, PHOTOGRAPH, QUICK, SHAKE, SPECIMEN, Schedule,
};
use crate::imaging::auto::estimate::texture::linear_share;
use crate::imaging::auto::tuning::tuned;
use crate::operator::{Boundary, Kernel};

/// A kernel whose standard deviation along an axis is more than this many pixels is long.
const SHORT: f64 = 4.0;
/// The weight of the stage for edges in the answer, if the kernel seems right and if not.
const EDGES_SHARE: [f64; 2] = [0.15, 0.25];
/// A specimen is smooth if the Wiener filter's error is below the first value, and the schedule for
/// photographs then has SMOOTH_SHARE of the patches' answer. That falls to nothing at the second.
const SMOOTH: [f64; 2] = [0.1, 0.4];
const SMOOTH_SHARE: f64 = 0.45;
/// The share of Richardson–Lucy rises from nothing to everything between these errors.
const POINTLIKE: [f64; 2] = [0.005, 5.7];
/// It takes this many rounds times one more than the error, up to the second number.
const COUNTING: [f64; 2] = [8.0, 100.0];
/// Without photon noise it runs only for a larger error or more noise than these, which spares
/// drawings and text. On nearly exact data it would need too many rounds.
const POINTS: f64 = 3.0;
const DIM: f64 = 0.2;
const NEARLY_EXACT: f64 = 1e-3;

/// Groups run only if the Wiener filter's error is above this. Below it the data are nearly exact,
/// and single precision would limit the answer.
const GROUPED: f64 = 1e-4;

/// How much time a pixel may take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Budget {
    Full,
    /// No groups of similar patches, which take two thirds of the time.
    Reduced,
    /// A few rounds with one size of patch.
    Least,
}

pub(crate) enum Work {
    SparseGradients,
    /// With the level that no pixel lies below, if there is one.
    Patches(Box<Schedule>, Option<f64>),
    RichardsonLucy {
        floor: f64,
        rounds: usize,
    },
}

pub(crate) struct Stage {
    pub(crate) work: Work,
    /// The weight of its result beside the answer so far.
    pub(crate) share: f64,
}

impl Stage {
    pub(crate) fn rounds(&self) -> usize {
        match self.work {
            Work::SparseGradients => gradients::ROUNDS,
            Work::Patches(ref schedule, _) => schedule.rounds,
            Work::RichardsonLucy { rounds, .. } => rounds,
        }
    }
}

/// What is known once the Wiener estimate is there.
pub(crate) struct Evidence<'a> {
    pub(crate) wiener: ArrayView2<'a, f64>,
    /// Its expected squared error, beside the picture's variance. Points, which no linear filter
    /// resolves, make it large.
    pub(crate) error: f64,
    /// The noise's standard deviation, beside the picture's.
    pub(crate) noise: f64,
    pub(crate) kernel: &'a Kernel,
    pub(crate) boundary: Boundary,
    pub(crate) floor: Option<f64>,
    /// Whether the noise is that of counted photons.
    pub(crate) is_poisson: bool,
    pub(crate) kernel_error: bool,
    pub(crate) is_chrominance: bool,
    pub(crate) budget: Budget,
}

impl Evidence<'_> {
    pub(crate) fn stages(&self) -> Vec<Stage> {
        if self.budget == Budget::Least {
            return vec![Stage {
                work: Work::Patches(tuned("quick", QUICK).into(), None),
                share: 1.0,
            }];
        }
        let nonlinear = 1.0 - linear_share(self.wiener);
        let photograph = Stage {
            work: Work::Patches(tuned("photograph", PHOTOGRAPH).into(), None),
            share: nonlinear,
        };
        if let Some(floor) = self.floor {
            return self.specimen(floor, photograph);
        }
        let mut stages = self.scene(photograph);
        if self.budget == Budget::Full && self.error > GROUPED {
            let schedule = match (self.kernel_error, self.is_chrominance) {
                (true, _) => tuned("cautious-groups", CAUTIOUS_GROUPS),
                (false, true) => tuned("chrominance", CHROMINANCE),
                (false, false) => tuned("groups", GROUPS),
            };
            stages.push(Stage {
                work: Work::Patches(schedule.into(), None),
                share: schedule.groups.map_or(1.0, |groups| groups.share) * nonlinear,
            });
        }
        stages
    }

    fn scene(&self, photograph: Stage) -> Vec<Stage> {
        let nonlinear = photograph.share;
        if !(self.kernel_error || self.border_is_hard()) {
            return vec![photograph];
        }
        let edges = EDGES_SHARE[usize::from(self.kernel_error)];
        let share = (1.0 - edges) * nonlinear;
        let schedule =
            if self.kernel_error { tuned("cautious", CAUTIOUS) } else { tuned("shake", SHAKE) };
        vec![
            Stage { work: Work::SparseGradients, share: edges / (1.0 - share) },
            Stage { work: Work::Patches(schedule.into(), None), share },
        ]
    }

    fn specimen(&self, floor: f64, photograph: Stage) -> Vec<Stage> {
        let rise =
            |[low, high]: [f64; 2]| ((self.error / low).ln() / (high / low).ln()).clamp(0.0, 1.0);
        let share = 1.0 - SMOOTH_SHARE * (1.0 - rise(SMOOTH));
        let mut stages = vec![
            photograph,
            Stage { work: Work::Patches(tuned("specimen", SPECIMEN).into(), Some(floor)), share },
        ];
        if self.suits_counting() && rise(POINTLIKE) > 0.0 {
            let rounds = (COUNTING[0] * (1.0 + self.error)).min(COUNTING[1]) as usize;
            stages.push(Stage {
                work: Work::RichardsonLucy { floor, rounds },
                share: rise(POINTLIKE),
            });
        }
        // A stage whose result is the whole answer makes those before it needless.
        stages.split_off(stages.iter().rposition(|stage| stage.share >= 1.0).unwrap_or(0))
    }

    fn suits_counting(&self) -> bool {
        let is_light = self.kernel.weights().iter().all(|&weight| weight >= 0.0);
        let is_likely = self.is_poisson || self.error > POINTS || self.noise > DIM;
        is_light && is_likely && self.noise > NEARLY_EXACT
    }

    /// Whether the kernel carries so much across the border that a linear guess there would ring.
    fn border_is_hard(&self) -> bool {
        match self.boundary {
            Boundary::Periodic => false,
            Boundary::Reflect => !self.kernel.is_symmetric(),
            _ => !self.kernel.is_symmetric() || spread(self.kernel) > SHORT,
        }
    }
}

/// The larger of the kernel's standard deviations down and across.
fn spread(kernel: &Kernel) -> f64 {
    let variance = |place: fn((usize, usize)) -> usize| {
        let weights = kernel.weights();
        let moment = |power: i32| -> f64 {
            weights.indexed_iter().map(|(at, weight)| weight * (place(at) as f64).powi(power)).sum()
        };
        moment(2) - moment(1).powi(2)
    };
    variance(|at| at.0).max(variance(|at| at.1)).max(0.0).sqrt()
}
