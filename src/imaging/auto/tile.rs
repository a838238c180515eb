//! The whole method, on an image that is small enough to restore in one piece.

use ndarray::{Array2, ArrayView2};

use super::basis::Basis;
use super::canvas::Canvas;
use super::refine::Refinement;
use super::{Variant, darkness, noise, periodogram, photons};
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
pub(super) struct Findings {
    /// The standard deviation that was used.
    pub(super) noise: f64,
    /// Whether that was raised to the error of rounding the pixels.
    pub(super) rounded: bool,
    /// Whether the noise grows with the brightness.
    pub(super) photons: bool,
    /// Whether the kernel seems to have errors.
    pub(super) mismatch: bool,
    pub(super) rounds: usize,
    pub(super) stopped: bool,
}

impl Tile<'_> {
    pub(super) fn restore(&self, variant: Variant, mut watch: Watch) -> (Array2<f64>, Findings) {
        let Some(units) = Units::of(self.blurred) else {
            return (self.blurred.to_owned(), Findings::default());
        };
        let picture = self.blurred.mapv(|pixel| (pixel - units.mean) / units.spread);
        let (picture, kernel) = (picture.view(), self.kernel);

        let mut basis = Basis::exact(picture.dim(), kernel, self.boundary);
        let bins = match &mut basis {
            Some(basis) => periodogram::exact(basis, picture),
            None => periodogram::windowed(picture, kernel),
        };
        let given = self.noise.map(|sd| sd / units.spread);
        let (spectrum, rounded) =
            noise::fit(&bins, picture, given, basis.is_some(), kernel.weights().pow2().sum());
        let mut canvas = match basis {
            Some(basis) => Canvas::closed(basis, picture.iter().copied().collect(), &spectrum),
            None => Canvas::open(picture, kernel, self.boundary, &spectrum),
        };
        let mut findings = Findings {
            noise: spectrum.variance().sqrt() * units.spread,
            mismatch: spectrum.mismatch() > 0.0,
            rounded,
            rounds: 1,
            ..Findings::default()
        };
        let finish =
            |image: Array2<f64>| image.mapv_into(|pixel| pixel * units.spread + units.mean);

        let start = canvas.wiener();
        if variant == Variant::Wiener {
            return (finish(canvas.frame(&start).to_owned()), findings);
        }
        let variances = photons::relative_variances(&mut canvas, picture);
        findings.photons = variances.is_some();
        let floor = darkness::floor(picture, spectrum.variance().sqrt(), findings.photons);
        let mut refinement = Refinement::new(canvas, start, variances, floor, variant);
        for round in 1..=refinement.rounds() {
            refinement.step();
            findings.rounds = round;
            watch.report((round + SETUP) as f64 / (refinement.rounds() + SETUP) as f64);
            if watch.is_active() && watch.see(round, finish(refinement.image()).view()).is_break() {
                findings.stopped = true;
                break;
            }
        }
        (finish(refinement.image()), findings)
    }
}

/// The method works on pixels of mean 0 and variance 1, so the user's units play no part.
struct Units {
    mean: f64,
    spread: f64,
}

impl Units {
    /// `None` for an image that is flat but for rounding, which no blur changes.
    fn of(image: ArrayView2<f64>) -> Option<Self> {
        let first = image[(0, 0)];
        let mean = first + image.fold(0.0, |sum, pixel| sum + (pixel - first)) / image.len() as f64;
        let squares = image.fold(0.0, |sum, pixel| sum + (pixel - mean).powi(2));
        let spread = (squares / image.len() as f64).sqrt();
        (spread > 16.0 * f64::EPSILON * mean.abs()).then_some(Self { mean, spread })
    }
}
