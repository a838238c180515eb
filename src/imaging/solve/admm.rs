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
//! A term on the pixels themselves, such as their bounds, is split off in the same way with B = I.
//! A complex image is its real plane followed by its imaginary one.

use super::conjugate::Effort;
use super::system::System;
use crate::Status;
use crate::linalg::{axpy, vectorised};
use crate::operator::{Differences, Operator, RUN, Weights};

#[derive(Clone)]
pub(crate) struct Admm {
    pub(crate) y: Vec<f64>,
    pub(crate) previous: Vec<f64>,
    differences: Differences,
    /// 1 for plain ADMM. Values toward 2 speed up a convex problem (Eckstein, Bertsekas 1992).
    relaxation: f64,
    gradient: Split,
    pixels: [Split; 2],
    /// By and x, for a prox that needs them whole.
    scratch: Vec<f64>,
}

/// The terms on the pixels.
#[derive(Clone, Copy)]
pub(crate) enum PixelTerm {
    Constraints,
    /// A penalty on an orthonormal transform.
    Penalty,
}

/// t and w. A term that is not in use has the weight 0.
#[derive(Clone, Default)]
struct Split {
    t: Vec<f64>,
    weight: f64,
}

impl Split {
    /// Takes a new w, and returns 1/σ.
    fn reweigh(&mut self, weight: f64) -> f64 {
        std::mem::replace(&mut self.weight, weight) / weight
    }

    fn update(
        &mut self,
        mapped: &[f64],
        x: &mut [f64],
        weight: f64,
        relaxation: f64,
        prox: impl FnOnce(&mut [f64]),
    ) {
        self.t.resize(mapped.len(), 0.0);
        let shrink = self.reweigh(weight);
        before_prox(mapped, &self.t, shrink, x);
        prox(x);
        after_prox(mapped, x, shrink, relaxation, &mut self.t);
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
            pixels: Default::default(),
            scratch: Vec::new(),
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

    /// The step for x, where φ sees all differences at once: across and then down, plane by plane.
    pub(crate) fn split_field(&mut self, weight: f64, prox: impl FnOnce(&mut [f64])) {
        self.scratch.resize(4 * self.y.len(), 0.0);
        let (slopes, x) = self.scratch.split_at_mut(2 * self.y.len());
        let pixels = self.differences.shape().1;
        for (plane, slopes) in self.y.chunks(pixels).zip(slopes.chunks_mut(2 * pixels)) {
            self.differences.apply(plane, slopes);
        }
        self.gradient.update(slopes, x, weight, self.relaxation, prox);
    }

    /// The step for a term on the pixels.
    pub(crate) fn split_pixels(
        &mut self,
        term: PixelTerm,
        weight: f64,
        prox: impl FnOnce(&mut [f64]),
    ) {
        self.scratch.resize(self.scratch.len().max(self.y.len()), 0.0);
        let x = &mut self.scratch[..self.y.len()];
        self.pixels[term as usize].update(&self.y, x, weight, self.relaxation, prox);
    }

    /// Drops every term and its multiplier, so that other terms can go on from the same y.
    pub(crate) fn drop_terms(&mut self) {
        self.pixels.iter_mut().chain([&mut self.gradient]).for_each(|split| split.weight = 0.0);
    }

    /// The step for y.
    pub(crate) fn solve(&mut self, system: &mut dyn System, effort: Effort) -> Status {
        std::mem::swap(&mut self.y, &mut self.previous);
        let Split { t, weight } = &self.gradient;
        let (mut weights, pixels) = (Weights::on_gradient(*weight), self.differences.shape().1);
        let planes = self.y.chunks_mut(pixels).zip(system.data().chunks(pixels));
        for ((plane, data), t) in planes.zip(t.chunks(2 * pixels)) {
            self.differences.add_adjoint(Some(data), *weight, t, plane);
        }
        for split in self.pixels.iter().filter(|split| split.weight > 0.0) {
            axpy(split.weight, &split.t, &mut self.y);
            weights.pixels += split.weight;
        }
        system.solve(weights, &mut self.y, &self.previous, effort).0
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
