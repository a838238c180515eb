//! Sixteen parts of an image that are denoised together, one in each lane of a vector.

use super::shrink::Shrinkage;
use crate::transform::batch::Lanes;

/// How far the largest patch reaches from its centre.
pub(crate) const REACH: usize = 16;

/// The cells, each with a margin of [`REACH`] pixels.
#[derive(Default)]
pub(crate) struct Cells {
    /// The rows and columns of a cell without its margin.
    pub(crate) shape: (usize, usize),
    pub(crate) pixels: Vec<Lanes>,
    /// A factor on the squared thresholds at each pixel, or nothing.
    pub(crate) variance: Vec<Lanes>,
    /// The weighted sum of the shrunk patches, and the sum of the weights.
    pub(crate) sum: Vec<Lanes>,
    pub(crate) weights: Vec<Lanes>,
}

impl Cells {
    /// The distance in memory from one row to the next.
    pub(crate) fn pitch(&self) -> usize {
        self.shape.1 + 2 * REACH
    }

    /// For each row of patches of this side: the index of the top left pixel that it can reach, and
    /// the columns from there at which its patches start. Successive rounds use different patches.
    pub(crate) fn lattice(
        &self,
        side: usize,
        how: &Shrinkage,
    ) -> impl Iterator<Item = (usize, impl Iterator<Item = usize> + use<>)> + use<> {
        let ((rows, columns), pitch, first) = (self.shape, self.pitch(), REACH - side / 2);
        let (stride, shift) = (how.layer.stride, how.round * (how.layer.stride / 3).max(1));
        (shift % stride..rows).step_by(stride).enumerate().map(move |(row, y)| {
            let stagger = (shift / stride + shift + row * (stride / 2)) % stride;
            ((first + y) * pitch + first, (stagger..columns).step_by(stride))
        })
    }

    /// The inverse of the variance in the middle of the patch with this top left pixel.
    #[inline(always)]
    pub(crate) fn precision(&self, corner: usize, side: usize) -> Lanes {
        let centre = corner + side / 2 * (self.pitch() + 1);
        self.variance.get(centre).map_or(Lanes::ONE, |&variance| Lanes::ONE / variance)
    }
}
