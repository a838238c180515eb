//! A picture whose kernel is in question, and what its evidence says of one.

use ndarray::Array2;

use super::evidence::Evidence;
use super::pyramid::{Focus, View, view};
use crate::imaging::auto::Imprint;
use crate::imaging::pixels::interpolate;
use crate::imaging::regions::dilated;
use crate::operator::Kernel;
use crate::random::Rng;

/// The standard deviation to which each view is scaled, that of a photograph from 0 to 1.
const CONTRAST: f64 = 0.22;
/// A view is this many kernels wide, within these limits. More pixels are steadier, and slower.
const KERNELS: usize = 8;
pub(super) const WIDTHS: (usize, usize) = (400, 900);
/// Saturated pixels are painted over up to this far around, unless that takes this share of a view.
const GLARE: (usize, f64) = (3, 0.25);

/// The standard deviation of the dither, beside the brightest pixel.
const DITHER: f64 = 0.01;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grain {
    AsTaken,
    /// With noise added. It hides the flat blocks and steps of compression, which pass for sharp edges.
    Dithered,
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
        self.view_of_width(factor, side, WIDTHS.0, Grain::AsTaken)
    }

    fn view_of_width(&self, factor: f64, side: usize, least: usize, grain: Grain) -> Option<View> {
        let width = (KERNELS * side).clamp(least, WIDTHS.1).max(3 * side);
        let spoilt = self.spoilt.as_ref().map(|spoilt| spoilt.view());
        let mut view = view(self.picture.view(), spoilt, &self.focus, factor, width);
        if spoilt.is_some() {
            // A lamp's clipped trail has edges sharper and stronger than any in the blurred scene.
            let glare = dilated(view.spoilt.view(), GLARE.0);
            if glare.mapv(f64::from).mean() < Some(GLARE.1) {
                interpolate(&mut view.pixels, glare.view());
            }
        }
        if grain == Grain::Dithered {
            let mut rng = Rng::new(0);
            view.pixels.mapv_inplace(|pixel| pixel + DITHER * rng.normal());
        }
        let (mean, sd) = (view.pixels.mean()?, view.pixels.std(0.0));
        view.pixels.mapv_inplace(|pixel| (pixel - mean) * (CONTRAST / sd));
        (sd > 1e-12).then_some(view)
    }

    /// How far the kernel's ripples show in the best part, which is at least `width` pixels wide.
    pub(super) fn imprint(&self, kernel: &Kernel, width: usize) -> Imprint {
        let (rows, columns) = kernel.shape();
        let view = self.view_of_width(1.0, rows.max(columns), width, Grain::AsTaken);
        view.map(|view| Imprint::of(kernel, view.pixels.view())).unwrap_or_default()
    }

    /// What the best part, at least `width` pixels wide, says of kernels of this side.
    pub(super) fn evidence(&self, side: usize, width: usize, grain: Grain) -> Option<Evidence> {
        let view = self.view_of_width(1.0, side, width, grain)?;
        Some(Evidence::new(view.pixels.view(), view.belief(side / 2), side))
    }
}
