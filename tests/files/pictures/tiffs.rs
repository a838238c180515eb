//! TIFF files as microscopes, scanners and maps write them.

use std::io::Cursor;

use ratioprox::io::{self, Image};
use ratioprox::ndarray::{Array2, array};
use tiff::decoder::Decoder;
use tiff::tags::Tag;

use crate::pictures::images::palette_tiff;
use crate::support::{Folder, assert_refused};

/// A big-endian TIFF, put together from the specification.
struct File(Vec<u8>);

enum Value {
    Longs(Vec<u32>),
    Bytes(Vec<u8>),
    Text(String),
}

impl File {
    fn new() -> Self {
        Self(b"MM\0*\0\0\0\0".into())
    }

    fn data(&mut self, bytes: &[u8]) -> u32 {
        self.0.extend(bytes);
        (self.0.len() - bytes.len()) as u32
    }

    /// Appends a directory of a grey picture, and makes it the first.
    fn directory(
        &mut self,
        size: [u32; 2],
        numbers: &[(u16, u32)],
        others: Vec<(u16, Value)>,
    ) -> u32 {
        let usual = [(257, size[0]), (256, size[1]), (258, 8), (262, 1)];
        let numbers = numbers
            .iter()
            .chain(usual.iter().filter(|(tag, _)| numbers.iter().all(|given| given.0 != *tag)));
        let mut tags: Vec<_> =
            numbers.map(|&(tag, value)| (tag, Value::Longs(vec![value]))).chain(others).collect();
        tags.sort_by_key(|(tag, _)| *tag);
        let mut directory = Vec::from((tags.len() as u16).to_be_bytes());
        for (tag, value) in tags {
            let (kind, count, mut bytes) = match value {
                Value::Longs(values) => {
                    (4, values.len(), values.iter().flat_map(|value| value.to_be_bytes()).collect())
                }
                Value::Bytes(bytes) => (1, bytes.len(), bytes),
                Value::Text(text) => (2, text.len() + 1, (text + "\0").into_bytes()),
            };
            if bytes.len() > 4 {
                bytes = self.data(&bytes).to_be_bytes().into();
            }
            bytes.resize(4, 0);
            directory.extend(
                [
                    &[tag, kind].map(u16::to_be_bytes).concat(),
                    &(count as u32).to_be_bytes()[..],
                    &bytes,
                ]
                .concat(),
            );
        }
        let previous = self.0[4..8].to_vec();
        let offset = self.data(&[directory, previous].concat());
        self.0[4..8].copy_from_slice(&offset.to_be_bytes());
        offset
    }

    /// A picture whose one strip starts `pixels`.
    fn strip(
        &mut self,
        size: [u32; 2],
        pixels: &[u8],
        numbers: &[(u16, u32)],
        others: Vec<(u16, Value)>,
    ) -> u32 {
        let place = [(273, self.data(pixels)), (279, size[0] * size[1])];
        self.directory(size, &[numbers, &place].concat(), others)
    }

    /// A picture in tiles of 16×16, of which an empty one is omitted.
    fn tiles(mut self, size: [u32; 2], tiles: &[Vec<u8>], numbers: &[(u16, u32)]) -> Self {
        let offsets =
            tiles.iter().map(|tile| if tile.is_empty() { 0 } else { self.data(tile) }).collect();
        let lengths = tiles.iter().map(|tile| tile.len() as u32).collect();
        let places = vec![(324, Value::Longs(offsets)), (325, Value::Longs(lengths))];
        self.directory(size, &[numbers, &[(322, 16), (323, 16)]].concat(), places);
        self
    }

    fn read(&self) -> ratioprox::Result<Image> {
        io::read_image(Folder::new().write("in.tif", &self.0))
    }

    fn planes(&self) -> Vec<Array2<f64>> {
        let image = self.read().unwrap();
        (0..image.planes()).map(|index| image.plane(index)).collect()
    }

    /// The copy that ratioprox writes, in another decoder.
    fn copy(&self) -> Decoder<Cursor<Vec<u8>>> {
        let folder = Folder::new();
        self.read().unwrap().save(folder.path("out.tif")).unwrap();
        Decoder::new(Cursor::new(std::fs::read(folder.path("out.tif")).unwrap())).unwrap()
    }
}

fn level(row: usize, column: usize) -> u8 {
    ((row * row + 7 * column) / 5) as u8
}

/// 20×18 pixels in LZW tiles, as differences along the rows.
pub(crate) fn lzw_tiles() -> Vec<u8> {
    let tiles = [(0, 0), (0, 16), (16, 0), (16, 16)].map(|(top, left)| {
        let pixel = |k: usize| level(top + k / 16, left + k % 16);
        let steps: Vec<u8> = (0..256)
            .map(|k| if k % 16 == 0 { pixel(k) } else { pixel(k).wrapping_sub(pixel(k - 1)) })
            .collect();
        weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8)
            .encode(&steps)
            .unwrap()
    });
    File::new().tiles([20, 18], &tiles, &[(259, 5), (317, 2)]).0
}

#[test]
fn compressed_tiles_that_reach_beyond_the_picture() {
    let expected = Array2::from_shape_fn((20, 18), |(i, j)| f64::from(level(i, j)));
    assert_eq!(File(lzw_tiles()).planes(), [expected]);
    assert_refused(File::new().tiles([1, 1], &[vec![1]], &[(259, 34712)]).read(), "JPEG 2000");
}

#[test]
fn an_omitted_tile_is_black_and_reported() {
    let file = File::new().tiles([1, 32], &[vec![], vec![9; 256]], &[]);
    assert_eq!(file.planes(), [Array2::from_shape_fn((1, 32), |(_, j)| (j / 16 * 9) as f64)]);
    assert!(file.read().unwrap().notes()[0].contains("omits some tiles"));
}

#[test]
fn a_thumbnail_does_not_pass_for_its_picture() {
    for is_below in [false, true] {
        let mut file = File::new();
        let picture = file.strip([2, 2], &[1, 2, 3, 4], &[], vec![]);
        let mut tags = vec![(254, 1)];
        if is_below {
            file.0[4..8].fill(0);
            tags.push((330, picture));
        }
        file.strip([1, 1], &[9], &tags, vec![]);
        assert_eq!(file.planes(), [array![[1.0, 2.0], [3.0, 4.0]]]);
    }
}

#[test]
fn every_plane_is_read_where_one_page_is_listed() {
    let expected = [array![[1.0, 2.0]], array![[3.0, 4.0]], array![[5.0, 6.0]]];
    for tag in [
        (33629, Value::Longs(vec![0; 3])),
        (270, Value::Text("ImageJ=1.54\nimages=3\n".into())),
        (270, Value::Text(r#"{"shape": [3, 1, 2], "truncated": true}"#.into())),
    ] {
        let mut file = File::new();
        file.strip([1, 2], &[1, 2, 3, 4, 5, 6], &[], vec![tag]);
        assert_eq!(file.planes(), expected);
        let description =
            file.copy().get_tag_ascii_string(Tag::ImageDescription).unwrap_or_default();
        assert!(!description.contains("truncated"));
    }
    let slice = |first: u8| [vec![first, first + 1], vec![0; 254]].concat();
    let tiles = [[slice(1), slice(3)].concat(), [slice(5), slice(7)].concat()];
    assert_eq!(File::new().tiles([1, 2], &tiles, &[(32997, 3), (32998, 2)]).planes(), expected);
}

#[test]
fn samples_of_12_bits() {
    let file = File::new().tiles([1, 2], &[[0xab, 0xc1, 0x23].repeat(128)], &[(258, 12)]);
    assert_eq!(file.planes(), [array![[f64::from(0xabc), f64::from(0x123)]]]);
}

#[test]
fn a_lookup_table_that_rises_and_falls_leaves_intensities() {
    let folder = Folder::new();
    let fire =
        |entry: u16| if entry < 512 { entry % 256 * 257 } else { (entry % 256).abs_diff(15) * 257 };
    let read = io::read_image(folder.write("fire.tif", palette_tiff(fire))).unwrap();
    assert_eq!((read.planes(), read.plane(0)), (1, array![[10.0, 20.0]]));
    let scattered = palette_tiff(|entry| entry % 7 * 10_000);
    assert_eq!(io::read_image(folder.write("indexed.tif", scattered)).unwrap().planes(), 3);
}

#[test]
fn a_copy_of_an_ome_file_holds_its_own_pixels() {
    let xml = |second: &str| {
        let plane = |id: &str| {
            format!(r#"<TiffData><UUID FileName="{id}.ome.tif">urn:{id}</UUID></TiffData>"#)
        };
        let root =
            r#"<OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06" UUID="urn:in">"#;
        format!(
            r#"{root}<Pixels PhysicalSizeX="0.5">{}{}</Pixels></OME>"#,
            plane("in"),
            plane(second)
        )
    };
    let [whole, part] = ["in", "other"].map(|second| {
        let mut file = File::new();
        file.strip([1, 1], &[1], &[], vec![(270, Value::Text(xml(second)))]);
        file.copy().get_tag_ascii_string(Tag::ImageDescription).ok()
    });
    let whole = whole.unwrap();
    assert!(whole.ends_with(r#""0.5"><TiffData></TiffData><TiffData></TiffData></Pixels></OME>"#));
    assert!(!whole.contains("urn:") && part.is_none(), "{whole}");
}

#[test]
fn imagej_settings_are_kept_in_the_byte_order_of_the_copy() {
    let words = [*b"IJIJ", *b"rang", [0, 0, 0, 1], *b"luts", [0, 0, 0, 1]].map(u32::from_be_bytes);
    let big = [words.map(u32::to_be_bytes).concat(), 99.5_f64.to_be_bytes().into(), vec![1, 2, 3]];
    let own = [words.map(u32::to_ne_bytes).concat(), 99.5_f64.to_ne_bytes().into(), vec![1, 2, 3]];
    let mut file = File::new();
    let tags = vec![(50838, Value::Longs(vec![20, 8, 3])), (50839, Value::Bytes(big.concat()))];
    file.strip([1, 1], &[1], &[], tags);
    assert_eq!(file.copy().get_tag_u8_vec(Tag::Unknown(50839)).unwrap(), own.concat());
    assert_eq!(file.copy().get_tag_u32_vec(Tag::Unknown(50838)).unwrap(), [20, 8, 3]);
}

#[test]
fn a_jpeg_names_its_camera() {
    let mut exif = File::new();
    exif.directory([1, 1], &[], vec![(271, Value::Text("Canon ".into()))]);
    let folder = Folder::new();
    let make = |bytes| io::read_image(folder.write("in.jpg", bytes)).unwrap().camera_make();
    assert_eq!(make(crate::pictures::images::jpeg_with(exif.0)).as_deref(), Some("Canon"));
    assert_eq!(make(crate::pictures::images::turned_jpeg(1)), None);
}

#[test]
fn a_page_on_which_zero_is_white_keeps_its_look_as_floats() {
    let (folder, mut file) = (Folder::new(), File::new());
    let pixels: Vec<u8> = (0..=255).collect();
    file.strip([16, 16], &pixels, &[(262, 0)], Vec::new());
    folder.write("in.tif", &file.0);
    folder
        .run("deblur in.tif --psf gaussian:3:0.3 --method tikhonov --float -o out.tif")
        .succeeds();
    let output = io::read_image(folder.path("out.tif")).unwrap().plane(0);
    assert!(output[(0, 0)] > 250.0 && output[(15, 15)].abs() < 5.0, "{output}");
}
