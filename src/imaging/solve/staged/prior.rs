//! What is sparse, and the prox that makes it so.

use crate::linalg::{Excess, excess, larger, shrink, vectorised};
use crate::operator::{Differences, Operator};
use crate::penalty::{H1, H2, Penalty};

/// The ε of the weights ε/(|x| + ε), as a share of the image's range.
const SOFTNESS: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Prior {
    pub(crate) domain: Domain,
    pub(crate) shrinkage: Shrinkage,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Domain {
    /// Each difference by itself.
    Gradient,
    /// The length of each pixel's pair of differences.
    GradientLength,
    Wavelets,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shrinkage {
    L1,
    H1,
    H2,
    /// ℓ1 with less weight where the last answer was large (Candès, Wakin, Boyd 2008). `spread` is
    /// the share of that size which comes from the neighbours, through `passes` steps of diffusion.
    Reweighted {
        spread: f64,
        passes: usize,
    },
}

impl Prior {
    pub(crate) const TV: Self = Self::on_gradient(Shrinkage::L1);
    pub(crate) const ISOTROPIC_TV: Self =
        Self { domain: Domain::GradientLength, shrinkage: Shrinkage::L1 };
    pub(crate) const REWEIGHTED: Self =
        Self::on_gradient(Shrinkage::Reweighted { spread: 0.0, passes: 0 });

    pub(crate) const fn on_gradient(shrinkage: Shrinkage) -> Self {
        Self { domain: Domain::Gradient, shrinkage }
    }

    /// The name of the method that minimises it.
    pub(crate) fn name(self) -> &'static str {
        match (self.domain, self.shrinkage) {
            (Domain::Wavelets, Shrinkage::H1) => "h1-wavelet",
            (Domain::Wavelets, Shrinkage::H2) => "h2-wavelet",
            (Domain::Wavelets, _) => "l1-wavelet",
            (_, Shrinkage::H1) => "h1-gradient",
            (_, Shrinkage::H2) => "h2-gradient",
            (_, Shrinkage::Reweighted { .. }) => "reweighted-tv",
            (Domain::Gradient, Shrinkage::L1) => "tv",
            (Domain::GradientLength, Shrinkage::L1) => "tv-isotropic",
        }
    }

    pub(crate) fn is_convex(self) -> bool {
        self.shrinkage == Shrinkage::L1
    }

    pub(crate) fn is_ratio(self) -> bool {
        matches!(self.shrinkage, Shrinkage::H1 | Shrinkage::H2)
    }

    /// The ℓ1 norm in the same domain.
    pub(crate) fn relaxed(self) -> Self {
        Self { shrinkage: Shrinkage::L1, ..self }
    }
}

/// The prox of a prior, with what it carries from one iteration to the next.
#[derive(Clone, Default)]
pub(super) struct Prox {
    /// The prox's index over its threshold, and so λ over the ℓ1 weight that shrinks as much.
    pub(super) index_ratio: f64,
    weights: Vec<f64>,
    sizes: Vec<f64>,
    shrunk: Vec<f64>,
    scratch: Vec<f64>,
}

impl Prox {
    /// Shrinks `values` by the threshold. They come in `parts` equal runs, whose corresponding
    /// entries shrink as one: a complex number, or a pair of differences.
    pub(super) fn apply(
        &mut self,
        shrinkage: Shrinkage,
        values: &mut [f64],
        parts: usize,
        threshold: f64,
    ) {
        if parts == 1 {
            return self.shrink(shrinkage, values, threshold);
        }
        lengths(values, parts, &mut self.sizes);
        let mut shrunk = std::mem::take(&mut self.shrunk);
        shrunk.clone_from(&self.sizes);
        self.shrink(shrinkage, &mut shrunk, threshold);
        divide(&mut shrunk, &self.sizes);
        values.chunks_mut(shrunk.len()).for_each(|part| multiply(part, &shrunk));
        self.shrunk = shrunk;
    }

    fn shrink(&mut self, shrinkage: Shrinkage, values: &mut [f64], threshold: f64) {
        let penalty: &dyn Penalty = match shrinkage {
            Shrinkage::L1 => return shrink(values, threshold, 1.0),
            Shrinkage::Reweighted { .. } => {
                return shrink_weighted(values, &self.weights, threshold);
            }
            Shrinkage::H1 => &H1,
            Shrinkage::H2 => &H2,
        };
        let kept = excess(values, 1.0, threshold);
        if kept.count == 0.0 {
            return values.fill(0.0);
        }
        self.index_ratio = index_ratio(shrinkage, &kept);
        penalty.prox(values, self.index_ratio * threshold, &mut self.scratch);
    }

    /// Takes the weights, or a first index, from an answer's `values`.
    pub(super) fn adapt(
        &mut self,
        shrinkage: Shrinkage,
        values: &[f64],
        parts: usize,
        range: f64,
        grid: Differences,
    ) {
        lengths(values, parts, &mut self.sizes);
        let all = excess(&self.sizes, 1.0, 0.0);
        self.index_ratio = if all.squares > 0.0 { index_ratio(shrinkage, &all) } else { 1.0 };
        let Shrinkage::Reweighted { spread, passes } = shrinkage else { return };
        self.weights.clone_from(&self.sizes);
        self.scratch.resize(grid.shape().0, 0.0);
        for plane in self.weights.chunks_mut(grid.shape().1) {
            for _ in 0..passes {
                grid.apply(plane, &mut self.scratch);
                grid.add_adjoint(None, -0.125, &self.scratch, plane);
            }
        }
        // An edge is a line, so diffusion thins it out; doubling makes up for some of that.
        let softness = SOFTNESS * range;
        for (weight, size) in self.weights.iter_mut().zip(&self.sizes) {
            *weight = softness / (softness + (1.0 - spread) * size + 2.0 * spread * *weight);
        }
    }
}

/// With w what a soft threshold at τ keeps of a, the prox of h₁ has that threshold at the index
/// τ⟨a, w⟩/‖w‖₂, and that of h₂ at τ⟨a, w⟩/2‖w‖₁.
fn index_ratio(shrinkage: Shrinkage, kept: &Excess) -> f64 {
    match shrinkage {
        Shrinkage::H1 => kept.overlap() / kept.squares.sqrt(),
        Shrinkage::H2 => kept.overlap() / (2.0 * kept.sum),
        Shrinkage::L1 | Shrinkage::Reweighted { .. } => 1.0,
    }
}

vectorised! {
    fn lengths(values: &[f64], parts: usize, sizes: &mut Vec<f64>) {
        sizes.clear();
        sizes.resize(values.len() / parts, 0.0);
        for part in values.chunks(sizes.len()) {
            sizes.iter_mut().zip(part).for_each(|(size, value)| *size += value * value);
        }
        sizes.iter_mut().for_each(|size| *size = size.sqrt());
    }

    fn divide(values: &mut [f64], sizes: &[f64]) {
        values.iter_mut().zip(sizes).for_each(|(value, &size)| *value /= larger(size, f64::MIN_POSITIVE));
    }

    fn multiply(values: &mut [f64], factors: &[f64]) {
        values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
    }

    fn shrink_weighted(values: &mut [f64], weights: &[f64], threshold: f64) {
        for (value, weight) in values.iter_mut().zip(weights) {
            *value = larger(0.0, value.abs() - threshold * weight).copysign(*value);
        }
    }
}
