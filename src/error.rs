//! The one error type, and the checks that most constructors share.

use std::fmt;
use std::path::{Path, PathBuf};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a request could not be carried out. How a solver's run ended is a [`Status`](crate::Status) instead.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument or a setting cannot be used.
    #[error("{0}")]
    Invalid(String),
    /// A file's contents cannot be used.
    #[error("{}: {message}", path.display())]
    File {
        /// The file at fault.
        path: PathBuf,
        /// The place in it and the cause.
        message: String,
    },
    /// The operating system could not read or write a file.
    #[error("{}: {cause}", path.display())]
    Io {
        /// The file at fault.
        path: PathBuf,
        /// What the operating system said.
        cause: std::io::Error,
    },
    /// The input was well formed, but no valid result exists.
    #[error("{0}")]
    NoResult(String),
    /// The run was [cancelled](crate::solve::Cancel) before it had an answer.
    #[error("the run was cancelled")]
    Cancelled,
}

impl Error {
    /// An argument or a setting cannot be used, for the given reason.
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }

    /// A file's contents cannot be used, for the given reason.
    pub fn file(path: impl AsRef<Path>, message: impl Into<String>) -> Self {
        Self::File { path: path.as_ref().into(), message: message.into() }
    }

    /// A file could not be read or written.
    pub fn io(path: impl AsRef<Path>, cause: std::io::Error) -> Self {
        Self::Io { path: path.as_ref().into(), cause }
    }

    /// No valid result exists, for the given reason.
    pub fn no_result(message: impl Into<String>) -> Self {
        Self::NoResult(message.into())
    }
}

// Notebooks, `unwrap` and `main` print errors with `Debug`, so it too reads as a sentence.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// The known name that `name` most likely misspells.
pub(crate) fn closest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let name = name.to_lowercase();
    known
        .iter()
        .map(|&candidate| (strsim::damerau_levenshtein(&name, candidate), candidate))
        .filter(|&(distance, _)| distance <= 1.max(name.len() / 3))
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// The error for a `name` that is none of the `known` names of its `kind`.
pub(crate) fn unknown_name(kind: &str, name: &str, known: &[&str]) -> Error {
    let hint = closest(name, known).map_or(".".into(), |near| format!("; did you mean `{near}`?"));
    Error::invalid(format!("unknown {kind} `{name}`{hint} Choose from: {}", known.join(", ")))
}

pub(crate) fn positive(name: &str, value: f64) -> Result<f64> {
    if value > 0.0 && value.is_finite() {
        return Ok(value);
    }
    Err(Error::invalid(format!("{name} must be a positive, finite number, not {value}")))
}

pub(crate) fn non_negative(name: &str, value: f64) -> Result<f64> {
    if value >= 0.0 && value.is_finite() {
        return Ok(value);
    }
    Err(Error::invalid(format!("{name} must be a finite number that is not negative, not {value}")))
}

/// Names the first entry of the vector `name` that is NaN or infinite.
pub(crate) fn all_finite<'a>(name: &str, values: impl IntoIterator<Item = &'a f64>) -> Result<()> {
    match values.into_iter().enumerate().find(|(_, value)| !value.is_finite()) {
        None => Ok(()),
        Some((index, value)) => Err(Error::invalid(format!(
            "entry {} of {name} is {value}; every entry must be a finite number",
            index + 1
        ))),
    }
}
