//! Writes the image, as numbers or as a picture.

use std::path::{Path, PathBuf};

use super::Arguments;
use crate::Result;
use crate::cli::summary::short;
use crate::imaging::reconstruction::Reconstruction;
use crate::io::{self, ArrayFormat, Image, Source};

/// A run that asks for nothing else writes a new file in the current folder.
pub(super) fn path(arguments: &Arguments) -> Option<PathBuf> {
    let Arguments { data, output, json, plot, reference, .. } = arguments;
    if output.is_some() || *json || plot.is_some() || reference.is_some() {
        return output.clone();
    }
    Some(io::unused_name(&Source::parse(data).path, "reconstructed", "npy"))
}

/// Returns what the file lacks of the answer, as the end of a sentence.
pub(super) fn save(
    answer: &Reconstruction,
    bounds: Option<(f64, f64)>,
    path: &Path,
) -> Result<String> {
    let is_complex = answer.imaginary.is_some();
    if is_complex && ArrayFormat::of(path).is_ok_and(|format| format != ArrayFormat::Fits) {
        return io::write_complex_array(path, &answer.complex())
            .map(|()| ", which is complex".into());
    }
    let mut pixels = answer.picture();
    let mut remark = if is_complex { ", as the modulus".to_string() } else { String::new() };
    if !Image::format_has_floats(path)? {
        let (black, white) = grey_scale(pixels.iter().copied(), bounds);
        pixels.mapv_inplace(|value| ((value - black) / (white - black)).clamp(0.0, 1.0));
        remark += &format!(", with black at {} and white at {}", short(black), short(white));
    }
    Image::from_pixels(pixels)?.save(path).map(|()| remark)
}

/// The bounds, or else a range from 0 to a usual white, if the pixels roughly fill one.
fn grey_scale(pixels: impl Iterator<Item = f64>, bounds: Option<(f64, f64)>) -> (f64, f64) {
    if let Some(bounds) = bounds.filter(|(lowest, highest)| (highest - lowest).is_finite()) {
        return bounds;
    }
    let (low, high) =
        pixels.fold((0.0, 0.0), |(low, high), value| (value.min(low), value.max(high)));
    if low < -0.5 * high {
        return (low, high);
    }
    let usual =
        [1.0, 255.0, 65535.0].into_iter().find(|white| (0.5..1.3).contains(&(high / white)));
    (0.0, usual.unwrap_or(if high > 0.0 { high } else { 1.0 }))
}
