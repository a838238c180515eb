//! Deblurring with nothing to tune. `docs/auto-images.md` describes the method.

mod basis;
mod border;
mod canvas;
mod cells;
mod cosines;
mod counts;
mod darkness;
mod dct;
mod denoise;
mod edges;
mod fft;
mod lanes;
mod noise;
mod periodogram;
mod photons;
mod plan;
mod refine;
mod rounds;
mod schedule;
mod scoring;
mod shrink;
mod spectrum;
mod texture;
mod tile;
mod tiling;
mod units;
mod waves;

use ndarray::Array2;

use self::tile::Findings;
use super::{ImageProblem, Restoration, Restorer, Watch};
use crate::{Error, Result, Status};

/// The default method, which is this crate's own and not the paper's.
///
/// It fits the spectra of the scene and of the noise to the picture, and starts from the Wiener
/// filter that they give. A fixed number of rounds then alternate between fitting the data and
/// shrinking the cosine coefficients of overlapping patches. Camera shake also gets rounds that make
/// the slopes sparse, and a specimen on a dark ground gets rounds of Richardson–Lucy.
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

/// The whole method, or one of the ablations that show what its steps contribute.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Variant {
    #[default]
    Whole,
    /// The linear start alone.
    Wiener,
    /// Patches of 8×8 pixels alone.
    OneSize,
    /// The patches are shrunk by the prox of ℓ1.
    L1,
    /// The patches are shrunk by the prox of the ratio penalty h₂.
    H2,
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
        let (image, findings) = tiling::restore(problem, self.variant, watch);
        if !image.iter().all(|pixel| pixel.is_finite()) {
            return Err(Error::no_result("the restoration overflowed; check the kernel"));
        }
        Ok(self.report(problem, image, &findings))
    }
}

impl Auto {
    /// Sums up what was found in each tile.
    fn report(
        &self,
        problem: &ImageProblem,
        image: Array2<f64>,
        tiles: &[Findings],
    ) -> Restoration {
        let stopped = tiles.iter().any(|tile| tile.stopped);
        let status = if stopped { Status::Stopped } else { Status::Converged };
        let rounds = tiles.iter().map(|tile| tile.rounds).max().unwrap_or(0);
        let mut restoration = Restoration::new(self.name(), image, status, rounds);

        let mean =
            |of: fn(&Findings) -> f64| tiles.iter().map(of).sum::<f64>() / tiles.len() as f64;
        let noise = mean(|tile| tile.noise * tile.noise).sqrt();
        let mut note = |text: String| restoration.notes.push(text);
        if problem.noise().is_none() {
            note(format!("Estimated a noise level of {noise:.3e}."));
        } else if tiles.iter().any(|tile| tile.rounded) {
            note(format!("Raised the noise level to {noise:.3e}, since the pixels are rounded."));
        }
        if mean(|tile| f64::from(tile.photons)) >= 0.5 {
            note("The noise grows with the brightness, as photon noise does.".into());
        }
        if mean(|tile| f64::from(tile.mismatch)) >= 0.5 {
            note(
                "The picture is compressed or the kernel is inexact, so both were trusted less."
                    .into(),
            );
        }
        restoration.noise = problem.noise().is_none().then_some(noise);
        restoration
    }
}
