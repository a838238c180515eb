//! Smaller copies of a picture, and the parts of them that tell most about the kernel.

use std::ops::Range;

use ndarray::{Array2, ArrayView2, Axis, Zip, s};

use crate::imaging::regions::{box_sums, dilated, quantile};
use crate::linalg::argmax;

/// A picture, and the pixels in it that break the model of a blur, such as saturated ones.
pub(super) struct View {
    pub(super) pixels: Array2<f64>,
    pub(super) spoilt: Array2<bool>,
}

/// Copies the part of the picture that is `factor` times smaller and at most `most` pixels a side.
pub(super) fn view(
    picture: ArrayView2<f64>,
    spoilt: Option<ArrayView2<bool>>,
    focus: &Focus,
    factor: f64,
    most: usize,
) -> View {
    let (rows, columns) = focus.window(picture.dim(), (most as f64 * factor) as usize);
    let part = s![rows, columns];
    let pixels = reduced(picture.slice(part), factor);
    let spoilt = match spoilt {
        Some(spoilt) => {
            reduced(spoilt.slice(part).mapv(f64::from).view(), factor).mapv(|v| v > 0.1)
        }
        None => Array2::from_elem(pixels.dim(), false),
    };
    View { pixels, spoilt }
}

/// The picture made `factor` times smaller by a cubic filter.
fn reduced(picture: ArrayView2<f64>, factor: f64) -> Array2<f64> {
    if factor == 1.0 {
        return picture.to_owned();
    }
    let shorten = |image: ArrayView2<f64>| {
        let rows = ((image.nrows() as f64 / factor) as usize).max(1);
        let mut short = Array2::zeros((rows, image.ncols()));
        for (index, mut row) in short.axis_iter_mut(Axis(0)).enumerate() {
            let middle = (index as f64 + 0.5) * factor;
            let sources = (middle - 2.0 * factor) as usize
                ..((middle + 2.0 * factor) as usize + 1).min(image.nrows());
            let tap = |source: usize| catmull_rom((source as f64 + 0.5 - middle) / factor);
            let total: f64 = sources.clone().map(tap).sum();
            sources.for_each(|source| row.scaled_add(tap(source) / total, &image.row(source)));
        }
        short.t().as_standard_layout().into_owned()
    };
    shorten(shorten(picture).view())
}

pub(super) fn catmull_rom(distance: f64) -> f64 {
    match distance.abs() {
        x if x < 1.0 => 1.0 + x * x * (1.5 * x - 2.5),
        x if x < 2.0 => 2.0 + x * (-4.0 + x * (2.5 - 0.5 * x)),
        _ => 0.0,
    }
}

/// The differences across and down, with zeros in the first column and row.
fn gradients(picture: ArrayView2<f64>) -> [Array2<f64>; 2] {
    let before =
        [|(i, j): (usize, usize)| (i, j.max(1) - 1), |(i, j): (usize, usize)| (i.max(1) - 1, j)];
    before
        .map(|before| Array2::from_shape_fn(picture.dim(), |at| picture[at] - picture[before(at)]))
}

impl View {
    /// How far to believe an edge at each pixel, from 0 to 1: not at all where the kernel, of this
    /// `reach`, meets a spoilt pixel, unless that would leave too little.
    pub(super) fn belief(&self, reach: usize) -> Array2<f64> {
        const LEAST_LEFT: f64 = 0.35;
        let is_enough = |clear: &Array2<f64>| clear.mean() >= Some(LEAST_LEFT);
        let clear = |reach| dilated(self.spoilt.view(), reach).mapv(|near| f64::from(!near));
        let mut choices = [reach, reach / 2].into_iter().map(clear);
        choices.find(is_enough).unwrap_or_else(|| Array2::ones(self.pixels.dim()))
    }

    /// In the softest direction, the height of the steepest steps between neighbours over that of the
    /// largest rises in six pixels. It is about 0.2 under a blur, and from 0.33 up in a sharp photograph.
    pub(super) fn crispness(&self) -> f64 {
        let (rows, columns) = self.pixels.dim();
        let rise = |down: usize, across: isize| {
            let (left, right) = ((-across).max(0) as usize, across.max(0) as usize);
            let from = self.pixels.slice(s![..rows - down, left..columns - right]);
            let to = self.pixels.slice(s![down.., right..columns - left]);
            quantile(from.iter().zip(to).map(|(from, to)| (to - from).abs()).collect(), 0.995)
        };
        // A diagonal step is longer, so fewer are taken and each counts less.
        let directions = [(0, 1, 6, 1.0), (1, 0, 6, 1.0), (1, 1, 4, 0.78), (1, -1, 4, 0.78)];
        let ratios = directions.map(|(down, across, steps, weight)| {
            weight * rise(down, across) / rise(steps * down, steps as isize * across)
        });
        ratios.into_iter().fold(1.0, f64::min)
    }

    /// Near 1 at steps, and less at lines and in textures, whose gradients cancel nearby. A line
    /// thinner than the kernel would pass for a part of it (Xu and Jia 2010).
    pub(super) fn coherence(&self) -> Array2<f64> {
        /// This share of the pixels gets less than 1.
        const DOUBTED: f64 = 0.7;
        /// A sum of gradients that counts as flat.
        const FLAT: f64 = 0.5;
        let [across, down] = gradients(self.pixels.view());
        let lengths = Zip::from(&across).and(&down).map_collect(|u, v| (u * u + v * v).sqrt());
        let [across, down, lengths] = [across, down, lengths].map(|part| box_sums(part.view(), 2));
        let ratios = (Zip::from(&across).and(&down).and(&lengths))
            .map_collect(|u, v, length| (u * u + v * v).sqrt() / (length + FLAT));
        let enough = quantile(ratios.iter().copied().collect(), DOUBTED).max(1e-9);
        ratios.mapv(|ratio| (ratio / enough).min(1.0).powi(2))
    }
}

/// A coarse map of a picture's edges, from which to choose the part of it to work on.
pub(super) struct Focus {
    factor: f64,
    /// The entries of the structure tensor, in which each gradient counts by its length.
    tensor: [Array2<f64>; 3],
}

impl Focus {
    pub(super) fn new(picture: ArrayView2<f64>, spoilt: Option<ArrayView2<bool>>) -> Self {
        const PIXELS: f64 = 100_000.0;
        let factor = (picture.len() as f64 / PIXELS).sqrt().max(1.0);
        let mut gradients = gradients(reduced(picture, factor).view());
        if let Some(spoilt) = spoilt {
            let spoilt = reduced(spoilt.mapv(f64::from).view(), factor).mapv(|share| share > 0.02);
            let clear = dilated(spoilt.view(), 3).mapv(|near| if near { 0.1 } else { 1.0 });
            gradients.iter_mut().for_each(|part| *part *= &clear);
        }
        let [u, v] = &gradients;
        let length = (u * u + v * v).sqrt() + f64::MIN_POSITIVE;
        Self { factor, tensor: [u * u / &length, u * v / &length, v * v / &length] }
    }

    /// The rows and columns of the window of this side that has most edges in its poorest direction.
    pub(super) fn window(
        &self,
        shape: (usize, usize),
        side: usize,
    ) -> (Range<usize>, Range<usize>) {
        if shape.0.max(shape.1) <= side {
            return (0..shape.0, 0..shape.1);
        }
        let reach = (side as f64 / self.factor / 2.0) as usize;
        let [a, b, c] = self.tensor.each_ref().map(|entry| box_sums(entry.view(), reach));
        let poorest =
            Zip::from(&a).and(&b).and(&c).map_collect(|a, b, c| a + c - (a - c).hypot(2.0 * b));
        let best = argmax(poorest.iter().copied());
        let span = |index: usize, length: usize| {
            let side = side.min(length);
            let middle = ((index as f64 + 0.5) * self.factor) as usize;
            let start = middle.saturating_sub(side / 2).min(length - side);
            start..start + side
        };
        (span(best / poorest.ncols(), shape.0), span(best % poorest.ncols(), shape.1))
    }
}
