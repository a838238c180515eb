//! Finds dead and stuck columns: lines narrower than anything that the blur lets through.

use std::ops::Range;

use ndarray::{ArrayView2, ArrayViewMut2, s};

use crate::metrics::median;

/// The most adjacent columns that can be found. A wider band might be part of the scene.
const WIDEST: usize = 3;
/// The steps into and out of a line are this many times those just beside it. A lower value finds
/// fainter lines, and takes more of the scene's own for defects.
const CONTRAST: f64 = 5.0;
/// A run of one value that is this long may be a part of a column that is stuck.
const SHORTEST: usize = 24;
/// The medians look at about this many rows, which bounds the time.
const SAMPLE: usize = 200;

/// Marks the bad columns. `blur_width` is that of a blurred line, and no step below `least` counts.
pub(super) fn mark_columns(
    image: ArrayView2<f64>,
    blur_width: f64,
    least: f64,
    mut bad: ArrayViewMut2<bool>,
) {
    let (rows, columns) = image.dim();
    if rows < SHORTEST || columns < 4 * WIDEST {
        return;
    }
    // The step from each column to the next, which the median clears of the scene.
    let steps: Vec<_> =
        (0..columns - 1).map(|j| median_step(image, 0..rows, j, |step| step)).collect();
    let typical = median(&steps.iter().map(|step| step.abs()).collect::<Vec<_>>());
    for width in (1..=WIDEST).filter(|&width| width as f64 <= 0.6 * blur_width) {
        for first in 0..=columns - width {
            let Some([enter, leave]) =
                steps_across(first..first + width, columns, |j| steps[j], typical, least)
            else {
                continue;
            };
            // At the border only one step shows, and both are that one, so it is never a line.
            if (enter + leave).abs() < 0.5 * enter.abs() {
                bad.slice_mut(s![.., first..first + width]).fill(true);
            }
        }
    }
    for (run, j) in stuck_runs(image) {
        let size = |j: usize| median_step(image, run.clone(), j, f64::abs);
        let varies =
            |j: usize| image.slice(s![run.clone(), j]).iter().any(|&v| v != image[(run.start, j)]);
        let neighbours_vary = (j == 0 || varies(j - 1)) && (j + 1 == columns || varies(j + 1));
        if neighbours_vary && steps_across(j..j + 1, columns, size, 0.0, least).is_some() {
            bad.slice_mut(s![run, j]).fill(true);
        }
    }
}

/// The steps into and out of these columns, if both stand out from the steps beside them.
fn steps_across(
    line: Range<usize>,
    columns: usize,
    step: impl Fn(usize) -> f64,
    typical: f64,
    least: f64,
) -> Option<[f64; 2]> {
    // Step j leads from column j to column j + 1. At the border one of each pair is lacking.
    let before = |distance: usize| line.start.checked_sub(distance + 1).map(&step);
    let after =
        |distance: usize| (line.end + distance < columns).then(|| step(line.end + distance - 1));
    let (enter, leave) = (before(0).or_else(|| after(0))?, after(0).or_else(|| before(0))?);
    let beside = [before(1), after(1)]
        .into_iter()
        .flatten()
        .fold(typical, |most, step| step.abs().max(most));
    (enter.abs().min(leave.abs()) > (CONTRAST * beside).max(least)).then_some([enter, leave])
}

fn median_step(image: ArrayView2<f64>, rows: Range<usize>, j: usize, of: fn(f64) -> f64) -> f64 {
    let stride = rows.len().div_ceil(SAMPLE);
    let steps = rows.step_by(stride).map(|i| of(image[(i, j + 1)] - image[(i, j)]));
    median(&steps.collect::<Vec<_>>())
}

/// The rows and the column of each long vertical run of one value.
fn stuck_runs(image: ArrayView2<f64>) -> Vec<(Range<usize>, usize)> {
    let (rows, columns) = image.dim();
    let (mut starts, mut runs) = (vec![0; columns], Vec::new());
    for i in 1..=rows {
        for (j, start) in starts.iter_mut().enumerate() {
            if i == rows || image[(i, j)] != image[(i - 1, j)] {
                if i - *start >= SHORTEST {
                    runs.push((*start..i, j));
                }
                *start = i;
            }
        }
    }
    runs
}
