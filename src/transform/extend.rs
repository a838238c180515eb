//! Continues an image beyond its border.

use ndarray::ArrayView2;

/// How a line of pixels goes on past its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extension {
    /// `d c b a | a b c d`
    Reflect,
    /// `a b c d | a b c d`
    Periodic,
}

impl Extension {
    /// The index that is seen at `position`, which may lie any distance outside the line.
    pub(crate) fn source(self, position: isize, length: usize) -> usize {
        let phase = position.rem_euclid(2 * length as isize) as usize;
        match self {
            Self::Reflect => phase.min(2 * length - 1 - phase),
            Self::Periodic => phase % length,
        }
    }
}

/// A periodic scene with `image` at `origin`, and a straight fade between its opposite sides.
pub(crate) fn surround(
    image: ArrayView2<f64>,
    scene: (usize, usize),
    origin: (usize, usize),
) -> Vec<f64> {
    // For each position: the image's nearest index before it, and the share of index 0 after it.
    let blends = |scene: usize, image: usize, origin: usize| -> Vec<(usize, f64)> {
        let blend = |index: usize| match index.checked_sub(image) {
            None => (index, 0.0),
            Some(beyond) => (image - 1, (beyond + 1) as f64 / (scene - image + 1) as f64),
        };
        (0..scene).map(|position| blend((position + scene - origin) % scene)).collect()
    };
    if let Some(pixels) = image.as_slice().filter(|_| scene == image.dim() && origin == (0, 0)) {
        return pixels.to_vec();
    }
    let across = blends(scene.1, image.ncols(), origin.1);
    let mix = |a: f64, b: f64, share: f64| a + share * (b - a);
    let mut pixels = Vec::with_capacity(scene.0 * scene.1);
    for (i, of_top) in blends(scene.0, image.nrows(), origin.0) {
        pixels.extend(across.iter().map(|&(j, of_left)| {
            let along = |i| mix(image[(i, j)], image[(i, 0)], of_left);
            mix(along(i), along(0), of_top)
        }));
    }
    pixels
}
