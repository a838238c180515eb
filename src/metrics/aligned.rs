//! The score of an image that may be shifted against its reference.

use ndarray::{Array2, ArrayView2, s};

use super::image::psnr;
use crate::Result;

/// The pixels that are left out on each side, and the longest shift.
const CROP: usize = 15;
const REACH: usize = 7;
/// The steps of a shift in one pixel.
const STEPS: usize = 4;

/// The best [`psnr`] over shifts of up to 7 pixels in quarters, 15 pixels inside the border.
///
/// A kernel that was estimated fixes the scene only up to a shift. Between pixels the image is
/// interpolated linearly. An image under 45 pixels a side is scored as it stands.
pub fn psnr_aligned(image: ArrayView2<f64>, reference: ArrayView2<f64>, peak: f64) -> Result<f64> {
    let (plain, (rows, columns)) = (psnr(image, reference, peak)?, image.dim());
    if rows.min(columns) < 3 * CROP {
        return Ok(plain);
    }
    let inner = reference.slice(s![CROP..rows - CROP, CROP..columns - CROP]);
    let part = |i: usize, j: usize| image.slice(s![i..i + inner.nrows(), j..j + inner.ncols()]);
    // A corner is counted in steps from the image's own.
    let score = |(down, across): (usize, usize)| {
        let (i, j) = (down / STEPS, across / STEPS);
        let [y, x] = [down, across].map(|place| (place % STEPS) as f64 / STEPS as f64);
        if x + y == 0.0 {
            return psnr(part(i, j), inner, peak);
        }
        let along = |i: usize| -> Array2<f64> { &part(i, j) * (1.0 - x) + &part(i, j + 1) * x };
        psnr((along(i) * (1.0 - y) + along(i + 1) * y).view(), inner, peak)
    };
    let allowed = STEPS * (CROP - REACH)..=STEPS * (CROP + REACH);
    let mut best = ((STEPS * CROP, STEPS * CROP), f64::NEG_INFINITY);
    for (reach, stride) in [(STEPS * REACH, STEPS), (STEPS - 1, 1)] {
        let near = |middle: usize| {
            (middle - reach..=middle + reach).step_by(stride).filter(|at| allowed.contains(at))
        };
        let (down, across) = best.0;
        for corner in near(down).flat_map(|down| near(across).map(move |across| (down, across))) {
            let score = score(corner)?;
            if score > best.1 {
                best = (corner, score);
            }
        }
    }
    Ok(best.1)
}
