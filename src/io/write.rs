//! Writes arrays in the format that the file's extension names.

use std::fs;
use std::path::Path;

use ndarray::{ArrayView2, ArrayViewD, AsArray, Axis, Dimension};

use super::arrays::{market, mat, npy, npz};
use super::base::limits::dimensions;
use super::base::source::{Source, extension};
use super::tables::text;
use crate::{Error, Result, atomic};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ArrayFormat {
    Npy,
    Npz,
    Mat,
    Market,
    /// With this separator.
    Text(&'static str),
}

impl ArrayFormat {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        Ok(match &*extension(path) {
            "npy" => Self::Npy,
            "npz" => Self::Npz,
            "mat" => Self::Mat,
            "mtx" => Self::Market,
            "csv" => Self::Text(","),
            "tsv" => Self::Text("\t"),
            "txt" => Self::Text(" "),
            _ => {
                let known = ".npy, .npz, .mat, .csv, .tsv, .txt or .mtx";
                return Err(Error::file(
                    path,
                    format!("the name must end in {known}, which picks the format"),
                ));
            }
        })
    }

    pub(crate) fn has_names(self) -> bool {
        matches!(self, Self::Npz | Self::Mat)
    }
}

/// Writes a vector or a matrix as `.npy`, `.npz`, `.mat`, `.csv`, `.tsv`, `.txt` or `.mtx`, with
/// every digit. Where the format has names, it is called `x`.
pub fn write_array<'a, D: Dimension>(
    path: impl AsRef<Path>,
    array: impl AsArray<'a, f64, D>,
) -> Result<()> {
    write_arrays(path, &[("x", array.into().into_dyn())])
}

/// Writes named arrays as `.npz` or `.mat`, or a single one in any format of [`write_array`].
pub fn write_arrays(path: impl AsRef<Path>, arrays: &[(&str, ArrayViewD<f64>)]) -> Result<()> {
    let path = path.as_ref();
    match (ArrayFormat::of(path)?, arrays) {
        (ArrayFormat::Npz, _) => atomic::write_with(path, |out| npz::write(out, arrays)),
        (ArrayFormat::Mat, _) => atomic::write_with(path, |out| mat::write(out, arrays)),
        (ArrayFormat::Npy, [(_, array)]) => atomic::write_with(path, |out| npy::write(out, array)),
        (ArrayFormat::Market, [(_, array)]) => {
            let table = as_table(path, array)?;
            atomic::write_with(path, |out| market::write(out, table))
        }
        (ArrayFormat::Text(separator), [(_, array)]) => {
            let table = as_table(path, array)?;
            atomic::write_with(path, |out| text::write_rows(out, table, separator))
        }
        _ => Err(Error::file(path, "this format holds one array; use .npz or .mat")),
    }
}

/// A vector becomes a column.
fn as_table<'a>(path: &Path, array: &'a ArrayViewD<f64>) -> Result<ArrayView2<'a, f64>> {
    let mut view = array.view();
    while view.ndim() < 2 {
        view.insert_axis_inplace(Axis(view.ndim()));
    }
    view.into_dimensionality().map_err(|_| {
        Error::file(
            path,
            format!("text cannot hold a {} array; use .npy", dimensions(array.shape())),
        )
    })
}

/// Refuses an output that could not be written or would replace one of the `inputs`, so that a
/// command can fail before its work.
pub(crate) fn check_output(path: &Path, inputs: &[&Path]) -> Result<()> {
    if let Ok(existing) = fs::metadata(path) {
        let real = fs::canonicalize(path).ok();
        if inputs.iter().any(|input| fs::canonicalize(Source::parse(input).path).ok() == real) {
            return Err(Error::file(path, "it is also an input, which is never overwritten"));
        }
        if !existing.is_file() {
            return Err(Error::file(path, "it exists and is not a regular file"));
        }
        if existing.permissions().readonly() {
            return Err(Error::file(path, "it exists and is read-only"));
        }
    } else if let Some(cause) =
        fs::symlink_metadata(path).err().filter(|e| e.kind() == std::io::ErrorKind::InvalidFilename)
    {
        return Err(Error::io(path, cause));
    }
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut probe = tempfile::Builder::new();
    probe.prefix(atomic::TEMPORARY_PREFIX).tempfile_in(folder).map(drop).map_err(|cause| {
        let (folder, cause) = (folder.display(), cause.kind());
        Error::file(path, format!("nothing can be written in the folder {folder}: {cause}"))
    })
}
