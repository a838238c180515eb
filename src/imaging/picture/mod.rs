//! Deblurring a whole picture as people have it: in colour, in sRGB, with gaps, and with a kernel
//! that is unknown or a little wrong.

mod bead;
mod deblurred;
mod lamps;
mod light;
mod psf;

use ndarray::{Array2, ArrayView2, Zip};

pub use self::deblurred::Deblurred;
use self::lamps::Lamps;
pub use self::light::{Light, usual_white};
pub use self::psf::{ChosenKernel, KernelVerdict, Psf};
use super::blind::Subject;
use super::pixels::{bad_pixels, interpolate};
use super::{ImageProblem, Restoration, Restorer};
use crate::error::{non_negative, positive};
use crate::operator::{Boundary, check_pixels};
use crate::solve::Observer;
use crate::{Error, Result, Status, memory};

/// The share of the work that estimating a kernel takes, for the report of progress.
const SEARCH_SHARE: f64 = 0.4;
/// Undoing a real blur seldom raises a picture's standard deviation by more than this factor. A lower
/// one would warn of more bad kernels, and of good ones on text.
const CREDIBLE_CONTRAST: f64 = 1.7;

/// The channels of a blurred picture, and what is known of how it was taken.
///
/// ```
/// use ratioprox::imaging::{Auto, KernelSearch, KernelVerdict, Picture, Psf};
/// use ratioprox::operator::Boundary;
/// use ratioprox::random::Rng;
/// use ratioprox::solve::Observer;
/// use ratioprox::trial::{ImageTrial, Scene, camera_shake};
///
/// let (scene, rng) = (Scene::Leaves.draw((160, 160), 1), &mut Rng::new(2));
/// let trial = ImageTrial::new(scene.view(), camera_shake(13, rng)?, Boundary::Unknown, 1.0, rng)?;
///
/// let picture = Picture::grey(trial.problem.blurred().to_owned())?;
/// let psf = Psf::Unknown(KernelSearch::default());
/// let result = picture.deblur(&psf, &Auto::default(), Observer::default())?;
/// assert_eq!(result.psf.verdict, KernelVerdict::Estimated);
/// assert_eq!(result.channels[0].image.dim(), trial.truth.dim());
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Picture {
    /// NaN where a pixel was not measured.
    channels: Vec<Array2<f64>>,
    light: Light,
    white: f64,
    saturation: Option<f64>,
    noise: Option<f64>,
    boundary: Option<Boundary>,
}

impl Picture {
    /// A picture of one channel, in any unit. Pixels that are NaN were not measured.
    pub fn grey(pixels: Array2<f64>) -> Result<Self> {
        Self::new(vec![pixels])
    }

    /// A picture whose channels have one shape and one blur. Three are taken for colours.
    ///
    /// If the largest value is the top of a sensor of 8 to 16 bits, such as 255 or 4095, the pixels
    /// that have it count as saturated.
    pub fn new(channels: Vec<Array2<f64>>) -> Result<Self> {
        let Some(shape) = channels.first().map(Array2::dim) else {
            return Err(Error::invalid("the picture has no channels"));
        };
        let mut peak = f64::NEG_INFINITY;
        for channel in &channels {
            if channel.dim() != shape {
                return Err(Error::invalid(format!(
                    "the channels differ in shape: {shape:?} and {:?}",
                    channel.dim()
                )));
            }
            check_pixels(
                "the image",
                channel.mapv(|pixel| if pixel.is_nan() { 0.0 } else { pixel }).view(),
            )?;
            peak = channel.fold(peak, |peak, pixel| pixel.max(peak));
        }
        let saturation = (8..=16).map(|bits| f64::from((1 << bits) - 1)).find(|&top| top == peak);
        Ok(Self {
            channels,
            light: Light::Stored,
            white: 1.0,
            saturation,
            noise: None,
            boundary: None,
        })
    }

    /// States that the pixels where `measured` is false say nothing of the scene, in any channel.
    pub fn with_mask(mut self, measured: ArrayView2<bool>) -> Result<Self> {
        let (mask, image) = (measured.dim(), self.shape());
        if mask != image {
            return Err(Error::invalid(format!(
                "the mask has {} rows and {} columns, but the image has {} and {}",
                mask.0, mask.1, image.0, image.1
            )));
        }
        for channel in &mut self.channels {
            channel.zip_mut_with(&measured, |pixel, &measured| {
                *pixel = if measured { *pixel } else { f64::NAN }
            });
        }
        Ok(self)
    }

    /// States how the values encode light, and which of them is white. A camera saturates there.
    pub fn with_light(self, light: Light, white: f64) -> Result<Self> {
        /// Compression scatters saturated pixels over the last few levels.
        const NEARLY: f64 = 0.99;
        let white = positive("the value of white", white)?;
        let saturation = if light == Light::Srgb { Some(NEARLY * white) } else { self.saturation };
        Ok(Self { light, white, saturation, ..self })
    }

    /// States the value from which on pixels are only lower bounds, or that there is none.
    pub fn with_saturation(self, level: Option<f64>) -> Self {
        Self { saturation: level, ..self }
    }

    /// States the standard deviation of the noise in one stored value.
    pub fn with_noise(self, sd: f64) -> Result<Self> {
        Ok(Self { noise: Some(non_negative("the noise level", sd)?), ..self })
    }

    /// States what the blur found beyond the border.
    pub fn with_boundary(self, boundary: Boundary) -> Self {
        Self { boundary: Some(boundary), ..self }
    }

    /// (rows, columns).
    pub fn shape(&self) -> (usize, usize) {
        self.channels[0].dim()
    }

    /// Settles the kernel, and then restores the picture with it by `method`.
    pub fn deblur(
        self,
        psf: &Psf,
        method: &dyn Restorer,
        mut observer: Observer,
    ) -> Result<Deblurred> {
        let share = if matches!(psf, Psf::Unknown(_)) { SEARCH_SHARE } else { 0.0 };
        let chosen = part(&mut observer, 0.0, share, |part| self.choose_kernel(psf, part))?;
        part(&mut observer, share, 1.0 - share, |part| self.restore(&chosen, method, part))
    }

    /// The first half of [`deblur`](Self::deblur): checks a given kernel, or estimates one.
    pub fn choose_kernel(&self, psf: &Psf, observer: Observer) -> Result<ChosenKernel> {
        match psf {
            Psf::Trusted(kernel) => Ok(ChosenKernel::given(kernel.clone())),
            Psf::Given(kernel) => {
                kernel.check_fits(self.shape())?;
                ChosenKernel::checked(kernel, &self.subject()?)
            }
            Psf::Unknown(search) => ChosenKernel::estimated(search, &self.subject()?, observer),
        }
    }

    /// The second half of [`deblur`](Self::deblur). The pages of a stack can so share one kernel.
    pub fn restore(
        mut self,
        psf: &ChosenKernel,
        method: &dyn Restorer,
        observer: Observer,
    ) -> Result<Deblurred> {
        memory::check_imaging(&method.name(), self.shape(), psf.kernel.shape())?;
        let slope = self.slope();
        let channels = std::mem::take(&mut self.channels).into_iter();
        let mut is_overdone = false;
        let mut runs = if psf.verdict == KernelVerdict::Sharp {
            let unchanged =
                |pixels| Ok(Restoration::new(method.name(), filled(pixels)?, Status::Converged, 0));
            channels.map(unchanged).collect::<Result<Vec<_>>>()?
        } else {
            let parts = channels.map(|pixels| self.problem(pixels, psf, slope));
            let (problems, lamps): (Vec<_>, Vec<_>) = parts.collect::<Result<_>>()?;
            let mut runs = method.restore_channels(&problems, observer)?;
            for ((run, problem), lamps) in runs.iter_mut().zip(&problems).zip(lamps) {
                // A method that was given its weights gives the answer that was asked for.
                let chose_its_weights = run.kernel_error.is_some() || run.noise.is_some();
                if psf.trust < 1.0 && chose_its_weights {
                    damp(run, problem.blurred(), psf.trust);
                }
                is_overdone |= psf.verdict == KernelVerdict::Estimated
                    && run.image.std(0.0) > CREDIBLE_CONTRAST * problem.blurred().std(0.0);
                self.finish(run, &lamps, slope)?;
            }
            runs
        };
        runs.iter_mut().for_each(|run| run.notes.extend(psf.notes.iter().cloned()));
        let mut psf = psf.clone();
        if is_overdone {
            psf.warnings.push(
                "The answer has far more contrast than the picture. Unless the scene is one of small lights, \
                 a regular pattern may have misled the search for the kernel. Look at the answer, and try \
                 another edge prior or a smaller size."
                    .into(),
            );
        }
        Ok(Deblurred { channels: runs, psf, light: self.light })
    }

    /// The light for a stored value, in the same range.
    fn decode(&self, value: f64) -> f64 {
        match self.light {
            Light::Stored => value,
            light => self.white * light.decode(value / self.white),
        }
    }

    /// The light that one step of the stored values is worth, at their mean.
    fn slope(&self) -> f64 {
        let known = || self.channels[0].iter().filter(|pixel| !pixel.is_nan());
        if self.light == Light::Stored || known().next().is_none() {
            return 1.0;
        }
        let (mean, step) = (known().sum::<f64>() / known().count() as f64, 1e-3 * self.white);
        (self.decode(mean + step) - self.decode(mean)) / step
    }

    /// One channel in linear light, and the lamps that were taken out of it.
    fn problem(
        &self,
        mut pixels: Array2<f64>,
        psf: &ChosenKernel,
        slope: f64,
    ) -> Result<(ImageProblem, Lamps)> {
        pixels.par_mapv_inplace(|value| self.decode(value));
        let saturation = self.saturation.map(|level| self.decode(level));
        let lamps =
            saturation.map(|level| Lamps::remove(&mut pixels, &psf.kernel, level)).transpose()?;
        let mut problem =
            ImageProblem::with_gaps(pixels, psf.kernel.clone())?.with_kernel_error(psf.error())?;
        if let Some(level) = saturation {
            problem = problem.with_saturation(level);
        }
        if let Some(boundary) = self.boundary {
            problem = problem.with_boundary(boundary);
        }
        if let Some(sd) = self.noise {
            problem = problem.with_noise(sd * slope)?;
        }
        Ok((problem, lamps.unwrap_or_default()))
    }

    /// Puts the lamps back into an answer, and takes it to stored values.
    fn finish(&self, run: &mut Restoration, lamps: &Lamps, slope: f64) -> Result<()> {
        if !run.status.has_answer() || !run.image.iter().all(|pixel| pixel.is_finite()) {
            return Err(Error::no_result(format!(
                "{} broke down, so there is no result",
                run.method
            )));
        }
        if !lamps.is_empty() {
            lamps.put_back(&mut run.image);
            run.notes.push("Fitted the saturated lights apart from the scene behind them.".into());
        }
        if self.light != Light::Stored {
            run.image.par_mapv_inplace(|light| {
                self.white * self.light.encode(light.max(0.0) / self.white)
            });
            run.restate_noise(1.0 / slope);
        }
        Ok(())
    }

    /// The mean light of the channels, without its gaps and bad pixels.
    fn subject(&self) -> Result<Subject> {
        let mut mean = Array2::zeros(self.shape());
        let mut spoilt = Array2::from_elem(self.shape(), false);
        let level = self.saturation.unwrap_or(f64::INFINITY);
        for channel in &self.channels {
            Zip::from(&mut mean).and(&mut spoilt).and(channel).par_for_each(
                |mean, spoilt, &value| {
                    *mean += self.decode(value) / self.channels.len() as f64;
                    *spoilt |= value >= level;
                },
            );
        }
        let mut mean = filled(mean)?;
        let bad = bad_pixels(mean.view());
        interpolate(&mut mean, bad.view());
        spoilt.zip_mut_with(&bad, |spoilt, bad| *spoilt &= !bad);
        Ok(Subject::new(mean, spoilt))
    }
}

/// Keeps only a `share` of the change, since a wrong kernel adds more ripples than it removes blur.
fn damp(run: &mut Restoration, blurred: ArrayView2<f64>, share: f64) {
    run.image.zip_mut_with(&blurred, |new, old| *new = old + share * (*new - old));
    run.notes
        .push(format!("Kept {:.0}% of the change, since the kernel does not fit.", 100.0 * share));
}

/// With the pixels that are NaN interpolated.
fn filled(mut pixels: Array2<f64>) -> Result<Array2<f64>> {
    let missing = pixels.mapv(f64::is_nan);
    if missing.iter().all(|&missing| missing) {
        return Err(Error::invalid("no pixel was measured: each is masked or NaN"));
    }
    if missing.iter().any(|&missing| missing) {
        pixels.mapv_inplace(|pixel| if pixel.is_nan() { 0.0 } else { pixel });
        interpolate(&mut pixels, missing.view());
    }
    Ok(pixels)
}

/// Runs a part of the work that begins at `start` and takes this `share` of it.
fn part<T>(
    observer: &mut Observer,
    start: f64,
    share: f64,
    run: impl FnOnce(Observer) -> Result<T>,
) -> Result<T> {
    let cancel = observer.cancellation();
    let mut report = |done: f64| observer.report(start + share * done);
    let outcome = run(Observer::default().on_progress(&mut report).cancelled_by(&cancel));
    cancel.check().and(outcome)
}
