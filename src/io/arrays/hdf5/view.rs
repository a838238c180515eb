//! The bytes of an HDF5 file as `hdf5-pure` is shown them. The file itself is never changed.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use hdf5_pure::{File, FormatError, ReadSeekSource, Source};

use crate::io::base::element::Endian;
use crate::io::base::fault::undecodable;
use crate::io::base::limits;
use crate::io::base::source::Input;

#[derive(Clone)]
pub(super) struct View {
    file: Arc<ReadSeekSource<Input>>,
    /// Bytes that are shown at an offset in place of the file's, or beyond its end.
    pub(super) patches: Vec<(u64, Vec<u8>)>,
    /// Where the last object header that was read begins, which the crate keeps to itself.
    last_header: Arc<AtomicU64>,
}

impl View {
    pub(super) fn new(input: Input) -> io::Result<Self> {
        let file = Arc::new(ReadSeekSource::new(input).map_err(fault)?);
        Ok(Self { file, patches: Vec::new(), last_header: Arc::default() })
    }

    pub(super) fn open(&self) -> io::Result<File> {
        File::from_source(self.clone()).map_err(fault)
    }

    /// The offset of a dataset's header, which is the last that opening it reads.
    pub(super) fn header_of(&self, path: &str) -> io::Result<u64> {
        self.open()?.dataset(path).map_err(fault)?;
        Ok(self.last_header.load(Ordering::Relaxed))
    }

    pub(super) fn bytes(&self, offset: u64, count: u64) -> io::Result<Vec<u8>> {
        if offset.saturating_add(count) > self.len() {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let mut bytes = limits::zeros(count as usize)?;
        self.read_at(offset, &mut bytes).map_err(fault)?;
        Ok(bytes)
    }
}

impl Source for View {
    fn len(&self) -> u64 {
        self.patches
            .iter()
            .map(|(at, bytes)| at + bytes.len() as u64)
            .fold(self.file.len(), u64::max)
    }

    fn read_at(&self, offset: u64, out: &mut [u8]) -> Result<(), FormatError> {
        let end = offset.saturating_add(out.len() as u64);
        if end > self.len() {
            return Err(FormatError::UnexpectedEof {
                expected: end as usize,
                available: self.len() as usize,
            });
        }
        let stored = end.min(self.file.len()).saturating_sub(offset) as usize;
        if stored > 0 {
            self.file.read_at(offset, &mut out[..stored])?;
        }
        for (at, bytes) in &self.patches {
            let (from, to) = (offset.max(*at), end.min(at + bytes.len() as u64));
            if from < to {
                let patch = &bytes[(from - at) as usize..(to - at) as usize];
                out[(from - offset) as usize..][..patch.len()].copy_from_slice(patch);
            }
        }
        if out.starts_with(b"OHDR") {
            self.last_header.store(offset, Ordering::Relaxed);
        }
        Ok(())
    }
}

pub(super) fn fault(cause: impl std::fmt::Display) -> io::Error {
    undecodable("HDF5", cause)
}

/// Little-endian fields, taken from the front of some bytes.
pub(super) struct Fields<'a>(pub(super) &'a [u8]);

impl<'a> Fields<'a> {
    pub(super) fn take(&mut self, count: usize) -> io::Result<&'a [u8]> {
        self.0.split_off(..count).ok_or_else(|| fault("a structure is cut short"))
    }

    pub(super) fn whole(&mut self, size: usize) -> io::Result<u64> {
        Ok(Endian::Little.whole(self.take(size)?))
    }
}
