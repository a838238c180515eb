//! The `tiff` crate, opened on a file in memory.

use std::io::{self, Cursor};

use tiff::TiffError;
use tiff::decoder::{Decoder, Limits};

use crate::io::base::fault::undecodable;

pub(super) type Reader<'a> = Decoder<Cursor<&'a [u8]>>;

pub(super) fn open(bytes: &[u8]) -> io::Result<Reader<'_>> {
    let mut limits = Limits::default();
    // A page may be one strip, and OME's description is long.
    limits.intermediate_buffer_size = limits.intermediate_buffer_size.max(bytes.len());
    limits.ifd_value_size = limits.ifd_value_size.max(bytes.len());
    Ok(Decoder::new(Cursor::new(bytes)).map_err(fault)?.with_limits(limits))
}

pub(super) fn fault(cause: TiffError) -> io::Error {
    match cause {
        TiffError::IoError(cause) if cause.kind() == io::ErrorKind::UnexpectedEof => cause,
        _ => undecodable("TIFF", cause),
    }
}
