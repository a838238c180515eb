//! JPEG, with its Exif data.

use std::io::{self, Write};

use jpeg_encoder::{ColorType, Encoder, SamplingFactor};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::exif::orientation;
use super::page::Page;
use super::stack::{Image, Origin};
use crate::io::base::element::Element;
use crate::io::base::fault::undecodable;
use crate::io::base::limits;
use crate::io::base::source::{Input, buffer};

/// High, since restored detail is what JPEG drops first.
const QUALITY: u8 = 98;

pub(in crate::io) fn read(input: Input, limit: usize) -> io::Result<Image> {
    let fault = |cause| undecodable("JPEG", cause);
    let bytes = buffer(input)?;
    // Cameras and editors bend the standard in small ways, and `Page` has our limit on the size.
    let options = DecoderOptions::default()
        .set_strict_mode(false)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(&bytes[..]), options);
    decoder.decode_headers().map_err(fault)?;
    let (width, height) = decoder.dimensions().ok_or(io::ErrorKind::UnexpectedEof)?;
    let colours = match decoder.input_colorspace() {
        Some(kept @ (ColorSpace::Luma | ColorSpace::LumaA | ColorSpace::RGBA)) => kept,
        _ => ColorSpace::RGB,
    };
    let mut page = Page::new((height, width), colours.num_components(), Element::U8, limit)?;
    if !is_whole(&bytes, page.size) {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    let (exif, profile) = (decoder.exif().cloned(), decoder.icc_profile());
    // A progressive file has all its coefficients decoded first.
    limits::require(4.0 * page.bytes.len() as f64)?;
    let options = options.jpeg_set_out_colorspace(colours);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(&bytes[..]), options);
    decoder.decode_into(&mut page.bytes).map_err(fault)?;
    page.orientation = orientation(exif.as_deref());
    // The decoder turns CMYK into RGB, which the profile would then misdescribe.
    let profile = profile.filter(|profile| profile.get(16..20) != Some(b"CMYK"));
    Ok(Image { profile, ..Image::new(vec![page], Origin::Jpeg(exif)) })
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
    let (Ok(height), Ok(width)) = (page.size.0.try_into(), page.size.1.try_into()) else {
        return Err(io::Error::other("a JPEG holds at most 65,535 pixels a side"));
    };
    let mut encoder = Encoder::new(out, QUALITY);
    encoder.set_sampling_factor(SamplingFactor::R_4_4_4);
    if let Origin::Jpeg(Some(exif)) = &image.origin {
        encoder.add_exif_metadata(exif).map_err(io::Error::other)?;
    }
    if let Some(profile) = &image.profile {
        encoder.add_icc_profile(profile).map_err(io::Error::other)?;
    }
    let colours = if page.samples == 1 { ColorType::Luma } else { ColorType::Rgb };
    encoder.encode(&page.bytes, width, height, colours).map_err(io::Error::other)
}
