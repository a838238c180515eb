//! Writes that leave either the old file or the whole new one, whatever interrupts them.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::{Error, Result};

/// How the name of an unfinished file begins, so that those left by a kill can be swept up.
pub(crate) const TEMPORARY_PREFIX: &str = ".ratioprox-tmp-";

pub(crate) fn write(path: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
    write_with(path, |file| file.write_all(bytes))
}

pub(crate) fn write_with(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> Result<()> {
    let path = path.as_ref();
    replace(path, fill).map_err(|cause| Error::io(path, cause))
}

fn replace(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> io::Result<()> {
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    // Opening the file ourselves gives it the usual permissions, not those of a private temporary.
    let (file, temporary) = tempfile::Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .make_in(folder.unwrap_or(Path::new(".")), |name| File::create_new(name))?
        .into_parts();
    if let Ok(existing) = fs::metadata(path) {
        if !existing.is_file() {
            return Err(io::Error::other("it exists and is not a regular file"));
        }
        file.set_permissions(existing.permissions())?;
    }
    let mut writer = BufWriter::new(file);
    fill(&mut writer)?;
    writer.into_inner()?.sync_all()?;
    Ok(temporary.persist(path)?)
}
