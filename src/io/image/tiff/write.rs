//! Writes uncompressed TIFF. The pixels of all pages come first, in one run, as ImageJ expects.

use std::borrow::Cow;
use std::io::{self, Seek, Write};

use tiff::encoder::{DirectoryEncoder, Rational, TiffEncoder, TiffKind};
use tiff::tags::{Tag, Type};
use tiff::{Directory, TiffResult};

use crate::io::base::element::Kind;
use crate::io::image::page::Page;
use crate::io::image::stack::Image;
use crate::io::image::tags::{CMYK, GREY, INVERTED, PALETTE, RGB};

/// Beyond this, with room for the tags, offsets need BigTIFF's 64 bits.
const MAX_CLASSIC_BYTES: usize = 4_000_000_000;

pub(in crate::io::image) fn write(out: impl Write + Seek, image: &Image) -> io::Result<()> {
    let written = match image.pages.iter().map(|page| page.bytes.len()).sum() {
        ..=MAX_CLASSIC_BYTES => TiffEncoder::new(out).and_then(|file| pages(file, image)),
        _ => TiffEncoder::new_big(out).and_then(|file| pages(file, image)),
    };
    written.map_err(io::Error::other)
}

fn pages<W: Write + Seek, K: TiffKind>(
    mut file: TiffEncoder<W, K>,
    image: &Image,
) -> TiffResult<()> {
    let mut offsets = Vec::new();
    for (number, page) in image.pages.iter().enumerate() {
        let mut directory = file.image_directory()?;
        if number == 0 {
            offsets = image
                .pages
                .iter()
                .map(|page| directory.write_data(&stored(page)[..]))
                .collect::<TiffResult<_>>()?;
        }
        describe(&mut directory, page, offsets[number])?;
        let profile = image.profile.iter().map(|bytes| (Tag::IccProfile, Type::UNDEFINED, bytes));
        for (tag, kind, bytes) in
            page.tags.0.iter().map(|(tag, kind, bytes)| (*tag, *kind, bytes)).chain(profile)
        {
            let mut kept = Directory::empty();
            kept.extend([(tag, directory.write_entry_bytes(kind, bytes)?)]);
            directory.extend_from(&kept);
            align(&mut directory)?;
        }
        directory.finish()?;
    }
    Ok(())
}

/// A page on which zero is white was inverted when it was read.
fn stored(page: &Page) -> Cow<'_, [u8]> {
    match page.tags.photometric() {
        Some(INVERTED) => page.bytes.iter().map(|byte| !byte).collect(),
        _ => Cow::Borrowed(&page.bytes),
    }
}

/// Values and directories must start at even offsets.
fn align<W: Write + Seek, K: TiffKind>(directory: &mut DirectoryEncoder<W, K>) -> TiffResult<()> {
    if directory.write_data(&[0_u8; 0][..])? % 2 == 1 {
        directory.write_data(0_u8)?;
    }
    Ok(())
}

fn describe<W: Write + Seek, K: TiffKind>(
    directory: &mut DirectoryEncoder<W, K>,
    page: &Page,
    offset: u64,
) -> TiffResult<()> {
    let (photometric, colours) = match (page.tags.photometric(), page.colours()) {
        (Some(CMYK), _) => (CMYK, 4),
        (Some(RGB), _) => (RGB, 3),
        (Some(other), _) => (other, 1),
        _ if page.tags.get(Tag::ColorMap).is_some() => (PALETTE, 1),
        (_, 3) => (RGB, 3),
        _ => (GREY, 1),
    };
    let format: u16 = match page.element.kind {
        Kind::Unsigned => 1,
        Kind::Signed => 2,
        Kind::Float => 3,
    };
    let strips = if page.is_planar { page.samples as u64 } else { 1 };
    let length = page.bytes.len() as u64 / strips;
    let offsets = (0..strips)
        .map(|k| K::convert_offset(offset + k * length))
        .collect::<TiffResult<Vec<_>>>()?;
    let lengths = (0..strips).map(|_| K::convert_offset(length)).collect::<TiffResult<Vec<_>>>()?;

    align(directory)?;
    directory.write_tag(Tag::ImageLength, page.size.0 as u32)?;
    directory.write_tag(Tag::ImageWidth, page.size.1 as u32)?;
    directory.write_tag(Tag::SamplesPerPixel, page.samples as u16)?;
    directory
        .write_tag(Tag::BitsPerSample, &vec![8 * page.element.size as u16; page.samples][..])?;
    directory.write_tag(Tag::SampleFormat, &vec![format; page.samples][..])?;
    directory.write_tag(Tag::PhotometricInterpretation, photometric)?;
    directory.write_tag(Tag::PlanarConfiguration, 1 + u16::from(page.is_planar))?;
    directory.write_tag(Tag::Compression, 1_u16)?;
    directory.write_tag(Tag::Orientation, u16::from(page.orientation))?;
    directory.write_tag(Tag::RowsPerStrip, page.size.0 as u32)?;
    directory.write_tag(Tag::StripOffsets, K::convert_slice(&offsets))?;
    directory.write_tag(Tag::StripByteCounts, K::convert_slice(&lengths))?;
    if page.samples > colours {
        let meaning: u16 = if page.has_alpha { 2 } else { 0 };
        directory.write_tag(Tag::ExtraSamples, &vec![meaning; page.samples - colours][..])?;
    }
    if page.tags.get(Tag::XResolution).is_none() {
        directory.write_tag(Tag::XResolution, Rational { n: 1, d: 1 })?;
        directory.write_tag(Tag::YResolution, Rational { n: 1, d: 1 })?;
        directory.write_tag(Tag::ResolutionUnit, 1_u16)?;
    }
    Ok(())
}
