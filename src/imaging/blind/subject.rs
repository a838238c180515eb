//! A picture whose kernel is in question, and what its evidence says of one.

use ndarray::{Array2, ArrayView2};

use super::evidence::{Costs, Evidence};
use super::pyramid::{Focus, View, view};
use super::weights::point;

/// The standard deviation to which each view is scaled, that of a photograph from 0 to 1.
const CONTRAST: f64 = 0.22;
/// A view is this many kernels wide, within these limits. More pixels are steadier, and slower.
const KERNELS: usize = 8;
const WIDTHS: (usize, usize) = (400, 900);
/// A picture with fewer pixels a side than this, or than three kernels, is too small to judge one.
const LEAST_SIDE: usize = 48;

/// How a given kernel suits the picture.
pub(in crate::imaging) enum Fit {
    Plausible,
    Turned,
    Wrong,
}

pub(in crate::imaging) struct Subject {
    picture: Array2<f64>,
    /// The saturated pixels, if there are any.
    spoilt: Option<Array2<bool>>,
    focus: Focus,
}

impl Subject {
    pub(in crate::imaging) fn new(mut picture: Array2<f64>, spoilt: Array2<bool>) -> Self {
        // Squares of the pixels must not overflow.
        picture /= picture.fold(f64::MIN_POSITIVE, |peak, pixel| pixel.abs().max(peak));
        let spoilt = spoilt.iter().any(|&spoilt| spoilt).then_some(spoilt);
        let focus = Focus::new(picture.view(), spoilt.as_ref().map(|spoilt| spoilt.view()));
        Self { picture, spoilt, focus }
    }

    pub(super) fn shorter_side(&self) -> usize {
        self.picture.nrows().min(self.picture.ncols())
    }

    /// The best part, `factor` times smaller, for a kernel of this side. `None` if it is flat.
    pub(super) fn view(&self, factor: f64, side: usize) -> Option<View> {
        let width = (KERNELS * side).clamp(WIDTHS.0, WIDTHS.1).max(3 * side);
        let spoilt = self.spoilt.as_ref().map(|spoilt| spoilt.view());
        let mut view = view(self.picture.view(), spoilt, &self.focus, factor, width);
        let (mean, sd) = (view.pixels.mean()?, view.pixels.std(0.0));
        view.pixels.mapv_inplace(|pixel| (pixel - mean) * (CONTRAST / sd));
        (sd > 1e-12).then_some(view)
    }

    /// How much better each kernel explains the picture than no blur does.
    pub(super) fn gains(&self, kernels: &[ArrayView2<f64>]) -> Option<Vec<Costs>> {
        let side = kernels.iter().map(|kernel| kernel.nrows().max(kernel.ncols())).max()?;
        let view = self.view(1.0, side)?;
        let mut evidence = Evidence::new(view.pixels.view(), view.belief(side / 2), side);
        let sharp = evidence.costs(point(1).view());
        let gain = |&kernel| {
            let costs = evidence.costs(kernel);
            Costs {
                natural: sharp.natural - costs.natural,
                isotropic: sharp.isotropic - costs.isotropic,
            }
        };
        Some(kernels.iter().map(gain).collect())
    }

    /// Judges a kernel, beside the same one `turned` by 180°. The margins, in nats a pixel, are wide
    /// enough that no right kernel was doubted on the pictures of `benches/quality/blind.py`.
    pub(in crate::imaging) fn judge(
        &self,
        kernel: ArrayView2<f64>,
        turned: ArrayView2<f64>,
    ) -> Fit {
        let side = kernel.nrows().max(kernel.ncols());
        if self.shorter_side() < LEAST_SIDE.max(3 * side) {
            return Fit::Plausible;
        }
        let is_symmetric = kernel.iter().zip(turned).all(|(a, b)| (a - b).abs() < 1e-9);
        let Some(gains) = self.gains(&[kernel, turned][..if is_symmetric { 1 } else { 2 }]) else {
            return Fit::Plausible;
        };
        let (given, turned) = (gains[0], gains[gains.len() - 1]);
        let is_wrong =
            |gain: Costs| gain.natural < -0.15 || (gain.natural < 0.05 && gain.isotropic < -0.02);
        let prefers_turned =
            turned.natural > given.natural + 0.02 && turned.isotropic > given.isotropic + 0.003;
        if prefers_turned && turned.isotropic > 0.0 && !is_wrong(turned) {
            Fit::Turned
        } else if is_wrong(given) {
            Fit::Wrong
        } else {
            Fit::Plausible
        }
    }
}
