//! `FILE[:NAME]`, and the stream of its bytes.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

use super::fault::bad;
use super::limits::{self, MAX_BUFFERED_BYTES};
use super::watch::Watched;

/// A file, and perhaps the name of one array in it.
pub(crate) struct Source {
    pub(crate) path: PathBuf,
    pub(crate) name: Option<String>,
}

impl Source {
    /// A colon is part of the path unless what comes before it is a file and the whole is not.
    pub(crate) fn parse(source: impl AsRef<Path>) -> Self {
        let source = source.as_ref();
        let bytes = if source.exists() { &[] } else { source.as_os_str().as_encoded_bytes() };
        let mut colons = (0..bytes.len()).rev().filter(|&at| bytes[at] == b':');
        let split = colons.find_map(|at| {
            let path = Path::new(os_text(&bytes[..at])?);
            let name = String::from_utf8_lossy(&bytes[at + 1..]);
            path.is_file().then(|| Self { path: path.into(), name: Some(name.into()) })
        });
        split.unwrap_or_else(|| Self { path: source.into(), name: None })
    }
}

/// On Unix a name may be any bytes.
fn os_text(bytes: &[u8]) -> Option<&OsStr> {
    #[cfg(unix)]
    return Some(std::os::unix::ffi::OsStrExt::from_bytes(bytes));
    #[cfg(not(unix))]
    return str::from_utf8(bytes).ok().map(OsStr::new);
}

pub(in crate::io) trait Stream: BufRead + Seek + Send + Sync {}

impl<T: BufRead + Seek + Send + Sync> Stream for T {}

pub(in crate::io) type Input = Box<dyn Stream>;

/// Opens a file or a pipe, and undoes gzip.
pub(in crate::io) fn open(path: &Path) -> io::Result<Input> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    let file = Watched::new(file, path, metadata.len());
    let mut input: Input = match metadata.is_file() {
        true => Box::new(BufReader::with_capacity(1 << 16, file)),
        false => Box::new(Cursor::new(drain(file, 0)?)),
    };
    if input.fill_buf()?.starts_with(b"\x1f\x8b") {
        input = Box::new(Cursor::new(drain(MultiGzDecoder::new(input), 0)?));
    }
    Ok(input)
}

/// The number of bytes in a stream, which is left at its start.
pub(in crate::io) fn length(input: &mut Input) -> io::Result<u64> {
    let length = input.seek(SeekFrom::End(0))?;
    input.rewind().map(|()| length)
}

/// All the bytes of a stream.
pub(in crate::io) fn buffer(mut input: Input) -> io::Result<Vec<u8>> {
    let expected = length(&mut input)?;
    drain(input, expected)
}

/// The next `count` bytes.
pub(in crate::io) fn take(reader: &mut dyn Read, count: usize) -> io::Result<Vec<u8>> {
    let mut bytes = limits::zeros(count)?;
    reader.read_exact(&mut bytes).map(|()| bytes)
}

fn drain(mut reader: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    let check = |length: u64| match length {
        ..=MAX_BUFFERED_BYTES => Ok(()),
        _ => Err(bad(format!("it is beyond the limit of {MAX_BUFFERED_BYTES} bytes"))),
    };
    check(expected)?;
    let (mut bytes, mut block) = (limits::with_capacity(expected as usize)?, vec![0; 1 << 16]);
    loop {
        match reader.read(&mut block) {
            Ok(0) => return Ok(bytes),
            Ok(count) => {
                check((bytes.len() + count) as u64)?;
                limits::reserve(&mut bytes, count)?;
                bytes.extend_from_slice(&block[..count]);
            }
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(cause),
        }
    }
}

/// The extension in lower case.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
