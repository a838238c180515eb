//! One entry of a table.

use crate::metrics::Interval;
use crate::metrics::format::{Format, plain};

/// One entry of a [`Table`](super::Table). Text and numbers convert into it with `into()`.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub(super) content: Content,
    /// A sign before the entry, which the caption explains.
    pub(super) mark: Option<char>,
    /// Whether it is the best of its line or column, and so set in bold.
    pub(super) is_best: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Content {
    Empty,
    Text(String),
    Number(f64, Format),
    /// A mean and its standard error.
    Mean(f64, f64, Format),
    Estimate(Interval, Format),
}

impl Format {
    /// A cell with this number, or an empty one for `None`.
    pub(crate) fn cell(self, value: impl Into<Option<f64>>) -> Cell {
        Cell::of(value.into().map_or(Content::Empty, |value| Content::Number(value, self)))
    }

    /// A cell with a mean and, if it is known, its standard error.
    pub(crate) fn mean(self, mean: f64, error: Option<f64>) -> Cell {
        error.map_or(self.cell(mean), |error| Cell::of(Content::Mean(mean, error, self)))
    }

    /// A cell with an estimate and its interval, or an empty one for `None`.
    pub(crate) fn estimate(self, interval: impl Into<Option<Interval>>) -> Cell {
        Cell::of(
            interval.into().map_or(Content::Empty, |interval| Content::Estimate(interval, self)),
        )
    }
}

impl Cell {
    pub(super) const EMPTY: Self = Self::of(Content::Empty);

    const fn of(content: Content) -> Self {
        Self { content, mark: None, is_best: false }
    }

    /// The entry as it is read, and its uncertainty if it has any.
    pub(super) fn parts(&self) -> (String, Option<String>) {
        let (entry, uncertainty) = match &self.content {
            Content::Empty => ("–".into(), None),
            Content::Text(text) => (text.clone(), None),
            Content::Number(value, format) => (format.show(*value), None),
            Content::Mean(mean, error, format) => {
                let shown = match format {
                    Format::Exponent(_) => Format::Exponent(0).show(*error),
                    _ => format.show(*error),
                };
                (format.show(*mean), Some(format!("± {shown}")))
            }
            Content::Estimate(Interval { estimate, low, high }, format) => {
                let ends = format!("[{}, {}]", format.show(*low), format.show(*high));
                (format.show(*estimate), (low < high).then_some(ends))
            }
        };
        (self.mark.into_iter().chain(entry.chars()).collect(), uncertainty)
    }

    pub(crate) fn marked(self, mark: Option<char>) -> Self {
        Self { mark, ..self }
    }

    pub(crate) fn best(self, is_best: bool) -> Self {
        Self { is_best, ..self }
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
        Self::of(Content::Text(text))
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
        value.map_or(Self::EMPTY, Into::into)
    }
}
