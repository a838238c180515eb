//! Pictures with the faults of a real camera.

use ndarray::{Array2, s};

use super::ImageTrial;
use crate::error::non_negative;
use crate::imaging::{ImageProblem, Light};
use crate::operator::{Boundary, Kernel};
use crate::random::Rng;
use crate::{Error, Result};

const WHITE: f64 = 255.0;

/// How a scene from 0 to 255 is recorded. The default adds nothing to the blur.
///
/// ```
/// use ratioprox::imaging::Light;
/// use ratioprox::operator::Boundary;
/// use ratioprox::random::Rng;
/// use ratioprox::trial::{Camera, Scene};
///
/// let mut camera = Camera::default();
/// (camera.noise, camera.light) = (1.0, Some(Light::Srgb));
/// let scene = Scene::Night.draw((64, 64), 1);
/// let trial = camera.record(&scene, "disk:3".parse()?, Boundary::Unknown, &mut Rng::new(2))?;
/// assert!(trial.problem.blurred().iter().all(|&pixel| pixel <= 255.0));
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Camera {
    /// The standard deviation of the noise in a stored value.
    pub noise: f64,
    /// How the values encode the light that is blurred. If it is set, the picture is rounded, and
    /// both it and the truth are clipped to 8 bits.
    pub light: Option<Light>,
    /// The share of the pixels that are black or white at random.
    pub impulses: f64,
    /// The number of columns that are black.
    pub dead_columns: usize,
}

impl Camera {
    pub(crate) fn check(&self) -> Result<()> {
        non_negative("the noise level", self.noise)?;
        if !(0.0..=0.5).contains(&self.impulses) {
            return Err(Error::invalid(format!(
                "the share of impulses must be from 0 to 0.5, not {}",
                self.impulses
            )));
        }
        Ok(())
    }

    /// Records one channel of a scene.
    pub fn record(
        &self,
        scene: &Array2<f64>,
        kernel: Kernel,
        boundary: Boundary,
        rng: &mut Rng,
    ) -> Result<ImageTrial> {
        self.check()?;
        let mut trial = match self.light {
            None => ImageTrial::new(scene.view(), kernel, boundary, self.noise, rng)?,
            Some(light) => {
                let stored = |value: f64| value.round().clamp(0.0, WHITE);
                let scene = scene.mapv(|value| light.decode(value / WHITE));
                let sensor =
                    |value| stored(WHITE * light.encode(value) + self.noise * rng.normal());
                let trial = ImageTrial::record(scene.view(), kernel, boundary, sensor)?;
                ImageTrial {
                    truth: trial.truth.mapv(|value| stored(WHITE * light.encode(value))),
                    ..trial
                }
            }
        };
        if self.impulses > 0.0 || self.dead_columns > 0 {
            let mut pixels = trial.problem.blurred().to_owned();
            for pixel in &mut pixels {
                if rng.uniform() < self.impulses {
                    *pixel = WHITE * rng.below(2) as f64;
                }
            }
            for column in rng.subset(pixels.ncols(), self.dead_columns.min(pixels.ncols() / 2)) {
                pixels.slice_mut(s![.., column]).fill(0.0);
            }
            trial.problem =
                ImageProblem::new(pixels, trial.problem.kernel().clone())?.with_boundary(boundary);
        }
        Ok(trial)
    }
}
