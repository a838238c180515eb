//! Neighbourhoods and connected regions of pixels.

use ndarray::{Array2, ArrayView2, Axis};

/// The pixels at most `reach` rows and columns from `at`, itself among them.
pub(super) fn around(
    at: (usize, usize),
    reach: usize,
    shape: (usize, usize),
) -> impl Iterator<Item = (usize, usize)> {
    let span =
        move |at: usize, length: usize| at.saturating_sub(reach)..(at + reach + 1).min(length);
    span(at.0, shape.0).flat_map(move |i| span(at.1, shape.1).map(move |j| (i, j)))
}

/// Numbers the regions that touch by a side or a corner from 1, and counts them. The rest is 0.
pub(super) fn label(inside: ArrayView2<bool>) -> (Array2<usize>, usize) {
    let (mut labels, mut count) = (Array2::zeros(inside.dim()), 0);
    for (start, _) in inside.indexed_iter().filter(|&(_, &inside)| inside) {
        if labels[start] > 0 {
            continue;
        }
        count += 1;
        labels[start] = count;
        let mut pending = vec![start];
        while let Some(at) = pending.pop() {
            for next in around(at, 1, inside.dim()) {
                if inside[next] && labels[next] == 0 {
                    labels[next] = count;
                    pending.push(next);
                }
            }
        }
    }
    (labels, count)
}

/// The sum over the pixels at most `reach` rows and columns from each one.
pub(super) fn box_sums(image: ArrayView2<f64>, reach: usize) -> Array2<f64> {
    let mut sums = image.to_owned();
    let mut running = Vec::new();
    for axis in [Axis(0), Axis(1)] {
        for mut line in sums.lanes_mut(axis) {
            running.clear();
            running.push(0.0);
            line.iter().for_each(|value| running.push(running[running.len() - 1] + value));
            let length = line.len();
            for (index, sum) in line.iter_mut().enumerate() {
                *sum =
                    running[(index + reach + 1).min(length)] - running[index.saturating_sub(reach)];
            }
        }
    }
    sums
}

/// Whether a marked pixel lies at most `reach` rows and columns from each one.
pub(super) fn dilated(marked: ArrayView2<bool>, reach: usize) -> Array2<bool> {
    box_sums(marked.mapv(f64::from).view(), reach).mapv(|count| count > 0.5)
}

/// The value that this share of the values lies below, or 0 if there are none.
pub(super) fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((share * last as f64).round() as usize, f64::total_cmp).1
}

/// The standard deviation of white noise, from the median size of the mixed differences, which a
/// blurred scene barely reaches.
pub(super) fn white_noise(image: ArrayView2<f64>) -> f64 {
    const MEDIAN_SIZE: f64 = 0.6745;
    let step = (image.len() / 400_000) | 1;
    let blocks = image.exact_chunks((2, 2)).into_iter().step_by(step);
    let sizes = blocks.map(|b| (b[(0, 0)] - b[(0, 1)] - b[(1, 0)] + b[(1, 1)]).abs() / 2.0);
    quantile(sizes.collect(), 0.5) / MEDIAN_SIZE
}
