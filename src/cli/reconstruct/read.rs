//! From the files of a command line to a problem.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use ndarray::Array2;
use num_complex::Complex64;

use super::Arguments;
use crate::cli::summary;
use crate::imaging::reconstruction::Problem;
use crate::operator::Geometry;
use crate::{Error, Result, io};

/// Enough for the most angles that a geometry may list.
const LONGEST_GEOMETRY: u64 = 4 << 20;

pub(super) fn problem(arguments: &Arguments) -> Result<Problem> {
    let Arguments { data, sampling, geometry, matrix, shape, .. } = arguments;
    let mut problem = match (sampling, geometry, matrix.as_ref().zip(*shape)) {
        (Some(path), ..) => {
            Problem::from_k_space(complex("k-space", data)?.view(), mask("mask", path)?.view())?
        }
        (_, Some(path), _) => {
            let geometry = read_geometry(path)?;
            Problem::from_sinogram(real("sinogram", data)?.view(), geometry)?
        }
        (.., Some((path, shape))) => with_matrix(path, data, shape)?,
        _ => return Err(Error::invalid("give --sampling, --geometry, or --matrix with --shape")),
    };
    if let Some(path) = &arguments.support {
        problem = problem.with_support(mask("support", path)?.view())?;
    }
    arguments.noise.into_iter().try_fold(problem, Problem::with_noise)
}

pub(super) fn complex(role: &str, source: &Path) -> Result<Array2<Complex64>> {
    let matrix = io::read_complex_matrix(source)?;
    summary::file(role, source, &matrix.description(), matrix.notes());
    matrix.into_array()
}

fn real(role: &str, source: &Path) -> Result<Array2<f64>> {
    let matrix = io::read_matrix(source)?;
    summary::file(role, source, &matrix.description(), matrix.notes());
    matrix.into_array()
}

/// Masks are often saved in the type of the k-space that they multiply.
fn mask(role: &str, source: &Path) -> Result<Array2<bool>> {
    Ok(complex(role, source)?.mapv(|value| value != Complex64::ZERO))
}

fn read_geometry(path: &Path) -> Result<Geometry> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(LONGEST_GEOMETRY + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::io(path, cause))?;
    let text = str::from_utf8(&bytes).ok().filter(|text| text.len() as u64 <= LONGEST_GEOMETRY);
    let text =
        text.ok_or_else(|| Error::file(path, "a geometry is a TOML text of at most 4 MB"))?;
    let geometry = Geometry::parse(text).map_err(|fault| Error::file(path, fault.to_string()))?;
    let (views, (rows, columns)) = (summary::count(geometry.angles.len(), "angle"), geometry.shape);
    summary::file("geometry", path, &format!("{views}, {rows}×{columns} pixels"), &[]);
    Ok(geometry)
}

fn with_matrix(a_source: &Path, b_source: &Path, shape: (usize, usize)) -> Result<Problem> {
    let (a, b) = io::read_complex_system(a_source, b_source)?;
    summary::file("A", a_source, &a.description(), a.notes());
    summary::file("data", b_source, &b.description(), b.notes());
    let (real, imaginary) = a.into_parts();
    let parts = (real.into_operator(), imaginary.map(io::Matrix::into_operator));
    Problem::from_matrix(parts, &b.into_vector()?.to_vec(), shape)
}
