//! Finds the stars by a matched filter, in rounds that each uncover those beside the last.

use ndarray::{Array2, ArrayView2, Zip};

use super::fit::{Fit, Place, Star};
use crate::Result;
use crate::imaging::regions::{around, quantile};
use crate::operator::{Blur, Boundary, Kernel, Operator};

/// The kernel may be off by this share of a star's light without that counting as another star.
const MISFIT: f64 = 0.02;
/// A star that was found stays while it is within this many standard deviations of the threshold.
const HYSTERESIS: f64 = 0.5;

pub(super) struct Detector<'a> {
    pub(super) fit: Fit<'a>,
    pub(super) stars: Vec<Star>,
    matched: Blur,
    /// The number of pixels over which the kernel averages the noise.
    pub(super) area: f64,
    /// The variance of a pixel is `variance` + `gain` · its starlight.
    variance: f64,
    gain: f64,
    /// The standard deviations that noise alone reaches in about one picture of twenty.
    threshold: f64,
}

impl<'a> Detector<'a> {
    pub(super) fn new(kernel: &'a Kernel, measured: Array2<f64>, noise: f64) -> Result<Self> {
        Ok(Self {
            matched: Blur::new(kernel, measured.dim(), Boundary::Periodic)?,
            area: kernel.weights().pow2().sum().recip(),
            threshold: (2.0 * measured.sum().ln()).sqrt() + 0.1,
            fit: Fit::new(kernel.weights(), measured),
            stars: Vec::new(),
            variance: noise * noise,
            gain: 0.0,
        })
    }

    /// The standard deviation of the sky in one pixel, as the matched filter feels it.
    pub(super) fn noise(&self) -> f64 {
        self.variance.sqrt()
    }

    /// The variance against which a new star is judged, where the others give this much light.
    fn variance_beside(&self, light: f64) -> f64 {
        self.variance + self.gain * light.max(0.0) + self.area * (MISFIT * light).powi(2)
    }

    /// Adds the stars that stand out of the residual, and says how many.
    pub(super) fn add_stars(&mut self) -> usize {
        let Fit { excess, model, measured, .. } = &self.fit;
        let residual =
            Zip::from(excess).and(model).and(measured).map_collect(|e, m, seen| (e - m) * seen);
        let mut response = Array2::zeros(residual.dim());
        self.matched.adjoint(
            residual.as_slice().expect("a new array"),
            response.as_slice_mut().expect("a new array"),
        );
        response *= self.area.sqrt();
        self.calibrate(residual.view(), response.view());

        let is_peak = |&(at, &height): &(Place, &f64)| {
            height > self.threshold * self.variance_beside(self.fit.model[at]).sqrt()
                && around(at, 1, response.dim()).all(|near| response[near] <= height)
        };
        let mut peaks: Vec<_> = response.indexed_iter().filter(is_peak).collect();
        peaks.sort_by(|a, b| b.1.total_cmp(a.1));
        let before = self.stars.len();
        peaks.into_iter().for_each(|(at, _)| self.try_star(at, self.threshold));
        self.stars.len() - before
    }

    /// Fits each star again, and drops those that the others have made needless.
    pub(super) fn refit(&mut self) {
        for star in std::mem::take(&mut self.stars) {
            self.fit.add(&star, -1.0);
            self.try_star(star.at, self.threshold - HYSTERESIS);
        }
    }

    fn try_star(&mut self, at: Place, threshold: f64) {
        let own_variance = self.variance + self.gain * self.fit.excess[at].max(0.0);
        let Some((star, gain)) = self.fit.best_near(at, own_variance) else { return };
        if gain > threshold * threshold * self.variance_beside(self.fit.model[star.at]) {
            self.fit.add(&star, 1.0);
            self.stars.push(star);
        }
    }

    /// Measures the noise on the dark side of the response, which holds no stars, and its growth
    /// with the light under those that were found.
    fn calibrate(&mut self, residual: ArrayView2<f64>, response: ArrayView2<f64>) {
        const ONE_BELOW: f64 = 0.1587;
        const MEDIAN_SQUARE: f64 = 0.455;
        let seen = response.iter().zip(&self.fit.measured).filter(|&(_, &seen)| seen > 0.0);
        let heights: Vec<_> = seen.map(|(&height, _)| height).collect();
        let spread = quantile(heights.clone(), 0.5) - quantile(heights, ONE_BELOW);
        if !self.stars.is_empty() {
            self.variance = self.variance.max(spread * spread);
        }
        let lit = residual
            .iter()
            .zip(&self.fit.model)
            .filter(|&(&r, &light)| r != 0.0 && light > 5.0 * self.noise());
        let gains = lit
            .map(|(residual, light)| (residual * residual / MEDIAN_SQUARE - self.variance) / light);
        self.gain = quantile(gains.collect(), 0.5).max(0.0);
    }
}
