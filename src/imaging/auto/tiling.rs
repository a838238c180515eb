//! Cuts a large image into overlapping tiles, so that time is linear in the pixels and the working
//! memory is bounded. A tile is a small photograph with more of the scene beyond its border.

use std::ops::Range;

use ndarray::{Array2, ArrayView2, s};
use rayon::prelude::*;

use super::linear::Observation;
use super::tile::{Diagnostics, Tile};
use crate::operator::Boundary;
use crate::solve::Observer;

/// The longest side of a tile without its overlap, unless the kernel asks for more.
const SIDE: usize = 704;
/// Up to this many pixels an image with a known boundary stays whole, which keeps its model exact.
const WHOLE: usize = 4_200_000;

/// The restored image, and what was found in each tile. `observer` sees each round of a whole image,
/// or else each finished row of tiles.
pub(super) fn restore(whole: &Tile, mut observer: Observer) -> (Array2<f64>, Vec<Diagnostics>) {
    let Observation { blurred, readings, kernel, boundary, noise, kernel_error } =
        whole.observation;
    let wraps = boundary == Boundary::Periodic;
    let rows = cut(blurred.nrows(), kernel.shape().0, wraps);
    let columns = cut(blurred.ncols(), kernel.shape().1, wraps);
    if rows.len() * columns.len() == 1 || (boundary != Boundary::Unknown && blurred.len() <= WHOLE)
    {
        let (image, diagnostics) = whole.restore(observer);
        return (image, vec![diagnostics]);
    }

    let (mut image, mut diagnostics, cancel) =
        (blurred.to_owned(), Vec::new(), observer.cancellation());
    for (index, down) in rows.iter().enumerate() {
        let restore = |across: &Span| {
            let blurred = part(blurred, down, across);
            let readings = readings.map(|readings| part(readings, down, across));
            let guide = whole.guide.map(|guide| part(guide, down, across));
            let (blurred, readings) = (blurred.view(), readings.as_ref().map(|array| array.view()));
            let observation = Observation {
                blurred,
                readings,
                kernel,
                boundary: Boundary::Unknown,
                noise,
                kernel_error,
            };
            let guide = guide.as_ref().map(|array| array.view());
            let tile = Tile { observation, guide, variant: whole.variant, budget: whole.budget };
            tile.restore(Observer::default().cancelled_by(&cancel))
        };
        let restored: Vec<_> = columns.par_iter().map(restore).collect();
        for (across, (part, found)) in columns.iter().zip(restored) {
            let kept = part.slice(s![down.kept.clone(), across.kept.clone()]);
            image.slice_mut(s![down.written(), across.written()]).assign(&kept);
            diagnostics.push(found);
        }
        observer.report((index + 1) as f64 / rows.len() as f64);
        if observer.see(index + 1, image.view()).is_break() {
            diagnostics[0].stopped = true;
            break;
        }
    }
    (image, diagnostics)
}

fn part<T: Copy>(image: ArrayView2<T>, down: &Span, across: &Span) -> Array2<T> {
    let shape = (down.read.len(), across.read.len());
    Array2::from_shape_fn(shape, |(i, j)| image[(down.read[i], across.read[j])])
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
