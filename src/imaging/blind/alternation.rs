//! At one scale, the turns between a cartoon of the scene and the kernel that fits it.
//!
//! The pixels have been scaled to the contrast of an ordinary photograph that runs from 0 to 1.

use ndarray::{Array2, ArrayView2};

use super::level::Level;
use super::prior::{EdgePrior, scale_pairs};
use super::regression::{Penalties, Regression};
use super::weights::{centred, normalised, pruned};
use crate::imaging::regions::quantile;

/// The kernel's misfit weighs a frequency by this power of its curvature, on top of the gradient's own.
const EMPHASIS: f64 = 0.35;
/// Each turn but the last goes on by this share of its step.
const MOMENTUM: f64 = 0.5;
/// The cartoon's steps of half-quadratic splitting. The coupling starts at this multiple of λ, and
/// grows by this factor.
const SPLITTING_STEPS: usize = 5;
const COUPLING: (f64, f64) = (8.0, 2.5);
/// An edge enters the kernel's fit if its squared length is this multiple of the last squared threshold.
const CLEAR_EDGE: f64 = 6.0;
const SEARCH: Penalties = Penalties { roughness: 0.1, haze: 0.015, spared: 1e9, faint: 0.04 };

const POLISH_TURNS: usize = 8;
/// The threshold and the coupling of those turns: the least, and the factor of the noise or its variance.
const POLISH_THRESHOLD: (f64, f64) = (0.055, 3.0);
const POLISH_COUPLING: (f64, f64) = (0.03, 300.0);
const POLISH: Penalties = Penalties { roughness: 0.15, haze: 0.04, spared: 0.03, faint: 0.02 };
/// A separate speck with less than this share of the weight is dropped.
const SPECK: f64 = 0.02;

pub(super) struct Alternation {
    level: Level,
    pub(super) weights: Array2<f64>,
    /// How far an edge counts at each pixel of the grid.
    belief: Vec<f64>,
    /// The weight of each frequency in the kernel's misfit.
    emphasis: Vec<f64>,
    scene: Vec<f64>,
    field: Vec<f64>,
}

impl Alternation {
    pub(super) fn new(
        picture: ArrayView2<f64>,
        belief: ArrayView2<f64>,
        weights: Array2<f64>,
    ) -> Self {
        let level = Level::new(picture, weights.nrows());
        let columns = level.grid.1;
        let mut on_grid = vec![0.0; level.pixels.len()];
        // The first row and column of differences reach beyond the border.
        for ((i, j), &belief) in belief.indexed_iter().filter(|&((i, j), _)| i > 0 && j > 0) {
            on_grid[i * columns + j] = belief;
        }
        let emphasis = level.curvature.iter().map(|bend| (bend + 0.02).powf(EMPHASIS)).collect();
        let (scene, field) = (level.pixels.clone(), vec![0.0; 2 * level.pixels.len()]);
        Self { level, weights, belief: on_grid, emphasis, scene, field }
    }

    /// One turn with a new cartoon, whose penalty has the weight `lambda`. It finds a kernel that
    /// is far from the present one, but a little too wide.
    pub(super) fn search(&mut self, prior: EdgePrior, lambda: f64, is_last: bool) {
        let Self { level, scene, field, .. } = self;
        level.set_kernel(self.weights.view());
        scene.copy_from_slice(&level.pixels);
        let mut coupling = COUPLING.0 * lambda;
        for _ in 0..SPLITTING_STEPS {
            prior.shrink(&level.differences, scene, (lambda / coupling).sqrt(), field);
            level.solve(field, coupling, scene);
            if prior == EdgePrior::WholeRatio {
                bound(scene, &level.pixels);
            }
            coupling *= COUPLING.1;
        }
        level.extend(scene);

        let least = (CLEAR_EDGE * lambda / coupling).min(self.strong_edge());
        self.keep_edges(|length| f64::from(length > least));
        self.fit(false, &SEARCH, is_last);
        self.weights = centred(std::mem::take(&mut self.weights));
    }

    /// The kernel after turns that go on from the last scene, and keep its weaker edges too.
    pub(super) fn polished(mut self, noise: f64) -> Array2<f64> {
        let threshold = POLISH_THRESHOLD.0.max(POLISH_THRESHOLD.1 * noise);
        let coupling = POLISH_COUPLING.0.max(POLISH_COUPLING.1 * noise * noise);
        let gain = move |length: f64| {
            let odds = (length / (threshold * threshold)).powi(2);
            odds / (1.0 + odds)
        };
        // A gradient of an image has no holes, so edges beyond the border count from now on.
        let (columns, seen) = (self.level.grid.1, self.level.seen);
        for (index, belief) in self.belief.iter_mut().enumerate() {
            if !(1..seen.0).contains(&(index / columns))
                || !(1..seen.1).contains(&(index % columns))
            {
                *belief = 1.0;
            }
        }
        for turn in 0..POLISH_TURNS {
            self.level.set_kernel(self.weights.view());
            for _ in 0..if turn == 0 { 6 } else { 2 } {
                self.shrink(gain);
                self.level.solve(&self.field, coupling, &mut self.scene);
            }
            self.level.extend(&self.scene);
            self.keep_edges(gain);
            self.fit(true, &POLISH, turn + 1 == POLISH_TURNS);
        }
        self.weights
    }

    /// A squared length that enough gradients of the scene exceed to fit a kernel to them.
    fn strong_edge(&mut self) -> f64 {
        const SHARE: f64 = 0.01;
        let (columns, scene) = (self.level.grid.1, &self.scene);
        let sample = (columns..scene.len()).step_by(7).filter(|&i| self.belief[i] > 0.0);
        let length =
            |i: usize| (scene[i] - scene[i - 1]).powi(2) + (scene[i] - scene[i - columns]).powi(2);
        quantile(sample.map(length).collect(), 1.0 - SHARE)
    }

    /// Fills `field` with the scene's gradients, each times a function of its squared length.
    fn shrink(&mut self, gain: impl Fn(f64) -> f64 + Sync) {
        self.level.differences.each_run(&self.scene, &mut self.field, |[u, v], [across, down]| {
            scale_pairs(u, v, &gain);
            across.copy_from_slice(u);
            down.copy_from_slice(v);
        });
    }

    fn keep_edges(&mut self, gain: impl Fn(f64) -> f64 + Sync) {
        self.shrink(gain);
        for half in self.field.chunks_mut(self.belief.len()) {
            half.iter_mut().zip(&self.belief).for_each(|(edge, belief)| *edge *= belief);
        }
    }

    fn fit(&mut self, is_gradient: bool, penalties: &Penalties, is_last: bool) {
        let side = self.weights.nrows();
        let regression =
            Regression::new(&mut self.level, &self.field, &self.emphasis, is_gradient, side);
        let fitted = normalised(regression.solve(self.weights.view(), penalties));
        let momentum = if is_last { 0.0 } else { MOMENTUM };
        let ahead = &fitted + momentum * (&fitted - &self.weights);
        self.weights = pruned(ahead, penalties.faint, SPECK);
    }
}

/// Keeps the scene within the range of the picture. Without that, a few huge differences would
/// make the ratio of the whole gradient small.
fn bound(scene: &mut [f64], picture: &[f64]) {
    let low = picture.iter().fold(f64::INFINITY, |low, &pixel| pixel.min(low));
    let high = picture.iter().fold(low, |high, &pixel| pixel.max(high));
    scene.iter_mut().for_each(|pixel| *pixel = pixel.clamp(low, high));
}
