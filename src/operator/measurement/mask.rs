//! Some of an image's pixels, as in inpainting.

use ndarray::ArrayView2;

use crate::operator::Operator;
use crate::{Error, Result};

/// The pixels where a mask is true, row by row.
///
/// ```
/// use ratioprox::ndarray::array;
/// use ratioprox::operator::{Operator, PixelMask};
///
/// let mut seen = [0.0; 2];
/// PixelMask::new(array![[true, false], [false, true]].view())?.apply(&[1.0, 2.0, 3.0, 4.0], &mut seen);
/// assert_eq!(seen, [1.0, 4.0]);
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PixelMask {
    pixels: usize,
    seen: Vec<usize>,
}

impl PixelMask {
    /// The measurement of images of the mask's shape.
    pub fn new(mask: ArrayView2<bool>) -> Result<Self> {
        let seen: Vec<usize> =
            (0..).zip(mask).filter(|entry| *entry.1).map(|(pixel, _)| pixel).collect();
        if seen.is_empty() {
            return Err(Error::invalid("the mask is 0 everywhere, so no pixel was measured"));
        }
        Ok(Self { pixels: mask.len(), seen })
    }
}

impl Operator for PixelMask {
    fn shape(&self) -> (usize, usize) {
        (self.seen.len(), self.pixels)
    }

    fn apply(&self, image: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(&self.seen).for_each(|(out, &pixel)| *out = image[pixel]);
    }

    fn adjoint(&self, values: &[f64], image: &mut [f64]) {
        image.fill(0.0);
        values.iter().zip(&self.seen).for_each(|(value, &pixel)| image[pixel] = *value);
    }
}
