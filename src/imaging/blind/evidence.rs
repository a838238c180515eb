//! How well a kernel explains a picture, judged without the sharp scene.
//!
//! A kernel gives a filter that whitens the picture and undoes the kernel's phase. Under the right
//! one the result has sparse gradients. The cost is minus the log-likelihood of a pixel under a
//! heavy-tailed law of those gradients, with the filter's determinant.

use ndarray::{Array2, ArrayView2, s};

use super::level::Level;
use super::weights::point;
use crate::operator::Operator;

/// How much better a kernel explains the picture than no blur does, in nats for each pixel.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gain {
    /// For a scene whose power falls with the square of the frequency, as a photograph's does.
    pub(super) natural: f64,
    /// For a scene with any power that is the same in all directions. That forgives softness.
    pub(super) isotropic: f64,
}

impl Gain {
    pub(super) fn beats(self, other: Self, margin: Self) -> bool {
        self.natural > other.natural + margin.natural
            && self.isotropic > other.isotropic + margin.isotropic
    }
}

const RINGS: usize = 12;

pub(super) struct Evidence {
    level: Level,
    margin: usize,
    belief: Array2<f64>,
    /// The two costs without a blur.
    sharp: Gain,
}

impl Evidence {
    /// For kernels of up to `side` pixels. Only pixels with a positive `belief` count.
    pub(super) fn new(picture: ArrayView2<f64>, belief: Array2<f64>, side: usize) -> Self {
        let margin = (side / 3).max(4).min(picture.nrows().min(picture.ncols()) / 4);
        let level = Level::new(picture, side);
        let mut evidence = Self { level, margin, belief, sharp: Gain::default() };
        let Gain { natural, isotropic } = evidence.gain(point(1).view());
        Self { sharp: Gain { natural: -natural, isotropic: -isotropic }, ..evidence }
    }

    pub(super) fn gain(&mut self, weights: ArrayView2<f64>) -> Gain {
        let original = (self.level.pixels.clone(), self.level.data.clone());
        self.level.set_kernel(weights);
        let damping = self.likeliest_damping();
        let (flat, mut scene) = (vec![0.0; 2 * original.0.len()], original.0.clone());
        for _ in 0..3 {
            self.level.solve(&flat, damping, &mut scene);
            self.level.extend(&scene);
        }
        let powers = self.level.response.iter().zip(&self.level.curvature);
        let mut gains: Vec<_> =
            powers.map(|(gain, bend)| (gain.norm_sqr() + damping * bend).sqrt().recip()).collect();
        let (natural, whitened) = self.cost(&gains);
        self.level_rings(whitened, &mut gains);
        let (isotropic, _) = self.cost(&gains);
        (self.level.pixels, self.level.data) = original;
        Gain { natural: self.sharp.natural - natural, isotropic: self.sharp.isotropic - isotropic }
    }

    /// The ratio of the noise's power to that of the scene's gradients, by Whittle's likelihood.
    fn likeliest_damping(&self) -> f64 {
        /// Less than this would let small errors of a kernel decide.
        const LEAST: f64 = 0.03;
        let Level { response, curvature, data, .. } = &self.level;
        let cost = |damping: f64| {
            let sample = (1..data.len()).step_by(5);
            let powers: Vec<_> =
                sample.clone().map(|i| response[i].norm_sqr() + damping * curvature[i]).collect();
            let ratios =
                sample.zip(&powers).map(|(i, power)| data[i].norm_sqr() * curvature[i] / power);
            ratios.sum::<f64>().ln() + mean_log(&powers, 0.0)
        };
        let dampings = (0..14).map(|step| LEAST * 2_f64.powi(step));
        let costs = dampings.map(|damping| (damping, cost(damping)));
        costs.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(LEAST, |(damping, _)| damping)
    }

    /// The cost under the filter with these gains, and the gradients that it gives inside the margin.
    fn cost(&mut self, gains: &[f64]) -> (f64, Vec<f64>) {
        /// Squared gradients below this share of their geometric mean count alike.
        const FLOOR: f64 = 0.3;
        let Level { fourier, response, pixels, differences, grid, seen, .. } = &mut self.level;
        let mut scene = pixels.clone();
        Level::filter(fourier, &mut scene, |i, value| {
            // The offset gives a phase to a response that has vanished.
            let phase = response[i].conj() + 1e-4;
            value * phase * (gains[i] / (phase.norm_sqr() + 1e-30).sqrt())
        });
        let mut field = vec![0.0; 2 * scene.len()];
        differences.apply(&scene, &mut field);
        let inner = self
            .belief
            .slice(s![self.margin..seen.0 - self.margin, self.margin..seen.1 - self.margin]);
        let (mut kept, mut squares) = (vec![0.0; field.len()], Vec::new());
        for ((i, j), _) in inner.indexed_iter().filter(|&(_, &belief)| belief > 0.0) {
            let across = (i + self.margin) * grid.1 + j + self.margin;
            let down = across + scene.len();
            (kept[across], kept[down]) = (field[across], field[down]);
            squares.push(field[across].powi(2) + field[down].powi(2));
        }
        let floor = FLOOR * mean_log(&squares, 1e-12).exp();
        (0.5 * mean_log(&squares, floor) - mean_log(gains, 0.0), kept)
    }

    /// Divides the gains by the size of the gradients' spectrum in each ring of frequencies.
    fn level_rings(&mut self, field: Vec<f64>, gains: &mut [f64]) {
        let place = |bend: f64| (bend / 8.0).sqrt().sqrt() * RINGS as f64;
        let (mut powers, mut counts) = ([1e-30; RINGS], [1e-30; RINGS]);
        for half in field.chunks(field.len() / 2) {
            for (value, &bend) in
                self.level.fourier.forward(half.to_vec()).iter().zip(&self.level.curvature)
            {
                let ring = (place(bend) as usize).min(RINGS - 1);
                powers[ring] += value.norm_sqr();
                counts[ring] += 1.0;
            }
        }
        let factors: [f64; RINGS] =
            std::array::from_fn(|ring| (counts[ring] / powers[ring]).sqrt());
        for (gain, &bend) in gains.iter_mut().zip(&self.level.curvature) {
            let place = (place(bend) - 0.5).clamp(0.0, RINGS as f64 - 1.001);
            let ring = place as usize;
            *gain *= (factors[ring] + place.fract() * (factors[ring + 1] - factors[ring]))
                / factors[RINGS / 2];
        }
    }
}

/// The mean of ln(value + `floor`).
fn mean_log(values: &[f64], floor: f64) -> f64 {
    // One logarithm for each product of a few, since they are the slow part.
    let products =
        values.chunks(4).map(|few| few.iter().map(|value| value + floor).product::<f64>());
    products.map(f64::ln).sum::<f64>() / values.len().max(1) as f64
}
