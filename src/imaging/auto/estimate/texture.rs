//! Notices a scene that is one even texture. It is then nearly Gaussian, and the Wiener filter is
//! nearly the best estimate there is.

use ndarray::{ArrayView2, s};

const BLOCK: usize = 8;
/// The Wiener estimate's share rises in a straight line between these values of the evenness.
const FROM: f64 = 0.8;
const UNTIL: f64 = 0.95;
const LARGEST_SHARE: f64 = 0.5;

/// The share that the Wiener estimate should keep in the answer.
///
/// The evenness is the geometric mean, over the arithmetic mean, of the squared gradients in each block.
pub(crate) fn linear_share(wiener: ArrayView2<f64>) -> f64 {
    let roughness = |block: ArrayView2<f64>| {
        let here = block.slice(s![1.., 1..]);
        let squares = |other| here.iter().zip(block.slice(other)).map(|(a, b)| (a - b) * (a - b));
        squares(s![..-1, 1..]).sum::<f64>() + squares(s![1.., ..-1]).sum::<f64>() + 1e-30
    };
    let blocks = wiener.windows_with_stride((BLOCK + 1, BLOCK + 1), (BLOCK, BLOCK));
    let blocks: Vec<f64> = blocks.into_iter().map(roughness).collect();
    if blocks.is_empty() {
        return LARGEST_SHARE;
    }
    let mean =
        |of: fn(f64) -> f64| blocks.iter().copied().map(of).sum::<f64>() / blocks.len() as f64;
    let evenness = mean(f64::ln).exp() / mean(|roughness| roughness);
    LARGEST_SHARE * ((evenness - FROM) / (UNTIL - FROM)).clamp(0.0, 1.0)
}
