//! Finds the dark ground of a fluorescence image or a star field, which no pixel lies below.

use ndarray::ArrayView2;

/// The picture is averaged over blocks of this side, to see the ground through the noise.
const BLOCK: usize = 6;
/// This share of the blocks must be about as dark as the darkest.
const SHARE: f64 = 0.15;
/// "About" allows for the noise and for this share of the way to the brightest block.
const EVEN: f64 = 0.05;
/// The scene is sparse if its mean lies less than this share of that way above the ground.
const SPARSE: f64 = 0.22;
/// The level lies below those blocks by this many times their spread, beyond what noise explains.
const MARGIN: f64 = 1.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ground {
    pub(super) level: f64,
    /// Whether small bright things cover little of it.
    pub(super) is_sparse: bool,
}

/// The ground of a picture with mean 0, if it is one of bright things on an even, dark ground.
pub(super) fn find(picture: ArrayView2<f64>, noise: f64) -> Option<Ground> {
    let blocks = picture.exact_chunks((BLOCK, BLOCK)).into_iter();
    let mut means: Vec<_> = blocks.filter_map(|block| block.mean()).collect();
    if means.len() < 25 {
        return None;
    }
    means.sort_unstable_by(f64::total_cmp);
    let ground = means[(SHARE * means.len() as f64) as usize];
    let range = means[means.len() - 1] - ground;
    let spread = (ground - means[0] - 3.0 * noise / BLOCK as f64).max(0.0);
    let found = Ground { level: ground - MARGIN * spread, is_sparse: -ground < SPARSE * range };
    (spread < EVEN * range).then_some(found)
}
