//! A mistake in a spec, with the place that gives it its line.

use std::fmt;

use crate::Error;

/// The result of checking a part of a spec.
pub(crate) type Checked<T = ()> = Result<T, Mistake>;

pub(crate) struct Mistake {
    /// The keys and the indices that lead to it, from the outside in.
    pub(super) place: Vec<String>,
    pub(super) cause: Error,
}

impl Mistake {
    pub(crate) fn new(place: &[&str], message: impl Into<String>) -> Self {
        Self::from(Error::invalid(message)).within(place)
    }

    /// The same mistake, seen from further out.
    pub(crate) fn within(mut self, outer: &[&str]) -> Self {
        self.place.splice(..0, outer.iter().map(ToString::to_string));
        self
    }

    /// Says first what the mistake is about.
    pub(crate) fn about(self, subject: impl fmt::Display) -> Self {
        Self { cause: Error::invalid(format!("{subject}: {}", self.cause)), ..self }
    }
}

impl From<Error> for Mistake {
    fn from(cause: Error) -> Self {
        Self { place: Vec::new(), cause }
    }
}

impl From<Mistake> for Error {
    fn from(mistake: Mistake) -> Self {
        mistake.cause
    }
}

/// Gives an error its place in the spec.
pub(crate) trait At<T> {
    fn at(self, place: &[&str]) -> Checked<T>;
}

impl<T, E: Into<Mistake>> At<T> for Result<T, E> {
    fn at(self, place: &[&str]) -> Checked<T> {
        self.map_err(|cause| cause.into().within(place))
    }
}
