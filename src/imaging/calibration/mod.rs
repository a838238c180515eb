//! Chooses λ from the picture for the methods that have one, and checks the answer that it gives.
//!
//! The noise level is that of `auto`'s Gaussian model. Tikhonov's weight is the one that predicts the
//! noise-free picture best in that model, or the cross-validated one if that is larger: it sees a
//! wrong boundary, but fails where the noise is not white.

mod cross_validation;

use std::f64::consts::PI;

use super::auto::{GaussianModel, Observation, Safeguard, Source};
use super::solve::Model;
use super::{ImageProblem, Restoration};
use crate::Status;

/// The risk is summed over about this many frequencies, which bounds the time.
const SAMPLE: usize = 4000;

/// The picture as differences of size `detail`, blurred, plus noise.
pub(super) struct Calibration {
    /// The best weight of ‖By‖² in that model, (noise/detail)².
    pub(super) weight: f64,
    /// The standard deviation of the noise.
    pub(super) noise: f64,
    source: Source,
    safeguard: Option<Safeguard>,
}

impl Calibration {
    pub(super) fn new(problem: &ImageProblem, model: &mut Model) -> Self {
        let (weight, detail) = cross_validation::weight_and_detail(problem, model);
        let plain =
            Self { weight, noise: detail * weight.sqrt(), source: Source::White, safeguard: None };
        let is_exact = problem.noise() == Some(0.0);
        let fitted = (!is_exact).then(|| GaussianModel::fit(&Observation::of(problem)));
        let Some(mut gaussian) = fitted.flatten() else { return plain };

        let GaussianModel { units, source, .. } = gaussian;
        // Without a basis, the model's noise has a floor that exact data would be smoothed by.
        let (weight, noise) = match gaussian.is_nearly_exact() {
            true => (plain.weight, plain.noise),
            false => {
                let (least_risky, variance) = least_risk(&gaussian, model);
                (weight.max(least_risky), variance.sqrt() * units.spread)
            }
        };
        let filter = &mut gaussian.filter;
        let error = filter.error(&filter.prior_precision()) * units.spread.powi(2);
        let scene = filter.wiener(true);
        let wiener = units.apply(filter.crop(&scene).to_owned());
        Self { weight, noise, source, safeguard: Some(Safeguard { wiener, error }) }
    }

    /// The standard deviation of a difference between neighbours.
    pub(super) fn detail(&self) -> f64 {
        self.noise / self.weight.sqrt()
    }

    /// A quick and rough [`detail`](Self::detail), which is enough to size a step when λ is stated.
    pub(super) fn rough_detail(problem: &ImageProblem, model: &mut Model) -> f64 {
        cross_validation::weight_and_detail(problem, model).1
    }

    /// Records which parameters were `chosen` from the data, and damps an answer that is worse than
    /// the picture.
    pub(super) fn finish(
        &self,
        chosen: &[(&str, f64)],
        problem: &ImageProblem,
        restoration: &mut Restoration,
    ) {
        let is_estimated = problem.noise().is_none();
        let article = if is_estimated { "an estimated" } else { "a" };
        restoration.noise = is_estimated.then_some(self.noise);
        for (name, value) in chosen {
            restoration.notes.push(format!(
                "Chose {name} = {value:.3e} from the picture, for {article} noise level of {:.3e}.",
                self.noise
            ));
        }
        if self.source == Source::Coloured {
            restoration.notes.push(Source::COLOURED_NOTE.into());
        }
        // A run that its observer stopped ends with the iterate that it saw.
        if let Some(safeguard) =
            self.safeguard.as_ref().filter(|_| restoration.status != Status::Stopped)
        {
            let share = safeguard.damp(&mut restoration.image, problem.blurred());
            restoration.notes.extend(share.map(Safeguard::note));
        }
    }
}

/// The weight whose answer y has the least expected ‖Ay − Ax‖², and the noise's variance at the
/// frequencies that it half keeps, where the noise matters most.
fn least_risk(gaussian: &GaussianModel, model: &Model) -> (f64, f64) {
    let filter = &gaussian.filter;
    let stride = (filter.noise.len() / SAMPLE) | 1;
    let term = |(i, (v, u)): (usize, (f64, f64))| {
        let gain = filter.response[i].norm_sqr();
        let roughness = 4.0 * ((PI * v).sin().powi(2) + (PI * u).sin().powi(2));
        (gain / roughness, gain * filter.signal[i], filter.noise[i])
    };
    let terms: Vec<_> =
        filter.basis.frequencies().enumerate().skip(1).step_by(stride).map(term).collect();
    let risk = |weight: f64| -> f64 {
        let of = |&(ratio, signal, noise): &(f64, f64, f64)| {
            (weight * weight * signal + ratio * ratio * noise) / (ratio + weight).powi(2)
        };
        terms.iter().map(of).sum()
    };
    let risks = cross_validation::weights(model).map(|weight| (weight, risk(weight)));
    let (weight, _) = risks.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a range of weights");
    let (mut sum, mut total) = (0.0, 0.0);
    for &(ratio, _, noise) in &terms {
        let share = ratio / (ratio + weight).powi(2);
        (sum, total) = (sum + share * noise, total + share);
    }
    (weight, if total > 0.0 { sum / total } else { gaussian.noise * gaussian.noise })
}
