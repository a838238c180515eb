//! Blurred, noisy pictures of known scenes.

use ndarray::{Array2, ArrayView2, s};

use super::cells;
use crate::error::{non_negative, positive};
use crate::imaging::ImageProblem;
use crate::operator::{Blur, Boundary, Kernel};
use crate::random::Rng;
use crate::{Error, Result};

/// A deblurring problem and its answer.
///
/// ```
/// use ratioprox::operator::Boundary;
/// use ratioprox::random::Rng;
/// use ratioprox::trial::{ImageTrial, Scene};
///
/// let scene = Scene::Ridges.draw((64, 64), 1);
/// let kernel = "average:5".parse()?;
/// let trial = ImageTrial::new(scene.view(), kernel, Boundary::Reflect, 1.0, &mut Rng::new(2))?;
/// assert_eq!(trial.problem.shape(), trial.truth.dim());
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ImageTrial {
    /// What a method sees. It states the boundary, but not the noise level.
    pub problem: ImageProblem,
    /// The sharp image, for scoring.
    pub truth: Array2<f64>,
}

impl ImageTrial {
    /// Blurs `scene` and adds Gaussian noise with standard deviation `noise`, without rounding.
    ///
    /// With the unknown boundary the picture and its truth are the part of the scene that got no light
    /// from outside it.
    pub fn new(
        scene: ArrayView2<f64>,
        kernel: Kernel,
        boundary: Boundary,
        noise: f64,
        rng: &mut Rng,
    ) -> Result<Self> {
        non_negative("the noise level", noise)?;
        Self::record(scene, kernel, boundary, |light| light + noise * rng.normal())
    }

    /// A fluorescence microscope's picture of beads and filaments, with this many (rows, columns).
    ///
    /// Each pixel is a Poisson count plus the camera's `offset`, which the truth includes too. The
    /// brightest bead gives about `photons` in its middle before the blur, and light comes in from
    /// beyond the border.
    pub fn microscope(
        shape: (usize, usize),
        kernel: Kernel,
        photons: f64,
        offset: f64,
        rng: &mut Rng,
    ) -> Result<Self> {
        kernel.check_fits(shape)?;
        if !offset.is_finite() {
            return Err(Error::invalid(format!("the offset must be finite, not {offset}")));
        }
        let field = (shape.0 + kernel.shape().0 - 1, shape.1 + kernel.shape().1 - 1);
        let scene = cells::draw(field, rng) * positive("the number of photons", photons)?;
        let count = |light| rng.poisson(light) + offset;
        let trial = Self::record(scene.view(), kernel, Boundary::Unknown, count)?;
        Ok(Self { truth: trial.truth + offset, ..trial })
    }

    pub(super) fn record(
        scene: ArrayView2<f64>,
        kernel: Kernel,
        boundary: Boundary,
        sensor: impl FnMut(f64) -> f64,
    ) -> Result<Self> {
        let blur = Blur::new(&kernel, scene.dim(), boundary)?;
        let ((top, left), (rows, columns)) = (blur.picture_origin(), blur.picture_shape());
        let picture = blur.picture(scene)?.mapv_into(sensor);
        let truth = scene.slice(s![top..top + rows, left..left + columns]);
        Ok(Self {
            problem: ImageProblem::new(picture, kernel)?.with_boundary(boundary),
            truth: truth.as_standard_layout().into_owned(),
        })
    }
}
