//! One input from its file, with the file's SHA-256 digest.

use std::path::Path;

use super::data::Data;
use crate::Result;

#[cfg(feature = "files")]
pub(super) fn read(key: &str, source: &Path) -> Result<(Data, String)> {
    use crate::experiment::support::file_digest;
    use crate::io;

    let data = match key {
        "matrix" => Data::Matrix(io::read_matrix(source)?.into_operator()),
        "image" => Data::Pixels(io::read_grey(source)?.into()),
        _ => Data::Pixels(io::read_kernel(source)?.weights().to_owned().into()),
    };
    Ok((data, file_digest(&io::Source::parse(source).path)?))
}

#[cfg(not(feature = "files"))]
pub(super) fn read(_: &str, source: &Path) -> Result<(Data, String)> {
    let message = "reading it needs the `files` feature; or pass the array to `Experiment::matrix` \
                   or `Experiment::image`";
    Err(crate::Error::file(source, message))
}
