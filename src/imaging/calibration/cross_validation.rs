//! Tikhonov's weight by generalised cross-validation (Golub, Heath, Wahba 1979).
//!
//! The Tikhonov filter with weight w keeps the share r/(r + w) of a coefficient, where r is the ratio
//! of its eigenvalues in AᵀA and BᵀB. A histogram over r therefore scores every w at little cost.

use std::f64::consts::FRAC_PI_2;

use ndarray::ArrayView2;

use crate::imaging::ImageProblem;
use crate::imaging::solve::{Model, System};
use crate::linalg::peak;
use crate::operator::Spectral;

/// Bins are the top bits of r, which gives eight to each power of two.
const DROPPED_BITS: u32 = 49;
/// The range of log₂ w. Below it rounding would show, and conjugate gradients would crawl.
const LOWEST: f64 = -36.0;
const LOWEST_ITERATIVE: f64 = -20.0;
const HIGHEST: f64 = 10.0;

/// The weights that are tried, eight to each power of two.
pub(super) fn weights(model: &Model) -> impl DoubleEndedIterator<Item = f64> + use<> {
    let lowest = if model.is_diagonal() { LOWEST } else { LOWEST_ITERATIVE };
    (0..=(8.0 * (HIGHEST - lowest)) as usize).map(move |k| libm::exp2(lowest + k as f64 / 8.0))
}

/// The best weight of ‖By‖², and the standard deviation of a difference between neighbours. The
/// weight is (noise/detail)², and follows the noise level if that is stated.
pub(super) fn weight_and_detail(problem: &ImageProblem, model: &mut Model) -> (f64, f64) {
    let bins = histogram(problem, model);
    let fits = weights(model).map(|weight| Fit::new(&bins, weight));
    let best = fits.min_by(|a, b| a.score().total_cmp(&b.score())).expect("a range of weights");

    // A flat picture has neither noise nor detail, and any positive values will do.
    let floor = (f64::EPSILON * peak(&model.data)).max(1e-120);
    let Some(noise) = problem.noise() else {
        let residual = (best.residual / best.freedom).sqrt().max(floor);
        return (best.weight, residual / best.weight.sqrt());
    };
    let detail = (best.roughness / best.fitted).sqrt().max(floor);
    let lowest = weights(model).next().expect("a range of weights");
    ((noise / detail).powi(2).clamp(lowest, libm::exp2(HIGHEST)), detail)
}

#[derive(Clone, Copy, Default)]
struct Bin {
    count: f64,
    ratios: f64,
    power: f64,
}

fn histogram(problem: &ImageProblem, model: &mut Model) -> Vec<Bin> {
    let mut bins = vec![Bin::default(); 1 << (63 - DROPPED_BITS)];
    let add = |blur: f64, slope: f64, power: f64| {
        if slope > 0.0 {
            let bin = &mut bins[((blur / slope).to_bits() >> DROPPED_BITS) as usize];
            *bin = Bin {
                count: bin.count + 1.0,
                ratios: bin.ratios + blur / slope,
                power: bin.power + power,
            };
        }
    };
    if model.is_diagonal() {
        let image = model.start();
        model.spectral.powers(image, add);
    } else {
        Spectral::periodic(problem.kernel(), problem.shape())
            .powers(tapered(problem.blurred()), add);
    }
    bins.retain(|bin| bin.count > 0.0);
    bins
}

/// The image less its mean, faded out toward the border so that the boundary does not matter, and
/// scaled to keep the power of white noise.
fn tapered(image: ArrayView2<f64>) -> Vec<f64> {
    let window = |length: usize| -> Vec<f64> {
        let depth = |k: usize| (k.min(length - 1 - k) as f64 + 0.5) / length as f64;
        let fade = |k: usize| libm::sin(FRAC_PI_2 * (depth(k) / 0.35).min(1.0)).powi(2);
        let power = (0..length).map(|k| fade(k).powi(2)).sum::<f64>() / length as f64;
        (0..length).map(|k| fade(k) / power.sqrt()).collect()
    };
    let (down, across, mean) =
        (window(image.nrows()), window(image.ncols()), image.mean().unwrap_or(0.0));
    image.indexed_iter().map(|((i, j), pixel)| (pixel - mean) * down[i] * across[j]).collect()
}

/// The Tikhonov answer y for one weight, and the matrix H that takes b to Ay.
#[derive(Default)]
struct Fit {
    weight: f64,
    /// ‖Ay − b‖².
    residual: f64,
    /// ‖By‖².
    roughness: f64,
    /// tr H.
    fitted: f64,
    /// tr (I − H).
    freedom: f64,
}

impl Fit {
    fn new(bins: &[Bin], weight: f64) -> Self {
        let mut fit = Self { weight, ..Self::default() };
        for bin in bins {
            let ratio = bin.ratios / bin.count;
            let (kept, lost) = (ratio / (ratio + weight), weight / (ratio + weight));
            fit.residual += lost * lost * bin.power;
            fit.roughness += kept / (ratio + weight) * bin.power;
            fit.fitted += kept * bin.count;
            fit.freedom += lost * bin.count;
        }
        fit
    }

    fn score(&self) -> f64 {
        self.residual / (self.freedom * self.freedom)
    }
}
