//! The Gaussian model of a picture. Its noise level is the one estimate that every method uses.

use ndarray::{Array2, ArrayView2, Zip};

use super::wiener::WienerFilter;
use crate::imaging::ImageProblem;
use crate::imaging::auto::estimate::noise::{self, Knowledge, Source};
use crate::imaging::auto::estimate::{Standardisation, periodogram, seam};
use crate::imaging::pixels::{Reading, grey_level};
use crate::operator::{Boundary, Kernel};
use crate::random::Rng;

/// Interpolated gaps look like noise, so the model is fitted again to its own guess at them. Each
/// pass costs a fit, and later ones matter only if more than this share of the pixels is missing.
const REFITS: [(usize, f64); 2] = [(1, 0.0), (2, 0.02)];

/// A picture or a tile of one, and what is known of its making.
#[derive(Clone, Copy)]
pub(crate) struct Observation<'a> {
    pub(crate) blurred: ArrayView2<'a, f64>,
    pub(crate) readings: Option<ArrayView2<'a, Reading>>,
    pub(crate) kernel: &'a Kernel,
    pub(crate) boundary: Boundary,
    pub(crate) noise: Option<f64>,
    pub(crate) kernel_error: f64,
}

impl<'a> Observation<'a> {
    pub(crate) fn of(problem: &'a ImageProblem) -> Self {
        let stated = problem.boundary().filter(|_| !Self::refutes_boundary(problem));
        Self {
            blurred: problem.blurred(),
            readings: problem.readings(),
            kernel: problem.kernel(),
            boundary: stated.unwrap_or(Boundary::Unknown),
            noise: problem.noise(),
            kernel_error: problem.kernel_error(),
        }
    }

    /// Whether the picture cannot have the boundary that is stated.
    pub(crate) fn refutes_boundary(problem: &ImageProblem) -> bool {
        problem.boundary() == Some(Boundary::Periodic)
            && seam::has_seam(problem.blurred(), problem.kernel())
    }

    fn grey_level(&self, spread: f64) -> f64 {
        let Some(readings) = self.readings else {
            return grey_level(self.blurred.iter(), spread);
        };
        let measured =
            self.blurred.iter().zip(readings).filter(|pixel| *pixel.1 == Reading::Measured);
        grey_level(measured.map(|pixel| pixel.0), spread)
    }
}

pub(crate) struct GaussianModel {
    pub(crate) units: Standardisation,
    /// In those units, as is all below.
    pub(crate) picture: Array2<f64>,
    pub(crate) filter: WienerFilter,
    /// The noise's standard deviation, and what set it.
    pub(crate) noise: f64,
    pub(crate) source: Source,
    /// The kernel's squared error over its sum of squares, or 0 if it seems exact.
    pub(crate) kernel_error: f64,
}

impl GaussianModel {
    /// `None` for a flat picture.
    pub(crate) fn fit(observation: &Observation) -> Option<Self> {
        let units = Standardisation::of(observation.blurred)?;
        let picture = units.remove(observation.blurred);
        let mut model = Self::fit_to(picture, observation, units);
        let Some(readings) = observation.readings else { return Some(model) };

        let unmeasured = readings.iter().filter(|&&reading| reading != Reading::Measured).count();
        let share = unmeasured as f64 / readings.len() as f64;
        let passes = REFITS.iter().filter(|refit| share > refit.1).map(|refit| refit.0).sum();
        let mut rng = Rng::new(0);
        for _ in 0..passes {
            model.filter.wiener(true);
            // A guess has no noise of its own, and without any the estimate would sink with each pass.
            let completed = model.filter.completed();
            Zip::from(&mut model.picture).and(&completed).and(readings).for_each(
                |pixel, guess, &reading| {
                    if reading != Reading::Measured {
                        *pixel = guess + model.noise * rng.normal();
                    }
                },
            );
            model = Self::fit_to(model.picture, observation, units);
        }
        Some(model)
    }

    /// Whether the noise is at or below the least level that an unknown border can be solved for.
    pub(crate) fn is_nearly_exact(&self) -> bool {
        self.noise < 1.01 * noise::LEAST_PADDED && self.kernel_error == 0.0
    }

    fn fit_to(picture: Array2<f64>, observation: &Observation, units: Standardisation) -> Self {
        let Observation { kernel, boundary, .. } = *observation;
        let mut basis = periodogram::exact_basis(picture.dim(), kernel, boundary);
        let bins = match &mut basis {
            Some(basis) => periodogram::exact(basis, picture.view(), kernel),
            None => periodogram::windowed(picture.view(), kernel),
        };
        let knowledge = Knowledge {
            noise: observation.noise.map(|sd| sd / units.spread),
            grey_level: observation.grey_level(units.spread) / units.spread,
            is_diagonal: basis.is_some(),
            kernel_energy: kernel.weights().pow2().sum(),
            kernel_error: observation.kernel_error,
        };
        let (spectrum, source) = noise::fit(&bins, picture.view(), &knowledge);
        let mut filter = match basis {
            Some(basis) => {
                WienerFilter::diagonal(basis, kernel, picture.iter().copied().collect(), &spectrum)
            }
            None => WienerFilter::padded(picture.view(), kernel, boundary, &spectrum),
        };
        observation.readings.into_iter().for_each(|readings| filter.set_readings(readings));
        let (noise, kernel_error) =
            (spectrum.variance().sqrt(), spectrum.kernel_error() / knowledge.kernel_energy);
        Self { units, picture, filter, noise, source, kernel_error }
    }
}
