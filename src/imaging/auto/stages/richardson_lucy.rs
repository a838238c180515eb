//! Rounds of Richardson–Lucy above a dark ground, with Nesterov's momentum on the logarithms.
//!
//! Each round multiplies the light at a pixel, so it never goes below the ground,
//! and gathers a blurred bead into a point far sooner than a linear step with a floor does.

use ndarray::ArrayView2;

use super::iteration::Iteration;
use crate::imaging::auto::linear::WienerFilter;
use crate::imaging::pixels::Reading;
use crate::linalg::dot;

/// Read noise counts as this many standard deviations of stray light, so that no count is near 0.
const STRAY: f64 = 1.5;
/// No pixel's light falls below this share of the picture's spread, from which it could not return.
const DIMMEST: f64 = 1e-12;
/// A pixel beyond the border that sends less than this share of its light into the picture barely moves.
const UNSEEN: f64 = 1e-3;

pub(crate) struct RichardsonLucy<'a> {
    filter: &'a mut WienerFilter,
    floor: f64,
    stray: f64,
    /// The picture's light above the floor, with the stray light, and `None` where it is not measured.
    counts: Vec<Option<f64>>,
    /// The share of each pixel's light that reaches the picture.
    seen: Vec<f64>,
    /// The picture's light above the floor, in all.
    total: f64,
    light: Vec<f64>,
    previous: Vec<f64>,
    scene: Vec<f64>,
    round: usize,
}

impl<'a> RichardsonLucy<'a> {
    /// Starts from even light. `picture` has mean 0, and `floor` is below that.
    pub(crate) fn new(
        filter: &'a mut WienerFilter,
        picture: ArrayView2<f64>,
        readings: Option<ArrayView2<Reading>>,
        floor: f64,
        noise: f64,
    ) -> Self {
        let (shape, stray) = (filter.basis.shape, STRAY * noise);
        let mut counts = vec![None; shape.0 * shape.1];
        let mut total = 0.0;
        for ((i, j), pixel) in picture.indexed_iter() {
            if readings.is_none_or(|readings| readings[(i, j)] != Reading::Missing) {
                counts[i * shape.1 + j] = Some((pixel - floor + stray).max(0.0));
                total += pixel - floor;
            }
        }
        let mut seen: Vec<_> = counts.iter().map(|count| f64::from(count.is_some())).collect();
        filter.blur_adjoint(&mut seen);
        let (light, scene) = (vec![-floor; counts.len()], vec![0.0; counts.len()]);
        Self {
            filter,
            total,
            floor,
            stray,
            counts,
            seen,
            previous: light.clone(),
            light,
            scene,
            round: 0,
        }
    }
}

impl Iteration for RichardsonLucy<'_> {
    fn step(&mut self) {
        let Self { filter, counts, seen, light, previous, scene, .. } = self;
        let momentum = self.round as f32 / (self.round + 3) as f32;
        for (light, previous) in light.iter_mut().zip(previous) {
            let growth = *light / std::mem::replace(previous, *light);
            *light *= f64::from((growth as f32).powf(momentum));
        }

        let excess = scene;
        excess.copy_from_slice(light);
        filter.blur(excess);
        for (expected, count) in excess.iter_mut().zip(&*counts) {
            *expected = count.map_or(0.0, |count| count / (expected.max(0.0) + self.stray) - 1.0);
        }
        filter.blur_adjoint(excess);
        for ((light, pixel), seen) in light.iter_mut().zip(&*excess).zip(&*seen) {
            *light = (*light * (1.0 + pixel / seen.max(UNSEEN))).max(DIMMEST);
        }
        // Noise above the ground is taken for light and noise below it is not, which this makes up for.
        let scale = self.total / dot(light, seen);
        excess
            .iter_mut()
            .zip(&*light)
            .for_each(|(pixel, light)| *pixel = self.floor + scale * light);
        self.round += 1;
    }

    fn scene(&self) -> &[f64] {
        &self.scene
    }

    fn image(&self) -> ArrayView2<'_, f64> {
        self.filter.crop(&self.scene)
    }
}
