//! The ways of storing colour that the `tiff` crate leaves to its caller.

use std::io;

use tiff::tags::Tag;

use super::decoder::{fault, open};
use crate::io::base::element::{Element, Endian};
use crate::io::base::limits::MAX_PARTS;
use crate::io::image::page::Page;
use crate::io::image::tags::{GREY, PALETTE};

/// Relabels pages with a palette as grey, since the crate refuses to decode them otherwise.
pub(super) fn disguise_palettes(bytes: &mut [u8]) -> io::Result<()> {
    let (mut reader, mut directories) = (open(bytes)?, Vec::new());
    for _ in 0..MAX_PARTS {
        if reader.find_tag_unsigned(Tag::PhotometricInterpretation).map_err(fault)? == Some(PALETTE)
        {
            directories.extend(reader.ifd_pointer());
        }
        if !reader.more_images() || reader.next_image().is_err() {
            break;
        }
    }
    let encode = if bytes[0] == b'M' { u16::to_be_bytes } else { u16::to_le_bytes };
    let is_big_tiff = bytes[2..4] == encode(43);
    let (first_entry, entry_size, value) = if is_big_tiff { (8, 20, 12) } else { (2, 12, 8) };
    for directory in directories {
        let mut entries = bytes[directory.0 as usize + first_entry..].chunks_exact_mut(entry_size);
        if let Some(entry) =
            entries.find(|entry| entry[..2] == encode(Tag::PhotometricInterpretation.to_u16()))
        {
            entry[value..value + 2].copy_from_slice(&encode(GREY));
        }
    }
    Ok(())
}

/// A palette that only brightens is a microscope's lookup table, and the samples are intensities.
/// Any other is looked up.
pub(super) fn apply_palette(mut page: Page, limit: usize) -> io::Result<Page> {
    let mut map = Vec::new();
    Element::U16.decode(page.tags.get(Tag::ColorMap).unwrap_or_default(), Endian::NATIVE, &mut map);
    if (page.element, page.samples, map.len()) != (Element::U8, 1, 3 * 256) {
        page.tags.0.retain(|(tag, ..)| *tag != Tag::ColorMap);
        return Ok(page);
    }
    if map.chunks(256).all(|ramp| ramp.is_sorted()) {
        return Ok(page);
    }
    let mut colour = Page::new(page.size, 3, Element::U8, limit)?;
    for (pixel, &index) in colour.bytes.as_chunks_mut().0.iter_mut().zip(&page.bytes) {
        *pixel = [0, 256, 512].map(|ramp| (map[ramp + usize::from(index)] / 256.0) as u8);
    }
    page.tags.0.retain(|(tag, ..)| *tag != Tag::ColorMap);
    Ok(Page { orientation: page.orientation, tags: page.tags, ..colour })
}

/// Turns JPEG's YCbCr into RGB.
pub(super) fn from_luma_and_chroma(page: &mut Page) {
    let (luma, blue, red) = (page.channel(0), page.channel(1) - 128.0, page.channel(2) - 128.0);
    page.set_channel(0, (&luma + &red * 1.402).view(), 1.0);
    page.set_channel(1, (&luma - &blue * 0.344_136 - &red * 0.714_136).view(), 1.0);
    page.set_channel(2, (&luma + &blue * 1.772).view(), 1.0);
}
