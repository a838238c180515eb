//! Reads a file as the matrix, vector, image or kernel that the caller wants.

use std::io;
use std::path::Path;

use ndarray::{Array1, Array2, ArrayD};

use super::base::fault::{COMPLEX, bad, in_file, within};
use super::base::limits::MAX_VALUES;
use super::base::source::Source;
use super::base::stored::Array;
use super::complex::ComplexMatrix;
use super::contents::{Contents, Opened, contents, open};
use super::image::{self, Image};
use super::matrix::{Matrix, Values, write_out};
use super::tables::text::Context;
use crate::Result;
use crate::operator::{Kernel, check_pixels};

/// Reads the real matrix in `FILE` or `FILE:NAME`. An image gives its grey levels.
pub fn read_matrix(source: impl AsRef<Path>) -> Result<Matrix> {
    read_with(source.as_ref(), Context::default())
}

/// Reads the real or complex matrix in `FILE` or `FILE:NAME`.
pub fn read_complex_matrix(source: impl AsRef<Path>) -> Result<ComplexMatrix> {
    let context = Context { may_be_complex: true, ..Context::default() };
    read_with(source.as_ref(), context).map(ComplexMatrix)
}

/// Reads one row or one column of real numbers from `FILE` or `FILE:NAME`.
pub fn read_vector(source: impl AsRef<Path>) -> Result<Array1<f64>> {
    read_columns(source.as_ref())?.into_vector()
}

/// Reads a file that is as likely to hold one column as several.
pub(crate) fn read_columns(source: &Path) -> Result<Matrix> {
    read_with(source, Context { may_be_vector: true, ..Context::default() })
}

/// [`read_columns`] for real or complex numbers.
#[allow(dead_code)]
pub(crate) fn read_complex_columns(source: &Path) -> Result<ComplexMatrix> {
    let context = Context { may_be_vector: true, may_be_complex: true, ..Context::default() };
    read_with(source, context).map(ComplexMatrix)
}

/// Reads a PNG, TIFF, JPEG or FITS file, or an array of pixels in `FILE` or `FILE:NAME`. Pixels
/// that were not measured are NaN.
pub fn read_image(source: impl AsRef<Path>) -> Result<Image> {
    let source = Source::parse(source);
    in_file(&source.path, || {
        let context = Context { may_have_gaps: true, ..Context::default() };
        let image = match contents(&source, context, MAX_VALUES)? {
            Contents::Image(image) => image,
            Contents::Array(stored) => image::array::from_stored(stored, None)?,
            Contents::Fits(stored, place) => {
                image::array::from_stored(stored, Some(place.keep()?))?
            }
            Contents::Table(table) => image::array::from_stored(table.into_stored(), None)?,
        };
        image.check().map(|()| image)
    })
}

/// Reads a single picture as grey levels from 0 to 255, whatever its depth.
pub fn read_grey(source: impl AsRef<Path>) -> Result<Array2<f64>> {
    let image = read_image(&source)?;
    in_file(source.as_ref(), || {
        let grey = image.grey()?;
        check_pixels("the image", grey.view()).map_err(bad)?;
        Ok(grey * (255.0 / image.white()))
    })
}

/// Reads a blur kernel from any matrix or image file.
pub fn read_kernel(source: impl AsRef<Path>) -> Result<Kernel> {
    let source = Source::parse(source);
    in_file(&source.path, || Ok(kernel(&source, MAX_VALUES)?.0))
}

/// The names of the numeric arrays in an `.npz`, `.mat`, HDF5 or netCDF file. Other files have none.
pub fn array_names(path: impl AsRef<Path>) -> Result<Vec<String>> {
    in_file(path.as_ref(), || match open(path.as_ref())? {
        Opened::Archive(mut arrays) => arrays.numeric_names(),
        Opened::Other(..) => Ok(Vec::new()),
    })
}

/// Every numeric array of such a file, as it is: of any shape, and finite or not.
pub(crate) fn read_arrays(path: &Path) -> Result<Vec<(String, ArrayD<f64>)>> {
    in_file(path, || {
        let Opened::Archive(mut arrays) = open(path)? else {
            return Err(bad("it is not a file of named arrays, such as .npz or .mat"));
        };
        let names = arrays.numeric_names()?;
        let mut read = |name: &str| {
            let parts = arrays.read(name, MAX_VALUES)?.parts;
            match parts.real {
                _ if parts.imaginary.is_some() => Err(bad(COMPLEX)),
                Array::Dense(array) => Ok(array),
                Array::Sparse(matrix) => Ok(write_out(&matrix, MAX_VALUES)?.into_dyn()),
            }
        };
        let named = names.into_iter().map(|name| {
            let array = read(&name).map_err(|fault| within(format!("array `{name}`"), fault))?;
            Ok((name, array))
        });
        named.collect()
    })
}

/// A kernel and the matrix that it came from. One far larger than the `image` is never decoded.
pub(crate) fn read_kernel_for(source: &Path, image: (usize, usize)) -> Result<(Kernel, Matrix)> {
    // Enough for four samples to a pixel, and for a near miss to be told its size.
    let limit = (4 * image.0 * image.1).max(1 << 22);
    let source = Source::parse(source);
    in_file(&source.path, || {
        let read = kernel(&source, limit).and_then(|(kernel, matrix)| {
            kernel.check_fits(image).map(|()| (kernel, matrix)).map_err(bad)
        });
        read.map_err(|fault| match fault.kind() {
            io::ErrorKind::FileTooLarge => within(
                format!("the kernel is larger than the {}×{} image", image.0, image.1),
                fault,
            ),
            _ => fault,
        })
    })
}

fn kernel(source: &Source, limit: usize) -> io::Result<(Kernel, Matrix)> {
    let matrix = matrix(source, Context::default(), limit)?;
    let weights = match &matrix.values.real {
        Values::Dense(array) => array.clone(),
        Values::Sparse(sparse) => write_out(sparse, limit)?,
    };
    Ok((Kernel::new(weights).map_err(bad)?, matrix))
}

pub(super) fn read_with(source: &Path, context: Context) -> Result<Matrix> {
    let source = Source::parse(source);
    in_file(&source.path, || matrix(&source, context, MAX_VALUES))
}

fn matrix(source: &Source, context: Context, limit: usize) -> io::Result<Matrix> {
    let mut matrix = match contents(source, context, limit)? {
        Contents::Array(stored) | Contents::Fits(stored, _) => Matrix::from_stored(stored)?,
        Contents::Table(matrix) => matrix,
        Contents::Image(image) => image.to_matrix()?,
    };
    if matrix.values.imaginary.is_some() && !context.may_be_complex {
        return Err(bad(COMPLEX));
    }
    matrix.check()?;
    matrix.path.clone_from(&source.path);
    Ok(matrix)
}
