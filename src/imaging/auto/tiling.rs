//! Cuts a large image into overlapping tiles, so that time is linear in the pixels and the working
//! memory is bounded. A tile is a small photograph with more of the scene beyond its border.

use std::ops::Range;

use ndarray::{Array2, Axis, s};
use rayon::prelude::*;

use super::stages::Variant;
use super::tile::{Diagnostics, Tile};
use crate::imaging::{ImageProblem, Watch};
use crate::operator::Boundary;

/// The longest side of a tile without its overlap, unless the kernel asks for more.
const SIDE: usize = 704;
/// Up to this many pixels an image with a known boundary stays whole, which keeps its model exact.
const WHOLE: usize = 4_200_000;

/// The restored image, and the findings in each tile. `watch` sees each round of a whole image, or
/// else each finished row of tiles.
pub(super) fn restore(
    problem: &ImageProblem,
    variant: Variant,
    mut watch: Watch,
) -> (Array2<f64>, Vec<Diagnostics>) {
    let (blurred, kernel, noise) = (problem.blurred(), problem.kernel(), problem.noise());
    let boundary = problem.boundary().unwrap_or(Boundary::Unknown);
    let wraps = boundary == Boundary::Periodic;
    let rows = cut(blurred.nrows(), kernel.shape().0, wraps);
    let columns = cut(blurred.ncols(), kernel.shape().1, wraps);
    if rows.len() * columns.len() == 1 || (boundary != Boundary::Unknown && blurred.len() <= WHOLE)
    {
        let (image, diagnostics) =
            Tile { blurred, kernel, boundary, noise }.restore(variant, watch);
        return (image, vec![diagnostics]);
    }

    let (mut image, mut diagnostics) = (blurred.to_owned(), Vec::new());
    for (index, down) in rows.iter().enumerate() {
        let band = blurred.select(Axis(0), &down.read);
        let restore = |across: &Span| {
            let shape = (band.nrows(), across.read.len());
            let part = Array2::from_shape_fn(shape, |(i, j)| band[(i, across.read[j])]);
            let tile = Tile { blurred: part.view(), kernel, boundary: Boundary::Unknown, noise };
            tile.restore(variant, Watch::none())
        };
        let restored: Vec<_> = columns.par_iter().map(restore).collect();
        for (across, (part, found)) in columns.iter().zip(restored) {
            let kept = part.slice(s![down.kept.clone(), across.kept.clone()]);
            image.slice_mut(s![down.written(), across.written()]).assign(&kept);
            diagnostics.push(found);
        }
        watch.report((index + 1) as f64 / rows.len() as f64);
        if watch.see(index + 1, image.view()).is_break() {
            diagnostics[0].stopped = true;
            break;
        }
    }
    (image, diagnostics)
}

/// A tile's extent along one axis.
struct Span {
    /// The image's indices that it covers.
    read: Vec<usize>,
    /// Those of its own that are far enough from its neighbours to keep.
    kept: Range<usize>,
}

impl Span {
    fn written(&self) -> Range<usize> {
        let start = self.read[self.kept.start];
        start..start + self.kept.len()
    }
}

fn cut(length: usize, taps: usize, wraps: bool) -> Vec<Span> {
    let overlap = 24 + 3 * taps / 2;
    let count = length.saturating_sub(2 * overlap).div_ceil(SIDE.max(6 * overlap)).max(1);
    let span = |index: usize| {
        let (start, end) = (index * length / count, (index + 1) * length / count);
        let reach = |room: usize| overlap.min(if wraps { length } else { room });
        let (before, after) = (reach(start), reach(length - end));
        let read = (length + start - before..length + end + after).map(|i| i % length).collect();
        Span { read, kept: before..before + end - start }
    };
    (0..count).map(span).collect()
}
