//! The whole method, on an image that is small enough to restore in one piece.

use ndarray::{Array2, ArrayView2, Zip};

use super::estimate::{Standardisation, background, noise, periodogram};
use super::linear::WienerFilter;
use super::stages::{
    Evidence, Iteration, PlugAndPlay, RichardsonLucy, SparseGradients, Stage, Variant, Work,
    shot_noise, soften,
};
use crate::imaging::Watch;
use crate::operator::{Boundary, Kernel};

/// The work before the first round costs about as much as this many rounds.
const SETUP: usize = 3;

pub(super) struct Tile<'a> {
    pub(super) blurred: ArrayView2<'a, f64>,
    pub(super) kernel: &'a Kernel,
    pub(super) boundary: Boundary,
    pub(super) noise: Option<f64>,
}

/// What a run has to report besides the image.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Diagnostics {
    /// The standard deviation that was used.
    pub(super) noise: f64,
    /// Whether that was raised to the error of rounding the pixels.
    pub(super) rounded: bool,
    /// Whether the noise grows with the brightness.
    pub(super) shot_noise: bool,
    /// Whether the kernel seems to have errors.
    pub(super) kernel_error: bool,
    pub(super) rounds: usize,
    pub(super) stopped: bool,
}

impl Tile<'_> {
    pub(super) fn restore(&self, variant: Variant, mut watch: Watch) -> (Array2<f64>, Diagnostics) {
        let Some(units) = Standardisation::of(self.blurred) else {
            return (self.blurred.to_owned(), Diagnostics::default());
        };
        let picture = units.remove(self.blurred);
        let (mut filter, mut diagnostics) = self.fit(picture.view(), &units);
        let mut start = filter.wiener(true);
        let mut answer = filter.crop(&start).to_owned();
        if variant == Variant::Wiener {
            return (units.apply(answer), Diagnostics { rounds: 1, ..diagnostics });
        }

        let variances = shot_noise::relative_variances(&mut filter, picture.view());
        diagnostics.shot_noise = variances.is_some();
        // Compression can pass for photon noise, but then it passes for a wrong kernel too.
        let is_poisson = diagnostics.shot_noise && !diagnostics.kernel_error;
        let noise = diagnostics.noise / units.spread;
        let evidence = Evidence {
            wiener: answer.view(),
            error: filter.error(&filter.prior_precision()),
            noise,
            kernel: self.kernel,
            boundary: self.boundary,
            floor: background::floor(picture.view(), noise, is_poisson),
            is_poisson,
            kernel_error: diagnostics.kernel_error,
        };
        let stages = evidence.stages();
        let total: usize = stages.iter().map(Stage::rounds).sum();
        let mut linear = None;
        for stage in &stages {
            let variances = variances.as_deref();
            let mut rounds: Box<dyn Iteration> = match stage.work {
                Work::SparseGradients => Box::new(SparseGradients::new(&mut filter, &start)),
                Work::Patches(schedule, floor) => Box::new(PlugAndPlay::new(
                    &mut filter,
                    &start,
                    schedule,
                    floor,
                    variances,
                    variant,
                )),
                Work::RichardsonLucy { floor, .. } => {
                    Box::new(RichardsonLucy::new(&mut filter, picture.view(), floor, noise))
                }
            };
            for _ in 0..stage.rounds() {
                rounds.step();
                diagnostics.rounds += 1;
                watch.report((SETUP + diagnostics.rounds) as f64 / (SETUP + total) as f64);
                if watch.is_active() {
                    let image = units.apply(mix(&answer, rounds.image(), stage.share));
                    if watch.see(diagnostics.rounds, image.view()).is_break() {
                        return (image, Diagnostics { stopped: true, ..diagnostics });
                    }
                }
            }
            let scene = rounds.scene().to_vec();
            drop(rounds);
            if let Work::SparseGradients = stage.work {
                // The Wiener estimate takes the better border.
                let wiener = filter.wiener(false);
                linear = Some(std::mem::replace(&mut answer, filter.crop(&wiener).to_owned()));
                start = if diagnostics.kernel_error { scene.clone() } else { wiener };
            }
            answer = mix(&answer, filter.crop(&scene), stage.share);
        }
        if let Some(linear) = linear.filter(|_| self.boundary == Boundary::Unknown) {
            soften(&mut answer, &linear, &mut filter);
        }
        (units.apply(answer), diagnostics)
    }

    /// Fits the spectra of the scene and of the noise.
    fn fit(
        &self,
        picture: ArrayView2<f64>,
        units: &Standardisation,
    ) -> (WienerFilter, Diagnostics) {
        let mut basis = periodogram::exact_basis(picture.dim(), self.kernel, self.boundary);
        let bins = match &mut basis {
            Some(basis) => periodogram::exact(basis, picture, self.kernel),
            None => periodogram::windowed(picture, self.kernel),
        };
        let given = self.noise.map(|sd| sd / units.spread);
        let energy = self.kernel.weights().pow2().sum();
        let (spectrum, rounded) = noise::fit(&bins, picture, given, basis.is_some(), energy);
        let filter = match basis {
            Some(basis) => WienerFilter::diagonal(
                basis,
                self.kernel,
                picture.iter().copied().collect(),
                &spectrum,
            ),
            None => WienerFilter::padded(picture, self.kernel, self.boundary, &spectrum),
        };
        let (noise, kernel_error) =
            (spectrum.variance().sqrt() * units.spread, spectrum.kernel_error() > 0.0);
        (filter, Diagnostics { noise, kernel_error, rounded, ..Diagnostics::default() })
    }
}

fn mix(old: &Array2<f64>, new: ArrayView2<f64>, share: f64) -> Array2<f64> {
    Zip::from(old).and(new).map_collect(|old, new| old + share * (new - old))
}
