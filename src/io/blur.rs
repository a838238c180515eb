//! The files that go with a blurred image: its mask, and the kernel that was found.

use std::path::Path;

use ndarray::Array2;

use super::base::element::Element;
use super::base::source::extension;
use super::image::Image;
use super::read::read_grey;
use super::write::{ArrayFormat, write_array};
use crate::operator::Kernel;
use crate::{Error, Result};

/// Reads which pixels were measured from an image or a matrix: all that are not 0.
pub fn read_mask(source: impl AsRef<Path>) -> Result<Array2<bool>> {
    Ok(read_grey(source)?.mapv(|value| value != 0.0))
}

/// Writes a kernel as a matrix, as a TIFF of floats, or as a 16-bit PNG whose largest weight is white.
/// [`read_kernel`](crate::io::read_kernel) reads each.
pub fn write_kernel(path: impl AsRef<Path>, kernel: &Kernel) -> Result<()> {
    let (path, weights) = (path.as_ref(), kernel.weights());
    let Some(element) = kernel_depth(path)? else { return write_array(path, weights) };
    let peak = weights.fold(0.0, |peak, &weight| weight.max(peak));
    let scale = if element == Element::U16 { element.range().1 / peak } else { 1.0 };
    Image::of_pixels(weights, element, scale).map_err(|cause| Error::io(path, cause))?.save(path)
}

/// Refuses a name that [`write_kernel`] would.
#[cfg(feature = "cli")]
pub(crate) fn check_kernel_name(path: &Path) -> Result<()> {
    kernel_depth(path).map(drop)
}

/// `None` for a matrix.
fn kernel_depth(path: &Path) -> Result<Option<Element>> {
    match &*extension(path) {
        "png" => Ok(Some(Element::U16)),
        "tif" | "tiff" => Ok(Some(Element::U16.as_float())),
        _ => ArrayFormat::of(path).map(|_| None).map_err(|_| {
            Error::file(path, "a kernel's name must end in .png, .tif, .fits, .npy, .mat or .csv, which picks the format")
        }),
    }
}
