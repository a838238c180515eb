//! How the cosine coefficients of one patch are shrunk.

use std::array::from_fn;
use std::hint::black_box;

use super::lanes::{LANES, Lanes};
use crate::penalty::Penalty;

/// The weight of a coefficient's four neighbours in the evidence q that it is more than noise.
const NEIGHBOURS: f32 = 0.3;
/// The odds that it is: LINEAR·q + SQUARE·q² + QUARTIC·q⁴.
const LINEAR: f32 = 0.05;
const SQUARE: f32 = 0.5;
const QUARTIC: f32 = 0.5;
/// A patch that keeps k coefficients has the weight 1/(k + CROWDING·k²), where its mean counts as MEAN.
const CROWDING: f32 = 0.1;
const MEAN: f32 = 1.0;

/// The unnormalised coefficients of sixteen patches.
pub(super) type Patch<const N: usize> = [[Lanes; N]; N];

pub(super) struct Shrinkage {
    /// The squared threshold of each orthonormal coefficient, row by row.
    pub(super) thresholds: Vec<f32>,
    /// For an ablation, the penalty and the index of a prox that replaces the rule of odds.
    pub(super) prox: Option<(&'static dyn Penalty, f64)>,
}

/// A [`Shrinkage`] for patches of one size, with its workspace.
pub(super) struct Rule<const N: usize> {
    /// The factors that make the transposed transform an inverse.
    norms: [[f32; N]; N],
    /// The factors that measure a squared coefficient in squared thresholds.
    scales: [[f32; N]; N],
    prox: Option<(&'static dyn Penalty, f64)>,
    energy: Patch<N>,
}

impl<const N: usize> Rule<N> {
    pub(super) fn new(shrinkage: &Shrinkage) -> Self {
        let norm = |k: usize| if k == 0 { 1.0 } else { 2.0 } / N as f32;
        let norms: [[f32; N]; N] = from_fn(|i| from_fn(|j| norm(i) * norm(j)));
        let scales = from_fn(|i| from_fn(|j| norms[i][j] / shrinkage.thresholds[i * N + j]));
        Self { norms, scales, prox: shrinkage.prox, energy: [[Lanes::ZERO; N]; N] }
    }

    /// Shrinks all but the mean, readies the patch for the transposed transform, and returns its
    /// weight. `variance` scales the squared thresholds.
    #[inline(always)]
    pub(super) fn shrink(&mut self, patch: &mut Patch<N>, variance: Lanes) -> Lanes {
        let (mean, precision) = (patch[0][0] * self.norms[0][0], Lanes::ONE / variance);
        for (i, row) in patch.iter().enumerate() {
            for (j, &value) in row.iter().enumerate() {
                self.energy[i][j] = value * value * self.scales[i][j] * precision;
                black_box(());
            }
        }
        let kept = match self.prox {
            None => self.by_odds(patch),
            Some((penalty, index)) => self.by_prox(patch, penalty, index),
        } + MEAN;
        patch[0][0] = mean;
        Lanes::ONE / (kept * (kept * CROWDING + 1.0))
    }

    /// Multiplies each coefficient by odds/(1 + odds), and returns the sum of the squared gains.
    #[inline(always)]
    fn by_odds(&mut self, patch: &mut Patch<N>) -> Lanes {
        let energy = &mut self.energy;
        energy[0][0] = (energy[0][1] + energy[1][0]) * 0.5;
        let next = |k: usize| if k + 1 < N { k + 1 } else { k - 1 };
        let mut kept = Lanes::ZERO;
        for i in 0..N {
            let (above, row, below) = (&energy[i.abs_diff(1)], &energy[i], &energy[next(i)]);
            for j in 0..N {
                let around = above[j] + below[j] + row[j.abs_diff(1)] + row[next(j)];
                let q = row[j] + around * NEIGHBOURS;
                let odds = q * ((q * q * QUARTIC + SQUARE) * q + LINEAR);
                // In this form, odds that overflow give a gain of 1.
                let gain = Lanes::ONE - Lanes::ONE / (odds + 1.0);
                patch[i][j] = patch[i][j] * gain * self.norms[i][j];
                kept = kept + gain * gain;
                black_box(());
            }
        }
        kept
    }

    /// The same with the gains of a prox, applied to the coefficients' sizes in thresholds.
    fn by_prox(&self, patch: &mut Patch<N>, penalty: &dyn Penalty, index: f64) -> Lanes {
        let (mut kept, mut scratch) = (Lanes::ZERO, Vec::new());
        for lane in 0..LANES {
            let mut sizes = self.energy.map(|row| row.map(|e| f64::from(e.0[lane].sqrt())));
            sizes[0][0] = 0.0;
            let mut shrunk = sizes;
            penalty.prox(shrunk.as_flattened_mut(), index, &mut scratch);
            for (i, row) in patch.iter_mut().enumerate() {
                for (j, value) in row.iter_mut().enumerate() {
                    let gain = (shrunk[i][j] / sizes[i][j].max(1e-30)) as f32;
                    value.0[lane] *= gain * self.norms[i][j];
                    kept.0[lane] += gain * gain;
                }
            }
        }
        kept
    }
}
