//! The files of a job.

use std::path::Path;

use ndarray::{Array1, Array2, ArrayD};

use crate::experiment::task::traits::Arrays;
use crate::{Error, Result};

#[cfg(feature = "files")]
pub(super) fn write(path: &Path, arrays: &Arrays) -> Result<()> {
    let views: Vec<_> = arrays.iter().map(|(name, array)| (*name, array.view())).collect();
    crate::io::write_scratch(path, &views)
}

#[cfg(not(feature = "files"))]
pub(super) fn write(_: &Path, _: &Arrays) -> Result<()> {
    Err(Error::invalid("commands need the `files` feature"))
}

/// The arrays that a command wrote.
pub(super) struct Reply(pub(super) Vec<(String, ArrayD<f64>)>);

impl Reply {
    pub(super) fn read(path: &Path) -> Result<Self> {
        if !path.is_file() {
            return Err(Error::invalid("it printed `done`, but wrote no file at `output`"));
        }
        #[cfg(feature = "files")]
        return crate::io::read_arrays(path).map(Self);
        #[cfg(not(feature = "files"))]
        Err(Error::invalid("commands need the `files` feature"))
    }

    fn take(&mut self, name: &str) -> Result<ArrayD<f64>> {
        let Some(place) = self.0.iter().position(|(known, _)| known == name) else {
            let names: Vec<_> = self.0.iter().map(|(name, _)| name.as_str()).collect();
            let found = if names.is_empty() { "none".into() } else { names.join(", ") };
            let message = format!("its output has no real array `{name}`; it has {found}");
            return Err(Error::invalid(message));
        };
        Ok(self.0.remove(place).1)
    }

    /// The array of this name and shape. A row or a column will do for a vector.
    pub(super) fn entries(&mut self, name: &str, shape: &[usize]) -> Result<Array1<f64>> {
        let array = self.take(name)?;
        let long_sides =
            |shape: &[usize]| Vec::from_iter(shape.iter().copied().filter(|&n| n != 1));
        if long_sides(array.shape()) != long_sides(shape) {
            let found = array.shape();
            return Err(Error::invalid(format!(
                "the shape of `{name}` is {found:?}, not {shape:?}"
            )));
        }
        crate::error::all_finite(name, &array)?;
        Ok(array.iter().copied().collect())
    }

    pub(super) fn matrix(&mut self, name: &str) -> Result<Array2<f64>> {
        let array = self.take(name)?;
        let message = format!("`{name}` must be a matrix, but its shape is {:?}", array.shape());
        array.into_dimensionality().map_err(|_| Error::invalid(message))
    }

    /// The number of this name, if there is an array of it.
    pub(super) fn scalar(&self, name: &str) -> Result<Option<f64>> {
        match self.0.iter().find(|(known, _)| known == name) {
            Some((_, array)) if array.len() != 1 => Err(Error::invalid(format!(
                "`{name}` must be one number, but its shape is {:?}",
                array.shape()
            ))),
            found => Ok(found.and_then(|(_, array)| array.first().copied())),
        }
    }
}
