//! `FILE[:NAME]`, and what kind of file it is.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

use super::fault::bad;
use super::limits::MAX_BUFFERED_BYTES;

/// A file, and perhaps the name of one array in it.
pub(crate) struct Source {
    pub(crate) path: PathBuf,
    pub(crate) name: Option<String>,
}

impl Source {
    /// A colon is part of the path unless what comes before it is a file and the whole is not.
    pub(crate) fn parse(source: impl AsRef<Path>) -> Self {
        let source = source.as_ref();
        let text = source.to_str().filter(|_| !source.exists()).unwrap_or_default();
        let mut splits = text.rmatch_indices(':').map(|(at, _)| (&text[..at], &text[at + 1..]));
        match splits.find(|(path, _)| Path::new(path).is_file()) {
            Some((path, name)) => Self { path: path.into(), name: Some(name.into()) },
            None => Self { path: source.into(), name: None },
        }
    }
}

pub(in crate::io) trait Stream: BufRead + Seek + Send + Sync {}

impl<T: BufRead + Seek + Send + Sync> Stream for T {}

pub(in crate::io) type Input = Box<dyn Stream>;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::io) enum Format {
    Npy,
    Npz,
    Mat,
    Hdf5,
    Png,
    Jpeg,
    Tiff,
    Text,
}

/// Opens a file, and tells its format from its first bytes, since extensions mislead.
pub(in crate::io) fn open(path: &Path) -> io::Result<(Input, Format)> {
    let file = File::open(path)?;
    let mut input: Input = match file.metadata()?.is_file() {
        true => Box::new(BufReader::with_capacity(1 << 16, file)),
        false => Box::new(Cursor::new(buffer(file)?)),
    };
    if input.fill_buf()?.starts_with(b"\x1f\x8b") {
        input = Box::new(Cursor::new(buffer(MultiGzDecoder::new(input))?));
    }
    let format = identify(input.fill_buf()?)?;
    Ok((input, format))
}

/// All that is left of a stream.
pub(in crate::io) fn buffer(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.take(MAX_BUFFERED_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BUFFERED_BYTES {
        return Err(bad(format!("it is beyond the limit of {MAX_BUFFERED_BYTES} bytes")));
    }
    Ok(bytes)
}

pub(in crate::io) const SPREADSHEET: &str = "it is a spreadsheet; save the sheet as CSV";
const R_DATA: &str = "it is R's own format; save it with write.csv or Matrix::writeMM";

/// How files that people may bring by mistake begin, and what to do about each.
const FOREIGN: [(&[u8], &str); 11] = [
    (b"\xd0\xcf\x11\xe0", SPREADSHEET),
    (b"RDX", R_DATA),
    (b"X\n\0\0", R_DATA),
    (b"# Created by Octave", "it is Octave's text format; save it with `save -v7`"),
    (b"\x80\x04", "it is a Python pickle; save the array with numpy.save"),
    (b"\x80\x05", "it is a Python pickle; save the array with numpy.save"),
    (b"PAR1", "it is a Parquet file; save the table as CSV"),
    (b"GIF8", "it is a GIF image; save it as PNG or TIFF"),
    (b"RIFF", "it is a WebP, sound or video file; save it as PNG, TIFF or .npy"),
    (b"%PDF", "it is a PDF document"),
    (b"version https://git-lfs", "it is a Git LFS pointer; fetch the data with `git lfs pull`"),
];

fn identify(start: &[u8]) -> io::Result<Format> {
    const HDF5: &[u8] = b"\x89HDF\r\n\x1a\n";
    let at = |offset: usize, magic: &[u8]| start.get(offset..offset + magic.len()) == Some(magic);
    if let Some((_, advice)) = FOREIGN.iter().find(|(magic, _)| at(0, magic)) {
        return Err(bad(advice));
    }
    Ok(match start {
        [] => return Err(bad("the file is empty")),
        [b'P', ..] if is_netpbm(start) => {
            return Err(bad("it is a PGM or PPM image; save it as PNG or TIFF"));
        }
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => Format::Npy,
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Format::Npz,
        [0x89, b'P', b'N', b'G', ..] => Format::Png,
        [0xff, 0xd8, 0xff, ..] => Format::Jpeg,
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Format::Tiff,
        _ if at(0, HDF5) || at(512, HDF5) => Format::Hdf5,
        _ if at(124, b"\0\x01IM") || at(124, b"\x01\0MI") => Format::Mat,
        _ => Format::Text,
    })
}

/// `P5` could also head a column, so the size and the value of white must follow it.
fn is_netpbm(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(&start[..start.len().min(1024)]);
    let mut lines = text.lines().filter(|line| !line.starts_with('#'));
    let whole_numbers = |line: &str| {
        line.split_whitespace()
            .try_fold(0, |count, word| word.parse::<u32>().ok().map(|_| count + 1))
    };
    matches!(lines.next(), Some("P2" | "P3" | "P5" | "P6"))
        && lines.take(2).map(whole_numbers).eq([Some(2), Some(1)])
}

/// The extension in lower case.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
