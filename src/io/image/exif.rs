//! What the Exif data of a JPEG or PNG say about the picture.

use tiff::tags::Tag;

use super::stack::{Image, Origin};
use super::tiff::directory::File;

/// How the stored pixels are turned or mirrored, from 1 to 8. Upright, and unknown, is 1.
pub(super) fn orientation(exif: Option<&[u8]>) -> u8 {
    let tags = exif.and_then(|exif| File::first_directory(exif).ok());
    match tags.map(|tags| tags.number(Tag::Orientation)) {
        Some(Ok(Some(code @ 1..=8))) => code as u8,
        _ => 1,
    }
}

impl Image {
    /// The maker of the camera, if the image is a JPEG whose Exif data name one.
    pub fn camera_make(&self) -> Option<String> {
        let Origin::Jpeg(Some(exif)) = &self.origin else { return None };
        let make = File::first_directory(exif).and_then(|tags| tags.text(Tag::Make)).ok()?;
        Some(make.trim().to_owned()).filter(|make| !make.is_empty())
    }
}
