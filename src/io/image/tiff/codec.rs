//! Undoes the compression and the prediction of a strip or a tile.

use std::io::{self, ErrorKind::UnexpectedEof, Read};

use flate2::bufread::ZlibDecoder;
use weezl::{BitOrder, LzwStatus};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::directory::damaged;
use crate::io::base::element::Endian;
use crate::io::base::fault::bad;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Codec<'a> {
    None,
    Lzw,
    Deflate,
    PackBits,
    Zstandard,
    /// With the tables that all chunks share.
    Jpeg(&'a [u8]),
}

impl<'a> Codec<'a> {
    pub(super) fn new(compression: u64, jpeg_tables: &'a [u8]) -> io::Result<Self> {
        let name = match compression {
            1 => return Ok(Self::None),
            5 => return Ok(Self::Lzw),
            7 => return Ok(Self::Jpeg(jpeg_tables)),
            8 | 32946 => return Ok(Self::Deflate),
            32773 => return Ok(Self::PackBits),
            50000 => return Ok(Self::Zstandard),
            2..=4 => "CCITT's fax coding".into(),
            6 => "the old form of JPEG".into(),
            33003 | 33005 | 34712 => "JPEG 2000".into(),
            34887 => "LERC".into(),
            34925 => "LZMA".into(),
            50001 => "WebP".into(),
            50002 | 52546 => "JPEG XL".into(),
            other => format!("method {other}"),
        };
        Err(bad(format!(
            "it is a TIFF compressed with {name}, which cannot be read; save it again with LZW or \
             Deflate, as `tiffcp -c lzw IN OUT` does"
        )))
    }

    /// Fills `out` from a chunk of at most `size`, as (rows, columns).
    pub(super) fn decode(
        self,
        chunk: &[u8],
        size: (usize, usize),
        out: &mut [u8],
    ) -> io::Result<()> {
        let decoded = match self {
            Self::None => (&*chunk).read_exact(out),
            Self::Lzw => lzw(chunk, out),
            Self::Deflate => ZlibDecoder::new(chunk).read_exact(out),
            Self::PackBits => unpack_runs(chunk, out),
            Self::Zstandard => zstd::Decoder::with_buffer(chunk)?.read_exact(out),
            Self::Jpeg(tables) => jpeg(tables, chunk, size)?.as_slice().read_exact(out),
        };
        decoded.map_err(|cause| if cause.kind() == UnexpectedEof { cause } else { damaged(cause) })
    }
}

fn lzw(mut chunk: &[u8], mut out: &mut [u8]) -> io::Result<()> {
    let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(BitOrder::Msb, 8);
    loop {
        let step = decoder.decode_bytes(chunk, out);
        (chunk, out) = (&chunk[step.consumed_in..], &mut out[step.consumed_out..]);
        // Whatever follows the last pixel is of no concern.
        if out.is_empty() {
            return Ok(());
        }
        let has_moved = step.consumed_in + step.consumed_out > 0;
        if !matches!(step.status.map_err(bad)?, LzwStatus::Ok) && !has_moved {
            return Err(UnexpectedEof.into());
        }
    }
}

fn unpack_runs(mut chunk: &[u8], mut out: &mut [u8]) -> io::Result<()> {
    while !out.is_empty() {
        let mut byte = [0];
        chunk.read_exact(&mut byte)?;
        let (code, room) = (byte[0] as i8, out.len());
        if code == i8::MIN {
            continue;
        }
        let (run, rest) = out.split_at_mut(room.min(usize::from(code.unsigned_abs()) + 1));
        if code >= 0 {
            chunk.read_exact(run)?;
        } else {
            chunk.read_exact(&mut byte)?;
            run.fill(byte[0]);
        }
        out = rest;
    }
    Ok(())
}

/// The samples as they are stored, since the TIFF tags say what colours they are.
fn jpeg(tables: &[u8], chunk: &[u8], (rows, columns): (usize, usize)) -> io::Result<Vec<u8>> {
    // The tables' end and the chunk's start are markers of two bytes.
    let stream = match (tables.split_last_chunk::<2>(), chunk.split_first_chunk::<2>()) {
        (Some((tables, _)), Some((_, chunk))) => [tables, chunk].concat(),
        _ => chunk.into(),
    };
    let options =
        DecoderOptions::default().set_max_width(columns).set_max_height(rows.next_multiple_of(16));
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(stream), options);
    decoder.decode_headers().map_err(damaged)?;
    if let Some(colours) = decoder.input_colorspace() {
        decoder.set_options(options.jpeg_set_out_colorspace(colours));
    }
    if decoder.dimensions().is_none_or(|(width, _)| width != columns) {
        return Err(damaged("a JPEG chunk is not as wide as its tags say"));
    }
    decoder.decode().map_err(damaged)
}

/// Turns a row of differences between neighbours into samples of `size` bytes, `step` to a pixel.
pub(super) fn add_up(row: &mut [u8], size: usize, step: usize) {
    macro_rules! each {
        ($whole:ty) => {{
            let samples = row.as_chunks_mut().0;
            for k in step..samples.len() {
                let before = <$whole>::from_ne_bytes(samples[k - step]);
                samples[k] = <$whole>::from_ne_bytes(samples[k]).wrapping_add(before).to_ne_bytes();
            }
        }};
    }
    match size {
        1 => each!(u8),
        2 => each!(u16),
        4 => each!(u32),
        _ => each!(u64),
    }
}

/// The same for floats, whose bytes are sorted by significance before their differences are taken.
pub(super) fn add_up_floats(row: &mut [u8], size: usize, step: usize) {
    add_up(row, 1, step);
    let (sorted, count) = (row.to_vec(), row.len() / size);
    for (k, byte) in row.iter_mut().enumerate() {
        *byte = sorted[k % size * count + k / size];
    }
    Endian::Big.swap(row, size);
}

/// Spreads samples of up to 15 `bits` over one byte each, or two if they have more than 8.
pub(super) fn spread(row: &[u8], bits: usize, out: &mut [u8]) {
    let size = bits.div_ceil(8);
    for (k, sample) in out.chunks_exact_mut(size).enumerate() {
        let byte = |next: usize| row.get(k * bits / 8 + next).copied().unwrap_or(0);
        let window = u32::from_be_bytes([byte(0), byte(1), byte(2), 0]) << (k * bits % 8);
        let value = (window >> (32 - bits)) as u16;
        sample.copy_from_slice(&value.to_le_bytes()[..size]);
        Endian::Little.swap(sample, size);
    }
}
