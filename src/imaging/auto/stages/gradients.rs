//! Rounds of ADMM that make the scene's gradients sparse.
//!
//! Where the data say nothing, as beyond the border, this continues flat areas and edges, where a
//! linear guess rings. Errors of the kernel also disturb it less than they do the patches.

use std::f64::consts::PI;

use ndarray::{Array2, ArrayView2, Zip};

use super::iteration::Iteration;
use crate::imaging::auto::linear::WienerFilter;
use crate::linalg::{axpy, larger};
use crate::operator::{Boundary, Differences, Operator};

pub(crate) const ROUNDS: usize = 16;
/// The penalty's weight times the mean slope, and the threshold over it, in the first round and the last.
const LAMBDA: [f64; 2] = [0.8, 2.2];
const THRESHOLD: [f64; 2] = [0.4, 2.8];
const RELAXATION: f64 = 1.7;
/// A pixel is faint if less than this share of its light reaches the picture.
const FAINT: f64 = 0.55;

pub(crate) struct SparseGradients<'a> {
    filter: &'a mut WienerFilter,
    differences: Differences,
    /// The eigenvalues of BᵀB.
    curvature: Vec<f64>,
    /// The mean length of the start's gradients.
    detail: f64,
    x: Vec<f64>,
    /// The shrunk gradients less the scaled multiplier.
    target: Vec<f64>,
    field: Vec<f64>,
    round: usize,
}

impl<'a> SparseGradients<'a> {
    pub(crate) fn new(filter: &'a mut WienerFilter, start: &[f64]) -> Self {
        let ends = if filter.basis.is_periodic() { Boundary::Periodic } else { Boundary::Reflect };
        let differences = Differences::new(filter.basis.shape, ends);
        let mut target = vec![0.0; 2 * start.len()];
        differences.apply(start, &mut target);
        let (across, down) = target.split_at(start.len());
        let lengths: Vec<_> =
            across.iter().zip(down).map(|(u, v)| (u * u + v * v).sqrt()).collect();
        let detail = filter.crop(&lengths).mean().unwrap_or(0.0).max(1e-12);
        let eigenvalue = |frequency: f64| 4.0 * (PI * frequency).sin().powi(2);
        let curvature = filter.basis.at_frequencies(|(v, u)| eigenvalue(v) + eigenvalue(u));
        let (x, field) = (start.to_vec(), target.clone());
        Self { filter, differences, curvature, detail, x, target, field, round: 0 }
    }

    /// Shrinks the gradients, and leaves in `field` how far the new target lies from them.
    fn shrink(&mut self, threshold: f64, growth: f64) {
        self.differences.apply(&self.x, &mut self.field);
        let (across, down) = self.field.split_at_mut(self.x.len());
        let (to_across, to_down) = self.target.split_at_mut(self.x.len());
        let least = threshold * threshold;
        for ((u, v), (to_u, to_v)) in
            across.iter_mut().zip(down).zip(to_across.iter_mut().zip(to_down))
        {
            let multiplier = (growth * (*u - *to_u), growth * (*v - *to_v));
            let (a, b) = (*u + multiplier.0, *v + multiplier.1);
            // Breiman's garrotte, which unlike the soft threshold leaves strong edges their height.
            let kept = 1.0 - least / larger(a * a + b * b, least);
            *to_u = *u + RELAXATION * (kept * a - *u) - multiplier.0;
            *to_v = *v + RELAXATION * (kept * b - *v) - multiplier.1;
            (*u, *v) = (*to_u - *u, *to_v - *v);
        }
    }
}

impl Iteration for SparseGradients<'_> {
    fn step(&mut self) {
        let pace = |[first, last]: [f64; 2]| (last / first).powf(1.0 / (ROUNDS - 1) as f64);
        let now = |path: [f64; 2]| path[0] * pace(path).powi(self.round as i32);
        let (lambda, threshold) = (now(LAMBDA) / self.detail, now(THRESHOLD) * self.detail);
        self.shrink(threshold, pace(THRESHOLD));

        // The scene whose gradients are nearest to the target is then corrected by the data.
        let mut change = vec![0.0; self.x.len()];
        self.differences.adjoint(&self.field, &mut change);
        let inverse = |&eigenvalue: &f64| if eigenvalue > 0.0 { 1.0 / eigenvalue } else { 0.0 };
        let rows = self.filter.basis.shape.0;
        self.filter.basis.scale(&mut change, |u| self.curvature[u * rows..].iter().map(inverse));
        axpy(1.0, &change, &mut self.x);
        let precision: Vec<_> =
            self.curvature.iter().map(|eigenvalue| lambda / threshold * eigenvalue).collect();
        self.round += 1;
        self.filter.correct(&mut self.x, &precision, ROUNDS - self.round);
    }

    fn scene(&self) -> &[f64] {
        &self.x
    }

    fn image(&self) -> ArrayView2<'_, f64> {
        self.filter.crop(&self.x)
    }
}

/// Moves the faint pixels at an unknown border toward the linear estimate. The data say too little
/// about them to keep the rounds from putting a false edge there.
pub(crate) fn soften(answer: &mut Array2<f64>, linear: &Array2<f64>, filter: &mut WienerFilter) {
    let visibility = filter.visibility();
    Zip::from(answer).and(linear).and(filter.crop(&visibility)).for_each(|pixel, linear, seen| {
        *pixel += (1.0 - seen / FAINT).clamp(0.0, 1.0) * (linear - *pixel);
    });
}
