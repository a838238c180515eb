//! Measures the noise in the picture's quietest blocks, for a blur too slight to show it otherwise.
//!
//! Where a kernel passes every frequency, a spectrum cannot tell noise from fine detail. But detail
//! gathers in some places, and noise is everywhere. Blocks are chosen by their low frequencies and
//! measured at their high ones, so that the choice does not bias the measure (Ponomarenko and others 2007).

use ndarray::ArrayView2;

use super::periodogram::Bin;
use crate::imaging::auto::tuning::tuned;
use crate::transform::batch::dct::{Line, secants};

/// The blur is slight if its squared gain is above this at nearly all frequencies. A lower value
/// helps noisier pictures under wider kernels, and takes more of a photograph's own grain for noise.
const SLIGHT: f64 = 0.005;

#[derive(Clone, Copy)]
#[cfg_attr(feature = "tuning", derive(serde::Serialize, serde::Deserialize))]
struct Quiet {
    /// The blocks between these ranks count. Fewer hold less of the scene, and give a noisier
    /// estimate. The very quietest may be clipped.
    ranks: [f64; 2],
    /// The scene's power in the high band over that in the middle one. A larger value allows for more
    /// texture in the quiet blocks, and errs toward too little noise.
    decay: f64,
}

const QUIET: Quiet = Quiet { ranks: [0.03, 0.3], decay: 0.38 };

/// The noise's variance, if the blur is slight and the `fitted` variance is less.
pub(super) fn variance(bins: &[Bin], picture: ArrayView2<f64>, fitted: f64) -> Option<f64> {
    let count =
        |below: f64| bins.iter().filter(|bin| bin.gain() < below).map(|bin| bin.count).sum::<f64>();
    if count(SLIGHT) > 0.01 * count(f64::INFINITY) {
        return None;
    }
    let step = if picture.len() > 1 << 18 { 8 } else { 4 };
    let blocks = picture.windows_with_stride((8, 8), (step, step)).into_iter();
    let mut powers: Vec<_> = blocks.map(band_powers).filter(|[.., high]| *high > 1e-12).collect();
    if powers.len() < 16 {
        return None;
    }
    powers.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let Quiet { ranks, decay } = tuned("quiet", QUIET);
    let [from, until] = ranks.map(|rank| (rank * powers.len() as f64) as usize);
    let mean = |band: usize| {
        powers[from..until].iter().map(|power| power[band]).sum::<f64>() / (until - from) as f64
    };
    let variance = (mean(2) - decay * mean(1)) / (1.0 - decay);
    (variance > fitted).then_some(variance)
}

/// The mean squares of a block's low, middle and high cosine coefficients.
fn band_powers(block: ArrayView2<f64>) -> [f64; 3] {
    let secants = secants();
    let rows: [[f32; 8]; 8] = std::array::from_fn(|i| {
        std::array::from_fn(|j| (block[(i, j)] - block[(0, 0)]) as f32).dct(&secants)
    });
    let norm = |k: usize| if k == 0 { 0.125 } else { 0.25 };
    let (mut sums, mut counts) = ([0.0; 3], [0.0; 3]);
    for j in 0..8 {
        let column = rows.map(|row| row[j]).dct(&secants);
        for (i, &coefficient) in column.iter().enumerate().filter(|&(i, _)| i + j > 0) {
            let band = usize::from(i + j > 5) + usize::from(i + j > 8);
            sums[band] += f64::from(coefficient).powi(2) * norm(i) * norm(j);
            counts[band] += 1.0;
        }
    }
    std::array::from_fn(|band| sums[band] / counts[band])
}
