//! Finds the dark ground of a fluorescence image or a star field, which no pixel lies below.

use ndarray::ArrayView2;

/// The picture is averaged over blocks of this side, to see the ground through the noise.
const BLOCK: usize = 6;
/// The ground is as bright as the brightest of this share of the blocks, the darkest ones.
const SHARE: f64 = 0.15;
/// The mean must lie less than this share of the way from the ground to the brightest block.
/// Pairs hold a limit for even noise, and a looser one for photon noise, which is evidence in itself.
const SPARSE: [f64; 2] = [0.2, 0.3];
/// Beyond what noise explains, those blocks may spread over this share of the way to the mean.
const EVEN: [f64; 2] = [0.15, 0.8];
/// The floor lies this many spreads below the ground.
const MARGIN: f64 = 1.5;

/// The floor of a picture with mean 0, if it is one of small bright things on an even, dark ground.
pub(crate) fn floor(picture: ArrayView2<f64>, noise: f64, shot_noise: bool) -> Option<f64> {
    let blocks = picture.exact_chunks((BLOCK, BLOCK)).into_iter();
    let mut means: Vec<_> = blocks.filter_map(|block| block.mean()).collect();
    if means.len() < 25 {
        return None;
    }
    means.sort_unstable_by(f64::total_cmp);
    let (darkest, brightest) = (means[0], means[means.len() - 1]);
    let ground = means[(SHARE * means.len() as f64) as usize];
    let spread = (ground - darkest - 3.0 * noise / BLOCK as f64).max(0.0);
    let (height, kind) = (-ground, usize::from(shot_noise));
    let is_specimen = height < SPARSE[kind] * (brightest - ground) && spread < EVEN[kind] * height;
    is_specimen.then_some(ground - MARGIN * spread)
}
