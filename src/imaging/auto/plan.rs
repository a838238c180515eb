//! Decides which schedules a picture needs. Each starts from the Wiener estimate.

use ndarray::ArrayView2;

use super::schedule::{BORDER, PHOTOGRAPH, SPECIMEN, Schedule};
use super::texture::linear_share;
use crate::operator::Kernel;

/// A kernel whose standard deviation along an axis is more than SHORT pixels earns rounds for the border.
const SHORT: f64 = 4.0;
const ROUNDS_PER_PIXEL: f64 = 2.5;
/// Errors of the kernel gather at edges, so the last threshold is this many times higher with them.
const CAUTION: f64 = 1.5;
/// A specimen is smooth if the Wiener filter's error is below the first value, and the schedule for
/// photographs then has SMOOTH_SHARE of the answer. That falls to nothing at the second.
const SMOOTH: [f64; 2] = [0.1, 0.4];
const SMOOTH_SHARE: f64 = 0.45;

pub(super) struct Stage {
    pub(super) schedule: Schedule,
    /// The level that no pixel lies below.
    pub(super) floor: Option<f64>,
    /// The weight of its result beside the answer so far. A stage without one is there for the border.
    pub(super) share: Option<f64>,
}

/// What is known once the Wiener estimate is there.
pub(super) struct Evidence<'a> {
    pub(super) wiener: ArrayView2<'a, f64>,
    /// Its expected squared error, beside the picture's variance.
    pub(super) error: f64,
    /// The kernel, if the boundary is unknown.
    pub(super) overhang: Option<&'a Kernel>,
    pub(super) floor: Option<f64>,
    pub(super) mismatch: bool,
}

impl Evidence<'_> {
    pub(super) fn stages(&self) -> Vec<Stage> {
        let mut schedule = PHOTOGRAPH;
        if self.mismatch {
            schedule.threshold[1] *= CAUTION;
        }
        let share = Some(1.0 - linear_share(self.wiener));
        let photograph = Stage { schedule, floor: None, share };
        if self.floor.is_none() {
            return self.border().into_iter().chain([photograph]).collect();
        }
        let [smooth, sharp] = SMOOTH;
        let smoothness = ((sharp / self.error).ln() / (sharp / smooth).ln()).clamp(0.0, 1.0);
        let share = Some(1.0 - SMOOTH_SHARE * smoothness);
        let specimen = Stage { schedule: SPECIMEN, floor: self.floor, share };
        if smoothness > 0.0 { vec![photograph, specimen] } else { vec![specimen] }
    }

    fn border(&self) -> Option<Stage> {
        let spread = self.overhang.map(spread).filter(|&spread| spread > SHORT)?;
        let rounds = ((ROUNDS_PER_PIXEL * spread) as usize).min(BORDER.rounds);
        Some(Stage { schedule: Schedule { rounds, ..BORDER }, floor: None, share: None })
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
