//! Writes arrays in the format that the file's extension names.

use std::fs;
use std::io::{self, Cursor, Seek, Write};
use std::path::{Path, PathBuf};

use ndarray::{ArrayView2, ArrayViewD, AsArray, Axis, Dimension};
use num_complex::Complex64;

use super::arrays::{fits, hdf5, market, mat, npy, npz};
use super::base::element::Element;
use super::base::limits::dimensions;
use super::base::scalar::Scalar;
use super::base::source::{Source, extension};
use super::tables::text;
use crate::{Error, Result, atomic};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ArrayFormat {
    Npy,
    Npz,
    Mat,
    Hdf5,
    Fits,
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
            "h5" | "hdf5" => Self::Hdf5,
            "fits" | "fit" | "fts" => Self::Fits,
            "mtx" => Self::Market,
            "csv" => Self::Text(","),
            "tsv" => Self::Text("\t"),
            "txt" => Self::Text(" "),
            _ => {
                let known = ".npy, .npz, .mat, .h5, .fits, .csv, .tsv, .txt or .mtx";
                return Err(Error::file(
                    path,
                    format!("the name must end in {known}, which picks the format"),
                ));
            }
        })
    }

    /// Refuses a name whose format cannot hold complex numbers.
    pub(crate) fn check_complex(path: &Path) -> Result<()> {
        match Self::of(path)? {
            Self::Fits => Err(Error::file(path, "FITS images cannot be complex; use .npy")),
            _ => Ok(()),
        }
    }

    pub(crate) fn has_names(self) -> bool {
        matches!(self, Self::Npz | Self::Mat | Self::Hdf5)
    }
}

/// Writes a vector or a matrix as `.npy`, `.npz`, `.mat`, `.h5`, `.fits`, `.csv`, `.tsv`, `.txt` or
/// `.mtx`, with every digit. Where the format has names, it is called `x`.
pub fn write_array<'a, D: Dimension>(
    path: impl AsRef<Path>,
    array: impl AsArray<'a, f64, D>,
) -> Result<()> {
    write_arrays(path, &[("x", array.into().into_dyn())])
}

/// Writes named arrays as `.npz`, `.mat` or `.h5`, or a single one in any format of [`write_array`].
pub fn write_arrays(path: impl AsRef<Path>, arrays: &[(&str, ArrayViewD<f64>)]) -> Result<()> {
    write_atomically(path.as_ref(), arrays)
}

/// [`write_array`] for complex numbers, which every format but FITS can hold.
pub fn write_complex_array<'a, D: Dimension>(
    path: impl AsRef<Path>,
    array: impl AsArray<'a, Complex64, D>,
) -> Result<()> {
    write_complex_arrays(path, &[("x", array.into().into_dyn())])
}

/// [`write_arrays`] for complex numbers.
pub fn write_complex_arrays(
    path: impl AsRef<Path>,
    arrays: &[(&str, ArrayViewD<Complex64>)],
) -> Result<()> {
    write_atomically(path.as_ref(), arrays)
}

/// [`write_arrays`] for a file that is soon thrown away, and so need not survive a crash.
pub(crate) fn write_scratch(path: &Path, arrays: &[(&str, ArrayViewD<f64>)]) -> Result<()> {
    let (format, mut bytes) = (format_for(path, arrays)?, Cursor::new(Vec::new()));
    let written =
        encode(&mut bytes, format, arrays).and_then(|()| fs::write(path, bytes.get_ref()));
    written.map_err(|cause| Error::io(path, cause))
}

fn write_atomically<T: Scalar>(path: &Path, arrays: &[(&str, ArrayViewD<T>)]) -> Result<()> {
    let format = format_for(path, arrays)?;
    atomic::write_with(path, |out| encode(out, format, arrays))
}

/// The format that `path` names, if it can hold the `arrays`.
fn format_for<T: Scalar>(path: &Path, arrays: &[(&str, ArrayViewD<T>)]) -> Result<ArrayFormat> {
    if T::IS_COMPLEX {
        ArrayFormat::check_complex(path)?;
    }
    let format = ArrayFormat::of(path)?;
    let cause = match (format, arrays) {
        _ if format.has_names() => return Ok(format),
        (ArrayFormat::Text(_) | ArrayFormat::Market, [(_, array)]) if array.ndim() > 2 => {
            format!("text cannot hold a {} array; use .npy", dimensions(array.shape()))
        }
        (_, [_]) => return Ok(format),
        _ => "this format holds one array; use .npz or .mat".into(),
    };
    Err(Error::file(path, cause))
}

fn encode<T: Scalar>(
    out: &mut (impl Write + Seek),
    format: ArrayFormat,
    arrays: &[(&str, ArrayViewD<T>)],
) -> io::Result<()> {
    let only = || &arrays[0].1;
    match format {
        ArrayFormat::Npz => npz::write(out, arrays),
        ArrayFormat::Mat => mat::write(out, arrays),
        ArrayFormat::Hdf5 => hdf5::write(out, arrays),
        ArrayFormat::Npy => npy::write(out, only()),
        ArrayFormat::Fits => {
            let values = only().iter().flat_map(|value| value.parts());
            fits::write(out, only().shape(), Element::F64, values, None)
        }
        ArrayFormat::Market => market::write(out, as_table(only())),
        ArrayFormat::Text(separator) => text::write_rows(out, as_table(only()), separator),
    }
}

/// A vector becomes a column.
fn as_table<'a, T>(array: &'a ArrayViewD<T>) -> ArrayView2<'a, T> {
    let mut view = array.view();
    while view.ndim() < 2 {
        view.insert_axis_inplace(Axis(view.ndim()));
    }
    view.into_dimensionality().expect("more dimensions were refused")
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

/// `STEM-ROLE.EXTENSION` in the current folder, with a number if that is taken.
pub(crate) fn unused_name(input: &Path, role: &str, extension: &str) -> PathBuf {
    let stem = input.file_stem().unwrap_or_default().to_string_lossy();
    let numbers = std::iter::once(String::new()).chain((2..).map(|number| format!("-{number}")));
    let mut names =
        numbers.map(|number| PathBuf::from(format!("{stem}-{role}{number}.{extension}")));
    names.find(|path| !path.exists()).expect("the numbers never end")
}
