//! Puts the strips or tiles of one directory together into pages.

use std::io;

use tiff::tags::Tag;

use super::codec::{self, Codec};
use super::directory::{Directory, damaged};
use crate::io::base::element::{Element, Kind};
use crate::io::base::fault::bad;
use crate::io::base::limits::{self, MAX_VALUES};
use crate::io::image::page::Page;

const IMAGE_DEPTH: Tag = Tag::Unknown(32997);
const TILE_DEPTH: Tag = Tag::Unknown(32998);
/// The value that GDAL gives to tiles that it omits.
const NO_DATA: Tag = Tag::GdalNodata;

/// How the pixels of a directory are stored. Sizes are [slices, rows, columns].
pub(super) struct Layout<'a> {
    directory: Directory<'a>,
    pub(super) size: [usize; 3],
    chunk: [usize; 3],
    pub(super) samples: usize,
    pub(super) bits: usize,
    pub(super) element: Element,
    is_planar: bool,
    pub(super) codec: Codec<'a>,
    predictor: u64,
    /// Whether each byte starts with its lowest bit.
    is_reversed: bool,
    /// The tags that give the chunks' offsets and lengths.
    places: [Tag; 2],
}

impl<'a> Layout<'a> {
    pub(super) fn of(directory: Directory<'a>) -> io::Result<Self> {
        let or = |tag, default| io::Result::Ok(directory.number(tag)?.unwrap_or(default));
        let size = [or(IMAGE_DEPTH, 1)?, or(Tag::ImageLength, 0)?, or(Tag::ImageWidth, 0)?];
        let chunk = match directory.number(Tag::TileWidth)? {
            Some(width) => [or(TILE_DEPTH, 1)?, or(Tag::TileLength, 0)?, width],
            None => [1, or(Tag::RowsPerStrip, size[1])?.min(size[1]), size[2]],
        };
        let samples = or(Tag::SamplesPerPixel, 1)?;
        for [slices, rows, columns] in [size, chunk] {
            if limits::count(&[slices, rows, columns, samples], MAX_VALUES)? == 0 {
                return Err(damaged("a page has no size"));
            }
        }
        let (bits, element) = sample_type(&directory)?;
        let predictor = or(Tag::Predictor, 1)?;
        if predictor > 3 || (predictor > 1 && bits != 8 * element.size) {
            return Err(bad(format!(
                "its predictor, {predictor}, cannot be undone; save it without one"
            )));
        }
        let tables = directory.raw(Tag::JPEGTables)?.map_or(&[][..], |(_, tables)| tables);
        Ok(Self {
            directory,
            size: size.map(|side| side as usize),
            chunk: chunk.map(|side| side as usize),
            samples: samples as usize,
            bits,
            element,
            is_planar: or(Tag::PlanarConfiguration, 1)? == 2 && samples > 1,
            codec: Codec::new(or(Tag::Compression, 1)?, tables)?,
            predictor,
            is_reversed: or(Tag::FillOrder, 1)? == 2,
            places: match directory.count(Tag::TileOffsets) {
                Some(_) => [Tag::TileOffsets, Tag::TileByteCounts],
                None => [Tag::StripOffsets, Tag::StripByteCounts],
            },
        })
    }

    pub(super) fn values(&self) -> usize {
        self.size.iter().product::<usize>() * self.samples
    }

    /// One page for each slice, and the number of chunks that the file omits. In a stack that lists
    /// only its first `plane`, the others follow that one without a gap.
    pub(super) fn read(&self, plane: usize) -> io::Result<(Vec<Page>, usize)> {
        let [slices, rows, columns] = self.size;
        let grid = [0, 1, 2].map(|axis| self.size[axis].div_ceil(self.chunk[axis]));
        let (in_channel, channels) = (grid.iter().product::<usize>(), self.samples / self.step());
        let (offsets, lengths) =
            (self.directory.numbers(self.places[0])?, self.directory.numbers(self.places[1])?);
        if offsets.len().min(lengths.len()) < in_channel * channels {
            return Err(damaged("a page lists too few strips or tiles"));
        }
        let blank = |_| {
            let page = Page::new((rows, columns), self.samples, self.element, MAX_VALUES)?;
            Ok(Page { is_planar: self.is_planar, ..page })
        };
        let mut pages = (0..slices).map(blank).collect::<io::Result<Vec<_>>>()?;
        let shift = (plane * channels * slices * rows * self.row_bytes()) as u64;
        let mut omitted = 0;
        for (number, (offset, length)) in
            offsets.zip(lengths).enumerate().take(in_channel * channels)
        {
            let index = [
                number % in_channel / (grid[1] * grid[2]),
                number / grid[2] % grid[1],
                number % grid[2],
            ];
            let corner = [0, 1, 2].map(|axis| index[axis] * self.chunk[axis]);
            let chunk = match offset == 0 || length == 0 {
                true => None,
                false => Some(self.directory.file.bytes(offset.saturating_add(shift), length)?),
            };
            omitted += usize::from(chunk.is_none());
            self.place(chunk, corner, number / in_channel, &mut pages)?;
        }
        Ok((pages, omitted))
    }

    /// The value of the pixels in a chunk that is omitted.
    pub(super) fn fill(&self) -> io::Result<f64> {
        Ok(self.directory.text(NO_DATA)?.trim().parse().unwrap_or(0.0))
    }

    /// The samples that a chunk has for each pixel.
    fn step(&self) -> usize {
        if self.is_planar { 1 } else { self.samples }
    }

    fn row_bytes(&self) -> usize {
        (self.chunk[2] * self.step() * self.bits).div_ceil(8)
    }

    /// Copies the part of a chunk that lies inside the picture.
    fn place(
        &self,
        chunk: Option<&[u8]>,
        corner: [usize; 3],
        channel: usize,
        pages: &mut [Page],
    ) -> io::Result<()> {
        let [deep, high, wide] =
            [0, 1, 2].map(|axis| self.chunk[axis].min(self.size[axis] - corner[axis]));
        let pixel = self.step() * self.element.size;
        let mut decoded = match chunk {
            Some(chunk) => self.decode(chunk, (deep - 1) * self.chunk[1] + high)?,
            None => self.element.encode(std::iter::repeat_n(self.fill()?, wide * self.step())),
        };
        for (slice, page) in pages[corner[0]..][..deep].iter_mut().enumerate() {
            for row in 0..high {
                let start = (channel * self.size[1] + corner[1] + row) * self.size[2] + corner[2];
                let out = &mut page.bytes[start * pixel..][..wide * pixel];
                if chunk.is_none() {
                    out.copy_from_slice(&decoded);
                    continue;
                }
                let stored = (slice * self.chunk[1] + row) * self.row_bytes();
                self.restore(&mut decoded[stored..][..self.row_bytes()], out);
            }
        }
        Ok(())
    }

    /// The first `rows` of a chunk.
    fn decode(&self, chunk: &[u8], rows: usize) -> io::Result<Vec<u8>> {
        let reversed: Option<Vec<u8>> =
            self.is_reversed.then(|| chunk.iter().map(|byte| byte.reverse_bits()).collect());
        let mut decoded = limits::zeros(rows * self.row_bytes())?;
        self.codec.decode(
            reversed.as_deref().unwrap_or(chunk),
            (self.chunk[1], self.chunk[2]),
            &mut decoded,
        )?;
        Ok(decoded)
    }

    /// Fills `out` with the first samples of a stored row.
    fn restore(&self, row: &mut [u8], out: &mut [u8]) {
        let size = self.element.size;
        if self.bits != 8 * size {
            return codec::spread(row, self.bits, out);
        }
        if self.predictor == 3 {
            codec::add_up_floats(row, size, self.step());
        } else {
            self.directory.file.endian.swap(row, size);
        }
        if self.predictor == 2 {
            codec::add_up(row, size, self.step());
        }
        out.copy_from_slice(&row[..out.len()]);
    }
}

/// The bits in a sample, and the type that holds it.
fn sample_type(directory: &Directory) -> io::Result<(usize, Element)> {
    let shared = |tag| {
        let mut values = directory.numbers(tag)?;
        let first = values.next().unwrap_or(1);
        match values.all(|value| value == first) {
            true => Ok(first),
            false => Err(bad("its channels differ in depth or type; save them alike")),
        }
    };
    let kind = match shared(Tag::SampleFormat)? {
        2 => Kind::Signed,
        3 => Kind::Float,
        5 | 6 => return Err(bad("it is a TIFF of complex numbers; save it as .npy")),
        _ => Kind::Unsigned,
    };
    let bits = shared(Tag::BitsPerSample)? as usize;
    let is_readable = matches!(bits, 8 | 16 | 32 | 64) || (kind == Kind::Unsigned && bits < 16);
    match Element::new(kind, bits.div_ceil(8)).filter(|_| is_readable) {
        Some(element) => Ok((bits, element)),
        None => Err(bad(format!("its samples have {bits} bits; save it with 8, 16 or 32"))),
    }
}
