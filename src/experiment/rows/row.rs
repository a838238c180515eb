//! One line of results.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use ndarray::Array1;
use serde::{Deserialize, Serialize};

use super::value::{Kind, Value};
use crate::metrics::SUCCESS_THRESHOLD;

/// Cells of a row, by column name.
pub(crate) type Cells = Vec<(&'static str, Value)>;

/// Whether a column holds a time, which no rerun can repeat.
pub(crate) fn is_timing(column: &str) -> bool {
    matches!(column, "seconds" | "seconds_to_tolerance")
}

/// Whether a user's key, parameter or score can name a column, and a field in any language.
pub(crate) fn is_column_name(name: &str) -> bool {
    name.len() <= 63
        && name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
}

/// The name and type of one column.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Column {
    pub(crate) name: String,
    #[serde(rename = "type")]
    pub(crate) kind: Kind,
}

impl Column {
    /// The `known` columns, and a column of numbers for each other name. Those stand in alphabetical
    /// order before the columns that say how a run ended.
    pub(crate) fn with_scores<'a>(
        known: &Arc<[Self]>,
        names: impl IntoIterator<Item = &'a str>,
    ) -> Arc<[Self]> {
        let mut names: BTreeSet<_> = names.into_iter().collect();
        names.retain(|name| known.iter().all(|column| column.name != *name));
        if names.is_empty() {
            return known.clone();
        }
        let ending = known.iter().position(|column| column.name == "distance_from_start");
        let (before, after) = known.split_at(ending.unwrap_or(known.len()));
        let scores = names.into_iter().map(|name| Self { name: name.into(), kind: Kind::Float });
        before.iter().cloned().chain(scores).chain(after.iter().cloned()).collect()
    }
}

/// What one method did on one trial, by column name. `docs/formats.md` lists the columns.
#[derive(Clone, PartialEq)]
pub struct Row {
    pub(crate) columns: Arc<[Column]>,
    pub(crate) values: Box<[Value]>,
    pub(crate) answer: Option<Arc<Array1<f64>>>,
}

impl Row {
    /// The row with the given cells. Columns without a cell hold nothing, and cells without a column
    /// are dropped.
    pub(crate) fn new(columns: &Arc<[Column]>, cells: &[(&str, Value)]) -> Self {
        let value = |column: &Column| {
            let cell = cells.iter().rfind(|(name, _)| *name == column.name);
            cell.map_or(Value::Null, |(_, value)| column.kind.cast(value.clone()))
        };
        Self { columns: columns.clone(), values: columns.iter().map(value).collect(), answer: None }
    }

    /// The same row under other columns.
    #[cfg(feature = "report")]
    pub(crate) fn in_columns(&self, columns: &Arc<[Column]>) -> Self {
        let cells: Vec<_> = self.cells().map(|(name, value)| (name, value.clone())).collect();
        Self { answer: self.answer.clone(), ..Self::new(columns, &cells) }
    }

    /// The method's answer, if it gave one and the spec has `keep_answers`. An image is listed row
    /// by row.
    pub fn answer(&self) -> Option<&Array1<f64>> {
        self.answer.as_deref()
    }

    /// The value in a column, which is [`Value::Null`] if there is no such column.
    pub fn get(&self, column: &str) -> &Value {
        self.cells().find(|(name, _)| *name == column).map_or(&Value::Null, |(_, value)| value)
    }

    /// The number in a column, if it holds one.
    pub fn number(&self, column: &str) -> Option<f64> {
        self.get(column).number()
    }

    /// The text in a column, if it holds one.
    pub fn text(&self, column: &str) -> Option<&str> {
        self.get(column).text()
    }

    /// The label of the method.
    pub fn method(&self) -> &str {
        self.text("method").unwrap_or_default()
    }

    /// How the run ended: a word of [`Status`](crate::Status), or `supplied` or `missing` for an answer
    /// from another program.
    pub fn status(&self) -> &str {
        self.text("status").unwrap_or_default()
    }

    /// Whether the relative error is at most the spec's `success_threshold`, or else 0.005. A scorer
    /// that gives a column `success` decides this itself.
    pub fn succeeded(&self) -> bool {
        match self.number("success") {
            Some(success) => success != 0.0,
            None => self.number("relative_error").is_some_and(|error| error <= SUCCESS_THRESHOLD),
        }
    }

    /// Every column's name and value, in order.
    pub fn cells(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.columns.iter().map(|column| column.name.as_str()).zip(&self.values)
    }
}

impl fmt::Debug for Row {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let filled = self.cells().filter(|(_, value)| **value != Value::Null);
        let cells: Vec<_> = filled.map(|(name, value)| format!("{name} = {value}")).collect();
        formatter.write_str(&cells.join(", "))
    }
}
