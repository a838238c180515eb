//! Smooth interpolation across missing pixels.

use ndarray::{Array2, ArrayView2, s};

use crate::transform::Extension;

/// Offsets and weights that predict a pixel as a thin plate through its neighbours would.
const THIN_PLATE: [(isize, isize, f64); 12] = [
    (-1, 0, 0.4),
    (1, 0, 0.4),
    (0, -1, 0.4),
    (0, 1, 0.4),
    (-1, -1, -0.1),
    (-1, 1, -0.1),
    (1, -1, -0.1),
    (1, 1, -0.1),
    (-2, 0, -0.05),
    (2, 0, -0.05),
    (0, -2, -0.05),
    (0, 2, -0.05),
];
/// Gauss–Seidel sweeps at each scale. More make wide holes smoother, in proportionally more time.
const SWEEPS: usize = 12;

/// The value that the neighbours of a pixel suggest for it.
#[inline]
pub(super) fn predict(image: &Array2<f64>, (i, j): (usize, usize)) -> f64 {
    let (rows, columns) = image.dim();
    let at = |index: usize, step: isize, length: usize| match index.checked_add_signed(step) {
        Some(inside) if inside < length => inside,
        _ => Extension::Reflect.source(index as isize + step, length),
    };
    let term = |&(down, across, weight): &(isize, isize, f64)| {
        weight * image[(at(i, down, rows), at(j, across, columns))]
    };
    THIN_PLATE.iter().map(term).sum()
}

/// Moves these pixels toward the smoothest surface through the others.
pub(super) fn relax(image: &mut Array2<f64>, pixels: &[(usize, usize)]) {
    for _ in 0..SWEEPS {
        pixels.iter().for_each(|&at| image[at] = predict(image, at));
    }
}

/// Replaces the `missing` pixels, from coarse to fine. Their old values play no part.
pub(crate) fn interpolate(image: &mut Array2<f64>, missing: ArrayView2<bool>) {
    let gaps: Vec<_> = missing.indexed_iter().filter(|gap| *gap.1).map(|gap| gap.0).collect();
    if gaps.is_empty() || gaps.len() == image.len() {
        return;
    }
    let (rows, columns) = image.dim();
    let half = (rows.div_ceil(2), columns.div_ceil(2));
    let mut empty = Array2::from_elem(half, false);
    let mut coarse = Array2::from_shape_fn(half, |(i, j)| {
        let block = s![2 * i..rows.min(2 * i + 2), 2 * j..columns.min(2 * j + 2)];
        let pixels = image.slice(block).into_iter().zip(missing.slice(block));
        let known = pixels.filter(|pixel| !pixel.1);
        let (sum, count) = known.fold((0.0, 0.0), |(sum, n), (value, _)| (sum + value, n + 1.0));
        empty[(i, j)] = count == 0.0;
        sum / f64::max(count, 1.0)
    });
    interpolate(&mut coarse, empty.view());
    gaps.iter().for_each(|&(i, j)| image[(i, j)] = coarse[(i / 2, j / 2)]);
    relax(image, &gaps);
}
