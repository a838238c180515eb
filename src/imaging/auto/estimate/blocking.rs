//! Finds the 8×8 blocks of JPEG's compression in the pixels, whatever file they came from.
//!
//! Compression wipes out the highest frequencies, where noise is measured, and under a slight blur the
//! steps between blocks then pass for detail. But it also leaves most cosine coefficients of each block
//! at 0, and only on its own grid (Fan, de Queiroz 2003).

use std::array::from_fn;

use ndarray::{ArrayView2, s};

use crate::linalg::argmax;
use crate::transform::batch::dct::{Line, secants};

const BLOCK: usize = 8;
/// A picture with fewer blocks a side says too little.
const FEWEST_BLOCKS: usize = 4;
/// About this many rows, and this many blocks down and across, are looked at.
const ROWS: usize = 128;
const BLOCKS: usize = 32;
/// Smaller values, beside the picture's spread, count as 0.
const NEGLIGIBLE: f64 = 0.005;
/// Coefficients on the grid must have e to this power times less power than those off it. A lower bar
/// notices finer compression, and also that of a scene which was compressed before it was blurred.
const EVIDENCE: f64 = 1.0;
/// Steps that are this high, beside the picture's spread, are the squares of the scene itself.
const HIGHEST_STEP: f64 = 0.8;
/// The noise's standard deviation over the height of a step. More hides the blocks better, and sharpens less.
const NOISE_PER_STEP: f64 = 0.65;

/// The variance of the white noise that harms as much as the blocks, if a standardised picture has any.
pub(super) fn variance(picture: ArrayView2<f64>) -> Option<f64> {
    if picture.nrows().min(picture.ncols()) < (FEWEST_BLOCKS + 1) * BLOCK {
        return None;
    }
    let (across, down) = (Seams::across(picture), Seams::across(picture.t()));
    let power =
        |shift| mean_log_power(picture.slice(s![down.first + shift.., across.first + shift..]));
    let step = across.squared_step.midpoint(down.squared_step).sqrt();
    let is_compressed = step < HIGHEST_STEP && power(BLOCK / 2) - power(0) > EVIDENCE;
    is_compressed.then(|| (NOISE_PER_STEP * step).powi(2))
}

/// The likeliest borders of blocks along the rows.
struct Seams {
    /// The column at which the first whole block begins.
    first: usize,
    /// The mean square of the step there, beyond what the scene gives elsewhere.
    squared_step: f64,
}

impl Seams {
    fn across(picture: ArrayView2<f64>) -> Self {
        let periods = (picture.ncols() - 3) / BLOCK;
        let rows = picture.slice(s![..;picture.nrows().div_ceil(ROWS), ..]);
        let (mut squares, mut logarithms) = ([0.0; BLOCK], [0.0; BLOCK]);
        for row in rows.rows() {
            for j in 2..2 + periods * BLOCK {
                // Half the third difference is the height of a step, and 0 on a slope or a bend.
                let step = 1.5 * (row[j] - row[j - 1]) - 0.5 * (row[j + 1] - row[j - 2]);
                squares[j % BLOCK] += step * step;
                logarithms[j % BLOCK] += log_power(step);
            }
        }
        // One strong edge of the scene would outweigh all the seams in a sum of squares.
        let lead = |sums: &[f64; BLOCK], at: usize| {
            sums[at] - sums[(at + 3) % BLOCK].midpoint(sums[(at + BLOCK - 3) % BLOCK])
        };
        let first = argmax((0..BLOCK).map(|at| lead(&logarithms, at)));
        let squared_step = lead(&squares, first).max(0.0) / (periods * rows.nrows()) as f64;
        Self { first, squared_step }
    }
}

/// Of the middle frequencies, which compression rounds to 0 and a slight blur does not.
fn mean_log_power(picture: ArrayView2<f64>) -> f64 {
    let corners =
        |length: usize| (0..=length - BLOCK).step_by(BLOCK * (length / BLOCK).div_ceil(BLOCKS));
    let (secants, mut sum, mut count) = (secants(), 0.0, 0.0);
    for top in corners(picture.nrows()) {
        for left in corners(picture.ncols()) {
            let row =
                |i: usize| -> [f32; BLOCK] { from_fn(|j| picture[(top + i, left + j)] as f32) };
            let rows: [_; BLOCK] = from_fn(|i| row(i).dct(&secants));
            for u in 0..BLOCK {
                let column = rows.map(|row| row[u]).dct(&secants);
                for v in (0..BLOCK).filter(|v| (3..=BLOCK).contains(&(u + v))) {
                    // The transform is not normalised, and is about four times too large.
                    sum += log_power(f64::from(column[v]) / 4.0);
                    count += 1.0;
                }
            }
        }
    }
    sum / count
}

fn log_power(value: f64) -> f64 {
    (value * value + NEGLIGIBLE * NEGLIGIBLE).ln()
}
