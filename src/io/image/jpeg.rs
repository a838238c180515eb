//! JPEG, with its Exif data.

use std::io::{self, Cursor, Write};

use image::codecs::jpeg::{JpegDecoder, JpegEncoder};
use image::{ExtendedColorType, ImageDecoder, ImageEncoder};
use tiff::tags::Tag;

use super::page::Page;
use super::png::orientation;
use super::stack::{Image, Origin};
use super::tiff::directory::File;
use crate::io::base::element::Element;
use crate::io::base::fault::undecodable;
use crate::io::base::limits;
use crate::io::base::source::{Input, buffer};

/// High, since restored detail is what JPEG drops first.
const QUALITY: u8 = 98;

pub(in crate::io) fn read(input: Input, limit: usize) -> io::Result<Image> {
    let fault = |cause| undecodable("JPEG", cause);
    let bytes = buffer(input)?;
    let mut decoder = JpegDecoder::new(Cursor::new(&bytes)).map_err(fault)?;
    let ((width, height), samples) = (decoder.dimensions(), decoder.color_type().channel_count());
    let mut page =
        Page::new((height as usize, width as usize), samples.into(), Element::U8, limit)?;
    if !is_whole(&bytes, page.size) {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    let (exif, profile) =
        (decoder.exif_metadata().map_err(fault)?, decoder.icc_profile().map_err(fault)?);
    // A progressive file has all its coefficients decoded first.
    limits::require(4.0 * page.bytes.len() as f64)?;
    decoder.read_image(&mut page.bytes).map_err(fault)?;
    page.orientation = orientation(exif.as_deref());
    // The decoder turns CMYK into RGB, which the profile would then misdescribe.
    let profile = profile.filter(|profile| profile.get(16..20) != Some(b"CMYK"));
    Ok(Image { profile, ..Image::new(vec![page], Origin::Jpeg(exif)) })
}

impl Image {
    /// The maker of the camera, if the image is a JPEG whose Exif data name one.
    pub fn camera_make(&self) -> Option<String> {
        let Origin::Jpeg(Some(exif)) = &self.origin else { return None };
        let make = File::first_directory(exif).and_then(|tags| tags.text(Tag::Make)).ok()?;
        Some(make.trim().to_owned()).filter(|make| !make.is_empty())
    }
}

/// Whether the picture's data end with their marker, and have the one bit that each block of 8×8
/// pixels needs at least. The decoder would fill in the rest with grey.
fn is_whole(bytes: &[u8], (rows, columns): (usize, usize)) -> bool {
    const START_OF_SCAN: u8 = 0xda;
    let mut rest = &bytes[2..];
    loop {
        rest = match *rest {
            [0xff, START_OF_SCAN, ..] => break,
            [0xff, 0x01..=0xfe, high, low, ..] => {
                rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default()
            }
            [_, ..] => &rest[1..],
            [] => return false,
        };
    }
    rest.windows(2)
        .position(|pair| pair == [0xff, 0xd9])
        .is_some_and(|end| end >= rows * columns / 512)
}

pub(super) fn write(out: &mut dyn Write, image: &Image) -> io::Result<()> {
    let page = &image.pages[0];
    let mut encoder = JpegEncoder::new_with_quality(out, QUALITY);
    if let Origin::Jpeg(Some(exif)) = &image.origin {
        encoder.set_exif_metadata(exif.clone()).map_err(io::Error::other)?;
    }
    if let Some(profile) = &image.profile {
        encoder.set_icc_profile(profile.clone()).map_err(io::Error::other)?;
    }
    let colour = if page.samples == 1 { ExtendedColorType::L8 } else { ExtendedColorType::Rgb8 };
    encoder
        .write_image(&page.bytes, page.size.1 as u32, page.size.0 as u32, colour)
        .map_err(io::Error::other)
}
