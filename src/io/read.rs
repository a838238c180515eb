//! Sends a file to the reader of its format.

use std::io;
use std::path::Path;

use ndarray::{Array1, Array2, Axis};

use super::arrays::archive::{self, Archive};
use super::arrays::hdf5::Hdf5;
use super::arrays::mat::Level5;
use super::arrays::npz::Npz;
use super::arrays::{market, npy};
use super::base::fault::{bad, excerpt, in_file, within};
use super::base::limits::MAX_VALUES;
use super::base::lines::Lines;
use super::base::source::{self, Format, Input, Source};
use super::base::stored::Stored;
use super::image::{self, Image};
use super::matrix::{Matrix, Values, write_out};
use super::tables::text::{self, Context};
use crate::Result;
use crate::operator::Kernel;

/// Reads the matrix in `FILE` or `FILE:NAME`. An image gives its grey levels.
pub fn read_matrix(source: impl AsRef<Path>) -> Result<Matrix> {
    read_with(source.as_ref(), Context::default())
}

/// Reads one row or one column of numbers from `FILE` or `FILE:NAME`.
pub fn read_vector(source: impl AsRef<Path>) -> Result<Array1<f64>> {
    read_columns(source.as_ref())?.into_vector()
}

/// Reads a file that is as likely to hold one column as several.
pub(crate) fn read_columns(source: &Path) -> Result<Matrix> {
    read_with(source, Context { may_be_vector: true, ..Context::default() })
}

/// Reads a PNG, TIFF or JPEG file, or an array of pixels in `FILE` or `FILE:NAME`.
pub fn read_image(source: impl AsRef<Path>) -> Result<Image> {
    let source = Source::parse(source);
    in_file(&source.path, || {
        let image = match contents(&source, Context::default(), MAX_VALUES)? {
            Contents::Image(image) => image,
            Contents::Array(stored, format) => image::array::from_stored(stored, format)?,
            Contents::Table(table) => image::array::from_table(table)?,
        };
        image.check().map(|()| image)
    })
}

/// Reads a single picture as grey levels from 0 to 255, whatever its depth.
pub fn read_grey(source: impl AsRef<Path>) -> Result<Array2<f64>> {
    let image = read_image(&source)?;
    Ok(in_file(source.as_ref(), || image.grey())? * (255.0 / image.white()))
}

/// Reads a blur kernel from any matrix or image file.
pub fn read_kernel(source: impl AsRef<Path>) -> Result<Kernel> {
    let source = Source::parse(source);
    in_file(&source.path, || Ok(kernel(&source, MAX_VALUES)?.0))
}

/// The names of the numeric arrays in an `.npz`, `.mat` or HDF5 file. Other files have none.
pub fn array_names(path: impl AsRef<Path>) -> Result<Vec<String>> {
    in_file(path.as_ref(), || match source::open(path.as_ref())? {
        (input, format @ (Format::Npz | Format::Mat | Format::Hdf5)) => {
            let entries = open_archive(input, format)?.entries()?.into_iter();
            Ok(entries.filter(|entry| entry.instead.is_none()).map(|entry| entry.name).collect())
        }
        _ => Ok(Vec::new()),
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
    let weights = match &matrix.values {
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
        Contents::Array(stored, format) => Matrix::from_stored(stored, &format)?,
        Contents::Table(matrix) => matrix,
        Contents::Image(image) => image.to_matrix()?,
    };
    matrix.check()?;
    matrix.path.clone_from(&source.path);
    Ok(matrix)
}

enum Contents {
    /// An array, and the name of its format.
    Array(Stored, String),
    Table(Matrix),
    Image(Image),
}

/// Reads at most `limit` values.
fn contents(source: &Source, context: Context, limit: usize) -> io::Result<Contents> {
    let (mut input, format) = source::open(&source.path)?;
    let name = source.name.as_deref();
    let unnamed = match format {
        Format::Npz | Format::Mat | Format::Hdf5 => {
            let (stored, format) = archive::pick(&mut *open_archive(input, format)?, name, limit)?;
            return Ok(Contents::Array(stored, format));
        }
        Format::Npy => Contents::Array(npy::read(&mut input, limit)?, "NumPy .npy".into()),
        Format::Png => Contents::Image(image::png::read(input, limit)?),
        Format::Jpeg => Contents::Image(image::jpeg::read(input, limit)?),
        Format::Tiff => Contents::Image(image::tiff::read(input, limit)?),
        Format::Text => read_text(Lines::new(input)?, context, limit)?,
    };
    match (name, unnamed) {
        (None, contents) => Ok(contents),
        (Some(name), Contents::Table(table)) => named_column(table, name).map(Contents::Table),
        (Some(name), _) => {
            Err(bad(format!("it holds one array with no name, so leave out `:{name}`")))
        }
    }
}

fn open_archive(input: Input, format: Format) -> io::Result<Box<dyn Archive>> {
    Ok(match format {
        Format::Npz => Box::new(Npz::open(input)?),
        Format::Hdf5 => Box::new(Hdf5::open(input)?),
        _ => Box::new(Level5(input)),
    })
}

fn read_text(mut lines: Lines, context: Context, limit: usize) -> io::Result<Contents> {
    // Blank lines and comments may come before the banner.
    while let Some(line) = lines.next()? {
        if market::is_banner(&line) {
            return Ok(Contents::Array(
                market::read(&mut lines, &line, limit)?,
                "Matrix Market".into(),
            ));
        }
        if !line.trim().is_empty() && !line.trim_start().starts_with(['%', '#', '`']) {
            break;
        }
    }
    text::read(&mut lines, context, limit).map(Contents::Table)
}

fn named_column(mut table: Matrix, name: &str) -> io::Result<Matrix> {
    let names: Vec<&str> = table.column_names.iter().flatten().map(String::as_str).collect();
    let matches: Vec<usize> = (0..names.len()).filter(|&column| names[column] == name).collect();
    let (&[column], Values::Dense(array)) = (&matches[..], &table.values) else {
        let (name, names) = (excerpt(name), archive::list(&names));
        return Err(bad(format!("it has no single column {name}. Its named columns are: {names}")));
    };
    table.values = Values::Dense(array.select(Axis(1), &[column]));
    (table.column_names, table.counts_rows) = (Some(vec![name.into()]), false);
    table.format += &format!(", column `{name}`");
    Ok(table)
}
