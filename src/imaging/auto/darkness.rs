//! Finds the dark background of a fluorescence image or a star field, which no pixel lies below.

use ndarray::ArrayView2;

/// The picture is averaged over blocks of this side, to see the background through the noise.
const BLOCK: usize = 6;
/// This share of the blocks must be about as dark as the darkest.
const SHARE: f64 = 0.2;
/// "About" allows for the noise and for this share of the way to the brightest block.
const EVEN: f64 = 0.05;
/// The level lies this share of the way from the darkest block to the others.
const HEIGHT: f64 = 0.5;

/// The background's level, if the picture is one of bright things on an even, dark ground.
pub(super) fn dark_level(picture: ArrayView2<f64>, noise: f64) -> Option<f64> {
    let blocks = picture.exact_chunks((BLOCK, BLOCK)).into_iter();
    let mut means: Vec<_> = blocks.filter_map(|block| block.mean()).collect();
    if means.len() < 25 {
        return None;
    }
    means.sort_by(f64::total_cmp);
    let (darkest, brightest) = (means[0], means[means.len() - 1]);
    let ground = means[(SHARE * means.len() as f64) as usize];
    let by_noise = (ground - darkest).min(4.0 * noise / BLOCK as f64);
    let by_detail = ground - darkest - by_noise;
    let is_even = by_detail < EVEN * (brightest - ground);
    is_even.then_some(darkest + HEIGHT * by_noise - by_detail)
}
