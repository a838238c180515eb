//! Depth, alpha, orientation and pixel size come out as they went in.

use std::io::Cursor;

use image::codecs::jpeg::JpegEncoder;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageEncoder, ImageFormat, ImageReader, Rgba};
use ratioprox::io;
use ratioprox::ndarray::{Array2, array};
use tiff::decoder::{Decoder, DecodingResult, ifd::Value};
use tiff::encoder::colortype::{Gray8, Gray16};
use tiff::encoder::{Compression, Rational, TiffEncoder};
use tiff::tags::{ResolutionUnit, Tag};

use crate::samples::npy;
use crate::support::{Folder, assert_refused};

fn picture() -> DynamicImage {
    let pixel = |x: u32, y: u32| {
        Rgba([x * 2500, y * 4001, x * y * 100, 65535 - x * 7].map(|value| value as u16))
    };
    image::ImageBuffer::from_fn(24, 16, pixel).into()
}

pub(crate) fn png_of(picture: &DynamicImage) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.write_to(&mut bytes, ImageFormat::Png).unwrap();
    bytes.into_inner()
}

pub(crate) fn sample_png() -> Vec<u8> {
    png_of(&picture())
}

pub(crate) fn turned_jpeg(orientation: u8) -> Vec<u8> {
    let exif =
        [b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0", &[orientation][..], &[0; 7]].concat();
    jpeg_with(exif)
}

pub(crate) fn jpeg_with(exif: Vec<u8>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut bytes, 95);
    encoder.set_exif_metadata(exif).unwrap();
    DynamicImage::from(picture().to_luma8()).write_with_encoder(encoder).unwrap();
    bytes
}

/// Two pages of 2×3, whose pixels are 0.065 µm wide.
pub(crate) fn stack() -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let mut file = TiffEncoder::new(&mut bytes).unwrap().with_compression(Compression::Lzw);
    for first in [1000, 2000] {
        let mut page = file.new_image::<Gray16>(3, 2).unwrap();
        page.resolution(ResolutionUnit::None, Rational { n: 1000, d: 65 });
        page.encoder()
            .write_tag(Tag::ImageDescription, "ImageJ=1.54\nimages=2\nunit=um\n")
            .unwrap();
        page.write_data(&[0, 1, 2, 3, 4, 5].map(|offset| first + offset)).unwrap();
    }
    bytes.into_inner()
}

pub(crate) fn palette_tiff(map: impl Fn(u16) -> u16) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let mut file = TiffEncoder::new(&mut bytes).unwrap();
    let mut page = file.new_image::<Gray8>(2, 1).unwrap();
    page.encoder().write_tag(Tag::PhotometricInterpretation, 3_u16).unwrap();
    page.encoder().write_tag(Tag::ColorMap, &(0..768).map(map).collect::<Vec<_>>()[..]).unwrap();
    page.write_data(&[10, 20]).unwrap();
    bytes.into_inner()
}

#[test]
fn png_of_every_colour_and_depth_survives_png_tiff_and_npy() {
    let (folder, full) = (Folder::new(), picture());
    let kinds: [DynamicImage; 6] = [
        full.to_luma8().into(),
        full.to_luma16().into(),
        full.to_luma_alpha8().into(),
        full.to_rgb8().into(),
        full.to_rgba8().into(),
        full,
    ];
    for original in kinds {
        let read = io::read_image(folder.write("in.png", png_of(&original))).unwrap();
        assert_eq!(read.planes(), if original.color().has_color() { 3 } else { 1 });
        // An array of two channels does not say that one is alpha.
        let stops = if original.color().channel_count() == 2 {
            &["via.tif"][..]
        } else {
            &["via.tif", "via.npy"]
        };
        for stop in stops {
            read.save(folder.path(stop)).unwrap();
            io::read_image(folder.path(stop)).unwrap().save(folder.path("out.png")).unwrap();
            assert_eq!(image::open(folder.path("out.png")).unwrap(), original, "{stop}");
        }
    }
}

#[test]
fn every_orientation_is_shown_upright_and_kept() {
    let folder = Folder::new();
    for tag in 1..=8 {
        let path = folder.write("in.jpg", turned_jpeg(tag));
        let mut upright = image::open(&path).unwrap();
        upright.apply_orientation(Orientation::from_exif(tag).unwrap());
        let mut read = io::read_image(&path).unwrap();
        read.save(folder.path("out.png")).unwrap();
        assert_eq!(image::open(folder.path("out.png")).unwrap(), upright, "{tag}");

        let plane = read.plane(0);
        read.set_plane(0, plane.view()).unwrap();
        assert_eq!(read.plane(0), plane);
        read.save(folder.path("out.jpg")).unwrap();
        let mut kept = ImageReader::open(folder.path("out.jpg")).unwrap().into_decoder().unwrap();
        assert_eq!((kept.orientation().unwrap().to_exif(), kept.dimensions()), (tag, (24, 16)));
    }
}

#[test]
fn a_tiff_keeps_its_pages_and_pixel_size() {
    let folder = Folder::new();
    let mut read = io::read_image(folder.write("in.tif", stack())).unwrap();
    assert_eq!(read.plane(1), array![[2000.0, 2001.0, 2002.0], [2003.0, 2004.0, 2005.0]]);
    let clipped = read.set_plane(1, array![[-1.0, -0.4, 2.5], [65535.4, 7e4, 9.0]].view()).unwrap();
    assert_eq!(clipped, 2);
    read.save(folder.path("out.tif")).unwrap();

    let mut file =
        Decoder::new(Cursor::new(std::fs::read(folder.path("out.tif")).unwrap())).unwrap();
    assert!(file.get_tag_ascii_string(Tag::ImageDescription).unwrap().contains("unit=um"));
    file.next_image().unwrap();
    assert_eq!(file.get_tag(Tag::XResolution).unwrap(), Value::Rational(1000, 65));
    assert!(
        matches!(file.read_image().unwrap(), DecodingResult::U16(pixels) if pixels == [0, 0, 3, 65535, 65535, 9])
    );
    assert_refused(read.save(folder.path("out.png")), "several pages");
}

#[test]
fn a_lookup_table_leaves_intensities_and_a_palette_gives_colours() {
    let folder = Folder::new();
    let green = palette_tiff(|entry| if entry / 256 == 1 { entry % 256 * 257 } else { 0 });
    let read = io::read_image(folder.write("green.tif", green)).unwrap();
    assert_eq!((read.planes(), read.plane(0)), (1, array![[10.0, 20.0]]));
    let falling = palette_tiff(|entry| (255 - entry % 256) * 257);
    let read = io::read_image(folder.write("indexed.tif", falling)).unwrap();
    assert_eq!((read.planes(), read.plane(2)), (3, array![[245.0, 235.0]]));
}

#[test]
fn grey_levels_do_not_depend_on_the_depth() {
    let folder = Folder::new();
    let floats = [0.0_f32, 1.0].map(f32::to_le_bytes).concat();
    for (kind, data) in [("|u1", &[0, 255][..]), ("<u2", &[0, 0, 255, 255]), ("<f4", &floats)] {
        let grey = io::read_grey(folder.write("in.npy", npy(kind, false, "(1, 2)", data))).unwrap();
        assert_eq!(grey.mapv(f64::round), Array2::from(vec![[0.0, 255.0]]), "{kind}");
    }
}

#[test]
fn an_image_that_is_cut_short_or_claims_a_terabyte_is_refused() {
    let folder = Folder::new();
    for whole in [sample_png(), turned_jpeg(1), stack()] {
        assert_refused(io::read_image(folder.write("cut", &whole[..whole.len() - 30])), "damaged");
    }
    let mut header = Vec::new();
    drop(png::Encoder::new(&mut header, 1_000_000, 1_000_000).write_header().unwrap());
    assert_refused(io::read_image(folder.write("huge.png", header)), "beyond the limit");
}

/// A TIFF of 8-bit samples with the given tags, whose pixels are in these tiles of 16×16.
fn tiled(tags: &[(Tag, u16)], tiles: &[Vec<u8>]) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    let mut file = TiffEncoder::new(&mut bytes).unwrap();
    let mut page = file.image_directory().unwrap();
    let offsets: Vec<_> =
        tiles.iter().map(|tile| page.write_data(&tile[..]).unwrap() as u32).collect();
    page.write_tag(Tag::TileOffsets, &offsets[..]).unwrap();
    page.write_tag(Tag::TileByteCounts, &vec![256_u32; tiles.len()][..]).unwrap();
    for &(tag, value) in
        [(Tag::TileWidth, 16), (Tag::TileLength, 16), (Tag::BitsPerSample, 8)].iter().chain(tags)
    {
        page.write_tag(tag, value).unwrap();
    }
    page.finish().unwrap();
    bytes.into_inner()
}

#[test]
fn channels_in_tiles_of_their_own_do_not_spill_into_each_other() {
    let tags = [
        (Tag::ImageLength, 20),
        (Tag::ImageWidth, 18),
        (Tag::SamplesPerPixel, 3),
        (Tag::PhotometricInterpretation, 2),
        (Tag::PlanarConfiguration, 2),
    ];
    let (folder, tiles) = (Folder::new(), (0..12).map(|tile| vec![tile; 256]).collect::<Vec<_>>());
    let read = io::read_image(folder.write("in.tif", tiled(&tags, &tiles))).unwrap();
    for channel in 0..3 {
        let tile = |(i, j): (usize, usize)| (4 * channel + i / 16 * 2 + j / 16) as f64;
        assert_eq!(read.plane(channel), Array2::from_shape_fn((20, 18), tile));
    }
}

#[test]
fn a_page_on_which_zero_is_white_stays_so() {
    let tags = [(Tag::ImageLength, 1), (Tag::ImageWidth, 1), (Tag::PhotometricInterpretation, 0)];
    let folder = Folder::new();
    let read = io::read_image(folder.write("in.tif", tiled(&tags, &[vec![5; 256]]))).unwrap();
    read.save(folder.path("out.tif")).unwrap();
    assert_eq!(io::read_image(folder.path("out.tif")).unwrap().plane(0), array![[250.0]]);
    let mut file = Decoder::new(std::fs::File::open(folder.path("out.tif")).unwrap()).unwrap();
    assert_eq!(file.get_tag_u32(Tag::PhotometricInterpretation).unwrap(), 0);
}

#[test]
fn colours_become_grey_by_their_brightness() {
    let folder = Folder::new();
    let primaries = image::RgbImage::from_raw(3, 1, vec![200, 0, 0, 0, 200, 0, 0, 0, 200]).unwrap();
    primaries.save(folder.path("in.png")).unwrap();
    let grey = io::read_grey(folder.path("in.png")).unwrap();
    // The weights of ITU-R BT.601.
    let expected = array![[0.299, 0.587, 0.114]] * 200.0;
    assert!((grey - expected).iter().all(|gap| gap.abs() < 1e-9));
}
