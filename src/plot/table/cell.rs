//! One entry of a table.

use crate::metrics::Interval;
use crate::plot::text::{fixed, plain, significant};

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

/// How a number is rounded for reading. CSV always has every digit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Format {
    Plain,
    Decimals(usize),
    Digits(usize),
    /// With this many decimals before an exponent of two digits, so that a column lines up.
    Exponent(usize),
}

impl Format {
    pub(crate) fn show(self, value: f64) -> String {
        match self {
            Self::Plain => plain(value),
            Self::Decimals(places) if value.abs() < 1e9 => fixed(value, places),
            Self::Decimals(_) => significant(value, 3),
            Self::Digits(digits) => significant(value, digits),
            Self::Exponent(places) => {
                let text = format!("{:.places$e}", value.abs());
                let parts = text.split_once('e').filter(|_| value != 0.0);
                let Some((mantissa, exponent)) = parts else { return fixed(value, 0) };
                let sign = if value < 0.0 { "−" } else { "" };
                format!("{sign}{mantissa}e{:+03}", exponent.parse().unwrap_or(0))
            }
        }
    }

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
