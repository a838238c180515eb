//! The whole method, on an image that is small enough to restore in one piece.

use ndarray::{Array2, ArrayView2, Zip};

use super::basis::Basis;
use super::canvas::Canvas;
use super::counts::Counts;
use super::edges::{Edges, soften};
use super::plan::{Evidence, Stage, Work};
use super::refine::Refinement;
use super::rounds::Rounds;
use super::units::Units;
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
        let picture = units.remove(self.blurred);
        let (mut canvas, mut findings) = self.fit(picture.view(), &units);
        let mut start = canvas.wiener(true);
        let mut answer = canvas.frame(&start).to_owned();
        if variant == Variant::Wiener {
            return (units.apply(answer), Findings { rounds: 1, ..findings });
        }

        let variances = photons::relative_variances(&mut canvas, picture.view());
        findings.photons = variances.is_some();
        // Compression can pass for photon noise, but then it passes for a wrong kernel too.
        let is_counted = findings.photons && !findings.mismatch;
        let noise = findings.noise / units.spread;
        let evidence = Evidence {
            wiener: answer.view(),
            error: canvas.error(&canvas.prior_trust()),
            noise,
            kernel: self.kernel,
            boundary: self.boundary,
            floor: darkness::floor(picture.view(), noise, is_counted),
            is_counted,
            mismatch: findings.mismatch,
        };
        let stages = evidence.stages();
        let total: usize = stages.iter().map(Stage::rounds).sum();
        let mut linear = None;
        for stage in &stages {
            let variances = variances.as_deref();
            let mut rounds: Box<dyn Rounds> = match stage.work {
                Work::Edges => Box::new(Edges::new(&mut canvas, &start)),
                Work::Patches(schedule, floor) => Box::new(Refinement::new(
                    &mut canvas,
                    &start,
                    schedule,
                    floor,
                    variances,
                    variant,
                )),
                Work::Counts { floor, .. } => {
                    Box::new(Counts::new(&mut canvas, picture.view(), floor, noise))
                }
            };
            for _ in 0..stage.rounds() {
                rounds.step();
                findings.rounds += 1;
                watch.report((SETUP + findings.rounds) as f64 / (SETUP + total) as f64);
                if watch.is_active() {
                    let image = units.apply(mix(&answer, rounds.image(), stage.share));
                    if watch.see(findings.rounds, image.view()).is_break() {
                        return (image, Findings { stopped: true, ..findings });
                    }
                }
            }
            let scene = rounds.scene().to_vec();
            drop(rounds);
            if let Work::Edges = stage.work {
                // The Wiener estimate takes the better border.
                let wiener = canvas.wiener(false);
                linear = Some(std::mem::replace(&mut answer, canvas.frame(&wiener).to_owned()));
                start = if findings.mismatch { scene.clone() } else { wiener };
            }
            answer = mix(&answer, canvas.frame(&scene), stage.share);
        }
        if let Some(linear) = linear.filter(|_| self.boundary == Boundary::Unknown) {
            soften(&mut answer, &linear, &mut canvas);
        }
        (units.apply(answer), findings)
    }

    /// Fits the spectra of the scene and of the noise.
    fn fit(&self, picture: ArrayView2<f64>, units: &Units) -> (Canvas, Findings) {
        let mut basis = Basis::exact(picture.dim(), self.kernel, self.boundary);
        let bins = match &mut basis {
            Some(basis) => periodogram::exact(basis, picture),
            None => periodogram::windowed(picture, self.kernel),
        };
        let given = self.noise.map(|sd| sd / units.spread);
        let energy = self.kernel.weights().pow2().sum();
        let (spectrum, rounded) = noise::fit(&bins, picture, given, basis.is_some(), energy);
        let canvas = match basis {
            Some(basis) => Canvas::closed(basis, picture.iter().copied().collect(), &spectrum),
            None => Canvas::open(picture, self.kernel, self.boundary, &spectrum),
        };
        let (noise, mismatch) =
            (spectrum.variance().sqrt() * units.spread, spectrum.mismatch() > 0.0);
        (canvas, Findings { noise, mismatch, rounded, ..Findings::default() })
    }
}

fn mix(old: &Array2<f64>, new: ArrayView2<f64>, share: f64) -> Array2<f64> {
    Zip::from(old).and(new).map_collect(|old, new| old + share * (new - old))
}
