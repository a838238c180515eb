//! The crate's errors as Python's.

use pyo3::PyErr;
use pyo3::exceptions::PyValueError;
use ratioprox::Error;

pub(crate) fn exception(error: Error) -> PyErr {
    match &error {
        // The kind picks the subclass of OSError.
        Error::Io { cause, .. } => std::io::Error::new(cause.kind(), error.to_string()).into(),
        _ => PyValueError::new_err(error.to_string()),
    }
}
