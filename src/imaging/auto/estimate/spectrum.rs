//! Fits the spectra of the sharp image and of the noise to the blurred image's periodogram.
//!
//! The model is power = (|H|² + κ)·S + σ², where H is the kernel's gain and κ stands for errors in the
//! kernel. log S is a power law plus a smooth function on a polar grid. Fisher scoring maximises
//! Whittle's likelihood.

use super::periodogram::{Bin, Polar};
use super::scoring::Score;

const RINGS: usize = 13;
const SECTORS: usize = 8;
const KNOTS: usize = RINGS * SECTORS;
/// The places of log σ² and log κ among the unknowns, after the knots.
const NOISE: usize = KNOTS;
const KERNEL_ERROR: usize = KNOTS + 1;
const UNKNOWNS: usize = KNOTS + 2;

/// Real spectra are rougher than the model, so no bin counts as more samples than this.
const HEAVIEST_BIN: f64 = 100.0;
/// The penalties on differences of log S round a ring, between rings, and on their change.
const ROUND: f64 = 1.5;
const OUTWARD: f64 = 0.7;
const BENDING: f64 = 1.0;
/// Errors of the kernel are believed if they gain this much log-likelihood, plus a SHARE of the misfit.
const EVIDENCE: f64 = 10.0;
const SHARE: f64 = 0.08;
/// κ is at most this many times the kernel's sum of squares.
const ROUGHEST: f64 = 1.0;
/// It leaves at least this share of the white noise that was fitted without it.
const KEPT: f64 = 0.3;
/// A step that gains less log-likelihood than this is the last.
const ENOUGH: f64 = 0.5;

/// What is known of the noise's variance.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Variance {
    Given(f64),
    AtLeast(f64),
}

/// The fitted spectra.
#[derive(Clone, Debug)]
pub(crate) struct Spectrum {
    logs: [f64; UNKNOWNS],
}

impl Spectrum {
    /// `energy` is the kernel's sum of squares, and κ is at least `stated_error` times that.
    pub(crate) fn fit(bins: &[Bin], variance: Variance, energy: f64, stated_error: f64) -> Self {
        let (Variance::Given(least) | Variance::AtLeast(least)) = variance;
        let mut free = [true; UNKNOWNS];
        (free[NOISE], free[KERNEL_ERROR]) = (matches!(variance, Variance::AtLeast(_)), false);
        let mut plain = Self::guess(bins, least, free[NOISE]);
        let misfit = plain.improve(bins, &free, least, [0.0; 2]);

        let errors = [stated_error, ROUGHEST.max(stated_error)].map(|share| share * energy);
        let mut flawed = plain.clone();
        (flawed.logs[KERNEL_ERROR], free[KERNEL_ERROR]) =
            ((ROUGHEST * energy / 30.0).max(errors[0]).ln(), true);
        let least = least.max(KEPT * plain.variance());
        let gain = misfit - flawed.improve(bins, &free, least, errors);
        if stated_error > 0.0 || gain > EVIDENCE + SHARE * misfit { flawed } else { plain }
    }

    /// The variance σ² of the white noise.
    pub(crate) fn variance(&self) -> f64 {
        self.logs[NOISE].exp()
    }

    /// The share κ of the sharp image's power that errors in the kernel turn into noise.
    pub(crate) fn kernel_error(&self) -> f64 {
        self.logs[KERNEL_ERROR].exp()
    }

    /// The sharp image's power S.
    pub(crate) fn signal(&self, frequency: (f64, f64)) -> f64 {
        let place = Polar::new(frequency);
        self.excess(&corners(place)) * place.typical
    }

    fn excess(&self, corners: &[(usize, f64); 4]) -> f64 {
        let log: f64 = corners.iter().map(|&(knot, weight)| weight * self.logs[knot]).sum();
        // Single precision is quicker, and its range is ample for a picture of variance 1.
        (log.clamp(-80.0, 80.0) as f32).exp().into()
    }

    /// A plain power law, and the noise from the twentieth of the frequencies that hold least signal.
    fn guess(bins: &[Bin], least: f64, estimate: bool) -> Self {
        let mut sorted = bins.to_vec();
        sorted.sort_by(|a, b| a.passed.total_cmp(&b.passed));
        let total: f64 = bins.iter().map(|bin| bin.count).sum();
        let (mut count, mut power) = (1e-9, 0.0);
        for bin in sorted.iter().take_while(|_| estimate) {
            (count, power) = (count + bin.count, power + bin.count * bin.power);
            if count > total / 20.0 {
                break;
            }
        }
        let loud = &sorted[sorted.len() * 9 / 10..];
        let level: f64 = loud.iter().map(|bin| ((bin.power + least) / bin.passed).ln()).sum();
        let mut logs = [level / loud.len().max(1) as f64; UNKNOWNS];
        (logs[NOISE], logs[KERNEL_ERROR]) = ((power / count).max(least).ln(), f64::NEG_INFINITY);
        Self { logs }
    }

    /// Takes scoring steps on the `free` unknowns until they stop paying, and returns the misfit.
    /// σ² stays above `least`, and κ between the `errors`.
    fn improve(
        &mut self,
        bins: &[Bin],
        free: &[bool; UNKNOWNS],
        least: f64,
        errors: [f64; 2],
    ) -> f64 {
        let [lowest, highest] = errors.map(f64::ln);
        let mut current = self.score(bins);
        let mut damping = 0.1;
        for _ in 0..60 {
            let mut free = *free;
            free[NOISE] &= self.logs[NOISE] > least.ln() || current.slope[NOISE] > 0.0;
            free[KERNEL_ERROR] &= match current.slope[KERNEL_ERROR] > 0.0 {
                true => self.logs[KERNEL_ERROR] < highest,
                false => self.logs[KERNEL_ERROR] > lowest,
            };
            let mut trial = self.clone();
            for (log, step) in trial.logs.iter_mut().zip(current.step(&free, damping)) {
                *log += step.clamp(-2.0, 2.0);
            }
            trial.logs[NOISE] = trial.logs[NOISE].max(least.ln());
            trial.logs[KERNEL_ERROR] = trial.logs[KERNEL_ERROR].clamp(lowest, highest);
            let next = trial.score(bins);
            let gain = current.misfit - next.misfit;
            if gain > 0.0 {
                (*self, current, damping) = (trial, next, damping / 4.0);
            } else {
                damping = 10.0 * damping + 1.0;
            }
            if gain.abs() < ENOUGH {
                break;
            }
        }
        current.misfit
    }

    fn score(&self, bins: &[Bin]) -> Score {
        let mut score = Score::new(UNKNOWNS);
        let (variance, kernel_error) = (self.variance(), self.kernel_error());
        for bin in bins {
            let corners = corners(bin.place);
            let excess = self.excess(&corners);
            let stray = excess * kernel_error * bin.place.typical;
            let signal = excess * bin.passed + stray;
            let expected = signal + variance;
            let ratio = (bin.power / expected).max(1e-6);
            let weight = bin.count / (1.0 + bin.count / HEAVIEST_BIN);
            let [a, b, c, d] = corners.map(|(knot, share)| (knot, share * signal / expected));
            let terms =
                [a, b, c, d, (NOISE, variance / expected), (KERNEL_ERROR, stray / expected)];
            score.add(&terms, weight, ratio - 1.0, ratio - 1.0 - ratio.ln());
        }
        let mut smooth = |terms: &[(usize, f64)], weight: f64| {
            let value: f64 = terms.iter().map(|&(knot, factor)| factor * self.logs[knot]).sum();
            score.add(terms, weight, -value, value * value / 2.0);
        };
        for knot in 0..KNOTS {
            smooth(&[(knot, 1.0), (knot - knot % SECTORS + (knot + 1) % SECTORS, -1.0)], ROUND);
            if knot >= SECTORS {
                smooth(&[(knot, 1.0), (knot - SECTORS, -1.0)], OUTWARD);
            }
            if knot >= 2 * SECTORS {
                smooth(&[(knot, 1.0), (knot - SECTORS, -2.0), (knot - 2 * SECTORS, 1.0)], BENDING);
            }
        }
        score
    }
}

/// The four knots round a frequency, with their bilinear weights.
fn corners(place: Polar) -> [(usize, f64); 4] {
    let (radius, angle) =
        (place.radius.min(1.0 - 1e-9) * (RINGS - 1) as f64, place.angle * SECTORS as f64);
    let (ring, sector) = (radius as usize, angle as usize);
    let (out, round) = (radius - ring as f64, angle - sector as f64);
    let knot = |i: usize, j: usize| (ring + i) * SECTORS + (sector + j) % SECTORS;
    [
        (knot(0, 0), (1.0 - out) * (1.0 - round)),
        (knot(0, 1), (1.0 - out) * round),
        (knot(1, 0), out * (1.0 - round)),
        (knot(1, 1), out * round),
    ]
}
