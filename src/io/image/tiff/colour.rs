//! What a page's samples mean: grey, colours, alpha, or places in a palette.

use std::io;

use tiff::tags::Tag;

use super::chunks::Layout;
use super::codec::Codec;
use super::directory::{Directory, damaged};
use crate::io::base::element::{Element, Endian, Kind};
use crate::io::base::fault::bad;
use crate::io::base::limits::MAX_VALUES;
use crate::io::image::page::Page;
use crate::io::image::tags::{CMYK, GREY, INVERTED, PALETTE, RGB};

const LUMA_AND_CHROMA: u16 = 6;
/// A value of ExtraSamples: alpha by which the colours are already multiplied.
const PREMULTIPLIED: u16 = 1;
/// The mean step between neighbours of a palette, summed over red, green and blue of 255 each, up
/// to which it is one curve through the colours. ImageJ's and Matplotlib's maps take about 5.
const SMOOTH_STEP: f64 = 12.0;

/// Gives a page, which has its tags, the meaning that its directory states.
pub(super) fn interpret(
    mut page: Page,
    (directory, layout): (&Directory, &Layout),
    is_from_microscope: bool,
    notes: &mut Vec<String>,
) -> io::Result<Page> {
    let photometric =
        directory.number(Tag::PhotometricInterpretation)?.map_or(GREY, |value| value as u16);
    let colours = match photometric {
        INVERTED | GREY | PALETTE => 1,
        RGB | LUMA_AND_CHROMA => 3,
        CMYK => 4,
        8..=10 => return Err(bad("its colours are L*a*b*; save it as RGB")),
        32803 | 34892 => {
            return Err(bad("it is a camera's raw file; develop it into a 16-bit TIFF"));
        }
        other => return Err(bad(format!("its colours are of kind {other}; save it as RGB"))),
    };
    if page.samples < colours {
        return Err(damaged("a page has fewer samples than colours"));
    }
    let extra = directory.number(Tag::ExtraSamples)?;
    page.has_alpha = page.samples == colours + 1 && extra.map_or(colours > 1, |kind| kind > 0);
    if page.has_alpha && extra == Some(PREMULTIPLIED.into()) {
        page.tags.set(Tag::ExtraSamples, PREMULTIPLIED);
    }
    if photometric == PALETTE {
        return apply_palette(page, layout.bits, is_from_microscope, notes);
    }
    page.tags.remove(Tag::ColorMap);
    if layout.bits < 8 {
        let white = (1_u16 << layout.bits) - 1;
        page.bytes.iter_mut().for_each(|byte| *byte = (u16::from(*byte) * 255 / white) as u8);
    }
    match photometric {
        CMYK => page.tags.set(Tag::PhotometricInterpretation, CMYK),
        RGB if page.colours() > 3 => page.tags.set(Tag::PhotometricInterpretation, RGB),
        INVERTED if page.element.kind == Kind::Unsigned => {
            page.bytes.iter_mut().for_each(|byte| *byte = !*byte);
            page.tags.set(Tag::PhotometricInterpretation, INVERTED);
        }
        INVERTED => {
            notes.push("it is tagged to show 0 as white; its values were taken as they are".into())
        }
        LUMA_AND_CHROMA => {
            let is_whole = directory.numbers(Tag::ChromaSubsampling)?.eq([1, 1]);
            if page.element != Element::U8 || !(is_whole || matches!(layout.codec, Codec::Jpeg(_)))
            {
                return Err(bad("its colours are subsampled YCbCr; save it as RGB"));
            }
            from_luma_and_chroma(&mut page);
        }
        _ => {}
    }
    Ok(page)
}

/// Under a lookup table the samples are intensities, and it only colours them. Under a palette they
/// are no more than labels, and are replaced by their colours.
fn apply_palette(
    mut page: Page,
    bits: usize,
    is_from_microscope: bool,
    notes: &mut Vec<String>,
) -> io::Result<Page> {
    let mut map = Vec::new();
    Element::U16.decode(page.tags.get(Tag::ColorMap).unwrap_or_default(), Endian::NATIVE, &mut map);
    if (page.element, page.samples) != (Element::U8, 1) || map.len() != 3 << bits {
        page.tags.remove(Tag::ColorMap);
        return Ok(page);
    }
    let ramps: Vec<&[f64]> = map.chunks(1 << bits).collect();
    if bits == 8 && ramps.iter().all(|ramp| ramp.is_sorted()) {
        return Ok(page);
    }
    let is_grey = ramps[0] == ramps[1] && ramps[1] == ramps[2];
    if bits == 8 && (is_from_microscope || (!is_grey && is_smooth(&ramps, &page.bytes))) {
        notes.push(
            "its colour map was taken as a lookup table, and its samples as intensities".into(),
        );
        return Ok(page);
    }
    let mut colour = Page::new(page.size, 3, Element::U8, MAX_VALUES)?;
    for (pixel, &index) in colour.bytes.as_chunks_mut().0.iter_mut().zip(&page.bytes) {
        *pixel = [0, 1, 2].map(|ramp| (ramps[ramp][usize::from(index)] / 256.0) as u8);
    }
    notes.push(
        "its colour map was taken as a palette, and its samples were replaced by their colours"
            .into(),
    );
    page.tags.remove(Tag::ColorMap);
    Ok(Page { orientation: page.orientation, tags: page.tags, ..colour })
}

/// Only the entries that the pixels span count, since a short palette is padded with black.
fn is_smooth(ramps: &[&[f64]], pixels: &[u8]) -> bool {
    let (least, most) = (pixels.iter().min(), pixels.iter().max());
    let Some((&least, &most)) = least.zip(most) else { return false };
    let steps = ramps.iter().flat_map(|ramp| ramp[least.into()..=most.into()].windows(2));
    let path: f64 = steps.map(|pair| (pair[1] - pair[0]).abs() / 257.0).sum();
    path < SMOOTH_STEP * f64::from(most - least)
}

/// Turns JPEG's YCbCr into RGB.
fn from_luma_and_chroma(page: &mut Page) {
    let (luma, blue, red) = (page.channel(0), page.channel(1) - 128.0, page.channel(2) - 128.0);
    page.set_channel(0, (&luma + &red * 1.402).view(), 1.0);
    page.set_channel(1, (&luma - &blue * 0.344_136 - &red * 0.714_136).view(), 1.0);
    page.set_channel(2, (&luma + &blue * 1.772).view(), 1.0);
}
