//! One input from its file, with the file's SHA-256 digest.

use std::path::Path;

use super::Data;
use crate::experiment::spec::Key;
use crate::{Error, Result};

#[cfg(feature = "files")]
pub(super) fn read(key: Key, source: &Path) -> Result<(Data, String)> {
    use sha2::{Digest, Sha256};

    use crate::io;

    let data = match key {
        Key::Matrix => Data::Matrix(io::read_matrix(source)?.into_operator()),
        Key::Image => Data::Pixels(io::read_grey(source)?.into()),
        _ => Data::Pixels(io::read_kernel(source)?.weights().to_owned().into()),
    };
    let (path, mut hash) = (io::Source::parse(source).path, Sha256::new());
    let copied =
        std::fs::File::open(&path).and_then(|mut file| std::io::copy(&mut file, &mut hash));
    copied.map_err(|cause| Error::io(path, cause))?;
    Ok((data, format!("{:x}", hash.finalize())))
}

#[cfg(not(feature = "files"))]
pub(super) fn read(_: Key, source: &Path) -> Result<(Data, String)> {
    let message = "reading it needs the `files` feature; or pass the array to `Experiment::matrix` \
                   or `Experiment::image`";
    Err(Error::file(source, message))
}
