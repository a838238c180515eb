//! PNG. A palette, a transparent colour and depths under 8 bits are expanded.

use std::borrow::Cow;
use std::io::{self, Write};

use png::{BitDepth, ColorType, Decoder, Encoder, Info, Limits, Transformations};

use super::exif::orientation;
use super::page::Page;
use super::stack::{Image, Origin};
use crate::io::base::element::Element;
use crate::io::base::fault::undecodable;
use crate::io::base::limits::{self, MAX_PIXELS};
use crate::io::base::source::Input;

pub(in crate::io) fn read(input: Input, limit: usize) -> io::Result<Image> {
    let fault = |cause| undecodable("PNG", cause);
    let mut decoder = Decoder::new_with_limits(input, Limits { bytes: 1 << 28 });
    decoder.set_transformations(Transformations::EXPAND);
    let (width, height) = decoder.read_header_info().map_err(fault)?.size();
    limits::count(&[height.into(), width.into()], limit.min(MAX_PIXELS))?;
    let mut reader = decoder.read_info().map_err(fault)?;
    let (colour, depth) = reader.output_color_type();
    let element = if depth == BitDepth::Sixteen { Element::U16 } else { Element::U8 };
    let mut page = Page::new((height as usize, width as usize), colour.samples(), element, limit)?;
    reader.next_frame(&mut page.bytes).map_err(fault)?;
    reader.finish().map_err(fault)?;
    swap_with_big_endian(&mut page.bytes, element);

    let info = reader.info();
    page.has_alpha = page.samples.is_multiple_of(2);
    page.orientation = orientation(info.exif_metadata.as_deref());
    let mut kept = Info::default();
    (kept.pixel_dims, kept.srgb) = (info.pixel_dims, info.srgb);
    (kept.source_gamma, kept.source_chromaticities) = (info.gamma(), info.chromaticities());
    kept.exif_metadata.clone_from(&info.exif_metadata);
    let mut image = Image::new(vec![page], Origin::Png(Box::new(kept)));
    image.profile = info.icc_profile.as_deref().map(Into::into);
    image.notes.extend(
        info.is_animated().then(|| "only the first frame of the animation was read".into()),
    );
    Ok(image)
}

pub(super) fn write(out: &mut dyn Write, image: &Image) -> io::Result<()> {
    use ColorType::{Grayscale, GrayscaleAlpha, Rgb, Rgba};
    let page = &image.pages[0];
    let mut info = match &image.origin {
        Origin::Png(kept) => Info::clone(kept),
        _ => Info::default(),
    };
    (info.height, info.width) = (page.size.0 as u32, page.size.1 as u32);
    info.color_type = [Grayscale, GrayscaleAlpha, Rgb, Rgba][page.samples - 1];
    info.bit_depth = if page.element == Element::U16 { BitDepth::Sixteen } else { BitDepth::Eight };
    info.icc_profile = image.profile.clone().map(Cow::Owned);
    let mut bytes = page.bytes.clone();
    swap_with_big_endian(&mut bytes, page.element);
    let mut writer = Encoder::with_info(out, info)?.write_header()?;
    writer.write_image_data(&bytes)?;
    Ok(writer.finish()?)
}

fn swap_with_big_endian(bytes: &mut [u8], element: Element) {
    if element == Element::U16 {
        bytes
            .as_chunks_mut()
            .0
            .iter_mut()
            .for_each(|pair| *pair = u16::from_be_bytes(*pair).to_ne_bytes());
    }
}
