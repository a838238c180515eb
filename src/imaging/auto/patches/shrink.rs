//! Turns the squared coefficients of a patch into the gains that shrink them.

use std::hint::black_box;

use crate::penalty::Penalty;
use crate::transform::batch::{LANES, Lanes};

/// A patch's mean is never shrunk, and counts as this many kept coefficients.
const MEAN: f32 = 2.5;

/// A transform of square patches, and their side.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "tuning", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Transform {
    Cosine4,
    Cosine8,
    Fourier32,
}

/// A coefficient is multiplied by odds/(1 + odds), with odds = q² + `sharpness`·q⁴. Its evidence q is
/// its square plus `neighbours` times the squares of the four next to it, in squared thresholds.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "tuning", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Rule {
    pub(crate) neighbours: f32,
    pub(crate) sharpness: f32,
    /// A patch that keeps k coefficients has the weight 1/(k + `crowding`·k²).
    pub(crate) crowding: f32,
}

/// The patches of one kind.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "tuning", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Layer {
    pub(crate) transform: Transform,
    /// The distance between the centres of neighbouring patches.
    pub(crate) stride: usize,
    pub(crate) weight: f32,
    /// A factor on the squared threshold.
    pub(crate) factor: f32,
}

/// How one layer is shrunk in one round.
pub(crate) struct Shrinkage {
    pub(crate) layer: Layer,
    pub(crate) round: usize,
    /// The squared threshold of an orthonormal coefficient.
    pub(crate) threshold: f32,
    pub(crate) rule: Rule,
    /// For an ablation, the penalty and the index of a prox that replaces the rule.
    pub(crate) prox: Option<(&'static dyn Penalty, f64)>,
}

impl Shrinkage {
    /// Fills `gains` and returns the patch's weight.
    ///
    /// `energy` is in squared thresholds. It has one more row above and below than `gains`, which hold
    /// the neighbours there, and `sides` names the columns that lie left of the first and right of the last.
    #[inline(always)]
    pub(crate) fn gains<const N: usize>(
        &self,
        energy: &[[Lanes; N]],
        sides: (usize, usize),
        gains: &mut [[Lanes; N]],
    ) -> Lanes {
        let kept = match self.prox {
            None => by_odds(self.rule, energy, sides, gains),
            Some((penalty, index)) => by_prox(penalty, index, &energy[1..=gains.len()], gains),
        } + MEAN;
        let area = (self.layer.stride * self.layer.stride) as f32;
        Lanes::all(self.layer.weight * area) / (kept * (kept * self.rule.crowding + 1.0))
    }
}

/// Returns the sum of the squared gains.
#[inline(always)]
fn by_odds<const N: usize>(
    Rule { neighbours, sharpness, .. }: Rule,
    energy: &[[Lanes; N]],
    sides: (usize, usize),
    gains: &mut [[Lanes; N]],
) -> Lanes {
    let mut kept = Lanes::ZERO;
    for ([above, row, below], gains) in energy.array_windows().zip(gains) {
        for (j, gain) in gains.iter_mut().enumerate() {
            let left = row[if j > 0 { j - 1 } else { sides.0 }];
            let right = row[if j + 1 < N { j + 1 } else { sides.1 }];
            let evidence = row[j] + (above[j] + below[j] + left + right) * neighbours;
            let square = evidence * evidence;
            // In this form, odds that overflow give a gain of 1.
            let shrunk = Lanes::ONE - Lanes::ONE / (square * (square * sharpness + 1.0) + 1.0);
            (*gain, kept) = (shrunk, kept + shrunk * shrunk);
            black_box(());
        }
    }
    kept
}

/// The same with the gains of a prox, applied to the sizes of all the coefficients but the mean.
fn by_prox<const N: usize>(
    penalty: &dyn Penalty,
    index: f64,
    energy: &[[Lanes; N]],
    gains: &mut [[Lanes; N]],
) -> Lanes {
    let (energy, gains) = (&energy.as_flattened()[1..], &mut gains.as_flattened_mut()[1..]);
    let (mut kept, mut scratch) = (Lanes::ZERO, Vec::new());
    let (mut sizes, mut shrunk) = (vec![0.0; energy.len()], vec![0.0; energy.len()]);
    for lane in 0..LANES {
        sizes
            .iter_mut()
            .zip(energy)
            .for_each(|(size, energy)| *size = energy.0[lane].sqrt().into());
        shrunk.copy_from_slice(&sizes);
        penalty.prox(&mut shrunk, index, &mut scratch);
        for ((gain, shrunk), size) in gains.iter_mut().zip(&shrunk).zip(&sizes) {
            gain.0[lane] = *shrunk as f32 / (*size as f32).max(1e-30);
            kept.0[lane] += gain.0[lane] * gain.0[lane];
        }
    }
    kept
}
