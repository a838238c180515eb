//! A matrix from a file that may be complex.

use ndarray::{Array1, Array2, Zip};
use num_complex::Complex64;

use super::base::fault::in_file;
use super::base::limits;
use super::matrix::Matrix;
use crate::Result;

/// A matrix of finite numbers, real or complex as its file had them, and how that file was read.
///
/// ```
/// use ratioprox::io::{self, Complex64};
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("b.csv");
/// std::fs::write(&path, "1+2i\n(3-4j)\n5\n")?;
///
/// let b = io::read_complex_matrix(&path)?.into_vector()?;
/// assert_eq!(b[1], Complex64::new(3.0, -4.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ComplexMatrix(pub(super) Matrix);

impl ComplexMatrix {
    /// Whether the file holds imaginary parts, be they all zero.
    pub fn is_complex(&self) -> bool {
        self.0.values.imaginary.is_some()
    }

    /// (rows, columns). An array of one dimension is a row.
    pub fn shape(&self) -> (usize, usize) {
        self.0.shape()
    }

    /// The names in the file's header, one for each column.
    pub fn column_names(&self) -> Option<&[String]> {
        self.0.column_names()
    }

    /// The size and the format in a few words.
    pub fn description(&self) -> String {
        self.0.description()
    }

    /// What was left out of the file or assumed about it.
    pub fn notes(&self) -> &[String] {
        self.0.notes()
    }

    /// The real part, with the names and notes, and any imaginary part. Sparse ones stay sparse.
    pub fn into_parts(self) -> (Matrix, Option<Matrix>) {
        let mut real = self.0;
        let imaginary = real.values.imaginary.take().map(|values| Matrix {
            path: real.path.clone(),
            column_names: real.column_names.clone(),
            ..Matrix::new(values.into(), real.format.clone())
        });
        (real, imaginary)
    }

    /// Every entry. A sparse matrix that is too large to write out is an error.
    pub fn into_array(self) -> Result<Array2<Complex64>> {
        let (rows, columns) = self.shape();
        let bytes = rows as f64 * columns as f64 * size_of::<Complex64>() as f64;
        in_file(&self.0.path, || limits::require(bytes))?;
        let (real, imaginary) = self.into_parts();
        let mut array = Array2::<Complex64>::zeros((rows, columns));
        Zip::from(&mut array).and(&real.into_array()?).for_each(|entry, &re| entry.re = re);
        if let Some(part) = imaginary {
            Zip::from(&mut array).and(&part.into_array()?).for_each(|entry, &im| entry.im = im);
        }
        Ok(array)
    }

    /// The entries of a single row or column.
    pub fn into_vector(self) -> Result<Array1<Complex64>> {
        self.0.check_vector()?;
        Ok(self.into_array()?.into_flat())
    }
}
