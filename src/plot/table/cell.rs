//! One entry of a table.

use crate::metrics::Interval;
use crate::metrics::format::{Format, plain};

/// One entry of a [`Table`](super::Table). Text and numbers convert into it with `into()`.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell(pub(super) Content);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Content {
    Empty,
    Text(String),
    Number(f64, Format),
    /// A number that is marked with a dagger.
    Flagged(f64, Format),
    Estimate(Interval, Format),
}

impl Format {
    /// A cell with this number, or an empty one for `None`.
    pub(crate) fn cell(self, value: impl Into<Option<f64>>) -> Cell {
        Cell(value.into().map_or(Content::Empty, |value| Content::Number(value, self)))
    }

    /// A cell with an estimate and its interval, or an empty one for `None`.
    pub(crate) fn estimate(self, interval: impl Into<Option<Interval>>) -> Cell {
        Cell(interval.into().map_or(Content::Empty, |interval| Content::Estimate(interval, self)))
    }
}

impl Cell {
    /// The entry as it is read, and its interval if it has one of some width.
    pub(super) fn parts(&self) -> (String, Option<String>) {
        match &self.0 {
            Content::Empty => ("–".into(), None),
            Content::Text(text) => (text.clone(), None),
            Content::Number(value, format) => (format.show(*value), None),
            Content::Flagged(value, format) => (format!("†{}", format.show(*value)), None),
            Content::Estimate(Interval { estimate, low, high }, format) => {
                let ends = format!("[{}, {}]", format.show(*low), format.show(*high));
                (format.show(*estimate), (low < high).then_some(ends))
            }
        }
    }

    /// Marks a number for the reader's attention.
    pub(crate) fn flagged(self, is_flagged: bool) -> Self {
        match self.0 {
            Content::Number(value, format) if is_flagged => Self(Content::Flagged(value, format)),
            _ => self,
        }
    }

    pub(crate) fn reading(&self) -> String {
        match self.parts() {
            (value, Some(ends)) => format!("{value} {ends}"),
            (value, None) => value,
        }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self(Content::Text(text))
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        text.to_string().into()
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        let is_short = plain(value).chars().count() <= 6;
        if is_short { Format::Plain } else { Format::Digits(4) }.cell(value)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Format::Decimals(0).cell(count as f64)
    }
}

impl From<Interval> for Cell {
    fn from(interval: Interval) -> Self {
        Format::Digits(3).estimate(interval)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self(Content::Empty), Into::into)
    }
}
