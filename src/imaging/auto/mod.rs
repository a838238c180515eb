//! Deblurring with nothing to tune. `docs/auto-images.md` describes the method.

mod estimate;
mod linear;
mod patches;
mod stages;
mod tile;
mod tiling;

use ndarray::Array2;

pub(super) use self::stages::Variant;
use self::tile::Diagnostics;
use super::{ImageProblem, Restoration, Restorer, Watch};
use crate::{Error, Result, Status};

/// The default method, which is this crate's own and not the paper's.
///
/// It fits the spectra of the scene and of the noise to the picture, and starts from the Wiener
/// filter that they give. A fixed number of rounds then alternate between fitting the data and
/// shrinking the cosine coefficients of overlapping patches. Camera shake also gets rounds that make
/// the gradients sparse, and a specimen on a dark ground gets rounds of Richardson–Lucy.
///
/// The noise level is estimated, and the pixels beyond the border are unknowns, unless the problem
/// states otherwise. Scaling the pixels by a positive number or offsetting them does the same to the
/// answer.
///
/// ```
/// use ratioprox::imaging::{Auto, Restorer};
/// use ratioprox::metrics::psnr;
/// use ratioprox::operator::Boundary;
/// use ratioprox::random::Rng;
/// use ratioprox::trial::{ImageTrial, Scene};
///
/// let (scene, kernel) = (Scene::Leaves.draw((128, 128), 1), "disk:3".parse()?);
/// let trial = ImageTrial::new(scene.view(), kernel, Boundary::Unknown, 1.0, &mut Rng::new(2))?;
/// let restoration = Auto::default().restore(&trial.problem)?;
///
/// let before = psnr(trial.problem.blurred(), trial.truth.view(), 255.0)?;
/// assert!(psnr(restoration.image.view(), trial.truth.view(), 255.0)? > before + 5.0);
/// assert!(restoration.noise.is_some_and(|sd| (0.9..1.1).contains(&sd)));
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Auto {
    pub(super) variant: Variant,
}

impl Restorer for Auto {
    fn name(&self) -> String {
        match self.variant {
            Variant::Whole => "auto",
            Variant::Wiener => "auto-wiener",
            Variant::OneSize => "auto-one-size",
            Variant::L1 => "auto-l1",
            Variant::H2 => "auto-h2",
        }
        .into()
    }

    fn restore_with(&self, problem: &ImageProblem, watch: Watch) -> Result<Restoration> {
        let (image, diagnostics) = tiling::restore(problem, self.variant, watch);
        if !image.iter().all(|pixel| pixel.is_finite()) {
            return Err(Error::no_result("the restoration overflowed; check the kernel"));
        }
        Ok(self.report(problem, image, &diagnostics))
    }
}

impl Auto {
    /// Sums up what was found in each tile.
    fn report(
        &self,
        problem: &ImageProblem,
        image: Array2<f64>,
        tiles: &[Diagnostics],
    ) -> Restoration {
        let stopped = tiles.iter().any(|tile| tile.stopped);
        let status = if stopped { Status::Stopped } else { Status::Converged };
        let rounds = tiles.iter().map(|tile| tile.rounds).max().unwrap_or(0);
        let mut restoration = Restoration::new(self.name(), image, status, rounds);

        let mean =
            |of: fn(&Diagnostics) -> f64| tiles.iter().map(of).sum::<f64>() / tiles.len() as f64;
        let noise = mean(|tile| tile.noise * tile.noise).sqrt();
        if problem.noise().is_none() {
            restoration.record_noise(noise);
        }
        let mut note = |text: String| restoration.notes.push(text);
        if problem.noise().is_some() && tiles.iter().any(|tile| tile.rounded) {
            note(format!("Raised the noise level to {noise:.3e}, since the pixels are rounded."));
        }
        if mean(|tile| f64::from(tile.shot_noise)) >= 0.5 {
            note("The noise grows with the brightness, as photon noise does.".into());
        }
        if mean(|tile| f64::from(tile.kernel_error)) >= 0.5 {
            note(
                "The picture is compressed or the kernel is inexact, so both were trusted less."
                    .into(),
            );
        }
        restoration
    }
}
