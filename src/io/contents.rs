//! Sends a file to the reader of its format.

use std::io;
use std::path::Path;

use super::arrays::archive::{self, Archive};
use super::arrays::hdf5::Hdf5;
use super::arrays::mat::{Level4, Level5};
use super::arrays::netcdf::NetCdf;
use super::arrays::npz::Npz;
use super::arrays::{fits, market, npy};
use super::base::fault::bad;
use super::base::lines::Lines;
use super::base::source::{self, Input, Source};
use super::base::stored::Stored;
use super::format::{Format, identify};
use super::image::{self, Image};
use super::matrix::Matrix;
use super::tables::text::{self, Context};
use super::tables::{console, libsvm, workbook};

pub(super) enum Contents {
    Array(Stored),
    /// An array, and where it lies in its FITS file.
    Fits(Stored, fits::Place),
    Table(Matrix),
    Image(Image),
}

/// Reads at most `limit` values.
pub(super) fn contents(source: &Source, context: Context, limit: usize) -> io::Result<Contents> {
    let name = source.name.as_deref();
    let (mut input, format) = match open(&source.path)? {
        Opened::Archive(mut arrays) => {
            return archive::pick(&mut *arrays, name, limit).map(Contents::Array);
        }
        Opened::Other(input, format) => (input, format),
    };
    let unnamed = match format {
        Format::Npy => Contents::Array(npy::read(&mut input, limit)?.named("NumPy .npy")),
        Format::Fits => {
            return fits::read(input, name, limit)
                .map(|(array, place)| Contents::Fits(array, place));
        }
        Format::Zip | Format::Xls => {
            return workbook::read(input, name, context, limit).map(Contents::Table);
        }
        Format::Parquet => Contents::Table(read_parquet(input, limit)?),
        Format::Png => Contents::Image(image::png::read(input, limit)?),
        Format::Jpeg => Contents::Image(image::jpeg::read(input, limit)?),
        Format::Tiff => Contents::Image(image::tiff::read(input, limit)?),
        _ => {
            let mut lines = Lines::new(input)?;
            if libsvm::recognises(&mut lines)? {
                return libsvm::read(&mut lines, name).map(Contents::Table);
            }
            read_text(&mut lines, Context { names_a_column: name.is_some(), ..context }, limit)?
        }
    };
    match (name, unnamed) {
        (None, contents) => Ok(contents),
        (Some(name), Contents::Table(table)) => table.column(name).map(Contents::Table),
        (Some(name), _) => {
            Err(bad(format!("it holds one array with no name, so leave out `:{name}`")))
        }
    }
}

pub(super) enum Opened {
    /// A file of named arrays.
    Archive(Box<dyn Archive>),
    Other(Input, Format),
}

pub(super) fn open(path: &Path) -> io::Result<Opened> {
    let mut input = source::open(path)?;
    let format = identify(input.fill_buf()?)?;
    let is_workbook = format == Format::Zip && workbook::recognises(&mut input)?;
    Ok(Opened::Archive(match format {
        Format::Zip if !is_workbook => Box::new(Npz::open(input)?),
        Format::Mat4 => Box::new(Level4::open(input)?),
        Format::Mat5 => Box::new(Level5(input)),
        Format::Hdf5 => Box::new(Hdf5::open(input)?),
        Format::NetCdf => Box::new(NetCdf::open(input)?),
        _ => return Ok(Opened::Other(input, format)),
    }))
}

fn read_text(lines: &mut Lines, context: Context, limit: usize) -> io::Result<Contents> {
    if let Some(banner) = market::find_banner(lines)? {
        return Ok(Contents::Array(market::read(lines, &banner, limit)?.named("Matrix Market")));
    }
    let table = match console::recognises(lines)? {
        true => console::read(lines, limit)?,
        false => text::read(lines, context, limit)?,
    };
    Ok(Contents::Table(table))
}

#[cfg(feature = "report")]
use super::tables::parquet::read as read_parquet;

#[cfg(not(feature = "report"))]
fn read_parquet(_: Input, _: usize) -> io::Result<Matrix> {
    Err(bad("it is a Parquet file, which needs the feature `report`; or save the table as CSV"))
}
