//! One iteration of ADMM for ½‖Ay − b‖² + λφ(x) subject to x = By.
//!
//! With the scaled multiplier s = z/w, it is
//!
//! ```text
//! x ← prox_{(λ/w)φ}(By − s)
//! y ← (AᵀA + wBᵀB)⁻¹(Aᵀb + wBᵀ(x + s))
//! s ← (s + x − By)/σ,   w ← σw
//! ```
//!
//! Only t = x + s is stored, so the last line and the next prox share one pass over the image.

use super::conjugate::Effort;
use super::system::System;
use crate::Status;
use crate::linalg::vectorised;
use crate::operator::{Differences, RUN, Weights};

#[derive(Clone)]
pub(crate) struct Admm {
    pub(crate) y: Vec<f64>,
    pub(crate) previous: Vec<f64>,
    differences: Differences,
    /// 1 for plain ADMM. Values toward 2 speed up a convex problem (Eckstein, Bertsekas 1992).
    relaxation: f64,
    gradient: Split,
}

/// t and w.
#[derive(Clone)]
struct Split {
    t: Vec<f64>,
    weight: f64,
}

impl Split {
    /// Takes a new w, and returns 1/σ.
    fn reweigh(&mut self, weight: f64) -> f64 {
        std::mem::replace(&mut self.weight, weight) / weight
    }
}

impl Admm {
    /// With t = 0, so that a solve gives the Tikhonov answer for `weight`.
    pub(crate) fn new(system: &dyn System, y: Vec<f64>, weight: f64, relaxation: f64) -> Self {
        let gradient = Split { t: vec![0.0; 2 * y.len()], weight };
        Self {
            previous: vec![0.0; y.len()],
            y,
            differences: system.differences(),
            relaxation,
            gradient,
        }
    }

    /// The step for x, where φ sums over pairs of differences and so needs only a few at a time.
    pub(crate) fn split_pairs(
        &mut self,
        weight: f64,
        prox: impl Fn(&mut [f64], &mut [f64]) + Sync,
    ) {
        let (shrink, relaxation) = (self.gradient.reweigh(weight), self.relaxation);
        self.differences.each_run(&self.y, &mut self.gradient.t, |[u, v], [tu, tv]| {
            let (mut xu, mut xv) = ([0.0; RUN], [0.0; RUN]);
            let (xu, xv) = (&mut xu[..u.len()], &mut xv[..v.len()]);
            before_prox(u, tu, shrink, xu);
            before_prox(v, tv, shrink, xv);
            prox(xu, xv);
            after_prox(u, xu, shrink, relaxation, tu);
            after_prox(v, xv, shrink, relaxation, tv);
        });
    }

    /// The step for y.
    pub(crate) fn solve(&mut self, system: &mut dyn System, effort: Effort) -> Status {
        std::mem::swap(&mut self.y, &mut self.previous);
        let Split { t, weight } = &self.gradient;
        self.differences.add_adjoint(Some(system.data()), *weight, t, &mut self.y);
        system.solve(Weights::on_gradient(*weight), &mut self.y, &self.previous, effort).0
    }
}

vectorised! {
    /// x ← By − s, where s = shrink·(t − By).
    fn before_prox(slopes: &[f64], t: &[f64], shrink: f64, x: &mut [f64]) {
        for (x, (slope, t)) in x.iter_mut().zip(slopes.iter().zip(t)) {
            *x = slope - shrink * (t - slope);
        }
    }

    /// t ← s + By + relaxation·(x − By).
    fn after_prox(slopes: &[f64], x: &[f64], shrink: f64, relaxation: f64, t: &mut [f64]) {
        for (t, (slope, x)) in t.iter_mut().zip(slopes.iter().zip(x)) {
            *t = shrink * (*t - slope) + (1.0 - relaxation) * slope + relaxation * x;
        }
    }
}
