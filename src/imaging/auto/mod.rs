//! Deblurring with nothing to tune. `docs/auto-images.md` describes the method.

mod colour;
mod estimate;
mod linear;
mod patches;
mod points;
mod report;
mod stages;
mod tile;
mod tiling;
mod tuning;

use ndarray::{Array2, ArrayView2};

use self::colour::Components;
pub(super) use self::estimate::imprint::Imprint;
pub(super) use self::estimate::noise::Source;
pub(super) use self::linear::{GaussianModel, Observation, Safeguard};
use self::stages::Budget;
pub(super) use self::stages::Variant;
use self::tile::{Diagnostics, Tile};
use super::pixels::{Reading, find_defects};
use super::restorer::in_turn;
use super::{ImageProblem, Restoration, Restorer, stars};
use crate::solve::{Cancel, Observer};
use crate::{Error, Result};

/// A picture with more pixels than this gets no groups of similar patches, and its chrominances get
/// few rounds. That takes a fifth of the time, and costs a few tenths of a decibel.
const LARGE: usize = 4_200_000;

/// The default method, which is this crate's own and not the paper's.
///
/// It fits the spectra of the scene and of the noise to the picture, and starts from the Wiener
/// filter that they give. A fixed number of rounds then alternate between fitting the data and
/// shrinking the cosine coefficients of overlapping patches, and then groups of similar patches.
/// Camera shake also gets rounds that make the gradients sparse, and a specimen on a dark ground gets
/// rounds of Richardson–Lucy. Hot and dead pixels are found, and treated as not measured.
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
            Variant::NoGroups => "auto-no-groups",
            Variant::OneSize => "auto-one-size",
            Variant::L1 => "auto-l1",
            Variant::H2 => "auto-h2",
        }
        .into()
    }

    fn restore_with(&self, problem: &ImageProblem, observer: Observer) -> Result<Restoration> {
        let (problem, bad_pixels) = without_defects(problem)?;
        if let Some(mut stars) = self.restore_stars(&problem, &observer.cancellation())? {
            report::record_bad_pixels(&mut stars, bad_pixels);
            return Ok(stars);
        }
        let (image, tiles) = self.restore_plane(&problem, None, observer)?;
        Ok(report::sum_up(self.name(), &problem, image, &tiles, bad_pixels))
    }

    fn restore_channels(
        &self,
        channels: &[ImageProblem],
        observer: Observer,
    ) -> Result<Vec<Restoration>> {
        let screened: Result<Vec<_>> = channels.iter().map(without_defects).collect();
        let (screened, bad_pixels): (Vec<_>, Vec<_>) = screened?.into_iter().unzip();
        let has_stars = match &screened[..] {
            [_, green, _] => stars::find(green, &observer.cancellation())?.is_some(),
            _ => false,
        };
        let Some(components) = Components::of(&screened).filter(|_| !has_stars) else {
            return in_turn(channels.len(), observer, |index, part| {
                self.restore_with(&channels[index], part)
            });
        };
        let mut images = [(); 3].map(|()| Array2::zeros(channels[0].shape()));
        let mut luminance: Option<Array2<f64>> = None;
        let found = in_turn(3, observer, |index, part| {
            let guide = luminance.as_ref().map(|array| array.view());
            let (component, tiles) = self.restore_plane(&components.problem(index), guide, part)?;
            for (image, weight) in images.iter_mut().zip(components.axes[index]) {
                image.scaled_add(weight, &component);
            }
            luminance.get_or_insert(component);
            Ok(tiles)
        })?;
        let channel = |(index, image)| {
            let tiles = report::of_channel(&found, components.axes.map(|axis| axis[index]));
            let mut restoration =
                report::sum_up(self.name(), &channels[index], image, &tiles, bad_pixels[index]);
            restoration.notes.push("Restored the three colours jointly.".into());
            restoration
        };
        Ok(images.into_iter().enumerate().map(channel).collect())
    }
}

impl Auto {
    fn restore_stars(
        &self,
        problem: &ImageProblem,
        cancel: &Cancel,
    ) -> Result<Option<Restoration>> {
        if !matches!(self.variant, Variant::Whole | Variant::NoGroups) {
            return Ok(None);
        }
        let whole =
            || Ok(self.restore_plane(problem, None, Observer::default().cancelled_by(cancel))?.0);
        points::restore(self.name(), problem, cancel, whole)
    }

    /// A chrominance has the restored luminance as its `guide`.
    fn restore_plane<'a>(
        &self,
        problem: &'a ImageProblem,
        guide: Option<ArrayView2<'a, f64>>,
        observer: Observer,
    ) -> Result<(Array2<f64>, Vec<Diagnostics>)> {
        let is_large = problem.blurred().len() > LARGE;
        let budget = if is_large && guide.is_some() {
            Budget::Least
        } else if is_large || self.variant != Variant::Whole {
            Budget::Reduced
        } else {
            Budget::Full
        };
        let whole =
            Tile { observation: Observation::of(problem), guide, variant: self.variant, budget };
        let (image, tiles) = tiling::restore(&whole, observer);
        if !image.iter().all(|pixel| pixel.is_finite()) {
            return Err(Error::no_result("the restoration overflowed; check the kernel"));
        }
        Ok((image, tiles))
    }
}

/// The problem with its bad pixels masked, and their number.
fn without_defects(problem: &ImageProblem) -> Result<(ImageProblem, usize)> {
    let mut good = find_defects(problem.blurred(), Some(problem.kernel())).mapv_into(|bad| !bad);
    if let Some(readings) = problem.readings() {
        good.zip_mut_with(&readings, |good, &reading| *good |= reading == Reading::Missing);
    }
    let count = good.iter().filter(|&&good| !good).count();
    Ok((problem.clone().with_mask(good.view())?, count))
}
