//! Reads every page of a TIFF file.

use std::io;

use tiff::ColorType;
use tiff::decoder::ChunkType;
use tiff::tags::{ByteOrder, Tag, Type, ValueBuffer};

use super::colour;
use super::decoder::{Reader, fault, open};
use crate::io::base::element::{Element, Kind};
use crate::io::base::fault::{COMPLEX, bad, within};
use crate::io::base::limits::MAX_PARTS;
use crate::io::base::source::{Input, buffer};
use crate::io::image::page::Page;
use crate::io::image::stack::{Image, Origin};
use crate::io::image::tags::{CMYK, INVERTED, Tags};

/// The pixel size and position, with the description in which ImageJ and OME give theirs, the colour
/// map, the credits, and GeoTIFF's coordinates.
const KEPT: [u16; 19] = [
    282, 283, 296, 286, 287, 270, 320, 269, 271, 272, 306, 315, 33432, 33550, 33922, 34264, 34735,
    34736, 34737,
];

/// A value of ExtraSamples: alpha by which the colours are already multiplied.
const PREMULTIPLIED: u16 = 1;

pub(in crate::io) fn read(input: Input, mut limit: usize) -> io::Result<Image> {
    let mut bytes = buffer(input)?;
    colour::disguise_palettes(&mut bytes)?;
    let mut reader = open(&bytes)?;
    let mut image = Image::new(Vec::new(), Origin::Tiff);
    image.profile = raw(&mut reader, Tag::IccProfile)?.map(|(_, bytes)| bytes);
    for number in 1..=MAX_PARTS {
        let is_preview =
            reader.find_tag_unsigned::<u32>(Tag::NewSubfileType).map_err(fault)?.unwrap_or(0) & 1
                == 1;
        if is_preview && number > 1 {
            image.notes.push(format!("page {number} is a reduced copy and was left out"));
        } else {
            let page = page(&mut reader, limit).map_err(|fault| {
                if number > 1 { within(format!("page {number}"), fault) } else { fault }
            })?;
            limit = limit.saturating_sub(page.bytes.len() / page.element.size);
            image.pages.push(page);
        }
        if !reader.more_images() {
            return check_page_count(&image).map(|()| image);
        }
        reader
            .next_image()
            .map_err(|cause| within(format!("page {}", number + 1), fault(cause)))?;
    }
    Err(bad(format!("it is beyond the limit of {MAX_PARTS} pages")))
}

fn page(reader: &mut Reader, limit: usize) -> io::Result<Page> {
    let (width, height) = reader.dimensions().map_err(fault)?;
    let colour = reader.colortype().map_err(fault)?;
    let mut first = |tag| {
        let values = reader.find_tag_unsigned_vec::<u16>(tag).map_err(fault)?;
        io::Result::Ok(values.and_then(|values| values.first().copied()))
    };
    let kind = match first(Tag::SampleFormat)? {
        Some(2) => Kind::Signed,
        Some(3) => Kind::Float,
        Some(5 | 6) => return Err(bad(COMPLEX)),
        _ => Kind::Unsigned,
    };
    let (extra, orientation) = (first(Tag::ExtraSamples)?, first(Tag::Orientation)?);
    let (samples, bits) = (usize::from(colour.num_samples()), colour.bit_depth());
    let photometric = first(Tag::PhotometricInterpretation)?;
    if first(Tag::SamplesPerPixel)?.is_some_and(|stored| usize::from(stored) > samples) {
        return Err(bad("it has channels beyond its colours and alpha; save those as pages"));
    }
    let is_planar = first(Tag::PlanarConfiguration)? == Some(2) && samples > 1;
    let element =
        Element::new(kind, usize::from(bits / 8)).filter(|_| matches!(bits, 8 | 16 | 32 | 64));
    let element = element
        .ok_or_else(|| bad(format!("its samples have {bits} bits; save it with 8, 16 or 32")))?;
    if matches!(colour, ColorType::Lab(_)) {
        return Err(bad("its colours are L*a*b*; save it as RGB"));
    }

    let mut page = Page::new((height as usize, width as usize), samples, element, limit)?;
    match reader.get_chunk_type() {
        ChunkType::Tile if is_planar => read_planar_tiles(reader, &mut page)?,
        _ => reader.read_image_bytes(&mut page.bytes).map_err(fault)?,
    }
    page.is_planar = is_planar;
    page.orientation = orientation.filter(|value| (1..=8).contains(value)).unwrap_or(1) as u8;
    page.has_alpha = matches!(colour, ColorType::RGBA(_) | ColorType::CMYKA(_))
        || (samples == 2 && matches!(extra, Some(1 | 2)));
    page.tags = kept_tags(reader)?;
    if page.has_alpha && extra == Some(PREMULTIPLIED) {
        page.tags.set(Tag::ExtraSamples, PREMULTIPLIED);
    }
    match (photometric, kind) {
        (Some(CMYK), _) => page.tags.set(Tag::PhotometricInterpretation, CMYK),
        (Some(INVERTED), Kind::Unsigned) => page.tags.set(Tag::PhotometricInterpretation, INVERTED),
        _ if colour == ColorType::YCbCr(8) => colour::from_luma_and_chroma(&mut page),
        _ => {}
    }
    colour::apply_palette(page, limit)
}

fn kept_tags(reader: &mut Reader) -> io::Result<Tags> {
    let mut tags = Tags::default();
    for tag in KEPT.map(Tag::from_u16_exhaustive) {
        tags.0.extend(raw(reader, tag)?.map(|(kind, bytes)| (tag, kind, bytes)));
    }
    Ok(tags)
}

fn raw(reader: &mut Reader, tag: Tag) -> io::Result<Option<(Type, Vec<u8>)>> {
    let mut value = ValueBuffer::empty(Type::BYTE);
    let found = reader.image_ifd().find_tag_buf(tag, &mut value).map_err(fault)?;
    value.set_byte_order(ByteOrder::native());
    Ok(found.map(|_| (value.data_type(), value.as_bytes().to_vec())))
}

/// ImageJ and tifffile may list only the first page of a stack, which must not pass for all of it.
fn check_page_count(image: &Image) -> io::Result<()> {
    let description =
        String::from_utf8_lossy(image.pages[0].tags.get(Tag::ImageDescription).unwrap_or_default());
    let count =
        description.lines().find_map(|line| line.strip_prefix("images=")?.parse::<usize>().ok());
    if description.contains(r#""truncated": true"#)
        || (description.starts_with("ImageJ") && count > Some(image.planes()))
    {
        return Err(bad(
            "it lists fewer pages than its description promises; save it again as OME-TIFF",
        ));
    }
    Ok(())
}

/// The crate's own loop overruns the last row of tiles when each channel has its own.
fn read_planar_tiles(reader: &mut Reader, page: &mut Page) -> io::Result<()> {
    let ((rows, columns), size) = (page.size, page.element.size);
    let (wide, high) = reader.chunk_dimensions();
    let (across, down) = (columns.div_ceil(wide as usize), rows.div_ceil(high as usize));
    for tile in 0..across * down * page.samples {
        let (left, top) = (tile % across * wide as usize, tile / across % down * high as usize);
        let length = size * (columns - left).min(wide as usize);
        let mut samples = reader.read_chunk(tile as u32).map_err(fault)?;
        for (row, line) in (top..rows).zip(samples.as_buffer(0).as_bytes().chunks_exact(length)) {
            let start = size * ((tile / (across * down) * rows + row) * columns + left);
            page.bytes[start..][..length].copy_from_slice(line);
        }
    }
    Ok(())
}
