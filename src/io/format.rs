//! Tells a file's format from its first bytes, since extensions mislead.

use std::io;

use super::arrays::mat;
use super::base::fault::bad;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Npy,
    /// NumPy's `.npz`, or a workbook.
    Zip,
    Mat4,
    Mat5,
    Hdf5,
    NetCdf,
    Fits,
    /// Excel before 2007.
    Xls,
    Parquet,
    Png,
    Jpeg,
    Tiff,
    Text,
}

const R_DATA: &str = "it is R's own format; save it with write.csv or Matrix::writeMM";
const PICKLE: &str = "it is a Python pickle; save the array with numpy.save";

/// How files that cannot be read begin, and what to do about each.
const FOREIGN: [(&[u8], &str); 20] = [
    (b"RDX", R_DATA),
    (b"X\n\0\0", R_DATA),
    (b"# Created by Octave", "it is Octave's text format; save it with `save -v7`"),
    (b"Octave-1-", "it is Octave's binary format; save it with `save -v7`"),
    (b"\x80\x02", PICKLE),
    (b"\x80\x03", PICKLE),
    (b"\x80\x04", PICKLE),
    (b"\x80\x05", PICKLE),
    (b"ARROW1", "it is an Arrow or Feather file; save the table as Parquet or CSV"),
    (b"\x0e\x03\x13\x01", "it is HDF4; convert it with `h4toh5`"),
    (b"SQLite format 3", "it is an SQLite database; export the table as CSV"),
    (b"BZh91AY", "it is compressed with bzip2; unpack it with `bunzip2`"),
    (b"\xfd7zXZ", "it is compressed with xz; unpack it with `unxz`"),
    (b"\x28\xb5\x2f\xfd", "it is compressed with Zstandard; unpack it with `unzstd`"),
    (b"GIF8", "it is a GIF image; save it as PNG or TIFF"),
    (b"\0\0\0\x0cjP  ", "it is a JPEG 2000 image; save it as PNG or TIFF"),
    (b"ZISRAWFILE", "it is a Zeiss CZI image; convert it to OME-TIFF with `bfconvert`"),
    (b"RIFF", "it is a WebP, sound or video file; save it as PNG, TIFF or .npy"),
    (b"%PDF", "it is a PDF document"),
    (b"version https://git-lfs", "it is a Git LFS pointer; fetch the data with `git lfs pull`"),
];

pub(super) fn identify(start: &[u8]) -> io::Result<Format> {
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
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Format::Zip,
        [0x89, b'P', b'N', b'G', ..] => Format::Png,
        [0xff, 0xd8, 0xff, ..] => Format::Jpeg,
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Format::Tiff,
        [b'C', b'D', b'F', 1 | 2 | 5, ..] => Format::NetCdf,
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Format::Xls,
        [b'P', b'A', b'R', b'1', ..=31, ..] => Format::Parquet,
        _ if at(0, b"SIMPLE  =") => Format::Fits,
        _ if [0, 512, 1024, 2048, 4096].into_iter().any(|offset| at(offset, HDF5)) => Format::Hdf5,
        _ if at(124, b"\0\x01IM") || at(124, b"\x01\0MI") => Format::Mat5,
        _ if mat::is_level4(start) => Format::Mat4,
        _ if at(128, b"DICM") => return Err(bad("it is a DICOM image; save it as TIFF or .npy")),
        _ if at(344, b"n+1\0") => return Err(bad("it is a NIfTI image; save it as TIFF or .npy")),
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
