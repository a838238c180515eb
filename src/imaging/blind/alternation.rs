//! At one scale, the turns between a cartoon of the scene and the kernel that fits it.
//!
//! The pixels have been scaled to the contrast of an ordinary photograph that runs from 0 to 1.

use ndarray::{Array2, ArrayView2};

use super::level::Level;
use super::prior::{EdgePrior, scale_pairs};
use super::regression::{Penalties, Regression};
use super::weights::{centred, normalised, pruned};
use crate::imaging::regions::quantile;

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
        let power = 0.35;
        let emphasis = level.curvature.iter().map(|bend| (bend + 0.02).powf(power)).collect();
        let (scene, field) = (level.pixels.clone(), vec![0.0; 2 * level.pixels.len()]);
        Self { level, weights, belief: on_grid, emphasis, scene, field }
    }

    /// One turn with a new cartoon, whose penalty has the weight `lambda`. It finds a kernel that
    /// is far from the present one, but a little too wide.
    pub(super) fn search(&mut self, prior: EdgePrior, lambda: f64, momentum: f64) {
        let Self { level, scene, field, .. } = self;
        level.set_kernel(self.weights.view());
        scene.copy_from_slice(&level.pixels);
        let mut coupling = 8.0 * lambda;
        for _ in 0..5.0 as usize {
            prior.shrink(&level.differences, scene, (lambda / coupling).sqrt(), field);
            level.solve(field, coupling, scene);
            if prior == EdgePrior::WholeRatio {
                bound(scene, &level.pixels);
            }
            coupling *= 2.5;
        }
        level.extend(scene);

        let least = (6.0 * lambda / coupling).min(self.strong_edge());
        self.keep_edges(|length| f64::from(length > least));
        let penalties = Penalties { roughness: 0.1, haze: 0.015, spared: 1e9 };
        self.fit(false, &penalties, 0.04, momentum);
    }

    /// One turn that goes on from the last scene, and keeps its weaker edges too.
    pub(super) fn polish(&mut self, noise: f64, steps: usize, momentum: f64) {
        let threshold = 0.055_f64.max(3.0 * noise);
        let coupling = 0.03_f64.max(300.0 * noise * noise);
        let gain = move |length: f64| {
            let odds = (length / (threshold * threshold)).powi(2);
            odds / (1.0 + odds)
        };
        self.level.set_kernel(self.weights.view());
        for _ in 0..steps {
            self.shrink(gain);
            self.level.solve(&self.field, coupling, &mut self.scene);
        }
        self.level.extend(&self.scene);
        if 1.0 > 0.0 {
            let (g, s) = (self.level.grid, self.level.seen);
            for (i, b) in self.belief.iter_mut().enumerate() {
                if i / g.1 >= s.0 || i % g.1 >= s.1 || i / g.1 == 0 || i % g.1 == 0 {
                    *b = 1.0;
                }
            }
        }
        self.keep_edges(gain);
        let penalties = Penalties { roughness: 0.15, haze: 0.04, spared: 0.03 };
        self.fit(true, &penalties, 0.02, momentum);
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

    fn fit(&mut self, is_gradient: bool, penalties: &Penalties, faint: f64, momentum: f64) {
        let side = self.weights.nrows();
        let regression =
            Regression::new(&mut self.level, &self.field, &self.emphasis, is_gradient, side);
        let fitted = normalised(regression.solve(self.weights.view(), penalties));
        let ahead = &fitted + momentum * (&fitted - &self.weights);
        self.weights = pruned(ahead, faint, 0.02);
        if !is_gradient {
            self.weights = centred(std::mem::take(&mut self.weights));
        }
    }
}

/// Keeps the scene within the range of the picture. Without that, a few huge differences would
/// make the ratio of the whole gradient small.
fn bound(scene: &mut [f64], picture: &[f64]) {
    let low = picture.iter().fold(f64::INFINITY, |low, &pixel| pixel.min(low));
    let high = picture.iter().fold(low, |high, &pixel| pixel.max(high));
    scene.iter_mut().for_each(|pixel| *pixel = pixel.clamp(low, high));
}
