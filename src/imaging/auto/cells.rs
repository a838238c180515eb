//! Sixteen parts of an image that are denoised together, one in each lane of a vector.

use super::lanes::Lanes;
use super::shrink::Shrinkage;
use super::{cosines, waves};
use crate::linalg::vectorised;

/// How far the largest patch reaches from its centre.
pub(super) const REACH: usize = 16;

/// A transform of square patches, and their side.
#[derive(Clone, Copy)]
pub(super) enum Transform {
    Cosine4,
    Cosine8,
    Fourier32,
}

/// The cells, each with a margin of [`REACH`] pixels.
#[derive(Default)]
pub(super) struct Cells {
    /// The rows and columns of a cell without its margin.
    pub(super) shape: (usize, usize),
    pub(super) pixels: Vec<Lanes>,
    /// A factor on the squared thresholds at each pixel, or nothing.
    pub(super) variance: Vec<Lanes>,
    /// The weighted sum of the shrunk patches, and the sum of the weights.
    pub(super) sum: Vec<Lanes>,
    pub(super) weights: Vec<Lanes>,
}

vectorised! {
    fn add_cosines_4(cells: &mut Cells, how: &Shrinkage) { cosines::add::<4>(cells, how) }
    fn add_cosines_8(cells: &mut Cells, how: &Shrinkage) { cosines::add::<8>(cells, how) }
    fn add_waves(cells: &mut Cells, how: &Shrinkage) { waves::add(cells, how) }
}

impl Cells {
    /// Adds a layer's shrunk patches to the sums.
    pub(super) fn add(&mut self, how: &Shrinkage) {
        match how.layer.transform {
            Transform::Cosine4 => add_cosines_4(self, how),
            Transform::Cosine8 => add_cosines_8(self, how),
            Transform::Fourier32 => add_waves(self, how),
        }
    }

    /// The distance in memory from one row to the next.
    pub(super) fn pitch(&self) -> usize {
        self.shape.1 + 2 * REACH
    }

    /// For each row of patches of this side: the index of the top left pixel that it can reach, and
    /// the columns from there at which its patches start. Successive rounds use different patches.
    pub(super) fn lattice(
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
    pub(super) fn precision(&self, corner: usize, side: usize) -> Lanes {
        let centre = corner + side / 2 * (self.pitch() + 1);
        self.variance.get(centre).map_or(Lanes::ONE, |&variance| Lanes::ONE / variance)
    }
}
